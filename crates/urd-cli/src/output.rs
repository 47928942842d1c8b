//! Writes a command's results to a file or to standard output.

mod whole;

use std::{
    fs::{self, File},
    io::{self, BufWriter, Read, Write},
    path::{Path, PathBuf},
};

use serde::Serialize;
use urd_compiler::{Json, Project, World};
use urd_workspace::disk::when_free;

use crate::{
    failure::{Failure, Outcome},
    text::{InertJson, here, shown},
};

use self::whole::write_file;
pub(crate) use self::whole::{exit_cleanly_on_signal, start_writing};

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
        let parts: Vec<_> = json.parts().collect();
        write_file(path, &world.files(), &parts, |file| json.write_to(file))
            .map_err(|error| cannot_write(path, &error))
    }
}

/// Writes a save or a test.
pub(crate) fn write_text(path: &Path, text: &str) -> Outcome {
    let written = write_file(path, &[], &[text.as_bytes()], |mut file| {
        file.write_all(text.as_bytes()).and_then(|()| file.sync_all())
    });
    written.map(drop).map_err(|error| cannot_write(path, &error))
}

/// Writes a file. If there was one with other contents, it is kept as a backup, and this returns its path.
pub(crate) fn write_with_backup(path: &Path, bytes: &[u8]) -> Outcome<Option<PathBuf>> {
    let mut backup = None;
    let written = write_file(path, &[], &[bytes], |mut file| {
        file.write_all(bytes).and_then(|()| file.sync_all())?;
        if path.is_file() {
            backup = Some(keep_copy(path)?);
        }
        Ok(())
    });
    written.map(|_| backup).map_err(|error| cannot_write(path, &error))
}

/// Copies a file to `NAME.bak`. If that is taken, it goes to `NAME.2.bak` and so on, since an
/// earlier copy is someone's work too.
#[expect(clippy::disallowed_methods, reason = "this reads a save or a sheet, which is no source")]
fn keep_copy(path: &Path) -> io::Result<PathBuf> {
    let mut copy = path.with_added_extension("bak");
    let mut number = 1;
    while copy.symlink_metadata().is_ok() {
        number += 1;
        copy = path.with_added_extension(format!("{number}.bak"));
    }
    let copied = File::create_new(&copy).and_then(|mut file| {
        let copied = when_free(|| File::open(path))
            .and_then(|mut old| io::copy(&mut old, &mut file))
            .and_then(|_| file.sync_all());
        copied.inspect_err(|_| _ = fs::remove_file(&copy))
    });
    match copied {
        Ok(()) => Ok(copy),
        Err(error) => Err(io::Error::other(format!(
            "the old one cannot be kept as '{}': {error}",
            shown(&copy)
        ))),
    }
}

pub(crate) fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::message(format_args!("cannot write '{}': {error}", shown(path)))
}

pub(crate) fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    let mut out = BufWriter::with_capacity(BUFFER, io::stdout().lock());
    Ok(write(&mut out).and_then(|()| out.flush())?)
}

pub(crate) fn print_json(value: &impl Serialize) -> Outcome {
    to_stdout(|out| {
        serde_json::to_writer_pretty(InertJson(&mut *out), value)?;
        writeln!(out)
    })
}

/// The most that a compiled world, a save or a snapshot may have. That of 1.4 million words has a twentieth of it.
const MAX_READ_BYTES: u64 = 1 << 30;

/// Reads a save, a snapshot or a compiled world.
#[expect(clippy::disallowed_methods, reason = "these are no sources, and may be larger than one")]
pub(crate) fn read_text(path: &Path) -> Outcome<String> {
    let cannot = |why: &dyn std::fmt::Display| {
        Failure::message(format_args!("cannot read '{}': {why}", shown(path)))
    };
    let too_large =
        || cannot(&format_args!("it is larger than the limit of {} GiB", MAX_READ_BYTES >> 30));
    let file = File::open(path).map_err(|error| cannot(&urd_db::fs::ReadError::from(error)))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size > MAX_READ_BYTES {
        return Err(too_large());
    }
    // A pipe or a device has no size to ask for, and may have no end.
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(MAX_READ_BYTES + 1).read_to_end(&mut bytes).map_err(|error| cannot(&error))?;
    if bytes.len() as u64 > MAX_READ_BYTES {
        return Err(too_large());
    }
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
