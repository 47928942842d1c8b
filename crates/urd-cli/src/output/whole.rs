//! Replaces a file in one step, so that no reader ever sees half of it.

use std::{
    fs::{self, File, Metadata, TryLockError},
    io::{self, BufReader, Read, Write},
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, Once, PoisonError},
};

use tempfile::{NamedTempFile, TempPath};
use urd_db::FileKind;

use super::{BUFFER, Written, cannot_write, rename_file};
use crate::{failure::Outcome, signals::on_signal};

const TEMPORARY_PREFIX: &str = ".urd-";
const TEMPORARY_SUFFIX: &str = ".tmp";

/// This is held while a temporary file exists, so that a signal does not end the program then.
static WRITING: Mutex<()> = Mutex::new(());

/// On Ctrl-C or a request to terminate, lets any write finish, and then exits with `status`.
/// Only the first call counts.
pub(crate) fn exit_cleanly_on_signal(status: i32) {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        // Without a handler the last good output is still safe; only a temporary file could stay.
        _ = on_signal(move || {
            let _no_write = WRITING.lock().unwrap_or_else(PoisonError::into_inner);
            std::process::exit(status);
        });
    });
}

fn start_writing() -> MutexGuard<'static, ()> {
    const INTERRUPTED: i32 = 130;
    exit_cleanly_on_signal(INTERRUPTED);
    WRITING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Replaces the file at `path`, unless it is one of `sources` or already holds `parts`. `write` puts `parts`
/// into the file that it is given.
pub(super) fn write_file(
    path: &Path,
    sources: &[&Path],
    parts: &[&[u8]],
    write: impl FnOnce(&File) -> io::Result<()>,
) -> io::Result<Written> {
    let target = Target::of(path)?;
    if [path, &target.real].into_iter().any(|path| is_source(path, sources)) {
        return Err(io::Error::other("it is a source file, and the output would overwrite it"));
    }
    if [path, &target.real].into_iter().any(|path| FileKind::of(path) != FileKind::Source) {
        return Err(io::Error::other("only 'urd lines' writes line files and translations"));
    }
    // To rename over `/dev/null` would replace it.
    if is_null_device(path) || is_null_device(&target.real) {
        return Ok(Written::Yes);
    }
    if target.old.as_ref().is_some_and(Metadata::is_file) && holds(&target.real, parts) {
        return Ok(Written::Unchanged);
    }
    let _writing = start_writing();
    replace(target.prepare(write)?.into_temp_path(), &target.real)?;
    Ok(Written::Yes)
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
pub(crate) fn remove_temporary_files(folder: &Path) {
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
pub(crate) fn write_together(
    files: &[(PathBuf, String)],
    last_check: impl FnOnce() -> Outcome,
) -> Outcome {
    let _writing = start_writing();
    let mut ready = Vec::new();
    for (path, text) in files {
        let write = |mut file: &File| {
            file.write_all(text.as_bytes())?;
            // A translation cannot be made again, so it must outlast a power cut.
            if FileKind::of(path) == FileKind::Translation { file.sync_all() } else { Ok(()) }
        };
        let prepared = Target::of(path)
            .and_then(|target| Ok((target.prepare(write)?.into_temp_path(), target.real)));
        ready.push(prepared.map_err(|error| cannot_write(path, &error))?);
    }
    last_check()?;
    for ((temporary, real), (path, _)) in ready.into_iter().zip(files) {
        replace(temporary, &real).map_err(|error| {
            let cause = format!("{error}. Nothing is lost: run the command again.");
            cannot_write(path, &io::Error::other(cause))
        })?;
    }
    Ok(())
}

struct Target {
    /// The path behind any links. A link is written through, and not replaced.
    real: PathBuf,
    old: Option<Metadata>,
}

impl Target {
    fn of(path: &Path) -> io::Result<Self> {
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

fn is_null_device(path: &Path) -> bool {
    if cfg!(windows) {
        path.file_name().is_some_and(|name| name.eq_ignore_ascii_case("nul"))
    } else {
        path == Path::new("/dev/null")
    }
}

/// Where `path` leads, if it is a link to something that does not exist yet.
fn link_target(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 40;
    let next = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MAX_LINKS).last().unwrap_or_default()
}

fn is_source(path: &Path, sources: &[&Path]) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    // An entry may have any name, and any source may be a link to a file that has.
    let mut unusual = sources
        .iter()
        .filter(|file| !file.to_string_lossy().ends_with(".urd.md") || file.is_symlink());
    name.ends_with(".urd.md")
        || name == "urd.toml"
        || unusual.any(|file| file.canonicalize().is_ok_and(|file| file == path))
}

#[expect(clippy::disallowed_methods, reason = "this reads the output, which is no source")]
fn holds(path: &Path, parts: &[&[u8]]) -> bool {
    let Ok(file) = File::open(path) else { return false };
    // Most edits change the length, and that is known without reading.
    let len: usize = parts.iter().map(|part| part.len()).sum();
    let mut reader = BufReader::with_capacity(BUFFER, &file);
    let mut old = Vec::new();
    let is_next = |part: &[u8]| {
        old.resize(part.len(), 0);
        reader.read_exact(&mut old).is_ok() && old == part
    };
    file.metadata().is_ok_and(|old| old.len() == len as u64) && parts.iter().copied().all(is_next)
}
