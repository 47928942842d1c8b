//! Finds choices of different owners that have the same ID.
//!
//! `inn/tea/yes` is both a choice of the section `tea` in `inn.urd.md`, and one of the phase `Tea` in the
//! sequence `Inn`. So only a world with a sequence that is named like a file has its choices compared.

use rustc_hash::{FxHashMap, FxHashSet};
use urd_db::{Code, Db, SourceFile, WorldId};
use urd_link::{Finding, Spot, import_graph, linked_blocks, symbol_table};
use urd_model::{BlockKind, Namespace};

/// The ID of each live choice, with the kind of its owner.
#[salsa::tracked]
fn choice_ids(db: &dyn Db, world: WorldId, file: SourceFile) -> Vec<(String, BlockKind, Spot)> {
    let blocks = linked_blocks(db, world, file);
    let choices = blocks.filter(|block| block.is_live()).flat_map(|block| {
        let owner = block.owner_id();
        block
            .owned_choices()
            .map(move |id| (block[id].id(&owner), block.kind, Spot::Choice(block.id(), id)))
    });
    choices.collect()
}

#[salsa::tracked]
pub fn choice_findings(db: &dyn Db, world: WorldId) -> Vec<Finding> {
    let graph = import_graph(db, world);
    let sequences = symbol_table(db, world, Namespace::Sequence);
    let pairs = graph
        .files
        .iter()
        .filter_map(|(&file, node)| Some([file, sequences.get(&node.stem)?.site.file]));
    let suspects: FxHashSet<_> = pairs.flatten().collect();
    let mut firsts = FxHashMap::default();
    let mut findings = Vec::new();
    for file in graph.linked().filter(|file| suspects.contains(file)) {
        for (id, kind, spot) in choice_ids(db, world, file) {
            let at = spot.clone().in_file(file);
            let (first, first_kind) = firsts.entry(id).or_insert((at.clone(), kind));
            if *first_kind != kind && !id.ends_with('/') {
                let message = format!(
                    "A section's choice and a phase's choice would have the same ID, '{id}'."
                );
                let finding = Finding::new(Code::DuplicateChoice, at, message)
                    .related(first.clone(), "the first choice with this ID");
                findings.push(
                    finding.help("Rename the section or the phase, or reword one of the choices."),
                );
            }
        }
    }
    findings
}
