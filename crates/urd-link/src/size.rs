//! Refuses a world whose compiled form would be far larger than its sources.
//!
//! Some lines are written once and stand in the result many times: a run for each choice in its
//! block, an owner's ID in the ID of each choice. Their size is worked out before any copy is made.

use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{Code, Db, Piece, SourceFile, WorldId};
use urd_model::{Block, BlockId, PlacedBlock, RefId, Requirement, Rule, piece_model};

use crate::{
    finding::{Finding, Spot},
    import::import_graph,
    linked::{LinkedBlock, linked_piece},
    scope::visible_scope,
    target::Target,
};

const LIMIT: u64 = 64 << 20;
/// What one more copy of a line costs beyond its text.
const LINE: u64 = 48;
/// An ID up to this long is the ordinary cost of what it names.
const ORDINARY_ID: usize = 256;
/// A file's total is rounded down to this, so that typing seldom changes it.
const GRAIN: u64 = 16 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Copies {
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
pub fn linked_files(db: &dyn Db, world: WorldId) -> impl Iterator<Item = SourceFile> + Clone {
    let fits = too_large(db, world, Copies::Model).is_none();
    import_graph(db, world).linked().filter(move |_| fits)
}

#[salsa::tracked]
pub fn too_large(db: &dyn Db, world: WorldId, copies: Copies) -> Option<Finding> {
    let files = import_graph(db, world).linked();
    let total: u64 = files.clone().map(|file| repeated_in(db, world, file, copies)).sum();
    if total <= LIMIT {
        return None;
    }
    let file = files.max_by_key(|&file| repeated_in(db, world, file, copies))?;
    let Share { block, cause: (cause, remedy), .. } = file
        .readable_pieces(db)
        .iter()
        .flat_map(|&piece| shares(db, world, piece, copies))
        .max_by_key(|share| share.bytes)?;
    let message = format!(
        "This world is too large to build: {cause}. The copies come to about {} MiB, and the limit is {} MiB.",
        total >> 20,
        LIMIT >> 20
    );
    Some(Finding::new(Code::TooMuchRepeated, Spot::Head(block).in_file(file), message).help(remedy))
}

#[salsa::tracked(returns(copy))]
fn repeated_in(db: &dyn Db, world: WorldId, file: SourceFile, copies: Copies) -> u64 {
    let total: u64 = file
        .readable_pieces(db)
        .iter()
        .map(|&piece| repeated_in_piece(db, world, piece, copies))
        .sum();
    total / GRAIN * GRAIN
}

#[salsa::tracked(returns(copy))]
fn repeated_in_piece(db: &dyn Db, world: WorldId, piece: Piece, copies: Copies) -> u64 {
    shares(db, world, piece, copies).iter().map(|share| share.bytes).sum()
}

fn shares(db: &dyn Db, world: WorldId, piece: Piece, copies: Copies) -> Vec<Share> {
    let mut shares = Vec::new();
    let mut add =
        |block, bytes, cause| shares.extend((bytes > 0).then_some(Share { bytes, block, cause }));
    if copies == Copies::V1 {
        linked_piece(db, world, piece)
            .blocks()
            .for_each(|block| add(block.id(), taken_exits(&block), EXITS));
        return shares;
    }
    // Resolution itself would make copies, so this makes do with the scope.
    let (model, scope) = (piece_model(db, piece), visible_scope(db, world, piece));
    for (block, placed) in model.blocks.iter().zip(&scope.blocks) {
        let id = placed.own.id;
        let type_of = |entity| scope.type_number(model.mentions.of_reference(id.index(), entity)?);
        add(id, runs(block), RUNS);
        add(id, long_ids(block, placed), NAMES);
        add(id, block.rules.iter().map(|rule| selected_types(rule, type_of)).sum(), SELECTS);
    }
    shares
}

fn runs(block: &Block) -> u64 {
    let mut sizes = FxHashMap::default();
    let runs = block.choices.iter().flat_map(|choice| &choice.around);
    runs.map(|run| *sizes.entry(run.as_ptr()).or_insert_with(|| gate_size(block, run))).sum()
}

fn gate_size(block: &Block, gate: &[Requirement]) -> u64 {
    gate.iter().flat_map(|it| it.conditions()).map(|id| LINE + u64::from(block[id].len)).sum()
}

fn long_ids(block: &Block, placed: &PlacedBlock) -> u64 {
    let longest = placed.heads().map(|head| head.name.len()).max().unwrap_or(0);
    let named =
        block.choices.len() + block.exits.len() + block.rules.len() + block.references.len();
    longest.saturating_sub(ORDINARY_ID) as u64 * (1 + named as u64)
}

fn selected_types(rule: &Rule, type_of: impl Fn(RefId) -> Option<u32>) -> u64 {
    let Some(select) = &rule.select else { return 0 };
    let types: FxHashSet<_> = select.from.iter().filter_map(|&id| type_of(id)).collect();
    2 * LINE
        * types.len().saturating_sub(1) as u64
        * (select.filters.len() + rule.effects.len()) as u64
}

fn taken_exits(block: &LinkedBlock<'_>) -> u64 {
    let size = |exit| {
        let (owner, exit) = block.exit(exit);
        let destination = exit.destination.map_or(0, |to| owner.name(to).len() as u64);
        let effects: u64 = exit.effects.iter().map(|&id| LINE + u64::from(owner[id].len)).sum();
        destination + gate_size(&owner, &exit.gate) + effects
    };
    let mut sizes = FxHashMap::default();
    let exits = RefId::all(block)
        .filter_map(|id| if let Target::Exit(exit) = block.target(id) { Some(exit) } else { None });
    exits.map(|exit| *sizes.entry(exit).or_insert_with(|| size(exit))).sum()
}
