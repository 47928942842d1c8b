//! Cuts a file into pieces that parse on their own.
//!
//! What a file means does not depend on where the cuts fall. Each is decided by the line after it,
//! so an edit that moves one leaves the later ones in place.

mod frontmatter;

use rowan::TextRange;

use crate::{
    body,
    foreign_marks::ConflictMarker,
    lines::{Dialect, LineBounds, lines, range},
};

/// A piece is at least this long. With shorter ones, salsa would spend more on confirming the other pieces of a
/// large file than is saved on the edited one.
const MIN_LEN: usize = 10 << 10;
/// A piece of the frontmatter may be shorter, since declarations take several times the work that as much story
/// does.
const MIN_FRONT_LEN: usize = 2 << 10;
/// Past this length, any line that can start a piece does.
const SOFT_MAX_LEN: usize = 16 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PieceKind {
    /// The start of the file, up to the closing `---` at most. Empty if the file has no frontmatter.
    Frontmatter,
    /// More of the frontmatter, from a line inside `types:` on.
    Types,
    /// A piece that goes on with the `entities:` of the piece before it.
    Entities,
    /// It goes on with the `variables:` of the piece before it.
    Variables,
    /// A frontmatter that never closes, up to the first line that looks like story.
    Unclosed,
    Body,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cut {
    pub kind: PieceKind,
    pub range: TextRange,
}

/// The pieces of a file's text, in order and without gaps.
pub fn pieces(text: &str) -> Vec<Cut> {
    let mut pieces = frontmatter::cut_file(text);
    cut_body(text, pieces.last().map_or(0, |last| last.range.end().into()), &mut pieces);
    pieces
}

/// The pieces that `new` makes in place of the piece `old`, unless the edit may bear on the pieces
/// around it. Then the whole file must be cut again, and so must one whose frontmatter never closes.
pub fn recut(kind: PieceKind, old: &str, new: &str, is_last: bool) -> Option<Vec<Cut>> {
    let first_line = |text| {
        lines(text, 0).find(|line| line.content < line.content_end).map(|line| &text[..line.next])
    };
    let ends_alike = is_last || (old.ends_with('\n') && new.ends_with('\n'));
    if !ends_alike || first_line(old)? != first_line(new)? || has_conflict(old) || has_conflict(new)
    {
        return None;
    }
    if kind != PieceKind::Body {
        return frontmatter::recut(kind, old, new);
    }
    let mut pieces = Vec::new();
    cut_body(new, 0, &mut pieces);
    Some(pieces)
}

fn has_conflict(text: &str) -> bool {
    memchr::memchr_iter(b'<', text.as_bytes()).any(|at| text[at..].starts_with("<<<<<<<"))
}

/// Whether a piece that is `len` long so far ends before a line that could start one. That goes by a hash of
/// the line, so that an edit further up seldom moves the cut.
fn is_cut(line: &str, len: usize, min_len: usize) -> bool {
    let hash = || line.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31) ^ u32::from(byte));
    len >= min_len && (len > SOFT_MAX_LEN || hash() % 3 == 0)
}

fn cut_body(text: &str, mut start: usize, pieces: &mut Vec<Cut>) {
    while start < text.len() {
        let end = next_cut(text, start).unwrap_or(text.len());
        pieces.push(Cut { kind: PieceKind::Body, range: range(start, end) });
        start = end;
    }
}

/// An unindented heading closes everything above it, so a piece may start there.
fn is_heading(text: &str, line: LineBounds) -> bool {
    line.content == line.start
        && body::classify(Dialect::Body.strip_comment(line.content(text))).opens_block()
}

fn next_cut(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let from = start + MIN_LEN;
    let cut = memchr::memchr2_iter(b'#', b'=', bytes.get(from..)?)
        .map(|at| from + at)
        .filter(|&at| matches!(bytes[at - 1], b'\n' | b'\r'))
        .filter_map(|at| LineBounds::at(text, at))
        .find(|&line| {
            is_heading(text, line) && is_cut(line.content(text), line.start - start, MIN_LEN)
        })?;
    if has_conflict(&text[start..cut.start]) {
        past_conflict(text, start, cut.start)
    } else {
        Some(cut.start)
    }
}

/// The divider of a merge conflict is known by the marker above it, so they share a piece.
fn past_conflict(text: &str, start: usize, cut: usize) -> Option<usize> {
    let mut in_conflict = false;
    for line in lines(text, start) {
        match ConflictMarker::of(&text[line.content..line.end]) {
            Some(ConflictMarker::Start) => in_conflict = true,
            Some(ConflictMarker::End) => in_conflict = false,
            _ if line.start >= cut && is_heading(text, line) && !in_conflict => {
                return Some(line.start);
            }
            _ => {}
        }
    }
    None
}
