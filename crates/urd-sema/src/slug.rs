//! From what a writer types to an ID.

use smol_str::SmolStr;
use unicode_normalization::UnicodeNormalization;

/// Keyboards differ in whether `é` is one character or two. Names must not.
pub fn normalize(name: &str) -> SmolStr {
    if name.is_ascii() { SmolStr::new(name) } else { name.nfc().collect() }
}

/// May be empty.
pub fn slugify(text: &str) -> SmolStr {
    let lower = if text.is_ascii() {
        text.to_ascii_lowercase()
    } else {
        text.nfc().collect::<String>().to_lowercase()
    };
    let mut slug = String::with_capacity(lower.len());
    for c in lower.chars() {
        if is_kept(c) {
            slug.push(c);
        } else if (c == '-' || c.is_whitespace()) && !slug.is_empty() && !slug.ends_with('-') {
            slug.push('-');
        }
    }
    slug.trim_end_matches('-').into()
}

/// Accented Latin letters are dropped, because existing worlds have IDs without them.
fn is_kept(c: char) -> bool {
    match c {
        'a'..='z' | '0'..='9' => true,
        '\0'..='\u{36f}' | '\u{1e00}'..='\u{1eff}' => false,
        _ => c.is_alphanumeric(),
    }
}
