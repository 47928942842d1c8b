//! Which world to compile and how, and where `urd.toml` comes into it.

use std::{
    fmt,
    ops::Range,
    path::{Path, PathBuf},
};

use urd_check::Wanted;
use urd_db::{
    DEFAULT_ENTRY, ImpliedImports, LinkSettings, MaxFiles, Settings, fs::ReadError, path,
};
use urd_workspace::{ProjectInside, Sources};

use crate::{Code, ExitScope, Schema, Workspace};

const OUTPUT_EXTENSION: &str = ".urd.json";

/// An entry file, with the settings to compile it by.
///
/// ```
/// use urd_compiler::{Project, Schema};
///
/// let project = Project::new("main.urd.md").with_schema(Schema::Full).with_overlays(["mods/winter.urd.md"]);
/// assert_eq!(project.output(), std::path::Path::new("main.urd.json"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Project {
    entry: PathBuf,
    output: Option<PathBuf>,
    overlays: Vec<PathBuf>,
    languages: Vec<String>,
    pub(crate) language: Option<String>,
    pub(crate) loose: Vec<PathBuf>,
    pub(crate) link: LinkSettings,
    pub(crate) wanted: Wanted,
}

impl Project {
    /// A project with the default settings. [`Workspace::project`] reads them from `urd.toml`.
    pub fn new(entry: impl Into<PathBuf>) -> Self {
        Self {
            entry: entry.into(),
            output: None,
            overlays: Vec::new(),
            languages: Vec::new(),
            language: None,

            loose: Vec::new(),
            link: LinkSettings::default(),
            wanted: Wanted::default(),
        }
    }

    /// Names the schema to build in, whose limits are then warned of.
    #[must_use]
    pub fn with_schema(mut self, schema: Schema) -> Self {
        self.wanted.schema = Some(schema);
        self
    }

    /// Which locations an exit may lead to.
    #[must_use]
    pub fn with_exits(mut self, exits: ExitScope) -> Self {
        self.link.exits = exits;
        self
    }

    /// How many files the world may have: 256 unless this is set, and never more than 10,000.
    #[must_use]
    pub fn with_max_files(mut self, count: usize) -> Self {
        self.link.max_files = MaxFiles::new(count);
        self
    }

    /// The entry files of the layers that are linked after the base, in place of any others.
    #[must_use]
    pub fn with_overlays(self, overlays: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { overlays: overlays.into_iter().map(Into::into).collect(), ..self }
    }

    /// Adds a code whose warnings are silenced. An error is never silenced.
    #[must_use]
    pub fn allowing(mut self, code: Code) -> Self {
        self.wanted.allowed.insert(code.0);
        self
    }

    /// Whether to give advice too: the diagnostics of [`Severity::Info`](crate::diagnostics::Severity::Info).
    #[must_use]
    pub fn with_info(mut self, info: bool) -> Self {
        self.wanted.info = info;
        self
    }

    /// Has the world show the translation in `locale/LANGUAGE.po`, which is beside the nearest `urd.toml`, or else
    /// beside the entry. A line that has none there is shown as in the source, with a warning.
    #[must_use]
    pub fn with_language(self, language: impl Into<String>) -> Self {
        Self { language: Some(language.into()), ..self }
    }

    /// The languages that `urd.toml` lists.
    pub fn languages(&self) -> &[String] {
        &self.languages
    }

    /// The entry file.
    pub fn entry(&self) -> &Path {
        &self.entry
    }

    /// The schema that is named, or else v1. If none is named, [`World::schema`](crate::World::schema) says which
    /// one the world needs.
    pub fn schema(&self) -> Schema {
        self.wanted.schema.unwrap_or_default()
    }

    /// The overlays, in order.
    pub fn overlays(&self) -> &[PathBuf] {
        &self.overlays
    }

    /// Where the compiled world belongs: as `urd.toml` says, or else `<stem>.urd.json` beside the entry.
    /// A language goes before the ending, as in `main.fr.urd.json`.
    pub fn output(&self) -> PathBuf {
        let beside_entry = || self.entry.with_file_name(path::stem(&self.entry) + OUTPUT_EXTENSION);
        let plain = self.output.clone().unwrap_or_else(beside_entry);
        let Some(language) = &self.language else { return plain };
        let name = plain.file_name().unwrap_or_default().to_string_lossy();
        let ending = name.rfind(OUTPUT_EXTENSION).or(name.rfind('.')).unwrap_or(name.len());
        plain.with_file_name(format!("{}.{language}{}", &name[..ending], &name[ending..]))
    }

