//! The values in a text. They are no tokens, because one that stands for nothing is a part of the text.

use std::ops::Range;

use crate::{NameKind, names::word};

/// `{@subject}` or `{@subject.property}`. All ranges count from the start of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FillSpan {
    pub whole: Range<usize>,
    /// With its `@`.
    pub subject: Range<usize>,
    pub property: Option<Range<usize>>,
}

/// In order.
pub fn fills(text: &str) -> impl Iterator<Item = FillSpan> {
    memchr::memchr_iter(b'{', text.as_bytes())
        .filter(|&at| !is_escaped(text, at))
        .filter_map(|at| fill_at(text, at))
}

/// Whether `\{@` has its brace at `at`.
pub(crate) fn is_escaped(text: &str, at: usize) -> bool {
    text[..at].ends_with('\\') && text[at..].starts_with("{@")
}

pub(crate) fn fill_at(text: &str, start: usize) -> Option<FillSpan> {
    let name_at = |at: usize| {
        Some(word(&text[at..]))
            .filter(|name| NameKind::Entity.allows(name))
            .map(|name| at + name.len())
    };
    text[start..].strip_prefix("{@")?;
    let subject = start + 1..name_at(start + 2)?;
    let property = match text[subject.end..].starts_with('.') {
        true => Some(subject.end + 1..name_at(subject.end + 1)?),
        false => None,
    };
    let end = property.as_ref().map_or(subject.end, |property| property.end);
    text[end..].starts_with('}').then_some(FillSpan { whole: start..end + 1, subject, property })
}
