//! Decides when two spellings of a path are one file.

use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

/// A path as Windows and macOS compare it: whatever the letter case, and whether `é` is one
/// character or two. Two paths with one key are one file there, although they may be two on Linux.
///
/// This alone decides that question. It goes by the text, and follows no link.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PathKey(PathBuf);

impl PathKey {
    pub fn of(path: impl AsRef<Path>) -> Self {
        let text = path.as_ref().to_string_lossy();
        if text.is_ascii() {
            return Self(text.to_ascii_lowercase().into());
        }
        // Greek has two small letters for one capital, so the way to small letters goes through capitals.
        let folded = text.nfd().flat_map(char::to_uppercase).flat_map(char::to_lowercase);
        Self(folded.nfc().collect::<String>().into())
    }

    /// Whether two names look the same, and differ at most in how their accents are stored.
    pub fn look_alike(name: &str, other: &str) -> bool {
        name == other || (!name.is_ascii() && name.nfc().eq(other.nfc()))
    }

    /// The key as a path, to find what is above it. It is no path to open.
    pub fn as_path(&self) -> &Path {
        &self.0
    }
}

/// So that a set of keys can be asked for the [ancestors](Path::ancestors) of one.
impl std::borrow::Borrow<Path> for PathKey {
    fn borrow(&self) -> &Path {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_and_unicode_form_do_not_count_and_accents_do() {
        for (one, other) in [
            ("Acts/Inn.md", "acts/inn.MD"),
            ("CAFÉ", "cafe\u{301}"),
            ("ΟΔΟΣ", "οδος"),
            ("が", "か\u{3099}"),
        ] {
            assert_eq!(PathKey::of(one), PathKey::of(other));
        }
        assert_ne!(PathKey::of("café"), PathKey::of("cafe"));
        assert!(
            PathKey::look_alike("café", "cafe\u{301}")
                && PathKey::look_alike("cafe\u{301}", "café")
        );
        assert!(!PathKey::look_alike("Café", "café"));
    }
}