    /// Makes a project with the settings of the `urd.toml` in `dir`.
    fn configured(sources: &Sources, entry: PathBuf, dir: &Path, settings: &Settings) -> Self {
        let resolve = |written: &PathBuf| sources.key(&dir.join(written));
        let mut project = Self::new(entry);
        project.wanted.schema = settings.schema;
        project.link = LinkSettings {
            exits: settings.exits,
            max_files: settings.max_files,
            implied: ImpliedImports::default(),
            language: settings.language.clone(),
        };
        for &code in &settings.allow {
            project.wanted.allowed.insert(code);
        }

        let entry = settings.entry.as_ref().map(resolve);
        // The PO files cover the whole world. If a part of it were extracted alone, the lines of the rest would
        // become obsolete.
        let is_whole = entry.as_ref().is_none_or(|entry| *entry == project.entry);
        if is_whole {
            project.languages = settings.languages.clone();
        }
        // A part of the world gets as much of the prelude as it could import.
        let root = path::parent(&project.entry);
        let prelude = settings
            .prelude
            .iter()
            .map(resolve)
            .filter(|file| is_whole || (file.starts_with(root) && *file != project.entry));
        let implied = ImpliedImports {
            dir: dir.to_owned(),
            files: if is_whole { settings.files.clone() } else { Vec::new() },
            prelude: prelude.collect(),
        };
        if !implied.is_empty() {
            project.link.implied = implied;
        }
        if entry.as_ref() == Some(&project.entry) {
            project.output =
                settings.output.as_ref().map(|written| path::normalize(&dir.join(written)));
            project.overlays = settings.overlays.iter().map(resolve).collect();
        }
        project
    }
}

impl ProjectInside for Project {
    fn with_loose_files(self, loose: Vec<PathBuf>) -> Self {
        Self { loose, ..self }
    }
}

impl Workspace {
    /// The project of an entry file, with the settings of the nearest `urd.toml` at or above it.
    /// That file's `output` and `overlays` count only if its `entry` is this one, and its `files` and `languages`
    /// unless that is another.
    pub fn project(&self, entry: impl AsRef<Path>) -> Result<Project, ProjectError> {
        let entry = self.sources.key(entry.as_ref());
        Ok(match self.settings(path::parent(&entry))? {
            Some((dir, settings)) => Project::configured(&self.sources, entry, &dir, &settings),
            None => Project::new(entry),
        })
    }

    /// The project that the nearest `urd.toml` at or above a directory names, if it names one.
    pub fn find_project(&self, dir: impl AsRef<Path>) -> Result<Option<Project>, ProjectError> {
        let Some((dir, settings)) = self.settings(&self.sources.key(dir.as_ref()))? else {
            return Ok(None);
        };
        Ok(settings.entry.as_ref().map(|entry| {
            Project::configured(&self.sources, self.sources.key(&dir.join(entry)), &dir, &settings)
        }))
    }

    /// Finds the nearest settings, and the directory that they are in.
    fn settings(&self, start: &Path) -> Result<Option<(PathBuf, Settings)>, ProjectError> {
        let Some((dir, file)) = self.sources.nearest_settings(start) else { return Ok(None) };
        let error = |range: Range<usize>, message| {
            let line = file.text(&self.sources.db).line_col((range.start as u32).into()).line + 1;
            ProjectError { path: file.path(&self.sources.db).to_owned(), line, range, message }
        };
        if let Some(problem) = file.problem(&self.sources.db) {
            return Err(error(0..0, format!("cannot be read: {problem}")));
        }
        let mut settings = Settings::parse(file.text(&self.sources.db).whole())
            .map_err(|fault| error(fault.range, fault.message))?;
        // A file that is there but cannot be read is still the entry, so that the compiler says why.
        let has_default =
            || self.sources.problem(&dir.join(DEFAULT_ENTRY)) != Some(&ReadError::NotFound);
        if settings.entry.is_none() && has_default() {
            settings.entry = Some(DEFAULT_ENTRY.into());
        }
        Ok(Some((dir.to_owned(), settings)))
    }
}

/// A `urd.toml` that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProjectError {
    /// The file.
    pub path: PathBuf,
    /// The line of the fault, from 1.
    pub line: u32,
    /// The bytes of the fault.
    pub range: Range<usize>,
    /// What is wrong.
    pub message: String,
}

impl fmt::Display for ProjectError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", path::for_people(&self.path), self.line, self.message)
    }
}

impl std::error::Error for ProjectError {}
