//! Which files make a world, and in what order they are linked.

mod order;
mod path;
mod problems;
mod walk;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use urd_db::{Db, SourceFile, World};
use urd_syntax::PieceKind;

pub(crate) use self::path::resolve_path;
pub use self::path::{clean_path, import_path, spell_path};
use crate::{
    OrderedMap,
    finding::Finding,
    source::{file_pieces, lower_piece},
};

pub(crate) const MAX_FILES: usize = 256;
/// The longest chain of imports, counted in files.
pub(crate) const MAX_IMPORT_DEPTH: usize = 64;

/// The paths as written. Nothing if the frontmatter never closes. The body is not parsed for this.
#[salsa::tracked]
pub fn imports(db: &dyn Db, file: SourceFile) -> Option<Vec<SmolStr>> {
    let piece = file_pieces(db, file).first()?.piece;
    let front =
        lower_piece(db, piece).front.as_ref().filter(|_| piece.kind(db) != PieceKind::Unclosed)?;
    Some(front.imports.iter().map(|import| import.text.clone()).collect())
}

/// Has no cycles, and no edge to a file that is not in it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ImportGraph {
    /// In link order: layer by layer, each file after its imports.
    pub files: OrderedMap<SourceFile, GraphNode>,
    /// Files that are left out for errors of their own, which still have to be shown.
    pub rejected: Vec<SourceFile>,
    /// Every file that the graph depends on, the missing ones too.
    pub consulted: Vec<SourceFile>,
    /// After URD203 or URD205, no later phase reports anything.
    pub fatal: bool,
    pub(crate) findings: Vec<Finding>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GraphNode {
    /// From the entry file's directory, with forward slashes.
    pub path: String,
    pub stem: SmolStr,
    /// 0 for the base, and from 1 on the index of an overlay among [`World::entries`].
    pub layer: usize,
    /// Each file that this one imports, once, with the ordinal of the first line that does.
    pub imports: OrderedMap<SourceFile, usize>,
    /// The file that each `import:` line names, if that is in the graph.
    pub lines: Vec<Option<SourceFile>>,
}

#[salsa::tracked]
pub fn import_graph(db: &dyn Db, world: World) -> ImportGraph {
    walk::walk(db, world)
}

impl ImportGraph {
    /// In link order. The editor links them even after a fatal error, though nothing is reported.
    pub fn linked(&self) -> impl DoubleEndedIterator<Item = SourceFile> + Clone {
        self.files.keys().copied()
    }

    /// The files that can have diagnostics.
    pub fn reported(&self) -> impl Iterator<Item = SourceFile> {
        self.files.keys().chain(&self.rejected).copied()
    }

    pub fn sees(&self, from: SourceFile, to: SourceFile) -> bool {
        from == to || self.files.get(&from).is_some_and(|node| node.imports.contains_key(&to))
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
