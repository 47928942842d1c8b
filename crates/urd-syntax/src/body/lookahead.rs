//! Looks at what is left of a condition or effect, without reading it.
//!
//! A value may be bare text with any words in it. So `and` is a word of the language only where all
//! that follows it fits.

use urd_schema::Function;

use crate::{
    NameKind,
    lines::{ends_word, is_gap, starts_with_word},
    names::{is_word_char, starts_like_entity, word},
    value::{outside_quotes, quoted_len},
};

/// `subject.property`, where the subject may be a section.
#[derive(Clone, Copy)]
pub(super) struct Path<'t> {
    pub(super) subject: &'t str,
    pub(super) property: &'t str,
}

impl<'t> Path<'t> {
    /// The path that `text` starts with.
    pub(super) fn of(text: &'t str) -> Option<Self> {
        let sigil = usize::from(text.starts_with('@'));
        let of_entity = || {
            let subject = Some(word(&text[sigil..])).filter(|name| starts_like_entity(name))?;
            Self::after(&text[..sigil + subject.len()], text)
        };
        let of_section = || {
            let path = Self::after(section_path(text)?, text)?;
            matches!(path.property, "visits" | "exhausted").then_some(path)
        };
        if sigil == 1 { of_entity() } else { of_section().or_else(of_entity) }
    }

    fn after(subject: &'t str, text: &'t str) -> Option<Self> {
        let property = word(text[subject.len()..].strip_prefix('.')?);
        starts_like_entity(property).then_some(Self { subject, property })
    }

    pub(super) fn len(self) -> usize {
        self.subject.len() + 1 + self.property.len()
    }
}

/// The `name` or `file/name` that `text` starts with.
fn section_path(text: &str) -> Option<&str> {
    let name = |text: &str| text.find(|c| !is_word_char(c) && c != '-').unwrap_or(text.len());
    let file = file_name(text).map_or(0, |file| file.len() + 1);
    let len = name(&text[file..]);
    NameKind::Section.allows(&text[file..file + len]).then(|| &text[..file + len])
}

/// What stands before a `/`. A file's name may have spaces and brackets, but nothing that makes it an
/// expression.
fn file_name(text: &str) -> Option<&str> {
    if starts_with_word(text, "not") {
        return None;
    }
    for (at, c) in text.char_indices() {
        let joins = || {
            ["and", "or", "+", "-", "%"]
                .iter()
                .any(|word| starts_with_word(&text[at + c.len_utf8()..], word))
        };
        match c {
            '/' => return Some(&text[..at]).filter(|file| !file.is_empty()),
            '=' | '<' | '>' | '!' | '"' | '@' | ',' | '*' => return None,
            '(' if matches!(&text[..at], "" | "not") || Function::parse(&text[..at]).is_some() => {
                return None;
            }
            _ if is_gap(c) && joins() => return None,
            _ => {}
        }
    }
    None
}

/// What follows the `and` or `or` that `text` starts with.
pub(super) fn after_joint(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("and").or_else(|| text.strip_prefix("or"))?;
    ends_word(rest).then(|| rest.trim_start_matches(is_gap))
}

/// The section, if `text` starts with a whole test of exhaustion.
pub(super) fn exhausted_section(text: &str) -> Option<&str> {
    let path =
        Path::of(text).filter(|path| path.property == "exhausted" && !text.starts_with('@'))?;
    let rest = text[path.len()..].trim_start_matches(is_gap);
    (rest.is_empty() || after_joint(rest).is_some()).then_some(path.subject)
}

/// How much of `text` comes before the next `and` or `or` that a condition follows.
/// `selected` is the select variable that is in reach.
#[inline]
pub(super) fn clause_len(text: &str, selected: Option<&str>) -> usize {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.len();
    }
    let mut joints = text.match_indices(is_gap).filter(|&(at, gap)| {
        after_joint(&text[at + gap.len()..]).is_some_and(|rest| starts_condition(rest, selected))
    });
    joints.next().map_or(text.len(), |(at, _)| text[..at].trim_end_matches(is_gap).len())
}

/// Whether `text` starts with a plain condition.
pub(super) fn starts_condition(text: &str, selected: Option<&str>) -> bool {
    if let Some(path) = Path::of(text) {
        let rest = text[path.len()..].trim_start_matches(is_gap);
        let compares = ["==", "!=", "<", ">"].iter().any(|op| rest.starts_with(op));
        return text.starts_with('@') || compares || exhausted_section(text).is_some();
    }
    let sigil = usize::from(text.starts_with('@'));
    let name = word(&text[sigil..]);
    let is_subject = sigil == 1 || matches!(name, "player" | "target") || selected == Some(name);
    let rest = text[sigil + name.len()..].trim_start_matches(is_gap);
    let rest = rest
        .strip_prefix("not")
        .filter(|after| ends_word(after))
        .map_or(rest, |after| after.trim_start_matches(is_gap));
    is_subject && starts_with_word(rest, "in")
}

/// How much of `text` is the right side of a comparison in an expression. That ends at the next `and`, `or`,
/// comma or closing bracket that is in no brackets or quotes of its own.
pub(crate) fn operand_len(text: &str) -> usize {
    let mut depth = 0usize;
    for (at, c) in outside_quotes(text) {
        let joins = || {
            let after = &text[at + c.len_utf8()..];
            after_joint(after).is_some() || after.starts_with("and(") || after.starts_with("or(")
        };
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' if depth > 0 => depth -= 1,
            _ if depth == 0 && (matches!(c, ')' | ',') || (is_gap(c) && joins())) => {
                return text[..at].trim_end_matches(is_gap).len();
            }
            _ => {}
        }
    }
    text.len()
}

/// How much of `text` comes before the next comma that is in no brackets, nor in quotes that `text` starts with.
pub(super) fn argument_len(text: &str) -> usize {
    let quoted =
        if text.starts_with(['"', '\'']) { quoted_len(text).unwrap_or(text.len()) } else { 0 };
    let mut depth = 0usize;
    let is_comma = |c| {
        match c {
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == ',' && depth == 0
    };
    text[..text[quoted..].find(is_comma).map_or(text.len(), |comma| quoted + comma)]
        .trim_end_matches(is_gap)
        .len()
}
