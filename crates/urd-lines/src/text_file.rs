//! What line files and PO files have in common.

use std::ops::Range;

use text_size::{TextRange, TextSize};

/// The first thing that is wrong with a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub at: TextRange,
    pub message: String,
}

impl Fault {
    pub(crate) fn new(at: Range<usize>, message: impl Into<String>) -> Self {
        Self { at: text_range(at), message: message.into() }
    }
}

pub(crate) fn text_range(range: Range<usize>) -> TextRange {
    TextRange::new(TextSize::new(range.start as u32), TextSize::new(range.end as u32))
}

/// A line that is not blank, without the space around it.
#[derive(Clone, Copy)]
pub(crate) struct FileLine<'t> {
    pub(crate) start: usize,
    pub(crate) text: &'t str,
}

impl FileLine<'_> {
    pub(crate) fn range(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub(crate) fn fault(self, message: impl Into<String>) -> Fault {
        Fault::new(self.range(), message)
    }

    pub(crate) fn is_conflict_marker(self) -> bool {
        ["<<<<<<<", "=======", ">>>>>>>", "|||||||"]
            .iter()
            .any(|marker| self.text.starts_with(marker))
    }
}

/// An iterator over the lines of a file that are not blank. LF, CRLF and CR each end a line.
pub(crate) struct FileLines<'t> {
    text: &'t str,
    next: usize,
}

impl<'t> FileLines<'t> {
    pub(crate) fn new(text: &'t str) -> Self {
        Self { text, next: 0 }
    }
}

impl<'t> Iterator for FileLines<'t> {
    type Item = FileLine<'t>;

    #[inline]
    fn next(&mut self) -> Option<FileLine<'t>> {
        loop {
            let rest = self.text.get(self.next..).filter(|rest| !rest.is_empty())?;
            let line =
                &rest[..memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len())];
            // Files that are joined leave a byte-order mark in the middle.
            let content = line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            let start = self.next + line.len() - content.len();
            self.next += line.len() + 1;
            if !content.is_empty() {
                return Some(FileLine { start, text: content.trim_ascii_end() });
            }
        }
    }
}

/// Gives `new`, whose lines end in `\n`, the line endings that `old` has.
pub(crate) fn with_endings_of(old: &str, new: String) -> String {
    let is_crlf = old.split_once('\n').is_some_and(|(first, _)| first.ends_with('\r'));
    if is_crlf { new.replace('\n', "\r\n") } else { new }
}
