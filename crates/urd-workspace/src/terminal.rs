//! Keeps a terminal from taking a writer's text for a command.

use std::borrow::Cow;

/// Text from a world, without the control characters that a terminal would obey.
#[inline]
pub fn plain(text: &str) -> Cow<'_, str> {
    // Each control character has one of these bytes, and this test is several times as quick.
    let has_suspect = |bytes: &[u8]| {
        bytes
            .iter()
            .fold(false, |found, &byte| found | (byte < b' ') | (byte == 0x7f) | (byte == 0xc2))
    };
    // A block of 16 bytes is tested at once. The last block overlaps the one before, so that no bytes are left
    // over.
    let bytes = text.as_bytes();
    let is_suspect = match bytes.last_chunk::<16>() {
        Some(last) => bytes.as_chunks().0.iter().chain([last]).any(|block| has_suspect(block)),
        None => has_suspect(bytes),
    };
    if is_suspect { text.replace(char::is_control, " ").into() } else { text.into() }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_control_character_is_found_at_every_place_in_a_text() {
        for (before, after) in (0..40).flat_map(|before| (0..40).map(move |after| (before, after)))
        {
            let with = |middle| format!("{}{middle}{}", "a".repeat(before), "b".repeat(after));
            for control in ['\u{1b}', '\u{7f}', '\u{9b}'] {
                assert_eq!(super::plain(&with(control)), with(' '));
            }
        }
    }
}
