//! Cuts a text for the player into its words and its values. Sources and translations both go through this.

use std::ops::Range;

use crate::{NameKind, names::word};

/// A part of a text. Its ranges count from the start of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TextPart {
    /// It is never empty.
    Words(Range<usize>),
    Fill(FillSpan),
}

/// `{@subject}` or `{@subject.property}`. If a name in it stands for nothing, it is shown as it is typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FillSpan {
    pub whole: Range<usize>,
    /// The subject, with its `@`.
    pub subject: Range<usize>,
    pub property: Option<Range<usize>>,
}

/// The parts of a text, in order. Together they are all of it.
pub fn text_parts(text: &str) -> Vec<TextPart> {
    let mut parts = Vec::new();
    let mut done = 0;
    for brace in memchr::memchr_iter(b'{', text.as_bytes()) {
        let Some(fill) = fill_at(text, brace).filter(|_| !is_escaped(text, brace)) else {
            continue;
        };
        if done < brace {
            parts.push(TextPart::Words(done..brace));
        }
        done = fill.whole.end;
        parts.push(TextPart::Fill(fill));
    }
    if done < text.len() {
        parts.push(TextPart::Words(done..text.len()));
    }
    parts
}

/// Whether a text has any part beside words.
pub fn has_values(text: &str) -> bool {
    text.contains('{') && !matches!(text_parts(text)[..], [TextPart::Words(_)])
}

/// Whether `\{@` has its brace at `at`.
pub(crate) fn is_escaped(text: &str, at: usize) -> bool {
    text[..at].ends_with('\\') && text[at..].starts_with("{@")
}

pub(crate) fn fill_at(text: &str, start: usize) -> Option<FillSpan> {
    let end_of_name = |at: usize| {
        let name = word(&text[at..]);
        NameKind::Entity.allows(name).then_some(at + name.len())
    };
    text[start..].strip_prefix("{@")?;
    let subject = start + 1..end_of_name(start + 2)?;
    let mut property = None;
    if text[subject.end..].starts_with('.') {
        property = Some(subject.end + 1..end_of_name(subject.end + 1)?);
    }
    let end = property.as_ref().map_or(subject.end, |property| property.end);
    text[end..].starts_with('}').then_some(FillSpan { whole: start..end + 1, subject, property })
}
