//! The forms of other tools inside a line of text or a label.

use super::{
    ahead, as_jump,
    code::{is_code_name, is_condition},
    foreign_statement, foreign_tag, is_jump_target, offer_escape,
    variables::{self, mistyped_value},
    warning,
};
use crate::{
    NameKind,
    body::text::{Mask, fill_shape, masked},
    error::Fault,
    lines::starts_with_word,
    parser::Parser,
};

/// The commands of Yarn and Twine. French may be typed with `<<` and `>>` too, so not any word will do.
const COMMANDS: [&str; 20] = [
    "set", "declare", "if", "elseif", "else", "endif", "/if", "once", "endonce", "jump", "detour",
    "goto", "return", "stop", "wait", "call", "run", "print", "link", "include",
];

/// Looks for another tool's form in a line of text. The parser stands at `text`.
#[inline]
pub(super) fn in_text(p: &Parser<'_>, text: &str) -> Option<Fault> {
    if !has_opener(text) {
        return last_word(p, text);
    }
    let text = &*masked(text, Mask::AllButWords);
    last_word(p, text).or_else(|| among_openers(p, text))
}

/// Looks for another tool's form in a label, whose spans are masked. The parser stands at that label.
pub(in crate::body) fn in_label(p: &Parser<'_>, label: &str) -> Option<Fault> {
    if !label.starts_with('+') && memchr::memchr2(b'*', b'#', label.as_bytes()).is_none() {
        return foreign_tail(p, label)
            .or_else(|| has_opener(label).then(|| among_openers(p, label))?);
    }
    // A label without a word has an error of its own.
    label.find(char::is_alphanumeric)?;
    if starts_with_word(label, "*") || starts_with_word(label, "+") {
        return Some(
            warning(p.ahead(1), "This looks like ink's way to nest a choice, but the player will see the second marker in the label.")
                .help("Write one marker, and indent the choice below its parent."),
        );
    }
    if label.ends_with(" *") {
        let message = "This looks like an action between stars, but it is a choice.";
        return Some(offer_escape(p, warning(ahead(p, label.len() - 1, 1), message)));
    }
    let Some(at) = label.find("  # ") else {
        return foreign_tail(p, label).or_else(|| in_text(p, label));
    };
    let hash = ahead(p, at + 2, 1);
    Some(
        warning(
            hash,
            "This looks like a frontmatter comment, but the player will see it in the label.",
        )
        .help("Below the frontmatter, a comment starts with '//'.")
        .repair("Start the comment with '//'", hash, "//"),
    )
}

/// A label that ends in `=> name`, as Dialogue Manager has it.
fn foreign_tail(p: &Parser<'_>, label: &str) -> Option<Fault> {
    memchr::memchr(b'>', label.as_bytes())?;
    let at = label.rfind(" =>")? + 1;
    if !is_jump_target(&label[at + 2..]) {
        return None;
    }
    let range = ahead(p, at, label.len() - at);
    let jump = as_jump(&label[at..]);
    Some(
        warning(
            range,
            "This looks like another language's jump, but the player will see it in the label.",
        )
        .help(format!("Write '{jump}'."))
        .repair("Write it as a jump", range, jump),
    )
}

/// A jump or a tag that ends a text.
fn last_word(p: &Parser<'_>, text: &str) -> Option<Fault> {
    let at = text.bytes().rposition(|byte| byte == b' ')? + 1;
    let (before, word) = text.split_at(at);
    let is_foreign_jump =
        || before.ends_with(" => ") && is_jump_target(word) && ends_sentence(&before[..at - 4]);
    if before.ends_with(" -> ") || is_foreign_jump() {
        let at = at - "-> ".len();
        let jump =
            if text[at..].starts_with('-') { text[at..].to_owned() } else { as_jump(&text[at..]) };
        let message = "This looks like a jump after text, but the player will see it as text.";
        let help = format!("Put '{jump}' on a line of its own, below the text.");
        return Some(warning(ahead(p, at, text.len() - at), message).help(help));
    }
    word.strip_prefix('#').is_some_and(is_tag).then(|| foreign_tag(p, at, word.len(), true))
}

fn ends_sentence(text: &str) -> bool {
    text.ends_with(['.', '!', '?', '…', '"', '”', ')'])
}

/// A tag of several words, such as `# mood: sad`. Its `#` is at `at`.
fn hash(p: &Parser<'_>, text: &str, at: usize) -> Option<Fault> {
    let before = text[..at].strip_suffix(' ')?;
    let tag = text[at + 1..].trim_start();
    let has_key = tag.split_once(':').is_some_and(|(key, _)| is_tag(key) && !key.contains(' '));
    let follows_sentence = ends_sentence(before)
        && text[at + 1..].starts_with(' ')
        && tag.starts_with(char::is_alphabetic)
        && !ends_sentence(tag);
    (has_key || follows_sentence).then(|| foreign_tag(p, at, text.len() - at, true))
}

/// Whether this is a tag such as `angry` or `line:0a1`, and no number, colour or end of a sentence.
fn is_tag(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name.ends_with(char::is_alphanumeric)
        && !is_colour(name)
}

