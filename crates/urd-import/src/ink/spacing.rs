//! Gives the words of a line the spaces that ink would show.
//!
//! ink shows each run of spaces as one, and none at the ends of a line. Urd shows them as they are, except that a span or a
//! cue which gives nothing takes away the space before it, unless a letter or a digit follows.

use std::mem;

use crate::story::{Piece, Text};

fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t')
}

fn is_cue(piece: &&Piece) -> bool {
    matches!(piece, Piece::Cue(_))
}

/// Whether it surely ends in a space.
pub(super) fn ends_in_space(text: &Text) -> bool {
    match text.0.iter().rfind(|piece| !is_cue(piece)) {
        Some(Piece::Words(words)) => words.ends_with(is_space),
        Some(span) => !span.parts().is_empty() && span.parts().iter().all(ends_in_space),
        None => false,
    }
}

/// Whether it may start with a space.
pub(super) fn starts_with_space(text: &Text) -> bool {
    match text.0.iter().find(|piece| !is_cue(piece)) {
        Some(Piece::Words(words)) => words.starts_with(is_space),
        Some(span) => span.parts().iter().any(starts_with_space),
        None => false,
    }
}

pub(super) fn with_space_before(text: Text) -> Text {
    let mut spaced = Text::of(" ");
    spaced.append(text);
    spaced
}

/// What comes after a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum After {
    EndOfLine,
    /// A `<>` joins the next text to it.
    Glue,
    /// A variable may join the next text to it, and then keeps each space.
    RunOn,
}

/// `starts_line` says that no text comes before it, so that the spaces at its start make no difference.
pub(super) fn tidy(text: &mut Text, starts_line: bool, after: After) {
    collapse(text, starts_line);
    if after == After::EndOfLine {
        trim_end(text);
    }
    keep_spaces_before_gaps(text, after == After::Glue);
}

/// Makes one space of each run. Returns whether the text surely ends in a space, or in nothing after one.
fn collapse(text: &mut Text, mut follows_space: bool) -> bool {
    for index in 0..text.0.len() {
        let (before, rest) = text.0.split_at_mut(index);
        match &mut rest[0] {
            Piece::Words(words) => {
                // A space that comes anyway makes one at the end of a span's part needless.
                if words.starts_with(is_space)
                    && !follows_space
                    && let Some(span) = before.last_mut()
                {
                    trim_ends_of_parts(span);
                }
                for character in mem::take(words).chars() {
                    if !(is_space(character) && follows_space) {
                        words.push(if is_space(character) { ' ' } else { character });
                    }
                    follows_space = is_space(character);
                }
            }
            Piece::Value(_) => follows_space = false,
            Piece::Cue(_) => {}
            span => {
                let mut always_ends_in_space = true;
                for part in span.parts_mut() {
                    always_ends_in_space &= collapse(part, follows_space);
                }
                follows_space = always_ends_in_space;
            }
        }
    }
    text.0.retain(|piece| *piece != Piece::Words(String::new()));
    follows_space
}

fn trim_end(text: &mut Text) {
    let Some(last) = text.0.iter().rposition(|piece| !is_cue(&piece)) else { return };
    match &mut text.0[last] {
        Piece::Words(words) if words.trim_end_matches(' ').is_empty() => {
            text.0.remove(last);
            trim_end(text);
        }
        Piece::Words(words) => words.truncate(words.trim_end_matches(' ').len()),
        span => trim_ends_of_parts(span),
    }
}

fn trim_ends_of_parts(span: &mut Piece) {
    for part in span.parts_mut() {
        trim_end(part);
    }
}

/// Whether a piece may leave a gap at its start.
fn may_leave_gap(piece: &Piece) -> bool {
    matches!(piece, Piece::Cue(_))
        || piece.parts().iter().any(|part| part.0.first().is_none_or(may_leave_gap))
}

/// Whether these pieces may start with something that is no letter, digit or space. `after` says so of what follows them.
fn may_start_with_sign(pieces: &[Piece], after: bool) -> bool {
    match pieces.split_first() {
        None => after,
        Some((Piece::Words(words), _)) => {
            !words.starts_with(|first: char| first.is_alphanumeric() || first == ' ')
        }
        Some((Piece::Value(_), _)) => false,
        Some((Piece::Cue(_), rest)) => may_start_with_sign(rest, after),
        Some((span, rest)) => {
            let after = may_leave_gap(span) && may_start_with_sign(rest, after);
            span.parts().iter().any(|part| may_start_with_sign(&part.0, after))
        }
    }
}

/// Moves each space that Urd would take away, and ink would not, into the span or behind the cue that follows it.
fn keep_spaces_before_gaps(text: &mut Text, sign_may_follow: bool) {
    let mut index = 0;
    while index < text.0.len() {
        let sign_follows = may_start_with_sign(&text.0[index + 1..], sign_may_follow);
        let is_at_risk = may_leave_gap(&text.0[index])
            && may_start_with_sign(&text.0[index..], sign_may_follow)
            && sign_follows;
        if is_at_risk
            && let Some(Piece::Words(before)) = text.0[..index].last_mut()
            && before.ends_with(' ')
        {
            before.pop();
            if matches!(text.0[index], Piece::Cue(_)) {
                text.0.insert(index + 1, Piece::Words(" ".to_owned()));
            }
            for part in text.0[index].parts_mut() {
                *part = with_space_before(mem::take(part));
            }
        }
        for part in text.0[index].parts_mut() {
            keep_spaces_before_gaps(part, sign_follows);
        }
        index += 1;
    }
    text.0.retain(|piece| *piece != Piece::Words(String::new()));
}
