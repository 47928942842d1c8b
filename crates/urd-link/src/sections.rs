//! Sections as other files see them: by their ID, with no import.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_db::{Db, SourceFile, WorldId};
use urd_model::file_ast;

use crate::import::import_graph;

/// The names of a file's sections. Files that jump into it read only this, so no other edit to it reaches them.
#[salsa::tracked]
pub fn section_names(db: &dyn Db, file: SourceFile) -> FxHashSet<SmolStr> {
    file_ast(db, file).sections.keys().cloned().collect()
}

#[salsa::tracked]
fn files_by_stem(db: &dyn Db, world: WorldId) -> FxHashMap<SmolStr, Vec<SourceFile>> {
    let mut files = FxHashMap::<_, Vec<_>>::default();
    for (&file, node) in import_graph(db, world).files.iter() {
        files.entry(node.stem.clone()).or_default().push(file);
    }
    files
}

/// The files with this stem, in link order. Only overlays make them several.
pub fn files_named<'db>(db: &'db dyn Db, world: WorldId, stem: &str) -> &'db [SourceFile] {
    files_by_stem(db, world).get(stem).map_or(&[], Vec::as_slice)
}

/// For each name of a section, the stems of the files that have one so called, in link order.
#[salsa::tracked]
pub fn section_homes(db: &dyn Db, world: WorldId) -> FxHashMap<SmolStr, Vec<SmolStr>> {
    let mut homes = FxHashMap::<_, Vec<_>>::default();
    for (&file, node) in import_graph(db, world).files.iter() {
        for name in section_names(db, file) {
            homes.entry(name.clone()).or_default().push(node.stem.clone());
        }
    }
    homes
}
