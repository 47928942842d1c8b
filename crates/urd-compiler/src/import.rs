//! Where [`compile_source_with_reader`](crate::compile_source_with_reader) gets imports from.

use std::{
    path::Path,
    sync::{Arc, mpsc},
    thread,
};

use urd_db::{
    Contents,
    fs::{Entry, FileSystem, OsFileSystem, ReadError, other_case},
    path,
};

/// A source of files.
pub trait FileReader {
    /// The text of the file at `path`.
    fn read_file(&self, path: &str) -> Result<String, FileReadError>;

    /// The name under which `name` is stored in `dir`, only if that differs in letter case.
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
        let Contents { text, problem } = Contents::decode(OsFileSystem.read(Path::new(path)));
        Err(match problem {
            None => return Ok(text),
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
        other_case(OsFileSystem.list(Path::new(dir)), Path::new(name))
    }
}

type Request = Box<dyn FnOnce(&dyn FileReader) + Send>;

/// Runs `compile` on a file system that asks `reader` for what is below `dir`.
///
/// A database must own its file system and share it between threads, while a reader is borrowed
/// and bound to its thread. So the compiler runs on another thread, and this one serves it.
pub(crate) fn with_reader<T: Send>(
    reader: &dyn FileReader,
    dir: &str,
    compile: impl FnOnce(Arc<dyn FileSystem>) -> T + Send,
) -> T {
    let (requests, inbox) = mpsc::channel::<Request>();
    let fs = Arc::new(ReaderFileSystem { dir: dir.to_owned(), requests });
    thread::scope(|scope| {
        let compiler = scope.spawn(|| compile(fs));
        inbox.into_iter().for_each(|request| request(reader));
        compiler.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

struct ReaderFileSystem {
    /// Empty, or ends in a slash.
    dir: String,
    requests: mpsc::Sender<Request>,
}

impl ReaderFileSystem {
    /// Nothing if the reader has panicked.
    fn ask<T: Send + 'static>(
        &self,
        path: &Path,
        question: fn(&dyn FileReader, &str) -> T,
    ) -> Option<T> {
        let path = format!("{}{}", self.dir, path::relative(Path::new(""), path));
        let (reply, answer) = mpsc::channel();
        self.requests.send(Box::new(move |reader| _ = reply.send(question(reader, &path)))).ok()?;
        answer.recv().ok()
    }
}

impl FileSystem for ReaderFileSystem {
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError> {
        let text =
            self.ask(path, |reader, path| reader.read_file(path)).ok_or(ReadError::NotFound)?;
        text.map(String::into_bytes).map_err(|error| match error {
            FileReadError::NotFound => ReadError::NotFound,
            FileReadError::PermissionDenied => ReadError::PermissionDenied,
            FileReadError::InvalidUtf8 => {
                ReadError::Encoding { offset: 0, likely: "in another encoding" }
            }
            FileReadError::IoError(reason) => ReadError::Other(reason),
            FileReadError::TooLarge(size) => ReadError::TooLarge(size as u64),
        })
    }

    fn list(&self, _: &Path) -> Vec<Entry> {
        Vec::new()
    }

    fn stored_name(&self, path: &Path) -> Option<String> {
        self.ask(path, |reader, path| {
            let (dir, name) = path.rsplit_once(['/', '\\']).unwrap_or(("", path));
            let stored = reader.canonical_filename(dir, name).filter(|stored| stored != name)?;
            (reader.read_file(path) != Err(FileReadError::NotFound)).then_some(stored)
        })?
    }
}
