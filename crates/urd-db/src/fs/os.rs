//! The disk.
#![expect(
    clippy::disallowed_methods,
    reason = "this is the implementation that the rule points to"
)]

use std::{
    fs,
    io::{self, Read},
    path::Path,
};

use super::{Entry, EntryKind, FileSystem, NameMatching, ReadError, other_spelling};
use crate::{FileKind, fs::check_size, path};

#[derive(Clone, Copy, Debug, Default)]
pub struct OsFileSystem;

impl FileSystem for OsFileSystem {
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError> {
        // Ask first: opening a pipe would wait for ever.
        let metadata = fs::metadata(path)?;
        if metadata.is_dir() {
            return Err(ReadError::Other("it is a directory, not a file".into()));
        }
        if !metadata.is_file() {
            return Err(ReadError::Other("it is a pipe or a device, not a file".into()));
        }
        let kind = FileKind::of(path);
        check_size(kind, metadata.len())?;
        let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
        fs::File::open(path)?.take(kind.max_size() + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn list(&self, dir: &Path) -> Vec<Entry> {
        let dir = if dir.as_os_str().is_empty() { Path::new(".") } else { dir };
        let entry = |entry: fs::DirEntry| {
            let name = entry.file_name().into_string().ok()?;
            let kind = match entry.file_type().ok()? {
                kind if kind.is_dir() => EntryKind::Directory,
                kind if kind.is_symlink() && !crate::is_listed_name(&name) => EntryKind::Link,
                _ => EntryKind::File,
            };
            Some(Entry { name, kind })
        };
        fs::read_dir(dir).into_iter().flatten().flatten().filter_map(entry).collect()
    }

    fn stored_name(&self, path: &Path) -> Option<String> {
        let name = path.file_name()?.to_str()?;
        let opens = path.exists();
        // Most names are settled without a list of their folder, which may be long.
        if name.is_ascii() && !(opens && path.with_file_name(in_other_case(name)).exists()) {
            return None;
        }
        // Windows ignores letter case but not the form, so a name may open once its form is mended.
        let ignores_case = opens || cfg!(windows);
        let matching = if ignores_case { NameMatching::Loose } else { NameMatching::Exact };
        other_spelling(&self.list(path::parent(path)), path, matching)
    }
}

fn in_other_case(name: &str) -> String {
    if name.contains(|c: char| c.is_ascii_lowercase()) {
        name.to_ascii_uppercase()
    } else {
        name.to_ascii_lowercase()
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Self::NotFound,
            io::ErrorKind::PermissionDenied => Self::PermissionDenied,
            _ => Self::Other(error.to_string()),
        }
    }
}
