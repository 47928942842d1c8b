//! Where a command's results go, and how paths and text are shown.

mod compact;
mod whole;

use std::{
    borrow::Cow,
    fs::{self},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
    sync::LazyLock,
};

use urd_compiler::{Json, Project, World};

use crate::failure::{Failure, Outcome};

use self::whole::write_file;
pub(crate) use self::whole::{exit_cleanly_on_signal, remove_temporary_files, write_together};

const BUFFER: usize = 64 << 10;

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

#[derive(Clone, Copy)]
pub(crate) enum Layout {
    Indented,
    Compact,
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
    pub(crate) fn write(
        &self,
        world: &World<'_>,
        json: Option<Json<'_>>,
        layout: Layout,
    ) -> Outcome<Written> {
        let Some(json) = &json else { return Ok(Written::No) };
        let parts: Vec<_> = json.parts().collect();
        match layout {
            Layout::Indented => self.write_parts(world, &parts, |out| json.write_to(out)),
            Layout::Compact => {
                let bytes = compact::compact(&parts);
                self.write_parts(world, &[&bytes], |out| out.write_all(&bytes))
            }
        }
    }

    fn write_parts(
        &self,
        world: &World<'_>,
        parts: &[&[u8]],
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Outcome<Written> {
        let Self::File(path) = self else {
            write(&mut io::stdout().lock())?;
            return Ok(Written::Yes);
        };
        write_file(path, &world.files(), parts, |mut file| write(&mut file))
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

/// Returns where the old file is kept, if there was one with other contents.
pub(crate) fn write_with_backup(path: &Path, bytes: &[u8]) -> Outcome<Option<PathBuf>> {
    let mut backup = None;
    let written = write_file(path, &[], &[bytes], |mut file| {
        file.write_all(bytes).and_then(|()| file.sync_all())?;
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

pub(crate) fn cannot_write(path: &Path, error: &io::Error) -> Failure {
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
    let has_suspect = |bytes: &[u8]| {
        bytes.iter().fold(false, |found, &b| found | (b < b' ') | (b == 0x7f) | (b == 0xc2))
    };
    // A block of 16 is tested at once. The last one overlaps, so that no rest is left.
    let bytes = text.as_bytes();
    let is_suspect = match bytes.last_chunk::<16>() {
        Some(last) => bytes.as_chunks().0.iter().chain([last]).any(|block| has_suspect(block)),
        None => has_suspect(bytes),
    };
    if is_suspect { text.replace(char::is_control, " ").into() } else { text.into() }
}

pub(crate) fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    let mut out = BufWriter::with_capacity(BUFFER, io::stdout().lock());
    Ok(write(&mut out).and_then(|()| out.flush())?)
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

#[cfg(test)]
mod tests {
    #[test]
    fn a_control_character_is_found_at_every_place_in_a_text() {
        for (before, after) in (0..40).flat_map(|before| (0..40).map(move |after| (before, after)))
        {
            let with = |middle| format!("{}{middle}{}", "a".repeat(before), "b".repeat(after));
            for control in ['\u{1b}', '\u{7f}', '\u{9b}'] {
                assert_eq!(super::plain(&with(control)), with(' '));
            }
        }
    }
}
