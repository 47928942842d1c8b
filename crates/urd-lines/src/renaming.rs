//! Carries the rename of something that lines show in braces into the PO files and the line files.
//!
//! If `@ada` becomes `@eve`, then `msgstr "Salut, {@ada}."` would name nothing, and could not be shown. The `msgid`
//! and the line's row are changed too, so that the line keeps its ID and its translation does not go stale.

use std::{borrow::Cow, ops::Range};

use rustc_hash::FxHashMap;
use urd_db::{Db, Settings, SourceFile, WorldId, path, translation_path};
use urd_link::{LinkedExcerpt, LocatedBlock, linked_files, resolve_file};
use urd_syntax::TextRange;

use crate::{
    id::StableId,
    line_files::{find_line_files, settings_file, text_of},
    po::{self, ReadEntry, Reader},
    rows,
    translation::id_of,
    walk::{WalkedLine, walk_lines},
    wording::piece_wording,
};

pub struct FileEdit {
    pub file: SourceFile,
    pub range: Range<usize>,
    pub text: String,
}

/// Gives the changes that a rename makes to the names in a block, in any order.
type Rename<'a> = &'a dyn Fn(&LocatedBlock<'_>) -> Vec<(TextRange, String)>;

/// The entries of one PO file that have braces, by their lines.
struct Catalog<'db> {
    file: SourceFile,
    text: &'db str,
    entries: FxHashMap<StableId, ReadEntry<'db>>,
}

/// The edits to the line files of a world, and to the PO file of each language that its `urd.toml` lists.
///
/// An error names a PO file that needs an edit and is in a legacy charset. An editor would read that as UTF-8, and
/// destroy its accents when it saved it.
pub fn follow_rename(
    db: &dyn Db,
    world: WorldId,
    rename: Rename<'_>,
) -> Result<Vec<FileEdit>, SourceFile> {
    let line_files = &find_line_files(db, world).all;
    let catalogs = catalogs(db, world);
    let mut edits = Vec::new();
    if line_files.is_empty() && catalogs.is_empty() {
        return Ok(edits);
    }
    let mut reworded_lines = FxHashMap::default();
    for &piece in linked_files(db, world).flat_map(|file| resolve_file(db, world, file)) {
        let wording = piece_wording(db, piece, None);
        walk_lines(db, piece, &mut |line| {
            let Some(id) = wording.get(line.spot).map(|worded| worded.id) else { return };
            if let Some(new) = renamed(&line, &line.line.text, rename) {
                reworded_lines.insert(id, (line.line.text.clone(), new));
            }
            edits.extend(catalogs.iter().filter_map(|catalog| catalog.edit(id, &line, rename)));
        });
    }
    for catalog in catalogs.iter().filter(|catalog| catalog.has_legacy_charset()) {
        if edits.iter().any(|edit| edit.file == catalog.file) {
            return Err(catalog.file);
        }
    }
    for &file in line_files {
        let new_text = |row: &rows::Row| {
            let (old, new) = reworded_lines.get(&row.id)?;
            (*old == row.line.text).then(|| new.clone())
        };
        for (range, text) in rows::reword(text_of(db, file).unwrap_or_default(), new_text) {
            edits.push(FileEdit { file, range, text });
        }
    }
    Ok(edits)
}

fn catalogs(db: &dyn Db, world: WorldId) -> Vec<Catalog<'_>> {
    let Some(settings) = settings_file(db, world) else { return Vec::new() };
    let languages = Settings::parse(settings.text(db).whole()).unwrap_or_default().languages;
    let mut catalogs = Vec::new();
    for language in languages {
        let file =
            db.files().file(db, &translation_path(path::parent(settings.path(db)), &language));
        let Ok(text) = text_of(db, file) else { continue };
        let mut entries = FxHashMap::default();
        for read in Reader::new(text).map_while(Result::ok) {
            let has_braces =
                read.entry.source.contains('{') || read.entry.translation.contains('{');
            if has_braces
                && !read.entry.is_obsolete
                && let Some(id) = id_of(&read.entry)
            {
                entries.insert(id, read);
            }
        }
        catalogs.push(Catalog { file, text, entries });
    }
    catalogs
}

impl Catalog<'_> {
    fn has_legacy_charset(&self) -> bool {
        let header = Reader::new(self.text)
            .next()
            .and_then(Result::ok)
            .filter(|read| read.entry.is_header());
        header.is_some_and(|read| po::legacy_charset(&read.entry.translation).is_some())
    }

    fn edit(
        &self,
        id: StableId,
        line: &WalkedLine<'_, '_>,
        rename: Rename<'_>,
    ) -> Option<FileEdit> {
        let read = self.entries.get(&id)?;
        let mut entry = read.entry.clone();
        let texts = [&mut entry.source, &mut entry.translation]
            .into_iter()
            .chain(&mut entry.previous_source);
        for text in texts {
            if let Some(new) = renamed(line, text, rename) {
                *text = Cow::Owned(new);
            }
        }
        if entry == read.entry {
            return None;
        }
        let old = self.text[read.range.clone()].trim_end();
        let mut new = String::new();
        po::write(&entry, &mut new);
        let ending = if old.contains("\r\n") { "\r\n" } else { "\n" };
        let start = read.range.start;
        Some(FileEdit {
            file: self.file,
            range: start..start + old.len(),
            text: new.trim_end().replace('\n', ending),
        })
    }
}

/// Links `text` in the place of a line, and renames what it names there. Returns `None` if that changes nothing.
fn renamed(line: &WalkedLine<'_, '_>, text: &str, rename: Rename<'_>) -> Option<String> {
    let source = line.text.filter(|_| text.contains('{'))?;
    let excerpt = LinkedExcerpt::new(line.block, source.loc, text, source.role);
    let block = excerpt.block(line.block);
    let linked = block.range(excerpt.loc());
    let start = text.find(block.source.slice(linked))?;

    let mut changes = rename(&block);
    changes.retain(|(range, _)| linked.contains_range(*range) && !range.is_empty());
    changes.sort_by_key(|(range, _)| range.start());
    changes.dedup();
    let mut new = text.to_owned();
    for (range, name) in changes.iter().rev() {
        let from = start + usize::from(range.start() - linked.start());
        new.replace_range(from..from + usize::from(range.len()), name);
    }
    (new != text).then_some(new)
}
