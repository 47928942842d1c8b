//! Writes the line files and the translations of a world, with the IDs that the original has given its lines.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};
use urd_compiler::{Project, Workspace};
use urd_db::{FileKind, path::relative};
use urd_lines::{Speaker, StableId, UpdateOptions, po, rows};
use urd_workspace::{LinkedWorld, WorldInside};

use super::{page::Page, spell::Speller};
use crate::{
    originals::{Message, Originals},
    story::Translation,
};

/// Takes away each ID that a line of Urd cannot have, with a warning.
pub(super) fn drop_unfit_ids(pages: &mut [Page], originals: &mut Originals<'_>) {
    // An ID is the name of a recording, so two must differ in more than their case.
    let mut taken = FxHashSet::default();
    for line in pages.iter_mut().flat_map(|page| &mut page.lines) {
        let (Some(id), Some(place)) = (&line.id, line.place) else { continue };
        let problem = if StableId::parse(id).is_none() {
            format!("An ID has up to {} letters, digits, '-' and '_'", StableId::MAX_LEN)
        } else if !taken.insert(id.to_lowercase()) {
            format!("Another line has the ID '{id}' too")
        } else {
            continue;
        };
        originals.warn(place, format!("{problem}, so this line gets a new ID and no translation."));
        line.id = None;
    }
}

/// The workspace must have the text of each page.
pub(super) fn write(
    speller: Speller<'_>,
    pages: &[Page],
    workspace: &mut Workspace,
) -> Result<Vec<(String, String)>, Message> {
    let project = speller.files.project(workspace)?;
    let ids = Ids::new(pages, workspace, &project);
    let mut written = Vec::new();
    for (path, text) in update(workspace, &project, None) {
        let text = ids.put_into(text);
        workspace.set_file(&path, &text);
        written.push((path, text));
    }
    for translation in &speller.story.translations {
        for (path, text) in update(workspace, &project, Some(&translation.language)) {
            if FileKind::of(&path) == FileKind::Translation {
                written.push((path, translate(&text, translation, speller, &ids)));
            }
        }
    }
    let root = workspace.world(&project).root();
    Ok(written.into_iter().map(|(path, text)| (relative(root, &path), text)).collect())
}

/// The files that `urd lines` would write, perhaps with a PO file for one language.
fn update(
    workspace: &Workspace,
    project: &Project,
    language: Option<&str>,
) -> Vec<(PathBuf, String)> {
    let LinkedWorld { sources, id } = workspace.world(project).linked();
    let translation = language
        .map(|language| (language.to_owned(), sources.translation(project.entry(), language)));
    let options = UpdateOptions { languages: translation.as_slice(), kept: &[] };
    urd_lines::update(&sources.db, id, &options).writes
}

#[derive(Default)]
struct Ids {
    /// For the ID that Urd would give a line, the one that the original has.
    originals: FxHashMap<StableId, StableId>,
    /// The IDs of the names of the speakers.
    of_names: FxHashSet<StableId>,
}

impl Ids {
    fn new(pages: &[Page], workspace: &Workspace, project: &Project) -> Self {
        let mut by_place = FxHashMap::default();
        for page in pages {
            for (number, line) in (1..).zip(&page.lines) {
                if let Some(id) = line.id.as_deref().and_then(StableId::parse) {
                    by_place.insert(format!("{}:{number}", page.path), id);
                }
            }
        }
        let mut ids = Self::default();
        if by_place.is_empty() {
            return ids;
        }
        let LinkedWorld { sources, id: world } = workspace.world(project).linked();
        for scripted in urd_lines::script(&sources.db, world, None) {
            if scripted.line.speaker == Speaker::Name {
                ids.of_names.insert(scripted.worded.id);
            } else if let Some(original) = by_place.remove(&scripted.place()) {
                ids.originals.insert(scripted.worded.id, original);
            }
        }
        ids
    }

    fn put_into(&self, line_file: String) -> String {
        if self.originals.is_empty() {
            return line_file;
        }
        let Ok(mut rows) = rows::read(&line_file) else { return line_file };
        for row in &mut rows {
            if let Some(&original) = self.originals.get(&row.id) {
                row.id = original;
            }
        }
        rows::write(&rows)
    }
}

/// Fills in a PO file that has no translation yet.
fn translate(po_file: &str, translation: &Translation, speller: Speller<'_>, ids: &Ids) -> String {
    let mut entries = Vec::new();
    for read in po::Reader::new(po_file).flatten() {
        let mut entry = read.entry;
        let words = match entry.context.as_deref().and_then(StableId::of_context) {
            Some(id) if ids.of_names.contains(&id) => {
                translation.names.get(&*entry.source).cloned()
            }
            Some(id) => translation.lines.get(id.as_str()).map(|text| speller.text(text)),
            None => None,
        };
        if let Some(words) = words {
            entry.translation = words.trim().to_owned().into();
        }
        let mut text = String::new();
        po::write(&entry, &mut text);
        entries.push(text);
    }
    entries.join("\n")
}
