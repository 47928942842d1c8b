//! Writes a file so that no reader ever sees half of it.

use std::{
    borrow::Cow,
    fs::{self, File},
    io::{self, BufReader, BufWriter, Read, Write},
    path::{Path, PathBuf},
    sync::{LazyLock, Mutex, Once, PoisonError},
};

use urd_compiler::{Json, Project, World};

use crate::{
    failure::{Failure, Outcome},
    signals::on_signal,
};

const BUFFER: usize = 64 << 10;

/// Held while a temporary file exists.
static WRITING: Mutex<()> = Mutex::new(());

#[derive(PartialEq, Eq)]
pub(crate) enum Destination {
    Stdout,
    File(PathBuf),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Written {
    No,
    Yes,
    /// The file held these bytes already.
    Unchanged,
}

impl Destination {
    pub(crate) fn new(flag: Option<&Path>, project: &Project) -> Self {
        match flag {
            Some(path) if path == Path::new("-") => Self::Stdout,
            _ => Self::File(flag.map_or_else(|| project.output(), |path| here().join(path))),
        }
    }

    pub(crate) fn describe(&self, written: Written) -> String {
        match (written, self) {
            (Written::No, _) => "Nothing was written".to_owned(),
            (_, Self::Stdout) => "Built".to_owned(),
            (Written::Yes, Self::File(path)) => format!("Wrote {}", shown(path)),
            (Written::Unchanged, Self::File(path)) => format!("{} is up to date", shown(path)),
        }
    }

    /// Writes `json`, if there is any.
    pub(crate) fn write(&self, world: &World<'_>, json: Option<Json<'_>>) -> Outcome<Written> {
        let Some(json) = &json else { return Ok(Written::No) };
        let Self::File(path) = self else {
            json.write_to(io::stdout().lock())?;
            return Ok(Written::Yes);
        };
        let (sources, parts) = (world.files(), json.parts().collect::<Vec<_>>());
        write_file(path, &sources, &parts, |file| json.write_to(file))
            .map_err(|it| cannot_write(path, &it))
    }
}

/// For a save or a test.
pub(crate) fn write_text(path: &Path, text: &str) -> Outcome {
    let written = write_file(path, &[], &[text.as_bytes()], |mut file| {
        file.write_all(text.as_bytes()).and_then(|()| file.sync_all())
    });
    written.map(drop).map_err(|error| cannot_write(path, &error))
}

/// Returns where the old file is kept, if there was one with other text.
pub(crate) fn write_text_with_backup(path: &Path, text: &str) -> Outcome<Option<PathBuf>> {
    let mut backup = None;
    let written = write_file(path, &[], &[text.as_bytes()], |mut file| {
        file.write_all(text.as_bytes()).and_then(|()| file.sync_all())?;
        if path.is_file() {
            let copy = backup.insert(path.with_added_extension("bak"));
            // A link there must not be written through.
            _ = fs::remove_file(&*copy);
            fs::copy(path, &*copy).map_err(|error| {
                io::Error::other(format!(
                    "the old one cannot be kept as '{}': {error}",
                    shown(copy)
                ))
            })?;
        }
        Ok(())
    });
    written.map(|_| backup).map_err(|error| cannot_write(path, &error))
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::message(format_args!("cannot write '{}': {error}", shown(path)))
}

/// The working directory at the start. It may since have been deleted and made again.
pub(crate) fn here() -> &'static Path {
    static HERE: LazyLock<PathBuf> = LazyLock::new(|| std::env::current_dir().unwrap_or_default());
    &HERE
}

/// A path as short as it can be said from the working directory.
pub(crate) fn shown(path: &Path) -> String {
    path.strip_prefix(here())
        .ok()
        .filter(|below| !below.as_os_str().is_empty())
        .unwrap_or(path)
        .display()
        .to_string()
}

/// Text from a world, without the control characters that a terminal would obey.
pub(crate) fn plain(text: &str) -> Cow<'_, str> {
    // Each control character has one of these bytes, and this test is several times as quick.
    let is_suspect = text
        .bytes()
        .fold(false, |found, byte| found | (byte < b' ') | (byte == 0x7f) | (byte == 0xc2));
    if is_suspect { text.replace(char::is_control, " ").into() } else { text.into() }
}

pub(crate) fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    let mut out = BufWriter::with_capacity(BUFFER, io::stdout().lock());
    Ok(write(&mut out).and_then(|()| out.flush())?)
}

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

/// `write` puts `parts` into the file that it is given.
fn write_file(
    path: &Path,
    sources: &[&Path],
    parts: &[&[u8]],
    write: impl FnOnce(&File) -> io::Result<()>,
) -> io::Result<Written> {
    // A link is written through, not replaced.
    let real = path.canonicalize().unwrap_or_else(|_| link_target(path));
    if real.is_symlink() {
        return Err(io::Error::other("it is a link that leads in a circle"));
    }
    if [path, &real].into_iter().any(|path| is_source(path, sources)) {
        return Err(io::Error::other("it is a source file, and the output would overwrite it"));
    }
    let old = fs::metadata(&real).ok();
    match &old {
        Some(old) if old.is_dir() => return Err(io::Error::other("it is a directory")),
        _ if path.to_string_lossy().ends_with(std::path::is_separator) => {
            return Err(io::Error::other("it names a directory"));
        }
        // To rename over `/dev/null` would replace it.
        Some(_) if real == Path::new("/dev/null") => return Ok(Written::Yes),
        Some(old) if !old.is_file() => {
            return Err(io::Error::other("it is a pipe or a device; '-o -' writes to stdout"));
        }
        Some(_) if holds(&real, parts) => return Ok(Written::Unchanged),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        _ => {}
    }
    let dir = real.parent().filter(|dir| !dir.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if dir.ancestors().any(Path::is_file) {
        return Err(io::Error::other("a part of its path is a file, not a directory"));
    }
    fs::create_dir_all(dir)?;

    const INTERRUPTED: i32 = 130;
    exit_cleanly_on_signal(INTERRUPTED);
    let _writing = WRITING.lock().unwrap_or_else(PoisonError::into_inner);
    // Made like any new file, so that others may read it as usual.
    let temporary = tempfile::Builder::new()
        .prefix(".urd-")
        .suffix(".tmp")
        .make_in(dir, |path| File::create_new(path))?;
    if let Some(old) = old {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    write(temporary.as_file())?;
    temporary.persist(real)?;
    Ok(Written::Yes)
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
    let (mut reader, mut old) = (BufReader::with_capacity(BUFFER, &file), Vec::new());
    let is_next = |part: &[u8]| {
        old.resize(part.len(), 0);
        reader.read_exact(&mut old).is_ok() && old == part
    };
    file.metadata().is_ok_and(|old| old.len() == len as u64) && parts.iter().copied().all(is_next)
}

/// A save, a snapshot or a compiled world.
#[expect(clippy::disallowed_methods, reason = "these are no sources, and may be larger than one")]
pub(crate) fn read_text(path: &Path) -> Outcome<String> {
    let cannot = |why: &dyn std::fmt::Display| {
        Failure::message(format_args!("cannot read '{}': {why}", shown(path)))
    };
    let bytes = std::fs::read(path).map_err(|error| cannot(&error))?;
    let text = match bytes.as_slice() {
        // This is what `>` writes in Windows PowerShell.
        [0xff, 0xfe, rest @ ..] => {
            let units: Vec<_> =
                rest.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect();
            String::from_utf16(&units).ok()
        }
        _ => String::from_utf8(bytes).ok(),
    };
    text.ok_or_else(|| cannot(&"it is not text in UTF-8"))
}
