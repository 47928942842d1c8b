//! How paths and writers' text are shown, so that a terminal takes none of it for a command.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    sync::LazyLock,
};

use serde::Serialize;
pub(crate) use urd_workspace::plain;

/// The working directory at the start. It may since have been deleted and made again.
pub(crate) fn here() -> &'static Path {
    static HERE: LazyLock<PathBuf> = LazyLock::new(|| {
        // A shell on Windows keeps the letter case that was typed after `cd`.
        urd_workspace::stored_spelling(&std::env::current_dir().unwrap_or_default())
    });
    &HERE
}

/// A path as short as it can be said from the working directory.
pub(crate) fn shown(path: &Path) -> String {
    let path = urd_db::path::normalize(path);
    let below = path.strip_prefix(here()).ok().filter(|below| !below.as_os_str().is_empty());
    plain(&urd_db::path::for_people(below.unwrap_or(&path))).into_owned()
}

/// A value as one line of JSON.
pub(crate) fn json_line(value: &impl Serialize) -> String {
    // Nothing here has a key that is no text, and memory takes every write.
    let json = serde_json::to_vec(value).unwrap_or_default();
    let mut line = Vec::with_capacity(json.len() + 1);
    _ = InertJson(&mut line).write_all(&json);
    line.push(b'\n');
    String::from_utf8(line).unwrap_or_default()
}

/// Passes JSON on, with an escape for each control character that JSON allows as it is. Those are
/// U+007F to U+009F, and a terminal takes U+009B for the start of a command.
pub(crate) struct InertJson<W>(pub(crate) W);

impl<W: Write> Write for InertJson<W> {
    /// `bytes` must not split a character, and serde's never do.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut rest = bytes;
        while let Some(at) = memchr::memchr2(0x7f, 0xc2, rest) {
            let (code, len) = match rest[at..] {
                [0xc2, code @ 0x80..=0x9f, ..] => (code, 2),
                [0x7f, ..] => (0x7f, 1),
                _ => {
                    self.0.write_all(&rest[..=at])?;
                    rest = &rest[at + 1..];
                    continue;
                }
            };
            self.0.write_all(&rest[..at])?;
            write!(self.0, "\\u{code:04x}")?;
            rest = &rest[at + len..];
        }
        self.0.write_all(rest)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
