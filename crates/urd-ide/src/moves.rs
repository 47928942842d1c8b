//! Keeps imports and the IDs of sections right when files move.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use urd_db::{Db, SourceFile, WorldId, path};
use urd_link::{
    Target, clean_path, files_named, import_graph, import_path, imports, linked_file, linked_files,
    spell_path,
};
use urd_model::{RefId, import_ranges, join_id, normalize};

use crate::Edit;

/// The edits to make before each file or directory moves from its first path to its second.
pub fn move_files(db: &dyn Db, world: WorldId, moves: &[(PathBuf, PathBuf)]) -> Vec<Edit> {
    let moved = |path: &Path| moved(path, moves);
    let mut edits = Vec::new();
    for (&file, node) in import_graph(db, world).files.iter() {
        for ((line, target), written) in
            import_ranges(db, file).zip(&node.lines).zip(imports(db, file))
        {
            // An import that has an error follows its file too, which may now get a source's name.
            let as_written =
                || path::normalize(&path::parent(file.path(db)).join(clean_path(written)));
            let target = target.map_or_else(as_written, |target| target.path(db).to_owned());
            let new_target = moved(&target);
            let path = import_path(&moved(file.path(db)), &new_target);
            if path.ends_with(path::SOURCE_EXTENSION) && path != import_path(file.path(db), &target)
            {
                edits.push(Edit::new(db, file, line, spell_path(&path)));
            }
        }
    }
    edits.extend(renamed_sections(db, world, moves));
    edits
}

/// A file's name is the first part of the IDs by which others name its sections.
fn renamed_sections(db: &dyn Db, world: WorldId, moves: &[(PathBuf, PathBuf)]) -> Vec<Edit> {
    let mut stems = FxHashMap::default();
    for (file, node) in import_graph(db, world).files.iter() {
        let new = normalize(&path::stem(&moved(file.path(db), moves)));
        // The sections of an overlay's namesake are still there under the old name.
        if new != node.stem && files_named(db, world, &node.stem).first() == Some(file) {
            stems.insert(node.stem.as_str(), new);
        }
    }
    let mut edits = Vec::new();
    for file in linked_files(db, world).filter(|_| !stems.is_empty()) {
        for block in linked_file(db, world, file).blocks() {
            for id in RefId::all(&block).filter(|&id| block.target(id) == Target::Section) {
                if let Some((stem, name)) = block.name(id).rsplit_once('/')
                    && let Some(new) = stems.get(stem)
                {
                    edits.push(Edit::new(db, file, block.range(block[id].loc), join_id(new, name)));
                }
            }
        }
    }
    edits
}

/// The edits that mend the entry and the overlays that a `urd.toml` names.
pub fn move_entries(db: &dyn Db, settings: SourceFile, moves: &[(PathBuf, PathBuf)]) -> Vec<Edit> {
    let dir = path::parent(settings.path(db));
    let new_settings = moved(settings.path(db), moves);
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
