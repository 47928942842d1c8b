//! Writes the line files and the translations of a world.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};
use urd_compiler::{Project, Workspace};
use urd_db::FileKind;
use urd_lines::{Speaker, UpdateOptions, po};
use urd_workspace::{LinkedWorld, WorldInside};

use super::{page::Page, spell::Speller};
use crate::{
    originals::{Message, Originals},
    story::Translation,
};

/// An ID of Urd's has a fixed form, so no line keeps the one that its original has.
pub(super) fn warn_of_new_ids(pages: &[Page], originals: &mut Originals<'_>) {
    for page in pages {
        if let Some(place) = page.lines.iter().find_map(|line| line.id.as_ref().and(line.place)) {
            originals.warn(place, "The lines of this file get new IDs. Their translations are kept, but their recordings need new names.");
        }
    }
}

/// The workspace must have the text of each page.
pub(super) fn write(
    speller: Speller<'_>,
    pages: &[Page],
    workspace: &mut Workspace,
) -> Result<Vec<(String, String)>, Message> {
    let project = speller.files.project(workspace)?;
    let original_ids = original_ids(pages, workspace, &project);
    let mut written = Vec::new();
    for (path, text) in update(workspace, &project, &[]) {
        workspace.set_file(&path, &text);
        written.push((path, text));
    }
    for translation in &speller.story.translations {
        let untranslated = update(workspace, &project, std::slice::from_ref(&translation.language));
        for (path, text) in
            untranslated.into_iter().filter(|(path, _)| FileKind::of(path) == FileKind::Translation)
        {
            written.push((
                path,
                translated(
                    &text,
                    translation,
                    speller,
                    &name_ids(workspace, &project),
                    &original_ids,
                ),
            ));
        }
    }
    let root = workspace.world(&project).root();
    Ok(written
        .into_iter()
        .map(|(path, text)| (urd_db::path::relative(root, &path), text))
        .collect())
}

/// What `urd lines` would write.
fn update(
    workspace: &Workspace,
    project: &Project,
    languages: &[String],
) -> Vec<(PathBuf, String)> {
    let LinkedWorld { sources, id } = workspace.world(project).linked();
    let languages: Vec<_> = languages
        .iter()
        .map(|language| (language.clone(), sources.translation(project.entry(), language)))
        .collect();
    urd_lines::update(&sources.db, id, &UpdateOptions { languages: &languages, kept: &[] }).writes
}

/// For the ID that Urd gives a line, the one that the original has.
fn original_ids<'p>(
    pages: &'p [Page],
    workspace: &Workspace,
    project: &Project,
) -> FxHashMap<String, &'p str> {
    let mut by_place = FxHashMap::default();
    for page in pages {
        for (number, line) in (1..).zip(&page.lines) {
            if let Some(id) = &line.id {
                by_place.insert(format!("{}:{number}", page.path), id.as_str());
            }
        }
    }
    if by_place.is_empty() {
        return FxHashMap::default();
    }
    let LinkedWorld { sources, id } = workspace.world(project).linked();
    let script = urd_lines::script(&sources.db, id, None);
    script
        .iter()
        .filter_map(|line| Some((line.worded.id.to_string(), by_place.remove(&line.place())?)))
        .collect()
}

/// The IDs of the names of the speakers.
fn name_ids(workspace: &Workspace, project: &Project) -> FxHashSet<String> {
    let LinkedWorld { sources, id } = workspace.world(project).linked();
    let script = urd_lines::script(&sources.db, id, None);
    script
        .iter()
        .filter(|line| line.line.speaker == Speaker::Name)
        .map(|line| line.worded.id.to_string())
        .collect()
}

fn translated(
    untranslated: &str,
    translation: &Translation,
    speller: Speller<'_>,
    name_ids: &FxHashSet<String>,
    original_ids: &FxHashMap<String, &str>,
) -> String {
    let mut entries = Vec::new();
    for read in po::Reader::new(untranslated).flatten() {
        let mut entry = read.entry;
        let id = entry.context.as_deref().unwrap_or_default();
        let words = if name_ids.contains(id) {
            translation.names.get(&*entry.source).cloned()
        } else {
            original_ids
                .get(id)
                .and_then(|&original| translation.lines.get(original))
                .map(|text| speller.text(text).trim().to_owned())
        };
        if let Some(words) = words {
            entry.translation = words.into();
        }
        let mut text = String::new();
        po::write(&entry, &mut text);
        entries.push(text);
    }
    entries.join("\n")
}
