//! The quoted strings of a PO file.

use std::borrow::Cow;

use urd_db::Charset;

const ESCAPES: [(u8, u8); 11] = [
    (b'n', b'\n'),
    (b't', b'\t'),
    (b'r', b'\r'),
    (b'"', b'"'),
    (b'\\', b'\\'),
    (b'a', 7),
    (b'b', 8),
    (b'v', 11),
    (b'f', 12),
    (b'\'', b'\''),
    (b'?', b'?'),
];

/// The strings after one keyword, joined.
#[derive(Default)]
pub(super) struct Joined<'t> {
    text: Cow<'t, str>,
    /// Numeric escapes that are not decoded yet. One character may take several, on two lines.
    bytes: Vec<u8>,
}

impl<'t> Joined<'t> {
    /// Reads one string from just after its opening quote, and returns what follows it.
    #[inline]
    pub(super) fn read(
        &mut self,
        mut rest: &'t str,
        charset: Option<Charset>,
    ) -> Result<&'t str, String> {
        const UNCLOSED: &str = "This text has no closing quote.";
        loop {
            let at = memchr::memchr2(b'"', b'\\', rest.as_bytes()).ok_or(UNCLOSED)?;
            self.push(&rest[..at], charset)?;
            let after = &rest[at + 1..];
            if rest.as_bytes()[at] == b'"' {
                return Ok(after);
            }
            let letter = after.chars().next().ok_or(UNCLOSED)?;
            let (byte, len) = escape(after).ok_or_else(|| {
                format!("'\\{}' is no escape. For a backslash, write two.", letter.escape_debug())
            })?;
            self.bytes.push(byte);
            rest = &after[len..];
        }
    }

    #[inline]
    fn push(&mut self, words: &'t str, charset: Option<Charset>) -> Result<(), String> {
        if !words.is_empty() {
            self.decode(charset)?;
            self.text += words;
        }
        Ok(())
    }

    #[inline]
    fn decode(&mut self, charset: Option<Charset>) -> Result<(), String> {
        if self.bytes.is_empty() {
            return Ok(());
        }
        let decoded = match str::from_utf8(&self.bytes) {
            Ok(text) => Some(Cow::Borrowed(text)),
            Err(_) => charset.and_then(|charset| charset.decode(&self.bytes)).map(Cow::Owned),
        };
        let decoded = decoded.filter(|text| !text.contains('\0'));
        self.text.to_mut().push_str(
            &decoded.ok_or("The numeric escapes here spell no character in the file's charset.")?,
        );
        self.bytes.clear();
        Ok(())
    }

    #[inline]
    pub(super) fn finish(mut self, charset: Option<Charset>) -> Result<Cow<'t, str>, String> {
        self.decode(charset)?;
        Ok(self.text)
    }
}

/// The byte that the text after a backslash stands for, and how long that text is.
fn escape(after: &str) -> Option<(u8, usize)> {
    let number = |start: usize, most: usize, radix: u32| {
        let digits = after[start..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        Some((u8::from_str_radix(&after[start..start + digits], radix).ok()?, start + digits))
    };
    match *after.as_bytes().first()? {
        b'x' => number(1, 2, 16),
        b'0'..=b'7' => number(0, 3, 8),
        letter => ESCAPES.iter().find(|(own, _)| *own == letter).map(|&(_, byte)| (byte, 1)),
    }
}

/// Writes `text` between quotes. It uses only the escapes that all programs read, and polib reads
/// no numeric ones. So any other control character is written as it is, as gettext does too.
pub(super) fn quote(mut text: &str, out: &mut String) {
    let needs_escape = |byte: u8| matches!(byte, b'\n' | b'\t' | b'\r' | b'"' | b'\\');
    out.push('"');
    while let Some(at) = text.bytes().position(needs_escape) {
        out.push_str(&text[..at]);
        if let Some(&(letter, _)) = ESCAPES.iter().find(|(_, meant)| *meant == text.as_bytes()[at])
        {
            out.extend(['\\', letter.into()]);
        }
        text = &text[at + 1..];
    }
    out.push_str(text);
    out.push('"');
}
