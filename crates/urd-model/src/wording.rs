//! Keeps what messages quote to a readable length.

use std::borrow::Cow;

const MAX_CHARS: usize = 80;
const MAX_ITEMS: usize = 12;

/// Cuts a long text, and ends it in `…`.
pub fn shorten(text: &str) -> Cow<'_, str> {
    text.char_indices()
        .nth(MAX_CHARS)
        .map_or(text.into(), |(at, _)| format!("{}…", &text[..at]).into())
}

/// Joins the first few items, each shortened.
pub fn list(items: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<_> =
        items.by_ref().take(MAX_ITEMS).map(|item| shorten(item.as_ref()).into_owned()).collect();
    if items.next().is_some() {
        shown.push("…".to_owned());
    }
    shown.join(separator)
}
