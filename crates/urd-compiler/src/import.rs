//! Where [`compile_source_with_reader`](crate::compile_source_with_reader) gets imports from.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use rustc_hash::FxHashMap;
use urd_db::{
    Contents, MaxFiles,
    fs::{Entry, FileSystem, NameMatching, OsFileSystem, ReadError, other_spelling},
    path::PathKey,
};
use urd_link::{MAX_IMPORT_DEPTH, clean_path, imports, resolve_path};

use crate::Workspace;

/// A source of files.
pub trait FileReader {
    /// The text of the file at `path`.
    fn read_file(&self, path: &str) -> Result<String, FileReadError>;

    /// The name under which `name` is stored in `dir`, only if that differs in letter case or in
    /// Unicode form. `name` may be that of a directory.
    fn canonical_filename(&self, dir: &str, name: &str) -> Option<String>;
}

/// Why a [`FileReader`] has no text to give.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FileReadError {
    /// There is no such file.
    NotFound,
    /// It may not be read.
    PermissionDenied,
    /// It is not text in an encoding that Urd reads.
    InvalidUtf8,
    /// Anything else, with the system's words for it.
    IoError(String),
    /// It has this many bytes, which is over the limit.
    TooLarge(usize),
}

/// Reads from the disk.
#[derive(Clone, Copy, Debug, Default)]
pub struct OsFileReader;

impl FileReader for OsFileReader {
    fn read_file(&self, path: &str) -> Result<String, FileReadError> {
        let read = OsFileSystem.read(Path::new(path));
        let Contents { text, problem } = Contents::decode(urd_db::FileKind::Source, &read);
        Err(match problem {
            None => return Ok(text.into_owned()),
            Some(ReadError::NotFound) => FileReadError::NotFound,
            Some(ReadError::PermissionDenied) => FileReadError::PermissionDenied,
            Some(ReadError::Encoding { .. }) => FileReadError::InvalidUtf8,
            Some(ReadError::Other(reason)) => FileReadError::IoError(reason),
            Some(ReadError::TooLarge(size)) => {
                FileReadError::TooLarge(size.try_into().unwrap_or(usize::MAX))
            }
        })
    }

    fn canonical_filename(&self, dir: &str, name: &str) -> Option<String> {
        other_spelling(&OsFileSystem.list(Path::new(dir)), Path::new(name), NameMatching::Loose)
    }
}

/// A workspace with the entry `name` and all that it leads to, which `reader` has below `dir`.
///
/// A database must own its file system, while a reader is only borrowed. So each file is asked for
/// first, in the order in which the import graph will come to it.
pub(crate) fn read_world(reader: &dyn FileReader, dir: &str, name: &str, text: &str) -> Workspace {
    let preread = Arc::new(PrereadFileSystem::default());
    let mut workspace = Workspace::over(preread.clone());
    workspace.set_file(name, text);
    preread.lock().files.insert(name.into(), Ok(Vec::new()));
    ImportReader { reader, dir, preread: &preread, workspace: &workspace, found: 1 }
        .imports_of(name, 1);
    workspace
}

/// A file system that holds only what a [`FileReader`] has given so far.
#[derive(Default)]
struct PrereadFileSystem(Mutex<ReadFiles>);

#[derive(Default)]
struct ReadFiles {
    files: FxHashMap<PathBuf, Result<Vec<u8>, ReadError>>,
    stored_names: FxHashMap<PathBuf, String>,
}

impl PrereadFileSystem {
    fn lock(&self) -> MutexGuard<'_, ReadFiles> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl FileSystem for PrereadFileSystem {
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError> {
        self.lock().files.get(path).cloned().unwrap_or(Err(ReadError::NotFound))
    }

    fn list(&self, _: &Path) -> Vec<Entry> {
        Vec::new()
    }

    fn stored_name(&self, path: &Path) -> Option<String> {
        self.lock().stored_names.get(path).cloned()
    }
}

/// Follows imports from file to file, and asks the reader for each.
struct ImportReader<'a> {
    reader: &'a dyn FileReader,
    /// The entry file's directory. It is empty, or ends in a slash.
    dir: &'a str,
    preread: &'a PrereadFileSystem,
    workspace: &'a Workspace,
    found: usize,
}

impl ImportReader<'_> {
    fn imports_of(&mut self, importer: &str, depth: usize) {
        for written in
            imports(&self.workspace.sources.db, self.workspace.sources.file(Path::new(importer)))
        {
            let Ok(path) = resolve_path(importer, &clean_path(written)) else { continue };
            let path = self.stored_case(path);
            if self.found > MaxFiles::default().get()
                || self.preread.lock().files.contains_key(Path::new(&path))
            {
                continue;
            }
            let read = self.read(&path);
            let is_there = read.is_ok();
            self.preread.lock().files.insert(PathBuf::from(&path), read);
            if is_there && depth < MAX_IMPORT_DEPTH {
                self.found += 1;
                self.imports_of(&path, depth + 1);
            }
        }
    }

    /// Spells each part of `path` as it is stored, which may differ in letter case or Unicode form.
    fn stored_case(&self, path: String) -> String {
        let mut stored = String::new();
        let mut respelt = Vec::new();
        let mut looks_alike = true;
        for part in path.split('/') {
            if !stored.is_empty() {
                stored.push('/');
            }
            let whole = format!("{}{stored}{part}", self.dir);
            let dir = whole.rsplit_once(['/', '\\']).map_or("", |(dir, _)| dir);
            let name = self.reader.canonical_filename(dir, part).filter(|name| name != part);
            if let Some(name) = &name {
                looks_alike &= PathKey::look_alike(name, part);
                respelt.push((PathBuf::from(format!("{stored}{part}")), name.clone()));
            }
            stored.push_str(name.as_deref().unwrap_or(part));
        }
        if !looks_alike && self.read(&path) == Err(ReadError::NotFound) {
            return path;
        }
        self.preread.lock().stored_names.extend(respelt);
        stored
    }

    fn read(&self, path: &str) -> Result<Vec<u8>, ReadError> {
        self.reader.read_file(&format!("{}{path}", self.dir)).map(String::into_bytes).map_err(
            |error| match error {
                FileReadError::NotFound => ReadError::NotFound,
                FileReadError::PermissionDenied => ReadError::PermissionDenied,
                FileReadError::InvalidUtf8 => {
                    ReadError::Encoding { offset: 0, likely: "in another encoding" }
                }
                FileReadError::IoError(reason) => ReadError::Other(reason),
                FileReadError::TooLarge(size) => ReadError::TooLarge(size as u64),
            },
        )
    }
}
