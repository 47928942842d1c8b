//! The rules that names follow.

use unicode_normalization::char::is_combining_mark;
use unicode_script::{Script, UnicodeScript};

/// This follows the name of a section that the game may open, or of a variable that it may set.
pub(crate) const HOSTED_MARK: &str = "[hosted]";
pub(crate) const JOINS_MARK: &str = "[joins]";

/// Persian and the scripts of India spell words with these.
const JOINERS: [char; 2] = ['\u{200c}', '\u{200d}'];

/// The words that mean something in a condition or an effect, and so cannot name a variable.
pub const RESERVED_WORDS: [&str; 25] = [
    "and", "or", "not", "in", "is", "true", "false", "null", "if", "else", "any", "player", "here",
    "target", "end", "random", "min", "max", "abs", "floor", "ceil", "round", "move", "reveal",
    "destroy",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Entity,
    Property,
    Rule,
    Cue,
    Variable,
    /// The variable of a `selects`.
    Selected,
    Type,
    Section,
    Exit,
}

impl NameKind {
    pub fn allows(self, name: &str) -> bool {
        let is_one_word = || {
            name.bytes().all(is_plain) || (word(name).len() == name.len() && !name.contains('-'))
        };
        match self {
            Self::Entity | Self::Property | Self::Rule => starts_like_entity(name) && is_one_word(),
            Self::Variable => Self::Entity.allows(name) && !RESERVED_WORDS.contains(&name),
            Self::Selected => Self::Entity.allows(name) && !matches!(name, "player" | "here"),
            Self::Cue => {
                Self::Entity.allows(name) && !matches!(name, "move" | "reveal" | "destroy")
            }
            Self::Type => starts_like_type(name) && is_one_word(),
            Self::Section => !name.is_empty() && name.chars().all(|c| is_word_char(c) || c == '-'),
            Self::Exit => !name.is_empty() && !name.contains([':', '/']),
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Entity => "entity",
            Self::Property => "property",
            Self::Rule => "rule",
            Self::Cue => "cue",
            Self::Variable | Self::Selected => "variable",
            Self::Type => "type",
            Self::Section => "section",
            Self::Exit => "exit",
        }
    }

    /// Why `name` is refused, with the rule that it breaks.
    pub fn complaint(self, name: &str) -> String {
        let rule = match self {
            Self::Section => "be one word of letters, digits, '_' and '-'",
            Self::Exit => "have some text, without ':' or '/'",
            _ if name.starts_with(is_latin) && name.contains(is_other_script) => {
                "keep to Latin letters, digits and '_', since it starts with a Latin letter"
            }
            Self::Variable if RESERVED_WORDS.contains(&name) => {
                return format!(
                    "'{name}' is a word of the language, so no variable can have that name."
                );
            }
            Self::Entity | Self::Property | Self::Rule | Self::Variable => {
                "start with a letter that is no capital, and go on with letters, digits or '_'"
            }
            Self::Selected => {
                "start with a letter that is no capital, go on with letters, digits or '_', \
                 and be neither 'player' nor 'here'"
            }
            Self::Cue => {
                "start with a letter that is no capital, go on with letters, digits or '_', and be none of 'move', 'reveal' and 'destroy'"
            }
            Self::Type => "start with a capital letter, and go on with letters, digits or '_'",
        };
        match name {
            "" => format!("The {} name is missing. It must {rule}.", self.noun()),
            _ => format!("'{name}' is not a valid {} name. It must {rule}.", self.noun()),
        }
    }
}

/// Whether a text starts with a letter that is no capital. In a script without capitals, a letter can start the
/// name of an entity or of a type.
pub(crate) fn starts_like_entity(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() && !c.is_uppercase())
}

pub(crate) fn starts_like_type(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() && !c.is_lowercase())
}

/// An ASCII letter, a digit or `_`.
fn is_plain(byte: u8) -> bool {
    static PLAIN: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0u8;
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    PLAIN[usize::from(byte)]
}

fn is_latin(c: char) -> bool {
    c.is_ascii_alphabetic() || (!c.is_ascii() && c.script() == Script::Latin)
}

fn is_other_script(c: char) -> bool {
    !c.is_ascii() && is_word_char(c) && !is_latin(c) && !is_combining_mark(c)
}

/// Whether a writer would see `c` as part of a name, valid or not.
pub(crate) fn is_word_char(c: char) -> bool {
    c.is_alphanumeric()
        || c == '_'
        || (!c.is_ascii() && (is_combining_mark(c) || JOINERS.contains(&c)))
}

/// The word that `text` starts with.
///
/// A hyphen before a letter belongs to it, so that `old-key` is refused as one name while `trust-5`
/// is a subtraction. A Latin word ends where another script begins, since Chinese and Japanese put
/// no space after a name.
pub(crate) fn word(text: &str) -> &str {
    if let Some(word) = plain_word(text) {
        return word;
    }
    let is_latin_word = text.starts_with(is_latin);
    let ends = |&(at, c): &(usize, char)| match c {
        '-' => !text[at + 1..].starts_with(char::is_alphabetic),
        _ => !is_word_char(c) || (is_latin_word && is_other_script(c)),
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

/// Whether `text` starts with `@name.property`.
pub(crate) fn starts_with_access(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('@').filter(|rest| starts_like_entity(rest)) else {
        return false;
    };
    rest[word(rest).len()..].strip_prefix('.').is_some_and(starts_like_entity)
}