fn is_colour(digits: &str) -> bool {
    digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Whether a text has a bracket, a star or a sign that another tool's form may open with. Most have none.
#[inline]
fn has_opener(text: &str) -> bool {
    let bytes = text.as_bytes();
    memchr::memchr3(b'{', b'<', b'*', bytes).is_some()
        || memchr::memchr3(b'[', b'$', b'#', bytes).is_some()
        // The `@` that starts a speech or a stage direction is the line's own.
        || bytes.get(1..).is_some_and(|rest| memchr::memchr(b'@', rest).is_some())
}

/// The first form that opens with a bracket, a star or a sign.
#[cold]
fn among_openers(p: &Parser<'_>, text: &str) -> Option<Fault> {
    // Each opener is followed to its end, so a line of nothing but openers would take quadratic time.
    const MAX_OPENERS: usize = 64;
    let openers = text.match_indices(['{', '<', '*', '[', '$', '#', '@']);
    openers.take(MAX_OPENERS).find_map(|(at, opener)| match opener {
        "{" => braces(p, text, at),
        "<" => angles(p, text, at),
        "[" => variables::brackets(p, text, at),
        "$" => variables::dollar(p, text, at),
        "#" => hash(p, text, at),
        "@" if at > 0 => variables::bare_property(p, text, at),
        "*" => comment(p, text, text[..at].strip_suffix('/')?.len(), "*/"),
        _ => None,
    })
}

fn braces(p: &Parser<'_>, text: &str, at: usize) -> Option<Fault> {
    let is_escaped = text[..at].ends_with('\\') && text[at..].starts_with("{@");
    if is_escaped || fill_shape(&text[at..]).is_some() {
        return None;
    }
    let (inner, is_closed) =
        text[at + 1..].split_once('}').map_or(("", false), |(inner, _)| (inner, true));
    let range = ahead(p, at, inner.len() + 1 + usize::from(is_closed));
    if inner
        .strip_prefix('#')
        .is_some_and(|name| NameKind::Section.allows(name) && !is_colour(name))
    {
        let start = text[..at].trim_end().len();
        return Some(
            warning(range, "The player will see this tag as text.")
                .help("A tag gives a choice its ID. There is only one, and it ends the label.")
                .repair("Remove this tag", ahead(p, start, at + inner.len() + 2 - start), ""),
        );
    }
    if is_closed
        && !inner.contains([':', '|'])
        && inner.trim().contains(' ')
        && is_condition(inner.trim())
    {
        return Some(
            warning(
                range,
                "This looks like another language's condition, but the player will see it as text.",
            )
            .help(variables::CONDITION_HELP),
        );
    }
    let head = inner.split_once(':').map_or("", |(head, _)| head);
    // A set is written `{x | x > 0}`.
    let is_set = inner.split_once(" | ").is_some_and(|(name, _)| name.trim().chars().count() == 1);
    let has_alternatives = inner.contains('|') && !is_set;
    let is_conditional = is_code_name(head)
        || ["==", "!=", " > ", " < ", ">=", "<="].iter().any(|op| head.contains(op));
    if has_alternatives || is_conditional {
        return Some(
            warning(range, "This looks like another language's way to vary a text, but the player will see it as it stands.")
                .help("Write '{? met: Hello again | Hello}' to go by a condition. For variants, write '{one of: a | b}', '{in order: a | b}', '{cycle: a | b}' or '{shuffle: a | b}'."),
        );
    }
    let is_template = is_closed && (text[..at].ends_with('$') || inner.starts_with('{'));
    let name = inner.trim_matches(['{', ' ']);
    let is_value =
        text[at + 1..].trim_start().starts_with('@') || is_template || is_code_name(name);
    if is_value {
        return Some(mistyped_value(
            p,
            at,
            range.len().into(),
            Some(name).filter(|_| !is_template),
        ));
    }
    if is_closed { variables::broken_expression(p, at, inner) } else { None }
}

fn angles(p: &Parser<'_>, text: &str, at: usize) -> Option<Fault> {
    let rest = &text[at..];
    if rest.starts_with("<!--") {
        return comment(p, text, at, "-->");
    }
    let (inner, _) = rest.strip_prefix("<<")?.split_once(">>")?;
    let is_whole_line = at == 0 && inner.len() + 4 == text.len();
    let is_command = COMMANDS.iter().any(|command| starts_with_word(inner, command))
        || inner.split(' ').any(is_code_name)
        || (is_whole_line && inner.starts_with(|c: char| c.is_ascii_lowercase()));
    is_command.then(|| foreign_statement(ahead(p, at, inner.len() + 4)))
}

/// Warns of a comment that opens at `at` and ends in `close`.
fn comment(p: &Parser<'_>, text: &str, at: usize, close: &str) -> Option<Fault> {
    let len = text.get(at + 2..)?.find(close)? + 2 + close.len();
    Some(
        warning(
            ahead(p, at, len),
            "This looks like another language's comment, but the player will see it as text.",
        )
        .help("Move it to the end of the line, after '//'."),
    )
}
