//! Refuses a world whose compiled form would be far larger than its sources.
//!
//! Some lines are written once and stand in the result many times: a run for each choice in its
//! block, an owner's ID in the ID of each choice. Their size is worked out before any copy is made.

use rustc_hash::FxHashSet;
use urd_db::{Code, Db, Schema, SourceFile, World};
use urd_syntax::TextRange;

use crate::{
    ast::{BlockId, FileAst, PlacedBlock, RefId, Requirement, Rule},
    finding::{Finding, Spot},
    import::import_graph,
    link::{Target, entity_type, linked_file},
    source::file_ast,
};

const LIMIT: u64 = 64 << 20;
/// What one more copy of a line costs beyond its text.
const LINE: u64 = 48;
/// An ID up to this long is the ordinary cost of what it names.
const ORDINARY_ID: usize = 256;
/// A file's share is rounded down to this, so that typing seldom changes it.
const GRAIN: u64 = 16 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Copies {
    /// Those that every phase would see.
    Model,
    /// Those of exits, which only the v1 schema makes.
    V1,
}

#[derive(Clone, Copy)]
struct Share {
    bytes: u64,
    block: BlockId,
    /// What is repeated, and what to do about it.
    cause: (&'static str, &'static str),
}

const RUNS: (&str, &str) = (
    "each choice here holds a copy of the conditions above it",
    "Move the choices to a section of their own, and let the conditions gate that section.",
);
const NAMES: (&str, &str) =
    ("each ID here holds a copy of a very long heading or section name", "Shorten the name.");
const SELECTS: (&str, &str) = (
    "each line of a rule here is checked against every type that the rule selects from",
    "Split the rule, or give the entities fewer types.",
);
const EXITS: (&str, &str) = (
    "in the v1 schema, each choice here holds a copy of the exit that it takes",
    "Shorten the exit, or set schema = \"full\", which makes no copies.",
);

/// The files to resolve and check, in link order: none if that would take the machine down.
pub fn linked_files(db: &dyn Db, world: World) -> impl Iterator<Item = SourceFile> + Clone {
    let fits = too_large(db, world, Copies::Model).is_none();
    import_graph(db, world).linked().filter(move |_| fits)
}

/// Whether the world is small enough to be checked for, and written in, this schema.
pub fn fits(db: &dyn Db, world: World, schema: Schema) -> bool {
    refusal(db, world, schema).is_none()
}

pub(crate) fn refusal(db: &dyn Db, world: World, schema: Schema) -> Option<&Finding> {
    let in_v1 = || (schema == Schema::V1).then(|| too_large(db, world, Copies::V1).as_ref())?;
    too_large(db, world, Copies::Model).as_ref().or_else(in_v1)
}

#[salsa::tracked]
pub(crate) fn too_large(db: &dyn Db, world: World, copies: Copies) -> Option<Finding> {
    let files = import_graph(db, world).linked();
    let total: u64 = files.clone().map(|file| repeated_in(db, world, file, copies)).sum();
    if total <= LIMIT {
        return None;
    }
    let file = files.max_by_key(|&file| repeated_in(db, world, file, copies))?;
    let Share { block, cause: (cause, remedy), .. } =
        shares(db, world, file, copies).into_iter().max_by_key(|share| share.bytes)?;
    let message = format!(
        "This world is too large to build: {cause}. The copies come to about {} MiB, and the limit is {} MiB.",
        total >> 20,
        LIMIT >> 20
    );
    Some(Finding::new(Code::TooMuchRepeated, Spot::Head(block).in_file(file), message).help(remedy))
}

#[salsa::tracked(returns(copy))]
fn repeated_in(db: &dyn Db, world: World, file: SourceFile, copies: Copies) -> u64 {
    shares(db, world, file, copies).iter().map(|share| share.bytes).sum::<u64>() / GRAIN * GRAIN
}

fn shares(db: &dyn Db, world: World, file: SourceFile, copies: Copies) -> Vec<Share> {
    let (ast, mut shares) = (file_ast(db, file), Vec::new());
    for block in &ast.blocks {
        let mut add = |bytes, cause| {
            shares.extend((bytes > 0).then_some(Share { bytes, block: block.id, cause }))
        };
        if copies == Copies::V1 {
            add(taken_exits(db, world, file, block), EXITS);
            continue;
        }
        let runs = block.choices.iter().flat_map(|choice| &choice.around);
        add(runs.map(|run| run_size(block, run)).sum(), RUNS);
        add(long_ids(ast, block), NAMES);
        add(
            block.rules.iter().map(|rule| selected_types(db, world, file, block, rule)).sum(),
            SELECTS,
        );
    }
    shares
}

fn size(text: TextRange, lines: usize) -> u64 {
    u64::from(u32::from(text.len())) + LINE * lines as u64
}

fn run_size(block: &PlacedBlock, run: &[Requirement]) -> u64 {
    let (Some(first), Some(last)) = (run.first(), run.last()) else { return 0 };
    let (first, last) = (first.first(), last.last());
    size(block[first].range.cover(block[last].range), (last.0 - first.0 + 1) as usize)
}

fn long_ids(ast: &FileAst, block: &PlacedBlock) -> u64 {
    let heads = [Some(block.id), block.location, block.sequence, block.phase].into_iter().flatten();
    let longest = heads.map(|head| ast[head].head.id.len()).max().unwrap_or(0);
    let named =
        block.choices.len() + block.exits.len() + block.rules.len() + block.references.len();
    longest.saturating_sub(ORDINARY_ID) as u64 * (1 + named as u64)
}

fn selected_types(
    db: &dyn Db,
    world: World,
    file: SourceFile,
    block: &PlacedBlock,
    rule: &Rule,
) -> u64 {
    let Some(select) = &rule.select else { return 0 };
    let types: FxHashSet<_> = select
        .from
        .iter()
        .filter_map(|&id| entity_type(db, world, file, &block[id].name))
        .collect();
    2 * LINE
        * types.len().saturating_sub(1) as u64
        * (select.filters.len() + rule.effects.len()) as u64
}

fn taken_exits(db: &dyn Db, world: World, file: SourceFile, block: &PlacedBlock) -> u64 {
    let block = linked_file(db, world, file).block(block.id);
    let sizes = RefId::all(&block).filter_map(|id| {
        let Target::Exit(exit) = block.target(id) else { return None };
        let (owner, exit) = block.exit(exit);
        let destination = exit.destination.map_or(0, |to| owner.name(to).len() as u64);
        let effects = exit.effects.first().zip(exit.effects.last());
        let effects = effects.map(|(&first, &last)| owner[first].range.cover(owner[last].range));
        Some(
            destination
                + run_size(&owner, &exit.gate)
                + size(effects.unwrap_or_default(), exit.effects.len()),
        )
    });
    sizes.sum()
}
