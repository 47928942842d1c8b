//! Where a frontmatter ends, and where a long one is cut.

use super::{Piece, PieceKind, has_conflict, is_cut};
use crate::{
    front,
    lines::{Dialect, Line, lines, width},
    names::is_word_char,
    parser::range,
};

pub(crate) fn is_fence(content: &str) -> bool {
    content.starts_with("---") && Dialect::Frontmatter.strip_comment(content) == "---"
}

/// What a next line would belong to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    BeforeFence,
    /// No piece can start here.
    Other,
    /// Inside `types:` or `entities:`. A line no deeper than `last` starts the next declaration.
    Declarations {
        kind: PieceKind,
        last: usize,
    },
    Closed,
}

/// At least one piece. What they leave of `text` is the body.
pub(super) fn cut_file(text: &str) -> Vec<Piece> {
    let whole = |kind, len| vec![Piece { kind, range: range(0, len) }];
    if !filled(text).next().is_some_and(|line| is_fence(line.content(text))) {
        return whole(PieceKind::Frontmatter, 0);
    }
    let (pieces, state) = cut(PieceKind::Frontmatter, text);
    let len = pieces.last().map_or(0, |last| last.range.end().into());
    match state {
        State::Closed if has_conflict(&text[..len]) => whole(PieceKind::Frontmatter, len),
        State::Closed => pieces,
        _ => whole(PieceKind::Unclosed, story_start(text)),
    }
}

pub(super) fn recut(kind: PieceKind, old: &str, new: &str) -> Option<Vec<Piece>> {
    let (pieces, state) = cut(kind, new);
    let is_whole = pieces.last().is_some_and(|last| usize::from(last.range.end()) == new.len());
    // After the fence, a last line without an ending would run into the body.
    let is_sound =
        kind != PieceKind::Unclosed && is_whole && state == cut(kind, old).1 && new.ends_with('\n');
    is_sound.then_some(pieces)
}

fn filled(text: &str) -> impl Iterator<Item = Line> {
    lines(text, 0).filter(|line| line.content < line.content_end)
}

/// Up to the closing fence, or else all of `text`, which starts like a piece of this kind.
fn cut(mut kind: PieceKind, text: &str) -> (Vec<Piece>, State) {
    let mut state = match kind {
        PieceKind::Types | PieceKind::Entities => State::Declarations { kind, last: usize::MAX },
        _ => State::BeforeFence,
    };
    let (mut pieces, mut start, mut end) = (Vec::new(), 0, text.len());
    for line in filled(text).filter(|line| !line.content(text).starts_with('#')) {
        let (content, indent) = (line.content(text), width(&text[line.start..line.content]));
        state = match state {
            State::BeforeFence => State::Other,
            _ if is_fence(content) => {
                (end, state) = (line.next, State::Closed);
                break;
            }
            _ if indent == 0 => match front::key(content) {
                Some("types") => State::Declarations { kind: PieceKind::Types, last: usize::MAX },
                Some("entities") => {
                    State::Declarations { kind: PieceKind::Entities, last: usize::MAX }
                }
                _ => State::Other,
            },
            State::Declarations { kind: block, last } if indent <= last => {
                if is_cut(content, line.start - start) {
                    pieces.push(Piece { kind, range: range(start, line.start) });
                    (kind, start) = (block, line.start);
                }
                State::Declarations { kind: block, last: indent }
            }
            unchanged => unchanged,
        };
    }
    pieces.push(Piece { kind, range: range(start, end) });
    (pieces, state)
}

/// Without a closing fence, the story starts at the first unindented line that could not become a
/// key, or at the headings directly above that. So its names count too, while the writer types.
fn story_start(text: &str) -> usize {
    let mut headings = None;
    for line in filled(text).skip(1) {
        let content = line.content(text);
        let is_key = front::key(content).is_some_and(|key| !key.contains(' '))
            || content.chars().all(is_word_char);
        if line.content > line.start || is_key {
            headings = None;
        } else if content.starts_with('#') {
            headings.get_or_insert(line.start);
        } else {
            return headings.unwrap_or(line.start);
        }
    }
    headings.unwrap_or(text.len())
}
