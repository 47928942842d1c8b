//! Replaces a command's output in one step, unless that would destroy someone's work.

use std::{
    fs::{File, Metadata},
    io::{self, BufReader, Read},
    path::Path,
    sync::{Mutex, MutexGuard, Once, PoisonError},
};

use urd_db::FileKind;
use urd_workspace::disk::Target;

use super::{BUFFER, Written};
use crate::signals::on_signal;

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

/// Until the guard is dropped, a signal waits.
pub(crate) fn start_writing() -> MutexGuard<'static, ()> {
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
    target.write(write)?;
    Ok(Written::Yes)
}

fn is_null_device(path: &Path) -> bool {
    if cfg!(windows) {
        path.file_name().is_some_and(|name| name.eq_ignore_ascii_case("nul"))
    } else {
        path == Path::new("/dev/null")
    }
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
