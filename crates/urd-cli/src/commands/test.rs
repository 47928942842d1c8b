//! `urd test`.

use std::path::Path;

use urd_compiler::{
    Source, Workspace,
    diagnostics::{Diagnostic, Severity},
    span::Span,
};
use urd_engine::Item;
use urd_explore::ItemSet;
use urd_playtest::{SourceMap, Suite};
use urd_workspace::{WorkspaceInside, WorldInside};

use super::short_lived_workspace;
use crate::{
    args::TestArgs,
    failure::{Failure, Outcome},
    output::to_stdout,
    playable,
    report::{Reporter, count},
    snippet,
    text::{plain, shown},
};

/// What was played or offered is cut to this many lines.
const MAX_NOTES: usize = 30;

pub(crate) fn run(args: &TestArgs) -> Outcome {
    let workspace = short_lived_workspace();
    let reporter = Reporter::for_people(args.color);
    let project = playable::project(&args.sources, workspace)?;
    let document = playable::compile(workspace, &project, &reporter)?;
    let world = workspace.world(&project);
    let paths = if args.tests.is_empty() {
        workspace.sources().tests_below(world.root())
    } else {
        args.tests.clone()
    };
    if paths.is_empty() {
        return Err(Failure::message(format_args!(
            "there is no .urd.test file in or below '{}'.\n\
             To make one, play with 'urd play --record first.urd.test'.",
            shown(world.root())
        )));
    }
    let sources = paths.iter().map(|path| {
        match (workspace.sources().problem(path), workspace.source(path)) {
            (None, Some(source)) => Ok(source),
            (problem, _) => {
                let why = problem.map(ToString::to_string).unwrap_or_default();
                Err(Failure::message(format_args!("cannot read '{}': {why}", shown(path))))
            }
        }
    });
    let sources: Vec<_> = sources.collect::<Outcome<_>>()?;
    let suite =
        Suite::new(&document, sources.iter().map(Source::text)).map_err(playable::refused)?;

    let mut reached = ItemSet::new(suite.world());
    let mut failed = 0;
    for (index, (path, source)) in paths.iter().zip(&sources).enumerate() {
        let (severity, remarks) = match suite.run(index, &mut reached) {
            Ok(warnings) => (Severity::Warning, warnings),
            Err(failure) => (Severity::Error, vec![failure]),
        };
        failed += usize::from(severity == Severity::Error);
        for remark in remarks {
            reporter.write(&(render(workspace, path, *source, severity, remark) + "\n\n"))?;
        }
    }
    if args.coverage {
        let model = suite.world();
        show_coverage(model, &SourceMap::new(world.linked(), model), &reached)?;
    }
    reporter.summary(format_args!(
        "Ran {}: {} passed, {failed} failed.",
        count(paths.len(), "test"),
        paths.len() - failed
    ))?;
    if failed == 0 { Ok(()) } else { Err(Failure::Reported) }
}

fn render(
    workspace: &Workspace,
    path: &Path,
    source: Source<'_>,
    severity: Severity,
    failure: urd_playtest::TestFailure,
) -> String {
    let urd_playtest::TestFailure { range, message, mut notes } = failure;
    let line = source.line_at(range.start);
    let column = |offset: usize| {
        offset.saturating_sub(source.line(line).unwrap_or_default().start) as u32 + 1
    };
    let file = path.to_string_lossy().into_owned();
    let span = Span {
        file,
        start_line: line,
        start_col: column(range.start),
        end_line: line,
        end_col: column(range.end),
    };
    if notes.len() > MAX_NOTES {
        let more = notes.split_off(MAX_NOTES).len();
        notes.push(format!("and {more} more"));
    }
    let diagnostic = Diagnostic {
        severity,
        code: String::new(),
        message,
        span,
        suggestion: None,
        related: Vec::new(),
    };
    snippet::render(workspace, Path::new(""), &diagnostic, &notes)
}

fn show_coverage(model: &urd_engine::Model, map: &SourceMap, reached: &ItemSet) -> Outcome {
    let counted = Item::all(model)
        .filter(|item| matches!(item, Item::Choice(_) | Item::Branch(_) | Item::Rule(_)));
    let missed = counted.clone().filter(|&item| !reached.contains(model, item));
    let mut missed: Vec<_> = missed.filter_map(|item| Some((map.span(item)?, item))).collect();
    missed.sort_by_key(|(span, _)| (&span.file, span.start_line));
    let total = counted.count();
    to_stdout(|out| {
        for (span, item) in &missed {
            writeln!(out, "{}", plain(&format!("{span}: not reached: {}", item.describe(model))))?;
        }
        writeln!(
            out,
            "The tests reach {} of {total} choices, branches and rules.",
            total - missed.len()
        )
    })
}
