//! The rules that names follow.

use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Entity,
    Property,
    Rule,
    Variable,
    Type,
    Section,
    Exit,
}

impl NameKind {
    pub fn allows(self, name: &str) -> bool {
        let Some(first) = name.bytes().next() else { return false };
        let plain = || name.bytes().all(is_plain);
        match self {
            Self::Entity | Self::Property | Self::Rule => first.is_ascii_lowercase() && plain(),
            Self::Variable => Self::Entity.allows(name) && !matches!(name, "player" | "here"),
            Self::Type => first.is_ascii_uppercase() && plain(),
            Self::Section => name.chars().all(|c| is_word_char(c) || c == '-'),
            Self::Exit => !name.contains([':', '/']),
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Entity => "entity",
            Self::Property => "property",
            Self::Rule => "rule",
            Self::Variable => "variable",
            Self::Type => "type",
            Self::Section => "section",
            Self::Exit => "exit",
        }
    }

    /// Why `name` is refused, with the rule that it breaks.
    pub fn complaint(self, name: &str) -> String {
        let rule = match self {
            Self::Entity | Self::Property | Self::Rule => {
                "start with a lower-case letter a to z, and go on with ASCII letters, digits or '_'"
            }
            Self::Variable => {
                "start with a lower-case letter a to z, go on with ASCII letters, digits or '_', \
                 and be neither 'player' nor 'here'"
            }
            Self::Type => {
                "start with a capital letter A to Z, and go on with ASCII letters, digits or '_'"
            }
            Self::Section => "be one word of letters, digits, '_' and '-'",
            Self::Exit => "have some text, without ':' or '/'",
        };
        match name {
            "" => format!("The {} name is missing. It must {rule}.", self.noun()),
            _ => format!("'{name}' is not a valid {} name. It must {rule}.", self.noun()),
        }
    }
}

/// An ASCII letter, a digit or `_`.
fn is_plain(byte: u8) -> bool {
    static PLAIN: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    PLAIN[usize::from(byte)]
}

/// Whether a writer would see `c` as part of a name, valid or not.
pub(crate) fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || (!c.is_ascii() && is_combining_mark(c))
}

/// The word that `text` starts with. A hyphen before a letter belongs to it, so that `old-key` is
/// refused as one name while `trust-5` is a subtraction.
pub(crate) fn word(text: &str) -> &str {
    if let Some(word) = plain_word(text) {
        return word;
    }
    let ends = |&(at, c): &(usize, char)| match c {
        '-' => !text[at + 1..].starts_with(char::is_alphabetic),
        _ => !is_word_char(c),
    };
    text.char_indices().find(ends).map_or(text, |(at, _)| &text[..at])
}

/// The [`word`] that `text` starts with, if it is quickly seen to have only [plain](is_plain) bytes.
#[inline]
pub(crate) fn plain_word(text: &str) -> Option<&str> {
    let len = text.bytes().position(|byte| !is_plain(byte)).unwrap_or(text.len());
    let ends = text.as_bytes().get(len).is_none_or(|&byte| byte.is_ascii() && byte != b'-');
    ends.then(|| &text[..len])
}
