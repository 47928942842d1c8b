//! How well a name fits what has been typed.

/// How a name matches. The best kind sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum MatchQuality {
    Exact,
    Prefix,
    /// The letters all occur, in order.
    Scattered,
}

/// Says how well `name` matches what has been typed, whatever the letter case. Returns `None` if it does not.
pub(crate) fn fit(typed: &str, name: &str) -> Option<MatchQuality> {
    // Most names that fit do so by their start, and that is quick to see.
    if let Some(rest) = name.strip_prefix(typed) {
        return Some(if rest.is_empty() { MatchQuality::Exact } else { MatchQuality::Prefix });
    }
    let same = |a: char, b: char| {
        a.eq_ignore_ascii_case(&b) || (!a.is_ascii() && a.to_lowercase().eq(b.to_lowercase()))
    };
    let mut letters = name.chars();
    let mut skipped = 0;
    for wanted in typed.chars() {
        skipped += letters.position(|letter| same(letter, wanted))?;
    }
    Some(match (skipped, letters.next()) {
        (0, None) => MatchQuality::Exact,
        (0, Some(_)) => MatchQuality::Prefix,
        _ => MatchQuality::Scattered,
    })
}
