//! Checks of a file's outline: that its sections, exits and phases have an owner and an ID of their own.

use rustc_hash::FxHashMap;
use urd_db::{Code, Db, Diagnostic, SourceFile, WorldId};
use urd_link::{Finding, Spot, replaced, world_fields};
use urd_model::{
    BlockKind, ExitId, ExitRef, FileAst, Outline, PlacedBlock, file_ast, wording::shorten,
};

#[salsa::tracked(returns(deref))]
pub fn structure_findings(db: &dyn Db, world: WorldId, file: SourceFile) -> Vec<Finding> {
    let ast = file_ast(db, file);
    let replaced = replaced(db, world, file);
    let head = |outline: &Outline| Spot::Head(outline.id).in_file(file);
    let mut out = repeated_fields(db, file);
    let mut phases = FxHashMap::default();
    for block in &ast.blocks {
        out.extend(repeated_exits(ast, file, block));
        let own @ Outline { name, title, .. } = &*block.own;
        match (own.kind, &block.sequence) {
            _ if own.damaged => {}
            (BlockKind::Section, _)
                if block.flow.as_ref().is_some_and(|flow| flow.root.is_none()) =>
            {
                let finding = Finding::new(
                    Code::NoSection,
                    head(own),
                    "This gather has no section above it.",
                );
                out.push(finding.help(
                    "Only the choices of a section can join again. Put '== name' above them.",
                ));
            }
            _ if own.is_unnamed_gather() => {}
            (BlockKind::Section, _) if ast.sections[name] != own.id => {
                let path = world.path_of(db, file);
                let message = format!("Two sections of {path} are called '{name}'.");
                let first = Spot::Head(ast.sections[name]).in_file(file);
                out.push(
                    Finding::new(Code::DuplicateSection, head(own), message)
                        .related(first, "first declared here")
                        .help("Rename one of them."),
                );
            }
            (BlockKind::Phase, None) => out.push(
                Finding::new(
                    Code::NoSequence,
                    head(own),
                    format!("The phase '{title}' is not in a sequence."),
                )
                .help("Put a '## Sequence' heading above it."),
            ),
            (BlockKind::Phase, Some(sequence)) => {
                let first = *phases.entry((sequence.id, name)).or_insert(own);
                if first.id != own.id {
                    let message = format!(
                        "Two phases of the sequence '{}' would have the same ID, '{name}'.",
                        shorten(&sequence.name)
                    );
                    out.push(
                        Finding::new(Code::DuplicateSequence, head(own), message)
                            .related(head(first), "first declared here")
                            .help("Rename one of them."),
                    );
                }
            }
            _ if !replaced.keeps_body(block) => {}
            (BlockKind::Sequence, _) if ast.phases(own.id).next().is_none() => out.push(
                Finding::new(
                    Code::EmptySequence,
                    head(own),
                    format!("The sequence '{title}' has no phases."),
                )
                .help("Add a '### Phase' heading below it. A location has one '#', not two."),
            ),
            (BlockKind::Section, _) => {
                let location =
                    block.location.as_ref().map(|location| replaced.location(db, location));
                if location.is_some_and(|(ast, location)| {
                    ast.exits.contains_key(&(location, name.clone()))
                }) {
                    let message =
                        format!("The section '{title}' has the name of an exit of its location.");
                    let help = format!("'-> {title}' goes to the section. Rename one of them.");
                    out.push(Finding::new(Code::ShadowedExit, head(own), message).help(help));
                }
            }
            _ => {}
        }
    }
    out
}

fn repeated_fields(db: &dyn Db, file: SourceFile) -> Vec<Finding> {
    let mut latest = FxHashMap::default();
    let at = |ordinal| Spot::Field(ordinal).in_file(file);
    let mut findings = Vec::new();
    for (later, (field, _)) in world_fields(db, file).iter().enumerate() {
        if let Some(earlier) = latest.insert(field, later) {
            let message = "This value is not used, because the same field is set again below.";
            let finding = Finding::new(Code::Ownerless, at(earlier), message);
            findings.push(finding.related(at(later), "this one counts"));
        }
    }
    findings
}

fn repeated_exits(
    ast: &FileAst,
    file: SourceFile,
    block: &PlacedBlock,
) -> impl Iterator<Item = Finding> {
    (0..).zip(&block.own.exits).filter_map(move |(index, exit)| {
        let location = block.location.as_ref()?;
        let own = ExitRef { block: block.own.id, exit: ExitId(index) };
        let first =
            Some(ast.exits[&(location.id, exit.name.clone())]).filter(|&first| first != own)?;
        let message = format!(
            "The location '{}' has two exits named '{}'.",
            shorten(&location.title),
            exit.name
        );
        let finding = Finding::new(Code::DuplicateExit, Spot::Exit(own).in_file(file), message);
        Some(finding.related(Spot::Exit(first).in_file(file), "first declared here"))
    })
}

pub(crate) fn no_location<P>(at: P) -> Diagnostic<P> {
    Diagnostic::new(Code::NoLocation, at, "This line is not in a location.")
        .help("Exits and lists of entities belong to a location. Put a '# Location' heading above this line.")
}
