//! Replaces files in one step each, so that no reader ever sees half of one.

mod busy;

use std::{
    fmt,
    fs::{self, File, Metadata, TryLockError},
    io::{self, Write},
    path::{Path, PathBuf},
};

use tempfile::{NamedTempFile, TempPath};
use urd_db::FileKind;

pub use self::busy::{rename_file, when_free};

const TEMPORARY_PREFIX: &str = ".urd-";
const TEMPORARY_SUFFIX: &str = ".tmp";

#[derive(Debug)]
pub struct DiskError {
    pub path: PathBuf,
    pub cause: DiskFault,
}

#[derive(Debug)]
pub enum DiskFault {
    Write(io::Error),
    Remove(io::Error),
    /// Another program has saved the file since it was read.
    ChangedMeanwhile,
}

impl DiskError {
    pub(crate) fn writing(path: &Path, error: io::Error) -> Self {
        Self { path: path.to_owned(), cause: DiskFault::Write(error) }
    }

    /// Says what went wrong. `path` is how to show the file's path.
    pub fn describe(&self, path: &str) -> String {
        match &self.cause {
            DiskFault::Write(error) => format!("cannot write '{path}': {error}"),
            DiskFault::Remove(error) => format!("cannot remove '{path}': {error}"),
            DiskFault::ChangedMeanwhile => {
                format!(
                    "'{path}' changed meanwhile, so nothing was written. Run the command again."
                )
            }
        }
    }
}

impl fmt::Display for DiskError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(&urd_db::path::for_people(&self.path)))
    }
}

impl std::error::Error for DiskError {}

pub fn remove_file(path: &Path) -> Result<(), DiskError> {
    when_free(|| fs::remove_file(path))
        .map_err(|error| DiskError { path: path.to_owned(), cause: DiskFault::Remove(error) })
}

/// If this fails, the temporary file is removed.
fn replace(mut temporary: TempPath, target: &Path) -> io::Result<()> {
    rename_file(&temporary, target)?;
    temporary.disable_cleanup(true);
    Ok(())
}

/// Removes the temporary files that a killed run has left in a folder. A file that another run is
/// still writing is locked, and stays.
#[expect(clippy::disallowed_methods, reason = "temporary files are no sources")]
pub fn remove_temporary_files(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_temporary = name.starts_with(TEMPORARY_PREFIX)
            && name.ends_with(TEMPORARY_SUFFIX)
            && entry.file_type().is_ok_and(|kind| kind.is_file());
        let is_locked = || {
            File::open(entry.path())
                .is_ok_and(|file| matches!(file.try_lock(), Err(TryLockError::WouldBlock)))
        };
        if is_temporary && !is_locked() {
            _ = fs::remove_file(entry.path());
        }
    }
}

/// Replaces the files in the order given. None is replaced until all are ready, and `last_check` has passed.
pub fn write_together(
    files: &[(PathBuf, impl AsRef<[u8]>)],
    last_check: impl FnOnce() -> Result<(), DiskError>,
) -> Result<(), DiskError> {
    let mut ready = Vec::new();
    for (path, bytes) in files {
        let write = |mut file: &File| {
            file.write_all(bytes.as_ref())?;
            // A source or a translation cannot be made again, so it must outlast a power cut.
            if FileKind::of(path) == FileKind::Lines { Ok(()) } else { file.sync_all() }
        };
        let prepared = Target::of(path)
            .and_then(|target| Ok((target.prepare(write)?.into_temp_path(), target.real)));
        ready.push(prepared.map_err(|error| DiskError::writing(path, error))?);
    }
    last_check()?;
    for ((temporary, real), (path, _)) in ready.into_iter().zip(files) {
        replace(temporary, &real).map_err(|error| {
            let cause = format!("{error}. Nothing is lost: run the command again.");
            DiskError::writing(path, io::Error::other(cause))
        })?;
    }
    Ok(())
}

/// A place to write a file to.
pub struct Target {
    /// The path behind any links. A link is written through, and not replaced.
    pub real: PathBuf,
    /// What is there now.
    pub old: Option<Metadata>,
}

impl Target {
    pub fn of(path: &Path) -> io::Result<Self> {
        let real = path.canonicalize().unwrap_or_else(|_| link_target(path));
        if real.is_symlink() {
            return Err(io::Error::other("it is a link that leads in a circle"));
        }
        let old = fs::metadata(&real).ok();
        if old.as_ref().is_some_and(Metadata::is_dir) {
            return Err(io::Error::other("it is a directory"));
        }
        if path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::other("it names a directory"));
        }
        Ok(Self { real, old })
    }

    /// Replaces it with what `write` puts into the file that it is given.
    pub fn write(&self, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
        replace(self.prepare(write)?.into_temp_path(), &self.real)
    }

    /// Writes a temporary file beside it.
    fn prepare(&self, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<NamedTempFile> {
        match &self.old {
            Some(old) if !old.is_file() => {
                return Err(io::Error::other("it is a pipe or a device; '-o -' writes to stdout"));
            }
            Some(old) if old.permissions().readonly() => {
                return Err(io::Error::other("it is read-only"));
            }
            _ => {}
        }
        let dir =
            self.real.parent().filter(|dir| !dir.as_os_str().is_empty()).unwrap_or(Path::new("."));
        if dir.ancestors().any(Path::is_file) {
            return Err(io::Error::other("a part of its path is a file, not a directory"));
        }
        fs::create_dir_all(dir)?;
        // It is created like any new file, so that it gets the usual permissions.
        let temporary = tempfile::Builder::new()
            .prefix(TEMPORARY_PREFIX)
            .suffix(TEMPORARY_SUFFIX)
            .make_in(dir, |path| File::create_new(path))
            // The crate's message names the temporary file, which means nothing to a writer.
            .map_err(|error| io::Error::from(error.kind()))?;
        // The lock lasts until the file is closed. Not every file system has locks.
        _ = temporary.as_file().try_lock();
        if let Some(old) = &self.old {
            temporary.as_file().set_permissions(old.permissions())?;
        }
        write(temporary.as_file())?;
        Ok(temporary)
    }
}

/// Where `path` leads, if it is a link to something that does not exist yet.
fn link_target(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 40;
    let next = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MAX_LINKS).last().unwrap_or_default()
}
