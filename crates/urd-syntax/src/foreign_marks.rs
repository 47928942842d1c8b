//! What other programs leave in a file: the markers of a merge conflict, and terminal colour codes.

use std::ops::Range;

use rowan::TextRange;

use crate::{ErrorKind, SyntaxError, error::Fault};

pub(crate) const ESCAPE: u8 = 0x1b;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ConflictMarker {
    Start,
    /// This counts as a marker only between the other two.
    Divider,
    End,
}

impl ConflictMarker {
    /// The marker that a line is, if any. `line` starts after the indentation.
    #[inline]
    pub(crate) fn of(line: &str) -> Option<Self> {
        match line.as_bytes().first_chunk::<7>()? {
            b"<<<<<<<" if line[7..].starts_with(' ') => Some(Self::Start),
            b">>>>>>>" if line[7..].starts_with(' ') => Some(Self::End),
            b"=======" | b"|||||||" => Some(Self::Divider),
            _ => None,
        }
    }
}

pub(crate) fn conflict(range: TextRange) -> Fault {
    SyntaxError::new(ErrorKind::MergeConflict, range, "This line marks a merge conflict.").help(
        "Two versions of the text stand between '<<<<<<<' and '>>>>>>>'. Keep the lines that you \
         want, and delete the three marker lines.",
    )
}

/// The error for a line that has an [`ESCAPE`], and stands at `range`.
pub(crate) fn colour_code(kind: ErrorKind, line: &str, range: TextRange) -> Fault {
    let codes: Vec<_> =
        line.match_indices(char::from(ESCAPE)).map(|(at, _)| code_at(line, at)).collect();
    let mut clean = String::new();
    let mut from = 0;
    for code in &codes {
        clean.push_str(&line[from..code.start]);
        from = code.end;
    }
    clean.push_str(&line[from..]);
    let first = codes
        .first()
        .map_or(range, |code| crate::lines::range(code.start, code.end) + range.start());
    SyntaxError::new(
        kind,
        first,
        "This line holds a terminal colour code, which most editors do not show.",
    )
    .help("It comes with text that is copied from a terminal. Delete it.")
    .repair("Remove the colour codes", range, clean)
}

/// The escape character at `at`, with the `[`, the numbers and the letter after it.
fn code_at(line: &str, at: usize) -> Range<usize> {
    let Some(rest) = line[at + 1..].strip_prefix('[') else { return at..at + 1 };
    let rest = rest.trim_start_matches(|c: char| c.is_ascii_digit() || ";:?".contains(c));
    let rest = rest.strip_prefix(|c: char| c.is_ascii_alphabetic()).unwrap_or(rest);
    at..line.len() - rest.len()
}
