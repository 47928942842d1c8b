//! Names that only a program would have, in the middle of a text or a label.

use super::{
    ahead,
    code::{is_code_name, is_condition, is_statement},
    foreign_statement, foreign_tag, warning,
};
use crate::{
    NameKind,
    body::{formula::parse_formula, text::fill_shape},
    error::Fault,
    lines::{starts_with_word, trim_end},
    names::{starts_with_access, word},
    parser::Parser,
};

const LOOKS_LIKE_VALUE: &str =
    "This looks like a value in text, but the player will see it as it stands.";

const VALUE_HELP: &str = "A variable is shown by '{gold}', a property by '{@ada.gold}' and a name by '{@ada}'. The braces may also hold an expression, as in '{gold * 2}'.";

pub const CONDITION_HELP: &str = "Below a choice, write '? gold > 5' on a line of its own. Inside a text, write '{? gold > 5: rich | poor}'.";

/// What follows the dot in the name of a file or a site.
const ENDINGS: [&str; 16] = [
    "com", "org", "net", "gov", "edu", "txt", "log", "doc", "pdf", "exe", "zip", "png", "jpg",
    "wav", "ogg", "dat",
];

/// The warning for the `len` bytes at `at`, which are meant to show `name`.
pub(super) fn mistyped_value(p: &Parser<'_>, at: usize, len: usize, name: Option<&str>) -> Fault {
    let range = ahead(p, at, len);
    let fault = warning(range, LOOKS_LIKE_VALUE).help(VALUE_HELP);
    let Some(name) = name.filter(|name| name.contains(['.', '@']) && !name.ends_with(".visits"))
    else {
        return fault;
    };
    let meant = format!("{{@{}}}", name.trim_start_matches('@'));
    match fill_shape(&meant) {
        Some(_) => fault.repair("Write it as a value", range, meant),
        None => fault,
    }
}

/// Braces that hold an expression with a slip in it, such as `{gold+1}`. The `{` is at `at`, and `inner` is what
/// stands between the braces.
pub(super) fn broken_expression(p: &Parser<'_>, at: usize, inner: &str) -> Option<Fault> {
    /// A shorter word is more likely to be mathematics, or markup for the game.
    const MIN_NAME_LEN: usize = 3;
    let from_name = inner.trim_start_matches(['(', '!', ' ']);
    let name = word(from_name);
    let after = &from_name[name.len()..];
    let has_operator = inner.trim_start().starts_with(['(', '!'])
        || after.starts_with('(')
        || after.trim_start().starts_with(['+', '-', '*', '/', '%', '^', '&']);
    if !has_operator || name.chars().count() < MIN_NAME_LEN || !NameKind::Variable.allows(name) {
        return None;
    }
    let slip = parse_formula(inner.trim(), None).err()?;
    let mut fault = warning(ahead(p, at, inner.len() + 2), LOOKS_LIKE_VALUE).help(&slip.message);
    let start = ahead(p, at + 1 + inner.len() - inner.trim_start().len(), 0).start();
    for repair in slip.repairs {
        fault = fault.repair(repair.title, repair.range + start, repair.text);
    }
    Some(fault)
}

fn starts_word(text: &str, at: usize) -> bool {
    !text[..at].ends_with(|c: char| c.is_alphanumeric() || "\\/$_.".contains(c))
}

/// `$gold`, as Yarn and Twine have it. The `$` is at `at`.
pub(super) fn dollar(p: &Parser<'_>, text: &str, at: usize) -> Option<Fault> {
    let name = word(&text[at + 1..]);
    // `$x + y$` is mathematics.
    let is_name = name.starts_with(char::is_lowercase)
        && name.chars().count() > 1
        && !text[at + 1 + name.len()..].starts_with('$');
    (is_name && starts_word(text, at)).then(|| mistyped_value(p, at, 1 + name.len(), None))
}

/// `@ada.gold` with no braces around it. The `@` is at `at`.
pub(super) fn bare_property(p: &Parser<'_>, text: &str, at: usize) -> Option<Fault> {
    let before = trim_end(&text[..at]);
    if !starts_with_access(&text[at..]) || !starts_word(text, at) || before.ends_with('{') {
        return None;
    }
    let subject = word(&text[at + 1..]);
    let property = word(&text[at + subject.len() + 2..]);
    if ENDINGS.contains(&property) {
        return None;
    }
    let logic = text[at..].trim_end_matches(')');
    for (opening, marker, what) in
        [("?", "?", "a condition"), ("if", "?", "a condition"), (">", ">", "an effect")]
    {
        let Some(words) = before.strip_suffix(opening).map(|words| words.trim_end_matches('('))
        else {
            continue;
        };
        let is_logic =
            if marker == "?" { is_condition(logic) } else { logic.contains(['=', '+', '-']) };
        if words.ends_with(' ') && is_logic {
            return Some(on_same_line(
                p,
                text,
                trim_end(words).len(),
                &format!("{marker} {logic}"),
                what,
            ));
        }
    }
    let len = subject.len() + property.len() + 2;
    Some(mistyped_value(p, at, len, Some(&text[at..at + len])))
}

