//! Works out how much the output repeats, before any copy is made.
//!
//! A condition above 1,000 choices is written once, but each of those choices gets a copy. So does each
//! ID get one of its owner's name. A small source could thus make an output that fills the memory.

use rustc_hash::{FxHashMap, FxHashSet};
use urd_model::{Block, BlockId, PlacedBlock, RefId, Requirement, Rule};

/// What one more copy of a line costs beyond its text.
pub const LINE_COST: u64 = 48;
/// An ID up to this long is the ordinary cost of what it names.
const ORDINARY_ID: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Copied {
    /// The conditions above choices.
    Runs,
    /// Very long names of headings and sections.
    Names,
    /// The lines of a rule, once for each type that it selects from.
    Selects,
    /// The exits that choices take. Only the v1 schema copies these.
    Exits,
}

/// The copies of some blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Copies {
    pub bytes: u64,
    pub(crate) largest: Option<LargestShare>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LargestShare {
    bytes: u64,
    pub(crate) block: BlockId,
    pub(crate) what: Copied,
}

impl Copies {
    pub fn add(&mut self, block: BlockId, what: Copied, bytes: u64) {
        if bytes > 0 {
            self.join(Self { bytes, largest: Some(LargestShare { bytes, block, what }) });
        }
    }

    pub fn join(&mut self, other: Self) {
        self.bytes += other.bytes;
        self.largest =
            self.largest.into_iter().chain(other.largest).max_by_key(|share| share.bytes);
    }

    /// Rounds a small total, such as most files have, down to nothing. So typing seldom changes a file's total.
    pub fn roughly(self) -> Self {
        const NEGLIGIBLE: u64 = 16 << 10;
        if self.bytes < NEGLIGIBLE { Self::default() } else { self }
    }

    /// Adds the copies that both schemas make of a block. `type_of` gives one number to all entities of a type.
    pub(crate) fn add_block(
        &mut self,
        block: &Block,
        placed: &PlacedBlock,
        type_of: impl Fn(RefId) -> Option<u32>,
    ) {
        let id = placed.own.id;
        self.add(id, Copied::Runs, runs(block) + rivals(block));
        self.add(id, Copied::Names, long_ids(block, placed));
        self.add(
            id,
            Copied::Selects,
            block.rules.iter().map(|rule| selected_types(rule, &type_of)).sum(),
        );
    }
}

fn runs(block: &Block) -> u64 {
    let mut sizes = FxHashMap::default();
    let runs = block.choices.iter().flat_map(|choice| &choice.around);
    runs.map(|run| *sizes.entry(run.as_ptr()).or_insert_with(|| gate_size(block, run))).sum()
}

fn rivals(block: &Block) -> u64 {
    if block.chains.is_empty() {
        return 0;
    }
    // For each chain, the size of its first gate, of its first two gates, and so on.
    let mut totals = Vec::new();
    for chain in &block.chains {
        let mut sizes = vec![0];
        let mut total = 0;
        for gate in chain {
            total += gate_size(block, gate);
            sizes.push(total);
        }
        totals.push(sizes);
    }
    let earlier = block.choices.iter().flat_map(|choice| &choice.unless);
    earlier.map(|rivals| totals[rivals.chain as usize][rivals.count as usize]).sum()
}

pub fn gate_size(block: &Block, gate: &[Requirement]) -> u64 {
    gate.iter()
        .flat_map(|requirement| requirement.conditions())
        .map(|id| LINE_COST + u64::from(block[id].len))
        .sum()
}

fn long_ids(block: &Block, placed: &PlacedBlock) -> u64 {
    let longest = placed
        .heads()
        .map(|head| head.name.len())
        .chain(placed.flow.as_ref().map(|flow| flow.longest_name()))
        .max()
        .unwrap_or(0);
    let named =
        block.choices.len() + block.exits.len() + block.rules.len() + block.references.len();
    longest.saturating_sub(ORDINARY_ID) as u64 * (1 + named as u64)
}

fn selected_types(rule: &Rule, type_of: impl Fn(RefId) -> Option<u32>) -> u64 {
    let Some(select) = &rule.select else { return 0 };
    let types: FxHashSet<_> = select.from.iter().filter_map(|&id| type_of(id)).collect();
    let filters = select.filters.iter().flat_map(|requirement| requirement.conditions()).count();
    let lines = filters + rule.effects.len();
    2 * LINE_COST * types.len().saturating_sub(1) as u64 * lines as u64
}
