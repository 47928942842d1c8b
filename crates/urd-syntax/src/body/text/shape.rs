//! Finds where a pair of braces ends and where its parts are, before any of it is read.

use std::ops::Range;

use urd_schema::VariantKind;

use crate::{
    lines::{is_gap, starts_with_word},
    names::is_word_char,
    value::{opening_quote_len, outside_quotes},
};

/// Spans, and any other braces inside them, nest no deeper than this.
pub const MAX_SPAN_DEPTH: usize = 16;

/// A pair of braces. All offsets count from the opening one.
pub(super) struct Shape {
    pub(super) len: usize,
    /// Where the head ends: at the first `:` outside quotes, or else at the closing brace.
    pub(super) head_end: usize,
    /// What stands between the `:`, each `|` and the closing brace. Without a `:` there are no parts.
    pub(super) parts: Vec<Range<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NoShape {
    Unclosed,
    TooDeep,
}

/// What a pair of braces is meant as, by how it starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Head {
    If,
    /// It holds the offset of the word `is`.
    Select(usize),
    Variants(VariantKind),
    Cue,
    /// It is a value if it holds an expression, and otherwise plain text.
    Other,
}

impl Head {
    /// `text` starts at the opening brace.
    pub(super) fn of(text: &str) -> Self {
        /// No more than this is looked at, since the braces may never close.
        const MAX_LEN: usize = 2000;
        let text = &text[..text.floor_char_boundary(MAX_LEN)];
        let inside = text[1..].trim_start_matches(is_gap);
        let after =
            |marker| inside.strip_prefix(marker).map(|rest| rest.trim_start_matches(is_gap));
        if after('?')
            .is_some_and(|test| test.starts_with(|c| is_word_char(c) || "@(-\"'!".contains(c)))
        {
            return Self::If;
        }
        if after('>').is_some_and(|name| name.starts_with(char::is_alphabetic)) {
            return Self::Cue;
        }
        let mut word_is = None;
        for (at, c) in outside_quotes(text).skip(1) {
            match c {
                ':' => {
                    let words = text[1..at].split(is_gap).filter(|word| !word.is_empty());
                    let is_named = |kind: &VariantKind| words.clone().eq(kind.name().split(' '));
                    return match VariantKind::ALL.into_iter().find(is_named) {
                        Some(VariantKind::Once) | None => word_is.map_or(Self::Other, Self::Select),
                        Some(kind) => Self::Variants(kind),
                    };
                }
                '{' | '}' | '|' => break,
                'i' if text[..at].ends_with(is_gap) && starts_with_word(&text[at..], "is") => {
                    word_is = word_is.or(Some(at));
                }
                _ => {}
            }
        }
        Self::Other
    }
}

/// Looks for the ends of the braces in one text.
pub(super) struct Scanner {
    /// How many more bytes may be looked at. Each brace that never closes is followed to the end of the text, so
    /// without a limit a line of nothing else would take quadratic time.
    budget: usize,
}

impl Scanner {
    pub(super) fn new(text: &str) -> Self {
        // A byte is looked at a few times for each pair of braces around it.
        Self { budget: 4 * MAX_SPAN_DEPTH * text.len() }
    }

    /// From now on, no braces have a shape.
    pub(super) fn give_up(&mut self) {
        self.budget = 0;
    }

    pub(super) fn has_given_up(&self) -> bool {
        self.budget == 0
    }

    /// The shape of the braces that `text` starts with. `depth` counts the spans around them.
    pub(super) fn shape(&mut self, text: &str, depth: usize) -> Result<Shape, NoShape> {
        if depth >= MAX_SPAN_DEPTH {
            return Err(NoShape::TooDeep);
        }
        let bytes = text.as_bytes();
        let is_cue = text[1..].trim_start_matches(is_gap).starts_with('>');
        let mut head_end = None;
        let mut parts = Vec::new();
        let mut part_start = 0;
        let mut at = 1;
        while at < bytes.len() {
            self.budget = self.budget.checked_sub(1).ok_or(NoShape::Unclosed)?;
            let is_in_head = head_end.is_none();
            match bytes[at] {
                b'\\' if matches!(bytes.get(at + 1), Some(b'|' | b'{' | b'}')) => at += 1,
                b'"' | b'\'' if is_in_head => {
                    let quoted = opening_quote_len(text, at);
                    self.budget = self.budget.saturating_sub(quoted.unwrap_or_default());
                    at += quoted.map_or(0, |len| len - 1);
                }
                b'{' => at += self.shape(&text[at..], depth + 1)?.len - 1,
                b':' if is_in_head && !is_cue => {
                    head_end = Some(at);
                    part_start = at + 1;
                }
                b'|' if !is_in_head => {
                    parts.push(part_start..at);
                    part_start = at + 1;
                }
                b'}' => {
                    if !is_in_head {
                        parts.push(part_start..at);
                    }
                    return Ok(Shape { len: at + 1, head_end: head_end.unwrap_or(at), parts });
                }
                _ => {}
            }
            at += 1;
        }
        Err(NoShape::Unclosed)
    }

    /// Whether `text` holds nothing but cues and spaces.
    pub(super) fn has_only_cues(&mut self, text: &str) -> bool {
        let mut rest = text.trim_start_matches(is_gap);
        while rest.starts_with('{') && Head::of(rest) == Head::Cue {
            let Ok(shape) = self.shape(rest, 0) else { return false };
            rest = rest[shape.len..].trim_start_matches(is_gap);
        }
        rest.is_empty()
    }
}
