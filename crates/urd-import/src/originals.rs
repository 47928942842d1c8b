//! The files that are being imported, and what has to be said about their lines.

use std::{
    collections::BTreeMap,
    fmt::Display,
    path::{Path, PathBuf},
};

use urd_db::{Contents, FileKind, fs::FileSystem};

/// A warning, or the reason why a story is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub text: String,
    pub origin: Option<Origin>,
}

/// A line of an original.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    pub path: PathBuf,
    /// It counts from 1.
    pub line: u32,
    pub text: String,
}

/// A line of an original, by numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    pub(crate) file: usize,
    /// It counts from 1. What the importer adds by itself has 0.
    pub(crate) line: u32,
}

/// A syntax error.
pub(crate) struct Fault {
    pub(crate) place: Place,
    pub(crate) message: String,
}

/// Why something cannot be carried, as a sentence.
pub(crate) struct Unsupported(pub(crate) String);

pub(crate) type Carried<T> = Result<T, Unsupported>;

pub(crate) fn unsupported<T>(reason: impl Into<String>) -> Carried<T> {
    Err(Unsupported(reason.into()))
}

pub(crate) struct Original {
    pub(crate) path: PathBuf,
    /// Each line ends in `\n`, however the file was saved.
    pub(crate) text: String,
    line_starts: Vec<usize>,
}

impl Original {
    pub(crate) fn line_at(&self, offset: usize) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    pub(crate) fn start_of(&self, line: u32) -> usize {
        self.line_starts.get((line as usize).saturating_sub(1)).copied().unwrap_or(self.text.len())
    }
}

pub(crate) struct Originals<'fs> {
    pub(crate) disk: &'fs dyn FileSystem,
    pub(crate) files: Vec<Original>,
    total_size: usize,
    warnings: BTreeMap<Place, Vec<String>>,
}

/// All originals together may be this large. Each of them has the limit of an Urd source.
const MAX_TOTAL_MIB: usize = 64;

/// Reads a file as an Urd source would be read. Each of its lines then ends in `\n`, however it was saved.
pub(crate) fn read_text(path: &Path, disk: &dyn FileSystem) -> Result<String, String> {
    let read = disk.read(path);
    let Contents { text, problem } = Contents::decode(FileKind::Source, &read);
    if let Some(problem) = problem {
        return Err(cannot_read(path, problem));
    }
    let mut text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    if !text.ends_with('\n') {
        text.push('\n');
    }
    Ok(text)
}

pub(crate) fn cannot_read(path: &Path, reason: impl Display) -> String {
    format!("cannot read '{}': {reason}", path.file_name().unwrap_or_default().display())
}

impl<'fs> Originals<'fs> {
    pub(crate) fn new(disk: &'fs dyn FileSystem) -> Self {
        Self { disk, files: Vec::new(), total_size: 0, warnings: BTreeMap::new() }
    }

    /// Reads an original, and returns its number. The error says why it cannot be read.
    pub(crate) fn load(&mut self, path: &Path) -> Result<usize, String> {
        let text = read_text(path, self.disk)?;
        self.total_size += text.len();
        if self.total_size > MAX_TOTAL_MIB << 20 {
            return Err(cannot_read(path, format!("a story may have only {MAX_TOTAL_MIB} MiB")));
        }
        let mut line_starts = vec![0];
        line_starts.extend(text.match_indices('\n').map(|(at, _)| at + 1));
        self.files.push(Original { path: path.to_owned(), text, line_starts });
        Ok(self.files.len() - 1)
    }

    pub(crate) fn line(&self, place: Place) -> &str {
        let file = &self.files[place.file];
        file.text[file.start_of(place.line)..file.start_of(place.line + 1)].trim()
    }

    pub(crate) fn message(&self, place: Place, text: impl Into<String>) -> Message {
        let origin = Origin {
            path: self.files[place.file].path.clone(),
            line: place.line.max(1),
            text: self.line(place).to_owned(),
        };
        Message { text: text.into(), origin: Some(origin) }
    }

    pub(crate) fn refusal(&self, fault: Fault) -> Message {
        self.message(fault.place, fault.message)
    }

    pub(crate) fn warn(&mut self, place: Place, text: impl Into<String>) {
        let text = text.into();
        let at_place = self.warnings.entry(place).or_default();
        if !at_place.contains(&text) {
            at_place.push(text);
        }
    }

    pub(crate) fn warnings_by_place(&self) -> &BTreeMap<Place, Vec<String>> {
        &self.warnings
    }

    pub(crate) fn warnings(&self) -> Vec<Message> {
        let mut all = Vec::new();
        for (&place, texts) in &self.warnings {
            all.extend(texts.iter().map(|text| self.message(place, text)));
        }
        all
    }

    pub(crate) fn line_count(&self) -> usize {
        let lines = self.files.iter().flat_map(|file| file.text.lines());
        lines.filter(|line| !line.trim().is_empty()).count()
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { text, origin: None }
    }
}
