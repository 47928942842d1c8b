//! Keeps imports and the IDs of sections right when files move.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use urd_db::{DEFAULT_ENTRY, Db, Settings, SourceFile, WorldId, path};
use urd_link::{
    Target, clean_path, files_named, import_graph, import_path, imports, linked_file, linked_files,
    spell_path,
};
use urd_model::{RefId, import_ranges, join_id, normalize};
use urd_syntax::TextRange;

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

/// Mends the jumps that name a section by its full ID, whose first part is the name of a file that moves.
fn renamed_sections(db: &dyn Db, world: WorldId, moves: &[(PathBuf, PathBuf)]) -> Vec<Edit> {
    let mut stems = FxHashMap::default();
    for (file, node) in import_graph(db, world).files.iter() {
        let new = normalize(&path::stem(&moved(file.path(db), moves)));
        // If an overlay moves, the file that it overlays still has the sections under the old name.
        if new != node.stem && files_named(db, world, &node.stem).first() == Some(file) {
            stems.insert(node.stem.as_str(), new);
        }
    }
    let mut edits = Vec::new();
    if stems.is_empty() {
        return edits;
    }
    for file in linked_files(db, world) {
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

/// The edits that mend the entry and the overlays that a `urd.toml` names. If it names no entry, and
/// the default one moves, it gets the key.
pub fn move_entries(db: &dyn Db, settings: SourceFile, moves: &[(PathBuf, PathBuf)]) -> Vec<Edit> {
    let dir = path::parent(settings.path(db));
    let new_settings = moved(settings.path(db), moves);
    let quoted_if_moved = |written: &Path| {
        let target = path::normalize(&dir.join(written));
        let new = path::relative(path::parent(&new_settings), &moved(&target, moves));
        let escaped = new.replace('\\', "\\\\").replace('"', "\\\"");
        (new != path::relative(dir, &target)).then(|| format!("\"{escaped}\""))
    };
    let text = settings.text(db).whole();
    let mut edits = Vec::new();
    for (range, written) in Settings::sources(text) {
        edits
            .extend(quoted_if_moved(&written).map(|quoted| Edit::new(db, settings, range, quoted)));
    }
    let has_default_entry = settings.problem(db).is_none()
        && Settings::parse(text).is_ok_and(|parsed| parsed.entry.is_none())
        && db.files().file(db, &dir.join(DEFAULT_ENTRY)).problem(db).is_none();
    if has_default_entry && let Some(quoted) = quoted_if_moved(Path::new(DEFAULT_ENTRY)) {
        let (start, _) = settings.text(db).line(0).unwrap_or_default();
        let ending = if text.contains("\r\n") { "\r\n" } else { "\n" };
        edits.push(Edit::new(
            db,
            settings,
            TextRange::empty(start),
            format!("entry = {quoted}{ending}"),
        ));
    }
    edits
}

/// Where `path` will be after the moves. It moves too if a directory above it does.
fn moved(path: &Path, moves: &[(PathBuf, PathBuf)]) -> PathBuf {
    for (from, to) in moves {
        if let Ok(rest) = path.strip_prefix(from) {
            // `join` would add a final slash when `rest` is empty.
            return to.iter().chain(rest).collect();
        }
    }
    path.to_owned()
}
