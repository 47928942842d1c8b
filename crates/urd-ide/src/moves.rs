//! Keeps imports right when files move.

use std::path::{Path, PathBuf};

use urd_db::{Db, World};
use urd_sema::{file_ast, import_graph, import_path, spell_path};

use crate::Edit;

/// The edits to make before each file or directory moves from its first path to its second.
pub fn move_files(db: &dyn Db, world: World, moves: &[(PathBuf, PathBuf)]) -> Vec<Edit> {
    let moved = |path: &Path| {
        let to = moves
            .iter()
            .find_map(|(from, to)| Some(to.iter().chain(path.strip_prefix(from).ok()?).collect()));
        to.unwrap_or_else(|| path.to_owned())
    };
    let mut edits = Vec::new();
    for (&file, node) in import_graph(db, world).files.iter() {
        for (line, target) in file_ast(db, file).front.imports.iter().zip(&node.lines) {
            let Some(target) = target.map(|target| target.path(db)) else { continue };
            let path = import_path(&moved(file.path(db)), &moved(target));
            if path != import_path(file.path(db), target) {
                edits.push(Edit::new(db, file, line.range, spell_path(&path)));
            }
        }
    }
    edits
}
