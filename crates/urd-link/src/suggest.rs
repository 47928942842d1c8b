//! Finds the name that a misspelt one was probably meant to be. Only a world with errors builds a speller.

use smol_str::SmolStr;
use urd_db::{Db, Piece, SourceFile, WorldId};
use urd_model::{Namespace, Speller, declarations, file_ast};

use crate::{
    import::{files_in_order, import_graph},
    table::{Definition, file_names, symbol_table},
};

/// This many files share a speller. So a new name rebuilds little, and a search asks few.
const BATCH: usize = 16;
/// From this many slips on, one speller for the whole world is less work than asking each batch.
const MANY_SLIPS: usize = 32;

/// A speller, with the names that its indices stand for.
struct Dictionary {
    names: Vec<SmolStr>,
    speller: Speller,
}

impl Dictionary {
    fn new(names: impl Iterator<Item = SmolStr>) -> Self {
        let names: Vec<_> = names.collect();
        Self { speller: Speller::new(names.iter().cloned()), names }
    }

    fn nearest(&self, name: &str, is_preferred: impl Fn(&str) -> bool) -> Option<&SmolStr> {
        self.speller
            .nearest_index(name, |index| is_preferred(&self.names[index]))
            .map(|index| &self.names[index])
    }
}

struct Batch {
    /// The names of the files that declare theirs in one piece.
    short_files: Dictionary,
    other_pieces: Vec<Piece>,
}

#[salsa::tracked(no_eq)]
fn batch(db: &dyn Db, world: WorldId, namespace: Namespace, index: usize) -> Batch {
    let files = files_in_order(db, world).skip(index * BATCH).take(BATCH);
    let (short, long): (Vec<_>, Vec<_>) = files
        .map(|file| file_names(db, file, namespace))
        .partition(|table| table.pieces().count() <= 1);
    Batch {
        short_files: Dictionary::new(
            short.iter().flat_map(|table| table.iter()).map(|definition| definition.id().clone()),
        ),
        other_pieces: long.iter().flat_map(|table| table.pieces()).collect(),
    }
}

#[salsa::tracked(no_eq)]
fn piece_dictionary(db: &dyn Db, piece: Piece, namespace: Namespace) -> Dictionary {
    Dictionary::new(
        declarations(db, piece).names[namespace].iter().map(|declared| declared.id.clone()),
    )
}

#[salsa::tracked(no_eq)]
fn world_dictionary(db: &dyn Db, world: WorldId, namespace: Namespace) -> Dictionary {
    Dictionary::new(
        symbol_table(db, world, namespace).iter().map(|definition| definition.id().clone()),
    )
}

#[salsa::tracked(no_eq)]
pub fn section_speller(db: &dyn Db, file: SourceFile) -> Speller {
    let ast = file_ast(db, file);
    Speller::new(
        ast.outlines()
            .filter(|outline| ast.sections.get(&outline.name) == Some(&outline.id))
            .map(|outline| outline.name.clone()),
    )
}

/// Finds the name that is nearest to a misspelt one. Among equally near names, one that `file` can see comes first, and
/// then the earliest.
/// `earlier_slips` is how many the caller has looked up already. It changes only the cost.
pub fn nearest<'db>(
    db: &'db dyn Db,
    world: WorldId,
    file: SourceFile,
    namespace: Namespace,
    name: &str,
    earlier_slips: usize,
) -> Option<Definition<'db>> {
    let graph = import_graph(db, world);
    let table = symbol_table(db, world, namespace);
    let is_visible =
        |name: &str| table.get(name).is_some_and(|definition| definition.is_visible(graph, file));
    if earlier_slips >= MANY_SLIPS {
        return table.get(world_dictionary(db, world, namespace).nearest(name, is_visible)?);
    }
    let dictionaries = (0..graph.files.len().div_ceil(BATCH))
        .map(|index| batch(db, world, namespace, index))
        .flat_map(|batch| {
            batch
                .other_pieces
                .iter()
                .map(|&piece| piece_dictionary(db, piece, namespace))
                .chain([&batch.short_files])
        });
    let mut best: Vec<_> =
        dictionaries.filter_map(|dictionary| dictionary.nearest(name, is_visible)).collect();
    best.sort_by_key(|name| table.position(name));
    table.get(Dictionary::new(best.into_iter().cloned()).nearest(name, is_visible)?)
}
