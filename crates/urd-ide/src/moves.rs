//! Keeps imports right when files move.

use std::path::{Path, PathBuf};

use urd_db::{Db, SourceFile, WorldId, path};
use urd_link::{import_graph, import_path, spell_path};
use urd_model::import_ranges;

use crate::Edit;

/// The edits to make before each file or directory moves from its first path to its second.
pub fn move_files(db: &dyn Db, world: WorldId, moves: &[(PathBuf, PathBuf)]) -> Vec<Edit> {
    let moved = |path: &Path| moved(path, moves);
    let mut edits = Vec::new();
    for (&file, node) in import_graph(db, world).files.iter() {
        for (line, target) in import_ranges(db, file).zip(&node.lines) {
            let Some(target) = target.map(|target| target.path(db)) else { continue };
            let path = import_path(&moved(file.path(db)), &moved(target));
            if path != import_path(file.path(db), target) {
                edits.push(Edit::new(db, file, line, spell_path(&path)));
            }
        }
    }
    edits
}

/// The same for the entry and the overlays that a `urd.toml` names.
pub fn move_entries(db: &dyn Db, settings: SourceFile, moves: &[(PathBuf, PathBuf)]) -> Vec<Edit> {
    let (dir, new_settings) = (path::parent(settings.path(db)), moved(settings.path(db), moves));
    let edits = urd_db::Settings::sources(settings.text(db).whole()).into_iter().filter_map(
        |(range, written)| {
            let target = path::normalize(&dir.join(written));
            let new = path::relative(path::parent(&new_settings), &moved(&target, moves));
            let quoted = || format!("\"{}\"", new.replace('\\', "\\\\").replace('"', "\\\""));
            (new != path::relative(dir, &target)).then(|| Edit::new(db, settings, range, quoted()))
        },
    );
    edits.collect()
}

fn moved(path: &Path, moves: &[(PathBuf, PathBuf)]) -> PathBuf {
    let to = moves
        .iter()
        .find_map(|(from, to)| Some(to.iter().chain(path.strip_prefix(from).ok()?).collect()));
    to.unwrap_or_else(|| path.to_owned())
}
