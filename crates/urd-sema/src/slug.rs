//! From what a writer types to an ID.

use smol_str::{SmolStr, SmolStrBuilder};
use unicode_normalization::UnicodeNormalization;

/// Keyboards differ in whether `é` is one character or two. Names must not.
pub fn normalize(name: &str) -> SmolStr {
    if name.is_ascii() { SmolStr::new(name) } else { name.nfc().collect() }
}

/// May be empty.
pub fn slugify(text: &str) -> SmolStr {
    match text.is_ascii() {
        true => join_words(text.bytes().map(|byte| char::from(byte.to_ascii_lowercase()))),
        false => join_words(text.nfc().collect::<String>().to_lowercase().chars()),
    }
}

fn join_words(chars: impl Iterator<Item = char>) -> SmolStr {
    let mut slug = SmolStrBuilder::new();
    let (mut started, mut gap) = (false, false);
    for c in chars {
        if is_kept(c) {
            if std::mem::take(&mut gap) {
                slug.push('-');
            }
            slug.push(c);
            started = true;
        } else if c == '-' || c.is_whitespace() {
            gap = started;
        }
    }
    slug.finish()
}

/// Accented Latin letters are dropped, because existing worlds have IDs without them.
fn is_kept(c: char) -> bool {
    match c {
        '\u{80}'..='\u{36f}' | '\u{1e00}'..='\u{1eff}' => false,
        _ => c.is_alphanumeric(),
    }
}
