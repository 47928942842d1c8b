//! `urd symbols`, `urd facts` and `urd graph`. Each answers for a world with errors too.

use std::io::Write;

use serde::Serialize;
use urd_compiler::{
    GraphFormat, GraphKind, Symbol, World,
    definition_index::DefinitionIndex,
    diagnostics::Diagnostic,
    facts::{FactSet, PropertyDependencyIndex},
};

use super::{build::report, short_lived_workspace};
use crate::{
    args::{
        FactsArgs, GraphArgs, GraphFormatArg, GraphKindArg, InspectArgs, SymbolsArgs, SymbolsFormat,
    },
    failure::{Failure, Outcome},
    output::{print_json, to_stdout},
    report::{Reporter, Tally, count},
    text::plain,
};

pub(crate) fn symbols(args: &SymbolsArgs) -> Outcome {
    #[derive(Serialize)]
    struct Listing {
        symbols: Vec<Symbol>,
    }
    with_diagnostics(&args.check, |world| match args.format {
        SymbolsFormat::Json => print_json(&Listing { symbols: world.symbols() }),
        SymbolsFormat::Text => {
            to_stdout(|out| world.symbols().iter().try_for_each(|symbol| write_symbol(out, symbol)))
        }
    })
}

fn write_symbol(out: &mut dyn Write, symbol: &Symbol) -> std::io::Result<()> {
    let uses = count(symbol.references.len(), "use");
    writeln!(out, "{}", plain(&format!("{}  {}  {uses}", symbol.key, symbol.span)))?;
    for span in &symbol.references {
        writeln!(out, "    {}", plain(&span.to_string()))?;
    }
    Ok(())
}

pub(crate) fn graph(args: &GraphArgs) -> Outcome {
    let kind = match args.kind {
        GraphKindArg::Map => GraphKind::Map,
        GraphKindArg::Dialogue => GraphKind::Dialogue,
        GraphKindArg::Imports => GraphKind::Imports,
    };
    let format = match args.format {
        GraphFormatArg::Mermaid => GraphFormat::Mermaid,
        GraphFormatArg::Dot => GraphFormat::Dot,
    };
    with_diagnostics(&args.check, |world| {
        to_stdout(|out| out.write_all(world.graph(kind, format).as_bytes()))
    })
}

pub(crate) fn facts(args: &FactsArgs) -> Outcome {
    #[derive(Default, Serialize)]
    struct Facts {
        success: bool,
        diagnostics: Vec<Diagnostic>,
        facts: Option<FactSet>,
        property_index: Option<PropertyDependencyIndex>,
        definition_index: Option<DefinitionIndex>,
    }
    let workspace = short_lived_workspace();
    let project = args.world.project(workspace);
    if let Err(Failure::Unusable { diagnostic, .. }) = &project {
        print_json(&Facts {
            diagnostics: vec![Diagnostic::clone(diagnostic)],
            ..Facts::default()
        })?;
    }
    let world = workspace.world(&project?);
    let diagnostics = world.diagnostics();
    let facts = world.facts();
    let tally = Tally::of(&diagnostics);
    let property_index = facts.as_ref().map(PropertyDependencyIndex::build);
    let success = tally.passes(args.world.deny_warnings);
    print_json(&Facts {
        success,
        diagnostics,
        facts,
        property_index,
        definition_index: world.definitions(),
    })?;
    tally.verdict(args.world.deny_warnings)
}

fn with_diagnostics(args: &InspectArgs, print: impl FnOnce(&World<'_>) -> Outcome) -> Outcome {
    let workspace = short_lived_workspace();
    let reporter = Reporter::new(&args.report, true);
    let project = reporter.tell_if_unusable(workspace, args.world.project(workspace))?;
    let tally = report(workspace, &project, &reporter)?;
    if !tally.passes(true) {
        reporter.summary(format_args!("{tally}."))?;
    }
    print(&workspace.world(&project))?;
    tally.verdict(args.world.deny_warnings)
}
