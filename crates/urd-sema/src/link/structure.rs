//! Checks that a file's sections, exits, phases and choices have an owner and an ID of their own.

use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{Code, Db, Diagnostic, SourceFile, World};
use urd_syntax::TextRange;

use crate::{
    ast::{BlockKind, Choice, ExitId, FileAst, PlacedBlock},
    lower::offer_tag,
    source::file_ast,
    wording::shorten,
};

pub(super) fn check(db: &dyn Db, world: World, file: SourceFile, out: &mut Vec<Diagnostic>) {
    let ast = file_ast(db, file);
    let mut phases = FxHashMap::default();
    for block in &ast.blocks {
        let (id, title) = (&block.head.id, block.in_file(block.head.title.range));
        match (block.kind, block.sequence) {
            _ if block.head.damaged => {}
            (BlockKind::Section, _) if ast.sections[id] != block.id => {
                let (path, first) = (world.path_of(db, file), &ast[ast.sections[id]]);
                let message = format!(
                    "Duplicate section name '{id}' in {path}. Section names must be unique within a file."
                );
                let diagnostic = Diagnostic::new(Code::DuplicateSection, title, message);
                out.push(
                    diagnostic
                        .related(first.in_file(first.head.title.range), "first declared here"),
                );
            }
            (BlockKind::Phase, None) => out.push(
                Diagnostic::new(
                    Code::NoSequence,
                    title,
                    format!("The phase '{}' is not in a sequence.", block.head.title.text),
                )
                .help("Put a '## Sequence' heading above it."),
            ),
            (BlockKind::Phase, Some(sequence)) => {
                let first = *phases.entry((sequence, id)).or_insert(title);
                if first != title {
                    let message = format!(
                        "Duplicate phase ID '{id}' in sequence '{}'.",
                        shorten(&ast[sequence].head.id)
                    );
                    out.push(
                        Diagnostic::new(Code::DuplicateSequence, title, message)
                            .related(first, "first declared here"),
                    );
                }
            }
            _ => {}
        }
        check_furniture(ast, block, out);
        if !block.clashes.is_empty() {
            let owner = super::owner_id(&urd_db::path::stem(file.path(db)), ast, block);
            check_choices(block, &shorten(&owner), out);
        }
    }
}

fn check_choices(block: &PlacedBlock, owner: &str, out: &mut Vec<Diagnostic>) {
    let taken: FxHashSet<_> = block.choices.iter().map(|choice| choice.slug.as_str()).collect();
    let mut counts = FxHashMap::default();
    for &[first, later] in &block.clashes {
        let (count, choice) = (counts.entry(first).or_insert(1), &block[later]);
        let free = loop {
            *count += 1;
            let name = format!("{}-{count}", choice.slug);
            if !taken.contains(name.as_str()) {
                break name;
            }
        };
        let error = duplicate_choice(block, owner, &block[first], choice);
        out.push(offer_tag(error, block.in_file(choice.tag_range), &free));
    }
}

fn check_furniture(ast: &FileAst, block: &PlacedBlock, out: &mut Vec<Diagnostic>) {
    let Some(location) = block.location else {
        let ranges = block
            .exits
            .iter()
            .map(|exit| exit.name.range)
            .chain(block.contents.iter().map(|list| list.range));
        return out.extend(ranges.map(|range| no_location(block.in_file(range))));
    };
    for exit in ExitId::all(block) {
        let name = &block[exit].name;
        let (first_block, first) = ast.exits[&(location, name.text.clone())];
        if (first_block, first) != (block.id, exit) {
            let message = format!(
                "The location '{}' has two exits named '{}'.",
                shorten(&ast[location].head.title.text),
                name.text
            );
            let first = ast[first_block].in_file(ast[first_block][first].name.range);
            out.push(
                Diagnostic::new(Code::DuplicateExit, block.in_file(name.range), message)
                    .related(first, "first declared here"),
            );
        }
    }
}

pub(super) fn no_location(range: TextRange) -> Diagnostic {
    Diagnostic::new(Code::NoLocation, range, "Exit construct outside of a location context.")
        .help("Exits and lists of entities belong to a location. Put a '# Location' heading above this line.")
}

fn duplicate_choice(
    block: &PlacedBlock,
    owner: &str,
    first: &Choice,
    later: &Choice,
) -> Diagnostic {
    let message = format!(
        "Duplicate choice ID '{owner}/{}' in {} '{owner}'. Choices '{}' and '{}' produce the same slugified ID.",
        later.slug,
        block.kind.noun(),
        shorten(first.label()),
        shorten(later.label()),
    );
    Diagnostic::new(Code::DuplicateChoice, block.in_file(later.label_range), message)
        .related(block.in_file(first.label_range), "the first choice with this ID")
        .help("Letter case and punctuation do not count, nor does nesting.")
}
