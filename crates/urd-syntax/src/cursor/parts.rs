//! The parts of a line that are text to the parser until they are whole.

use super::{Expected, PropertyOwner};
use crate::{
    is_space,
    lines::{starts_with_word, strip_comment, trim_start},
    names::is_word_char,
    text_parts::is_escaped,
};

/// If `typed` ends inside a `{@…}`: what belongs there, and as much of that as is typed.
pub(super) fn in_braces(typed: &str) -> Option<(Expected, &str)> {
    let at = typed.rfind("{@").filter(|&at| !is_escaped(typed, at))?;
    let inside = &typed[at + "{@".len()..];
    let is_comment = strip_comment(trim_start(typed)).len() < trim_start(typed).len();
    if is_comment || !inside.chars().all(|c| is_word_char(c) || c == '.') {
        return None;
    }
    Some(match inside.split_once('.') {
        None => (Expected::Shown, inside),
        Some(("target", property)) => {
            (Expected::Property(PropertyOwner::Subject("target".into())), property)
        }
        Some((subject, property)) => {
            (Expected::Property(PropertyOwner::Subject(format!("@{subject}"))), property)
        }
    })
}

/// What follows the last `and`, `or`, `+` or `-` of a condition or effect.
pub(super) struct LastPart {
    /// The part, written as a condition so that the parser can say what is expected in it.
    pub(super) as_condition: String,
    /// What belongs at its start.
    pub(super) start: Expected,
}

pub(super) fn last_part(typed: &str) -> Option<LastPart> {
    let line = trim_start(typed);
    let is_effect = starts_with_word(line, ">");
    if !is_effect && !line.starts_with('?') && !starts_with_word(line, "where") {
        return None;
    }
    let joints = if is_effect { &[" + ", " - "][..] } else { &[" + ", " - ", " and ", " or "] };
    let (at, joint) = joints.iter().filter_map(|joint| Some((line.rfind(joint)?, *joint))).max()?;
    let is_text = line[..at].matches('"').count() % 2 == 1 || strip_comment(line).len() < at;
    let start = match joint {
        " + " | " - " => Expected::Term { may_draw: is_effect },
        _ => Expected::Condition { keywords: &[] },
    };
    (!is_text).then(|| LastPart { as_condition: format!("? {}", &line[at + joint.len()..]), start })
}

/// If `typed` is a condition or effect that ends in `file/…`: the file, and that whole word.
pub(super) fn section_of_file(typed: &str) -> Option<(&str, &str)> {
    let line = trim_start(typed);
    let (before, word) = line.rsplit_once(is_space)?;
    let (file, _) = word.split_once('/')?;
    let is_logic = ["?", ">", "where"].iter().any(|start| starts_with_word(line, start));
    let is_name = word.chars().all(|c| is_word_char(c) || matches!(c, '-' | '/'));
    let is_text = before.contains('"') || strip_comment(line).len() < line.len();
    (is_logic && is_name && !is_text && !before.ends_with("->")).then_some((file, word))
}
