//! Which files make a world, and in what order they are linked.

mod implied;
mod order;
mod path;
mod problems;
mod walk;

use std::path::PathBuf;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use urd_db::{Db, SourceFile, WorldId};
use urd_model::{OrderedMap, declarations, front_pieces};

pub use self::path::{clean_path, import_path, resolve_path, spell_path};
use crate::finding::Finding;

/// The longest chain of imports, counted in files.
pub const MAX_IMPORT_DEPTH: usize = 64;

/// The paths that a file imports, as they are written. Its body is not parsed for this.
#[salsa::tracked(returns(deref))]
pub fn imports(db: &dyn Db, file: SourceFile) -> Vec<SmolStr> {
    front_pieces(db, file).flat_map(|piece| &declarations(db, piece).imports).cloned().collect()
}

/// The files that one file imports by its own lines or by the prelude, found without the graph. The file must not
/// be in an overlay.
pub fn direct_imports(
    db: &dyn Db,
    world: WorldId,
    file: SourceFile,
) -> impl Iterator<Item = SourceFile> {
    let has_prelude = !world.settings(db).implied.prelude.is_empty();
    let prelude = if has_prelude { implied::prelude(db, world).imported_by(file) } else { &[] };
    typed_imports(db, world, file).chain(prelude.iter().copied())
}

fn typed_imports(
    db: &dyn Db,
    world: WorldId,
    file: SourceFile,
) -> impl Iterator<Item = SourceFile> {
    let root = world.root(db);
    let importer = world.path_of(db, file);
    imports(db, file).iter().filter_map(move |written| {
        let path = root.join(resolve_path(&importer, &clean_path(written)).ok()?);
        db.files().existing(db, root, &db.files().stored_path(db, root, &path))
    })
}

/// The files of a world, and which imports which. It has no cycles, and no edge to a file that is not in it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ImportGraph {
    /// In link order: layer by layer, each file after its imports.
    pub files: OrderedMap<SourceFile, GraphNode>,
    /// Every path that the graph depends on, the missing ones too.
    pub consulted: Vec<PathBuf>,
    /// Two files have one name, or there are too many files. No later phase then reports anything.
    pub fatal: bool,
    pub findings: Vec<Finding>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GraphNode {
    /// The path from the entry file's directory, with forward slashes.
    pub path: String,
    pub stem: SmolStr,
    /// 0 for the base, and from 1 on the index of an overlay among [`WorldId::entries`].
    pub layer: usize,
    /// Each file that this one imports, once, with the ordinal of the first line that does. An import that only
    /// `urd.toml` implies has no line.
    pub imports: OrderedMap<SourceFile, Option<usize>>,
    /// The file that each `import:` line names, if that is in the graph.
    pub lines: Vec<Option<SourceFile>>,
}

#[salsa::tracked]
pub fn import_graph(db: &dyn Db, world: WorldId) -> ImportGraph {
    walk::walk(db, world)
}

/// The files of the [`import_graph`] in link order, each with its [layer](GraphNode::layer).
///
/// Most edits to an import leave this equal. So a query that needs no more of the graph should ask for this.
#[salsa::tracked(returns(deref))]
pub(crate) fn link_order(db: &dyn Db, world: WorldId) -> Vec<(SourceFile, usize)> {
    import_graph(db, world).files.iter().map(|(&file, node)| (file, node.layer)).collect()
}

/// The files of [`link_order`].
pub fn files_in_order(
    db: &dyn Db,
    world: WorldId,
) -> impl DoubleEndedIterator<Item = SourceFile> + Clone {
    link_order(db, world).iter().map(|&(file, _)| file)
}

impl ImportGraph {
    /// The files in link order. The editor links them even after a fatal error, though nothing is reported.
    pub fn linked(&self) -> impl DoubleEndedIterator<Item = SourceFile> + Clone {
        self.files.keys().copied()
    }

    /// The file itself, then those that it imports.
    pub fn in_sight(&self, file: SourceFile) -> impl Iterator<Item = SourceFile> {
        std::iter::once(file)
            .chain(self.files.get(&file).into_iter().flat_map(|node| node.imports.keys().copied()))
    }

    /// Whether `to` is [in sight](Self::in_sight).
    pub fn sees(&self, from: SourceFile, to: SourceFile) -> bool {
        from == to || self.files.get(&from).is_some_and(|node| node.imports.contains_key(&to))
    }

    /// The files that `import:` lines lead to from these, with these themselves.
    pub fn typed_closure(&self, entries: &[SourceFile]) -> FxHashSet<SourceFile> {
        let mut found = FxHashSet::from_iter(entries.iter().copied());
        for (file, node) in self.files.iter().rev() {
            if found.contains(file) {
                found.extend(node.lines.iter().flatten());
            }
        }
        found
    }

    /// The files that `file` cannot import: itself, those that lead to it, and later layers.
    pub fn unimportable(&self, file: SourceFile) -> FxHashSet<SourceFile> {
        let mut found = FxHashSet::from_iter([file]);
        let layer = self.files.get(&file).map(|node| node.layer);
        for (&other, node) in self.files.iter() {
            if Some(node.layer) > layer || node.imports.keys().any(|import| found.contains(import))
            {
                found.insert(other);
            }
        }
        found
    }
}
