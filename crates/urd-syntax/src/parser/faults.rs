//! Makes errors at the place where the parser stands.

use rowan::TextRange;

use super::Parser;
use crate::{
    ErrorKind, SyntaxError,
    error::{Fault, Parsed},
    lines::{Dialect, is_space, range},
    names,
};

impl<'t> Parser<'t> {
    #[expect(clippy::boxed_local, reason = "faults are boxed so that every `Parsed` stays small")]
    pub(crate) fn report(&mut self, error: Fault) {
        self.errors.push(*error);
    }

    pub(crate) fn indentation(&self) -> &'t str {
        &self.text[self.line.start..self.line.content]
    }

    /// The text of the current line, read or not, and its range.
    pub(crate) fn whole_line(&self) -> (&'t str, TextRange) {
        let range = range(self.line.content, self.end);
        (&self.text[range], range)
    }

    /// The range of the next `len` bytes.
    pub(crate) fn ahead(&self, len: usize) -> TextRange {
        range(self.pos, self.pos + len)
    }

    /// An error at the next `len` bytes, or at the last word if the line has ended too early.
    pub(crate) fn fault(&self, len: usize, message: impl Into<String>) -> Fault {
        let kind = match self.dialect {
            Dialect::Frontmatter => ErrorKind::FrontmatterLine,
            Dialect::Body => ErrorKind::BodyLine,
        };
        let before = self.text[self.line.content..self.pos].trim_end_matches(is_space);
        let last_word = before.rsplit(is_space).next().unwrap_or(before);
        let end = self.line.content + before.len();
        let range = if len == 0 { range(end - last_word.len(), end) } else { self.ahead(len) };
        SyntaxError::new(kind, range, message)
    }

    /// An error at all that is left of the line.
    pub(crate) fn fault_rest(&self, message: impl Into<String>) -> Fault {
        self.fault(self.rest().len(), message)
    }

    pub(crate) fn expected(&self, what: &str) -> Fault {
        match self.next_chunk() {
            "" => self.fault(0, format!("The line ends too early: {what} must follow.")),
            found => self.fault(found.len(), format!("Expected {what}, but found '{found}'.")),
        }
    }

    pub(super) fn unclosed(&self, close: &str) -> Fault {
        match self.rest() {
            "" => self.expected(&format!("'{close}'")).help("Close the bracket on the same line."),
            _ => self.expected(&format!("',' or '{close}'")),
        }
    }

    pub(crate) fn expect_end(&self) -> Parsed {
        if self.pos == self.end {
            return Ok(());
        }
        Err(self.fault_rest(format!("The line should end before '{}'.", self.next_chunk())))
    }

    /// The next word, or else the text up to the next space, cut to a length that suits a message.
    pub(super) fn next_chunk(&self) -> &'t str {
        let rest = self.rest();
        let sigil = usize::from(rest.starts_with('@'));
        let chunk = match names::word(&rest[sigil..]) {
            "" => rest.split(is_space).next().unwrap_or(rest),
            word => &rest[..sigil + word.len()],
        };
        &chunk[..chunk.floor_char_boundary(60)]
    }
}
