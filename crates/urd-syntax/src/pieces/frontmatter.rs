//! Where a frontmatter ends, and where a long one is cut.

use super::{Cut, MIN_FRONT_LEN, PieceKind, has_conflict, is_cut};
use crate::{
    front,
    lines::{LineBounds, is_fence, lines, range, width},
    names::is_word_char,
};

/// What the next line of a frontmatter would belong to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FrontState {
    BeforeFence,
    /// No piece can start here.
    Other,
    /// The line is inside `types:`, `entities:` or `variables:`. A line no deeper than `last` starts the next declaration.
    Declarations {
        kind: PieceKind,
        last: usize,
    },
    Closed,
}

/// Cuts the start of a file into at least one piece. What they leave of `text` is the body.
pub(super) fn cut_file(text: &str) -> Vec<Cut> {
    let whole = |kind, len| vec![Cut { kind, range: range(0, len) }];
    if !filled(text).next().is_some_and(|line| is_fence(line.content(text))) {
        return whole(PieceKind::Frontmatter, 0);
    }
    let (pieces, state) = cut(PieceKind::Frontmatter, text);
    let len = pieces.last().map_or(0, |last| last.range.end().into());
    match state {
        FrontState::Closed if has_conflict(&text[..len]) => whole(PieceKind::Frontmatter, len),
        FrontState::Closed => pieces,
        _ => whole(PieceKind::Unclosed, story_start(text)),
    }
}

pub(super) fn recut(kind: PieceKind, old: &str, new: &str) -> Option<Vec<Cut>> {
    let (pieces, state) = cut(kind, new);
    let is_whole = pieces.last().is_some_and(|last| usize::from(last.range.end()) == new.len());
    // After the fence, a last line without an ending would run into the body.
    let stands_alone =
        kind != PieceKind::Unclosed && is_whole && state == cut(kind, old).1 && new.ends_with('\n');
    stands_alone.then_some(pieces)
}

fn filled(text: &str) -> impl Iterator<Item = LineBounds> {
    lines(text, 0).filter(|line| line.content < line.content_end)
}

/// Cuts up to the closing fence, or else all of `text`, which starts like a piece of this kind.
fn cut(mut kind: PieceKind, text: &str) -> (Vec<Cut>, FrontState) {
    let mut state = match kind {
        PieceKind::Types | PieceKind::Entities | PieceKind::Variables => {
            FrontState::Declarations { kind, last: usize::MAX }
        }
        _ => FrontState::BeforeFence,
    };
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut end = text.len();
    for line in filled(text).filter(|line| !line.content(text).starts_with('#')) {
        let content = line.content(text);
        let indent = width(&text[line.start..line.content]);
        state = match state {
            FrontState::BeforeFence => FrontState::Other,
            _ if is_fence(content) => {
                end = line.next;
                state = FrontState::Closed;
                break;
            }
            _ if indent == 0 => match front::key(content) {
                Some("types") => {
                    FrontState::Declarations { kind: PieceKind::Types, last: usize::MAX }
                }
                Some("entities") => {
                    FrontState::Declarations { kind: PieceKind::Entities, last: usize::MAX }
                }
                Some("variables") => {
                    FrontState::Declarations { kind: PieceKind::Variables, last: usize::MAX }
                }
                _ => FrontState::Other,
            },
            FrontState::Declarations { kind: block, last } if indent <= last => {
                if is_cut(content, line.start - start, MIN_FRONT_LEN) {
                    pieces.push(Cut { kind, range: range(start, line.start) });
                    kind = block;
                    start = line.start;
                }
                FrontState::Declarations { kind: block, last: indent }
            }
            unchanged => unchanged,
        };
    }
    pieces.push(Cut { kind, range: range(start, end) });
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
