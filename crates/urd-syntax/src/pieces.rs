//! Cuts a file into pieces that parse on their own.

use rowan::TextRange;

use crate::{
    body,
    debris::ConflictMarker,
    lines::{Dialect, Line, lines},
    parser::range,
};

/// A body piece is at least this long, because each piece is a memo to check after every edit.
const MIN_LEN: usize = 8 << 10;
/// Past this length, any heading will do for a cut.
const SOFT_MAX_LEN: usize = 32 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PieceKind {
    /// From the start of the file through the closing `---`. Empty if the file has none.
    Frontmatter,
    /// A whole file whose frontmatter never closes.
    Unclosed,
    Body,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    pub kind: PieceKind,
    pub range: TextRange,
}

/// The pieces of `text`, in order and without gaps. Only the first is not a body piece.
pub fn pieces(text: &str) -> Vec<Piece> {
    let (kind, mut start) = match frontmatter_len(text) {
        Some(len) => (PieceKind::Frontmatter, len),
        None => (PieceKind::Unclosed, text.len()),
    };
    let mut pieces = vec![Piece { kind, range: range(0, start) }];
    while start < text.len() {
        let end = next_cut(text, start).unwrap_or(text.len());
        pieces.push(Piece { kind: PieceKind::Body, range: range(start, end) });
        start = end;
    }
    pieces
}

pub(crate) fn is_fence(content: &str) -> bool {
    content.starts_with("---") && Dialect::Frontmatter.strip_comment(content) == "---"
}

/// Nothing if it never closes.
pub(crate) fn frontmatter_len(text: &str) -> Option<usize> {
    let mut filled = lines(text, 0).filter(|line| line.content < line.content_end);
    if !filled.next().is_some_and(|line| is_fence(line.content(text))) {
        return Some(0);
    }
    filled.find(|line| is_fence(line.content(text))).map(|line| line.next)
}

/// An unindented heading closes everything above it, so a piece may start there. Its own text
/// decides whether one does; an edit that moves one cut therefore leaves the later ones in place.
fn next_cut(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let from = start + MIN_LEN;
    memchr::memchr2_iter(b'#', b'=', bytes.get(from..)?)
        .map(|at| from + at)
        .filter(|&at| matches!(bytes[at - 1], b'\n' | b'\r'))
        .find(|&at| {
            let content = Line::at(text, at).map_or("", |line| line.content(text));
            let hash =
                content.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31) ^ u32::from(byte));
            body::classify(Dialect::Body.strip_comment(content)).opens_block()
                && (hash % 5 == 0 || at - start > SOFT_MAX_LEN)
        })
        .and_then(|at| past_conflict(text, start, at))
}

/// The divider of a merge conflict is known by the marker above it, so they share a piece.
fn past_conflict(text: &str, start: usize, cut: usize) -> Option<usize> {
    if memchr::memmem::find(&text.as_bytes()[start..cut], b"<<<<<<<").is_none() {
        return Some(cut);
    }
    let mut in_conflict = false;
    for line in lines(text, start) {
        let is_heading = line.content == line.start
            && body::classify(Dialect::Body.strip_comment(line.content(text))).opens_block();
        match ConflictMarker::of(&text[line.content..line.end]) {
            Some(ConflictMarker::Start) => in_conflict = true,
            Some(ConflictMarker::End) => in_conflict = false,
            _ if line.start >= cut && is_heading && !in_conflict => return Some(line.start),
            _ => {}
        }
    }
    None
}
