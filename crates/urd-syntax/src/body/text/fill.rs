//! `{@subject}` and `{@subject.property}`, the shortest way to show a value.

use std::ops::Range;

use crate::{NameKind, SyntaxKind::*, names::word, parser::Parser};

/// The parts of a fill. Their ranges count from its opening brace.
pub(crate) struct FillShape {
    /// The subject, with its `@`.
    subject: Range<usize>,
    property: Option<Range<usize>>,
}

/// The fill that `text` starts with.
pub(crate) fn fill_shape(text: &str) -> Option<FillShape> {
    let end_of_name = |at: usize| {
        let name = word(&text[at..]);
        NameKind::Entity.allows(name).then_some(at + name.len())
    };
    text.strip_prefix("{@")?;
    let subject = 1..end_of_name(2)?;
    let mut property = None;
    if text[subject.end..].starts_with('.') {
        property = Some(subject.end + 1..end_of_name(subject.end + 1)?);
    }
    let end = property.as_ref().map_or(subject.end, |property| property.end);
    text[end..].starts_with('}').then_some(FillShape { subject, property })
}

pub(super) fn fill(p: &mut Parser<'_>, shape: &FillShape) {
    p.open(Fill);
    p.bump_alone(Punctuation, 1);
    p.bump_alone(Entity, shape.subject.len());
    if let Some(property) = &shape.property {
        p.bump_alone(Punctuation, 1);
        p.bump_alone(PropertyName, property.len());
    }
    p.bump_alone(Punctuation, 1);
    p.close();
}
