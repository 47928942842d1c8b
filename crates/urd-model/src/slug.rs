//! Turns what a writer types into an ID.

use std::borrow::Cow;

use smallvec::SmallVec;
use smol_str::SmolStr;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// Puts a name into NFC. Keyboards differ in whether `é` is one character or two, and names must not.
pub fn normalize(name: &str) -> SmolStr {
    if name.is_ascii() { SmolStr::new(name) } else { composed(name).into() }
}

/// Gives the text in NFC, which nearly all text is in already.
fn composed(text: &str) -> Cow<'_, str> {
    match is_nfc_quick(text.chars()) {
        IsNormalized::Yes => text.into(),
        IsNormalized::No | IsNormalized::Maybe => text.nfc().collect::<String>().into(),
    }
}

/// Makes an ID of a heading or a label: `Old Mill!` gives `old-mill`. The result may be empty.
pub fn slugify(text: &str) -> SmolStr {
    slug_of(text, is_kept)
}

/// The slug that `text` would have if none of its letters were dropped. Returns `None` if none are.
pub fn with_accents(text: &str) -> Option<SmolStr> {
    if text.is_ascii() {
        return None;
    }
    Some(slug_of(text, char::is_alphanumeric)).filter(|whole| *whole != slugify(text))
}

fn slug_of(text: &str, is_kept: fn(char) -> bool) -> SmolStr {
    if text.is_ascii() {
        return slug_of_kept(text);
    }
    let lower = composed(text).to_lowercase();
    let kept = lower
        .chars()
        .map(|c| if c.is_whitespace() { ' ' } else { c })
        .filter(|&c| c.is_ascii() || is_kept(c));
    slug_of_kept(&kept.collect::<String>())
}

/// Makes a slug of a text whose letters beyond ASCII are all kept as they are.
fn slug_of_kept(text: &str) -> SmolStr {
    let mut slug = SmallVec::<[u8; 64]>::from_elem(0, text.len());
    let mut free = slug.iter_mut();
    let mut last = b'-';
    for byte in text.bytes().map(|byte| IN_SLUG[usize::from(byte)]) {
        if byte != 0
            && (byte != b'-' || last != b'-')
            && let Some(place) = free.next()
        {
            *place = byte;
            last = byte;
        }
    }
    let len = (text.len() - free.len()).saturating_sub(usize::from(last == b'-'));
    str::from_utf8(&slug[..len]).unwrap_or_default().into()
}

/// What each byte becomes in a slug. Zero means that it is dropped.
static IN_SLUG: [u8; 256] = {
    let mut table = [0; 256];
    let mut at = 0;
    while at < table.len() {
        table[at] = match at as u8 {
            byte @ (b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | 0x80..) => byte.to_ascii_lowercase(),
            b' ' | b'-' | b'\t' => b'-',
            _ => 0,
        };
        at += 1;
    }
    table
};

/// Accented Latin letters are dropped, because existing worlds have IDs without them.
fn is_kept(c: char) -> bool {
    c >= '\u{370}' && !('\u{1e00}'..='\u{1eff}').contains(&c) && c.is_alphanumeric()
}

/// The form in which a name in prose is compared with an entity's: its letters and digits in small
/// letters. So `OLD FINN` and `Old Finn` are both `@old_finn`.
pub fn speaker_key(name: &str) -> SmolStr {
    let name = normalize(name);
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
