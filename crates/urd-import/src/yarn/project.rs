//! Finds the files of a Yarn story.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use serde::Deserialize;
use urd_db::{
    fs::{EntryKind, FileSystem},
    path::{normalize, parent, relative},
};

use crate::originals::{cannot_read, read_text};

#[derive(Default)]
pub(super) struct Project {
    pub(super) folder: PathBuf,
    pub(super) sources: Vec<PathBuf>,
    pub(super) language: Option<String>,
    /// The CSV file of each other language.
    pub(super) string_tables: BTreeMap<String, PathBuf>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct ProjectFile {
    source_files: Vec<String>,
    #[serde(default)]
    exclude_files: Vec<String>,
    #[serde(default)]
    localisation: BTreeMap<String, Localisation>,
    base_language: Option<String>,
}

#[derive(Deserialize)]
struct Localisation {
    strings: Option<String>,
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

pub(super) fn find(path: &Path, disk: &dyn FileSystem) -> Result<Project, String> {
    let path = normalize(path);
    let is_one_file = has_extension(&path, "yarn");
    let is_project_file = has_extension(&path, "yarnproject");
    let folder = if is_one_file || is_project_file { parent(&path) } else { &path };
    let mut project = Project { folder: folder.to_owned(), ..Project::default() };
    if is_one_file {
        project.sources.push(path);
        return Ok(project);
    }
    let files = files_below(folder, disk);
    project.sources = files.iter().filter(|file| has_extension(file, "yarn")).cloned().collect();
    if is_project_file {
        if let Some(settings) = ProjectFile::read(&path, disk)? {
            project.sources.retain(|source| settings.takes(&relative(folder, source)));
            project.add_languages(settings, &path);
        }
    } else {
        for file in files.iter().filter(|file| has_extension(file, "yarnproject")) {
            if let Some(settings) = ProjectFile::read(file, disk)? {
                project.add_languages(settings, file);
            }
        }
    }
    if project.sources.is_empty() {
        return Err(cannot_read(
            &path,
            "it is no .ink file, and has no .yarn file. Name the first file of an ink story, or the folder of a Yarn one",
        ));
    }
    Ok(project)
}

impl Project {
    fn add_languages(&mut self, settings: ProjectFile, project_file: &Path) {
        for (language, localisation) in settings.localisation {
            if let Some(strings) = localisation.strings
                && settings.base_language.as_ref() != Some(&language)
            {
                self.string_tables.insert(language, normalize(&parent(project_file).join(strings)));
            }
        }
        self.language = self.language.take().or(settings.base_language);
    }
}

impl ProjectFile {
    /// Before version 2.3, a project was itself a Yarn file, and had no settings.
    fn read(path: &Path, disk: &dyn FileSystem) -> Result<Option<Self>, String> {
        let text = read_text(path, disk)?;
        if !text.trim_start().starts_with('{') {
            return Ok(None);
        }
        serde_json::from_str(&text).map_err(|error| cannot_read(path, error))
    }

    /// `path` counts from the project's folder.
    fn takes(&self, path: &str) -> bool {
        let fits = |pattern: &String| {
            let pattern = glob::Pattern::new(pattern.trim_start_matches("./"));
            pattern.is_ok_and(|pattern| pattern.matches(path))
        };
        self.source_files.iter().any(fits) && !self.exclude_files.iter().any(fits)
    }
}

/// They are sorted. Hidden folders and links to folders are passed over.
fn files_below(folder: &Path, disk: &dyn FileSystem) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut folders = vec![folder.to_owned()];
    while let Some(folder) = folders.pop() {
        for entry in disk.list(&folder).into_iter().filter(|entry| !entry.name.starts_with('.')) {
            let path = folder.join(entry.name);
            match entry.kind {
                EntryKind::Directory => folders.push(path),
                EntryKind::File | EntryKind::Link => files.push(path),
            }
        }
    }
    files.sort();
    files
}
