//! The forms of other tools inside a line of text or a label.

use rowan::TextRange;

use super::{foreign_statement, offer_escape, warning};
use crate::{
    error::Fault,
    fills::{fill_at, is_escaped},
    lines::starts_with_word,
    parser::Parser,
};

/// Those of Yarn and Twine. French may be typed with `<<` and `>>` too, so not any word will do.
const COMMANDS: [&str; 20] = [
    "set", "declare", "if", "elseif", "else", "endif", "/if", "once", "endonce", "jump", "detour",
    "goto", "return", "stop", "wait", "call", "run", "print", "link", "include",
];

/// The parser stands at `text`.
#[inline]
pub(super) fn in_text(p: &Parser<'_>, text: &str) -> Option<Fault> {
    last_word(p, text).or_else(|| embedded(p, text))
}

/// The parser stands at `label`.
pub(in crate::body) fn in_label(p: &Parser<'_>, label: &str) -> Option<Fault> {
    if !label.starts_with(['*', '+']) && memchr::memchr2(b'*', b'#', label.as_bytes()).is_none() {
        return embedded(p, label);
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
    let Some(at) = label.find("  # ") else { return in_text(p, label) };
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

/// `len` bytes from `at` on, counted from where the parser stands.
fn ahead(p: &Parser<'_>, at: usize, len: usize) -> TextRange {
    p.ahead(len) + p.ahead(at).len()
}

fn last_word(p: &Parser<'_>, text: &str) -> Option<Fault> {
    let at = text.bytes().rposition(|byte| byte == b' ')? + 1;
    let (before, word) = text.as_bytes().split_at(at);
    if before.ends_with(b" -> ") {
        let (at, message) = (
            at - "-> ".len(),
            "This looks like a jump after text, but the player will see it as text.",
        );
        let help = format!("Put '{}' on a line of its own, below the text.", &text[at..]);
        return Some(warning(ahead(p, at, text.len() - at), message).help(help));
    }
    if !word.starts_with(b"#") || !is_tag(&text[at + 1..]) {
        return None;
    }
    Some(
        warning(ahead(p, at, word.len()), "This looks like another language's tag, but the player will see it as text.")
            .help("For how a line is said, write a manner: '@ada (angry): …'. To tell the game something, write a cue: '> sound bell'. For a note, start it with '//'.")
            .repair("Make it a comment", ahead(p, at, 0), "// "),
    )
}

/// Such as `angry` or `line:0a1`, but no number, colour or end of a sentence.
fn is_tag(name: &str) -> bool {
    let is_colour = name.len() == 6 && name.bytes().all(|byte| byte.is_ascii_hexdigit());
    name.starts_with(char::is_alphabetic) && name.ends_with(char::is_alphanumeric) && !is_colour
}

/// The first form that opens with a bracket or a star.
#[inline]
fn embedded(p: &Parser<'_>, text: &str) -> Option<Fault> {
    memchr::memchr3(b'{', b'<', b'*', text.as_bytes())?;
    among_openers(p, text)
}

#[cold]
fn among_openers(p: &Parser<'_>, text: &str) -> Option<Fault> {
    let openers = memchr::memchr3_iter(b'{', b'<', b'*', text.as_bytes());
    // Each is followed to its end, so a line of nothing else must not be searched for good.
    openers.take(64).find_map(|at| match text.as_bytes()[at] {
        b'{' => braces(p, text, at),
        b'<' => angles(p, text, at),
        _ => {
            let at = text[..at].strip_suffix('/')?.len();
            comment(p, text, at, "*/")
        }
    })
}

fn braces(p: &Parser<'_>, text: &str, at: usize) -> Option<Fault> {
    if is_escaped(text, at) || fill_at(text, at).is_some() {
        return None;
    }
    let (inner, is_closed) =
        text[at + 1..].split_once('}').map_or(("", false), |(inner, _)| (inner, true));
    let range = ahead(p, at, inner.len() + 1 + usize::from(is_closed));
    let head = inner.split_once(':').map_or("", |(head, _)| head);
    // A set is written `{x | x > 0}`.
    let is_set = inner.split_once(" | ").is_some_and(|(name, _)| name.trim().chars().count() == 1);
    let has_alternatives = inner.contains('|') && !is_set;
    let is_conditional = is_variable(head)
        || ["==", "!=", " > ", " < ", ">=", "<="].iter().any(|op| head.contains(op));
    if has_alternatives || is_conditional {
        return Some(
            warning(range, "This looks like another language's way to vary a text, but the player will see it as it stands.")
                .help("Write each version on a line of its own, indented below '? if' and '? else', or below '? one of:' to leave it to chance."),
        );
    }
    let is_template = is_closed && (text[..at].ends_with('$') || inner.starts_with('{'));
    let name = inner.trim_matches(['{', ' ']);
    let is_value = text[at + 1..].trim_start().starts_with('@') || is_template || is_variable(name);
    let fault = is_value.then(|| {
        warning(range, "This looks like a value in text, but the player will see it as it stands.")
    })?;
    let fault = fault.help("A value is written '{@ada.gold}', and a name '{@ada}', with nothing else in the braces. To show a sum or a count, put it in a property first.");
    let meant = format!("{{@{}}}", name.trim_start_matches('@'));
    let is_plain = !is_template
        && (name.contains('.') || name.starts_with('@'))
        && !name.ends_with(".visits")
        && fill_at(&meant, 0).is_some();
    Some(if is_plain { fault.repair("Write it as a value", range, meant) } else { fault })
}

/// A name as only a program has it: `$gold`, `mo.gold` or `gold_left`.
fn is_variable(text: &str) -> bool {
    let name = text.strip_prefix('$').unwrap_or(text);
    let is_word = |part: &str| {
        part.starts_with(char::is_alphabetic)
            && part.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    name.split('.').all(is_word) && text.contains(['$', '.', '_'])
}

fn angles(p: &Parser<'_>, text: &str, at: usize) -> Option<Fault> {
    let rest = &text[at..];
    if rest.starts_with("<!--") {
        return comment(p, text, at, "-->");
    }
    let starts_text = text[..at].trim_end().is_empty() || text[..at].ends_with(": ");
    if rest == "<>" || (starts_text && rest.starts_with("<>")) {
        return Some(
            warning(ahead(p, at, 2), "This looks like ink's glue, but the player will see it as text.")
                .help("Urd does not join lines. Write the whole paragraph on one line, once for each case."),
        );
    }
    let (inner, _) = rest.strip_prefix("<<")?.split_once(">>")?;
    let is_whole_line = at == 0 && inner.len() + 4 == text.len();
    let is_command = COMMANDS.iter().any(|command| starts_with_word(inner, command))
        || inner.split(' ').any(is_variable)
        || (is_whole_line && inner.starts_with(|c: char| c.is_ascii_lowercase()));
    is_command.then(|| foreign_statement(ahead(p, at, inner.len() + 4)))
}

/// One that opens at `at` and ends in `close`.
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