/// The warning for a condition or an effect that starts at `at`, and fills the rest of `text`.
/// `own_line` is how Urd has it.
fn on_same_line(p: &Parser<'_>, text: &str, at: usize, own_line: &str, what: &str) -> Fault {
    let range = ahead(p, at, text.len() - at);
    let fault = warning(
        ahead(p, at + 1, text.len() - at - 1),
        format!("This looks like {what}, but the player will see it as text."),
    )
    .help(format!("It needs a line of its own: '{own_line}'."));
    // Below a label, the line means what it was meant to. A jump or a tag after it would move too.
    let (line, _) = p.whole_line();
    if !line.starts_with(['*', '+']) || text.len() < p.rest().len() {
        return fault;
    }
    fault.repair("Put it on a line of its own", range, format!("\n{}  {own_line}", p.indentation()))
}

/// What stands between square brackets. The `[` is at `at`.
///
/// Brackets are common in prose and in a game's own markup, as in `[sic]`, `[Lie]` and `[b]`.
pub(super) fn brackets(p: &Parser<'_>, text: &str, at: usize) -> Option<Fault> {
    if let Some(rest) = text[at..].strip_prefix("[[") {
        return link(p, at, rest.split_once("]]")?.0);
    }
    let (inner, after) = text[at + 1..].split_once(']')?;
    let len = inner.len() + 2;
    if after.starts_with('(') || text[..at].ends_with(['\\', '[']) {
        return None;
    }
    if inner.strip_prefix('#').is_some_and(|tag| tag.starts_with(char::is_alphabetic))
        || inner.starts_with("ID:")
    {
        return Some(foreign_tag(p, at, len, after.is_empty()));
    }
    if let Some(test) = inner.strip_prefix("if ").map(|test| test.trim_end_matches([' ', '/'])) {
        let is_flag =
            NameKind::Property.allows(test) && !matches!(test, "any" | "only" | "so" | "not");
        if starts_with_access(test) && after.is_empty() && text[..at].ends_with(' ') {
            return Some(on_same_line(p, text, at - 1, &format!("? {test}"), "a condition"));
        }
        return (is_condition(test) || (is_flag && (after.is_empty() || after.contains("[/if]")))).then(|| {
            warning(ahead(p, at, len), "This looks like another language's condition, but the player will see it as text.")
                .help(CONDITION_HELP)
        });
    }
    let command = ["do", "do!", "set", "$>"].into_iter().find(|word| starts_with_word(inner, word));
    if command.is_some_and(|word| is_statement(inner[word.len()..].trim_start())) {
        return Some(foreign_statement(ahead(p, at, len)));
    }
    let name = inner.trim_start_matches(['@', '$']);
    let is_abbreviation = name.split('.').any(|part| part.chars().count() < 2);
    let is_file = name.rsplit_once('.').is_some_and(|(_, ending)| ENDINGS.contains(&ending));
    let is_value =
        is_code_name(name) && name.starts_with(char::is_lowercase) && !is_abbreviation && !is_file;
    is_value.then(|| mistyped_value(p, at, len, Some(inner.trim_start_matches('$'))))
}

/// `[[label|target]]`, as Twine and the first Yarn have it. `inner` is what the brackets hold.
fn link(p: &Parser<'_>, at: usize, inner: &str) -> Option<Fault> {
    let parts = inner.split_once('|').or(inner.split_once("->"));
    let parts = parts.or(inner.split_once("<-").map(|(target, label)| (label, target)));
    let is_whole_line = p.whole_line().0.len() == inner.len() + 4;
    let (label, target) = match parts {
        Some((label, target)) => (label.trim(), target.trim()),
        None if is_whole_line => (inner, inner),
        None => return None,
    };
    let range = ahead(p, at, inner.len() + 4);
    let fault = warning(range, "This looks like another language's link or list of versions, but the player will see it as text.")
        .help("A choice is written '+ Label -> section'. To leave words to chance, write '{one of: this | that}'.");
    if is_whole_line && !label.is_empty() && NameKind::Section.allows(target) {
        return Some(fault.repair("Write it as a choice", range, format!("+ {label} -> {target}")));
    }
    Some(fault)
}
