//! Finds the files of a Yarn story.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use serde::Deserialize;
use urd_db::{
    Contents, FileKind,
    fs::{EntryKind, FileSystem},
    path::{for_people, normalize, parent, relative},
};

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
    if has_extension(&path, "yarn") {
        return Ok(Project {
            folder: parent(&path).to_owned(),
            sources: vec![path],
            ..Project::default()
        });
    }
    let is_project_file = has_extension(&path, "yarnproject");
    let folder = if is_project_file { parent(&path).to_owned() } else { path.clone() };
    let files = files_below(&folder, disk);
    let mut project = Project {
        sources: files.iter().filter(|file| has_extension(file, "yarn")).cloned().collect(),
        folder,
        ..Project::default()
    };
    let project_files = if is_project_file {
        vec![&path]
    } else {
        files.iter().filter(|file| has_extension(file, "yarnproject")).collect()
    };
    for project_file in project_files {
        let read = disk.read(project_file);
        let Contents { text, problem } = Contents::decode(FileKind::Source, &read);
        let text = text.trim_start_matches('\u{feff}');
        let cannot_read =
            |reason: String| format!("cannot read '{}': {reason}", for_people(project_file));
        if let Some(problem) = problem {
            return Err(cannot_read(problem.to_string()));
        }
        // Before version 2.3, a project was itself a Yarn file, and had no settings.
        if !text.trim_start().starts_with('{') {
            continue;
        }
        let settings: ProjectFile =
            serde_json::from_str(text).map_err(|error| cannot_read(error.to_string()))?;
        if is_project_file {
            project.sources.retain(|source| {
                let below = relative(&project.folder, source);
                let matches = |patterns: &[String]| {
                    patterns.iter().any(|pattern| {
                        glob::Pattern::new(pattern.trim_start_matches("./"))
                            .is_ok_and(|pattern| pattern.matches(&below))
                    })
                };
                matches(&settings.source_files) && !matches(&settings.exclude_files)
            });
        }
        for (language, localisation) in settings.localisation {
            if let Some(strings) =
                localisation.strings.filter(|_| Some(&language) != settings.base_language.as_ref())
            {
                project
                    .string_tables
                    .insert(language, normalize(&parent(project_file).join(strings)));
            }
        }
        project.language = project.language.or(settings.base_language);
    }
    if project.sources.is_empty() {
        return Err(format!(
            "'{}' is no .ink file, and has no .yarn file. Name the first file of an ink story, or the folder of a Yarn one",
            for_people(&path)
        ));
    }
    Ok(project)
}

/// They are sorted. Hidden folders and links to folders are passed over.
fn files_below(folder: &Path, disk: &dyn FileSystem) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut folders = vec![folder.to_owned()];
    while let Some(folder) = folders.pop() {
        for entry in disk.list(&folder).into_iter().filter(|entry| !entry.name.starts_with('.')) {
            if entry.kind == EntryKind::Directory { &mut folders } else { &mut files }
                .push(folder.join(entry.name));
        }
    }
    files.sort();
    files
}
