//! The `{@…}` values in a line and in its translation.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use urd_model::normalize;

const OPENING: &str = "{@";
const ESCAPED: &str = "\\{@";

/// What a player reads of `typed`, except that `\{@` stays, to tell it from a value.
pub(crate) fn with_values(typed: &str, unescape: fn(&str) -> Cow<'_, str>) -> Cow<'_, str> {
    match unescape(typed) {
        Cow::Borrowed(plain) => plain.into(),
        Cow::Owned(_) => {
            typed.split(ESCAPED).map(unescape).collect::<Vec<_>>().join(ESCAPED).into()
        }
    }
}

/// What a player reads of a line's text or of its translation, if values stay as they are typed.
pub fn flat(text: &str) -> Cow<'_, str> {
    if text.contains('\\') { text.replace(ESCAPED, OPENING).into() } else { text.into() }
}

pub enum Part<'t> {
    Words(Cow<'t, str>),
    /// As typed, with its braces.
    Value(&'t str),
}

/// The parts of a line's text or of its translation. No words are empty.
pub fn parts(text: &str) -> Vec<Part<'_>> {
    fn words(typed: &str) -> Option<Part<'_>> {
        (!typed.is_empty()).then(|| Part::Words(flat(typed)))
    }
    let (mut parts, mut done) = (Vec::new(), 0);
    for value in urd_syntax::fills(text) {
        parts.extend(words(&text[done..value.whole.start]));
        done = value.whole.end;
        parts.push(Part::Value(&text[value.whole]));
    }
    parts.extend(words(&text[done..]));
    parts
}

/// All that starts like a value, so that one which a translator has mistyped is among them.
fn attempts(text: &str) -> impl Iterator<Item = &str> {
    let braces = memchr::memchr_iter(b'{', text.as_bytes());
    let starts =
        braces.filter(|&at| text[at..].starts_with(OPENING) && !text[..at].ends_with('\\'));
    starts.map(|at| {
        let rest = &text[at + 1..];
        let end =
            rest.find(|c: char| c == '{' || c == '}' || c.is_whitespace()).unwrap_or(rest.len());
        &text[at..at + 1 + end + usize::from(rest[end..].starts_with('}'))]
    })
}

/// The first value of `translation` that `source` does not have.
pub(crate) fn foreign_value<'t>(source: &str, translation: &'t str) -> Option<&'t str> {
    let mut used = attempts(translation).peekable();
    used.peek()?;
    let known: FxHashSet<_> = attempts(source).map(normalize).collect();
    used.find(|value| !known.contains(&normalize(value)))
}
