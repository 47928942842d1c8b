//! Decodes the bytes of a file to text. No other module knows of encodings.

mod charset;

use std::borrow::Cow;

use crate::{FileKind, fs::ReadError, fs::check_size};

pub use self::charset::Charset;

/// What a file holds. With a problem, the text serves only to show or edit the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Contents<'a> {
    pub text: Cow<'a, str>,
    pub problem: Option<ReadError>,
}

impl<'a> Contents<'a> {
    pub(crate) fn failed(problem: ReadError) -> Self {
        Self { text: Cow::default(), problem: Some(problem) }
    }

    /// Text that an editor or a program hands over is held to the same limits as a file.
    pub(crate) fn from_text(kind: FileKind, text: String) -> Self {
        let problem = check_size(kind, text.len() as u64).err().or_else(|| nul_problem(&text));
        Self { text: text.into(), problem }
    }

    pub fn decode(kind: FileKind, read: &'a Result<Vec<u8>, ReadError>) -> Self {
        let checked = read
            .as_deref()
            .map_err(Clone::clone)
            .and_then(|bytes| check_size(kind, bytes.len() as u64).map(|()| bytes));
        let bytes = match checked {
            Ok(bytes) => bytes,
            Err(problem) => return Self::failed(problem),
        };
        match bytes {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Self::failed(bad(0, "UTF-32")),
            [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
            [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
            [0xef, 0xbb, 0xbf, rest @ ..] => utf8(kind, rest),
            _ => utf8(kind, bytes),
        }
    }
}

/// Encodes the new text of a source as its `old` bytes were: in UTF-16 or UTF-8, and with or without a mark.
pub fn encode_like(old: &[u8], text: &str) -> Vec<u8> {
    let marked_utf16 = || std::iter::once(0xfeff).chain(text.encode_utf16());
    match old {
        [0xff, 0xfe, ..] => marked_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xfe, 0xff, ..] => marked_utf16().flat_map(u16::to_be_bytes).collect(),
        [0xef, 0xbb, 0xbf, ..] => [&old[..3], text.as_bytes()].concat(),
        _ => text.into(),
    }
}

fn bad(offset: usize, likely: &'static str) -> ReadError {
    ReadError::Encoding { offset: offset as u32, likely }
}

/// English text in UTF-16 is valid UTF-8 too. Only its zero bytes give it away.
fn nul_problem(text: &str) -> Option<ReadError> {
    memchr::memchr(0, text.as_bytes()).map(|offset| bad(offset, likely_encoding(text.as_bytes())))
}

/// Decodes a file that has no mark of UTF-16. It tries UTF-8 before any declared charset, since an editor may
/// convert a file and leave its header as it was.
fn utf8(kind: FileKind, bytes: &[u8]) -> Contents<'_> {
    let error = match simdutf8::compat::from_utf8(bytes) {
        Ok(text) => return Contents { problem: nul_problem(text), text: text.into() },
        Err(error) => error,
    };
    if kind == FileKind::Translation
        && let Some(text) = charset::decode_as_declared(bytes)
    {
        return Contents { problem: nul_problem(&text), text: text.into() };
    }
    Contents {
        text: String::from_utf8_lossy(bytes),
        problem: Some(bad(error.valid_up_to(), likely_encoding(bytes))),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Contents<'static> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let mut contents = Contents::default();
    let chars = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok);
    for c in chars.chain(odd_byte.iter().map(|_| None)) {
        if matches!(c, None | Some('\0')) {
            contents.problem.get_or_insert(bad(contents.text.len(), "damaged UTF-16"));
        }
        contents.text.to_mut().push(c.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    contents
}

fn likely_encoding(bytes: &[u8]) -> &'static str {
    let count = |test: fn(&u8) -> bool| bytes.iter().filter(|byte| test(byte)).count();
    // Accented Latin letters seldom stand three in a row, as the bytes of other scripts do.
    let high_triples =
        bytes.windows(3).filter(|triple| triple.iter().all(|byte| !byte.is_ascii())).count();
    match count(|&byte| byte == 0) {
        _ if bytes.starts_with(b"PK\x03\x04") => "a word processor's document",
        0 if high_triples * 5 > count(|byte| !byte.is_ascii()) => {
            "a legacy encoding such as Windows-1251 or Shift JIS"
        }
        0 => "Windows-1252 (often called ANSI)",
        zeros if zeros * 8 > bytes.len() && !bytes.ends_with(&[0; 4]) => {
            "UTF-16 without a byte-order mark"
        }
        _ => "binary data or a damaged file",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(unit).collect()
    }

    #[test]
    fn marked_encodings_give_the_same_text() {
        let marked = "\u{feff}Tea 🍵\r\n";
        for bytes in
            [marked.into(), utf16(marked, u16::to_le_bytes), utf16(marked, u16::to_be_bytes)]
        {
            assert_eq!(
                Contents::decode(FileKind::Source, &Ok(bytes)),
                Contents { text: "Tea 🍵\r\n".into(), problem: None }
            );
        }
    }

    #[test]
    fn other_encodings_are_named() {
        for (bytes, offset, likely) in [
            (b"na\xefve".to_vec(), 2, "Windows-1252 (often called ANSI)"),
            (
                b"# \xec\xee\xf1\xf2".to_vec(),
                2,
                "a legacy encoding such as Windows-1251 or Shift JIS",
            ),
            (
                b"# \x90\x85\x8e\xd4\x83n\x83E\x83X".to_vec(),
                2,
                "a legacy encoding such as Windows-1251 or Shift JIS",
            ),
            (utf16("# Mill", u16::to_le_bytes), 1, "UTF-16 without a byte-order mark"),
            (b"\xff\xfea\0b".to_vec(), 1, "damaged UTF-16"),
            (b"\xff\xfe\0\0a\0\0\0".to_vec(), 0, "UTF-32"),
        ] {
            assert_eq!(
                Contents::decode(FileKind::Source, &Ok(bytes)).problem,
                Some(ReadError::Encoding { offset, likely })
            );
        }
    }
}
