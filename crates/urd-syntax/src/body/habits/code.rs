//! Tells a scrap of a program from a scrap of prose.

use crate::lines::trim_start;

const COMPARISONS: [&str; 6] = ["==", "!=", " > ", " < ", ">=", "<="];

/// Whether `text` is a name as only a program has it: `$gold`, `mo.gold` or `gold_left`.
pub fn is_code_name(text: &str) -> bool {
    let name = text.strip_prefix('$').unwrap_or(text);
    let is_word = |part: &str| {
        part.starts_with(char::is_alphabetic)
            && part.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    name.split('.').all(is_word) && text.contains(['$', '.', '_'])
}

/// Whether `text` is code such as `gold = 4`, `gold++` or `ring_bell()`.
pub(super) fn is_statement(text: &str) -> bool {
    let text = text.strip_prefix("temp ").unwrap_or(text);
    let is_name = |c: char| c.is_alphanumeric() || "_.@$".contains(c);
    if text.starts_with(|c: char| c.is_ascii_digit() || !is_name(c)) {
        return false;
    }
    let after_name = text.trim_start_matches(is_name);
    let is_call = after_name.starts_with('(') && after_name.ends_with(')');
    let assigns = ["=", "+=", "-=", "*=", "/=", "++", "--"]
        .iter()
        .any(|operator| trim_start(after_name).starts_with(operator));
    is_call || assigns
}

/// Whether `text` is a condition such as `gold > 5`, `$met` or `not has_key`, and no sentence.
pub(super) fn is_condition(text: &str) -> bool {
    let text = text.trim_end_matches(':');
    let tested = text.strip_prefix("not ").unwrap_or(text);
    let first_word = tested.split(' ').next().unwrap_or_default();
    let after_first = &tested[first_word.len()..];
    let compares = COMPARISONS.iter().any(|operator| {
        first_word.contains(operator) || trim_start(after_first).starts_with(trim_start(operator))
    });
    let is_code = is_code_name(first_word.trim_start_matches('@')) || is_statement(first_word);
    let is_joined = after_first.is_empty()
        || after_first.starts_with(" and ")
        || after_first.starts_with(" or ");
    !text.ends_with(['.', '!', '?']) && (compares || (is_code && is_joined))
}
