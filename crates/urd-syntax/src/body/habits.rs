//! Lines that compile as they stand, but show a habit from another language or tool.
//!
//! Each gets one warning. None of these may fire on ordinary prose.

use rowan::TextRange;

use super::{can_be_escaped, classify, is_escaped};
use crate::{
    ErrorKind, SyntaxError,
    SyntaxKind::{self, *},
    error::Fault,
    lines::{is_marker_space, starts_with_word, trim_start},
    parser::Parser,
};

pub const ESCAPE_FIX: &str = "Make the line prose";

/// For a message about a line that starts with `marker`.
pub fn escape_help(marker: &str) -> String {
    format!("If the line is meant as prose, start it with '\\{marker}'.")
}

const FULL_WIDTH_MARKERS: [(char, char); 5] =
    [('＊', '*'), ('＋', '+'), ('＞', '>'), ('？', '?'), ('＃', '#')];

/// What the line before showed.
#[derive(Default)]
pub(super) struct Habits {
    /// A line `- text`, with its indentation.
    dash: Option<(TextRange, usize)>,
    /// It is text that stops in the middle of a sentence.
    is_unfinished: bool,
}

impl Habits {
    /// Looks at the current line before it is read.
    pub(super) fn inspect(&mut self, p: &mut Parser<'_>, kind: SyntaxKind, indent: usize) {
        if let Some((dash, _)) = self.dash.take().filter(|&(_, above)| indent > above) {
            p.report(rewritten_choice(dash));
        }
        let follows_unfinished = std::mem::take(&mut self.is_unfinished) && p.follows_directly();
        if !matches!(kind, Prose | Speech | Direction | Blocked) {
            return;
        }
        let line = p.rest();
        self.is_unfinished = line.ends_with(|c: char| c.is_alphabetic() || c == ',');
        if is_escaped(line) {
            return;
        }
        let warning = match kind {
            Prose => {
                prose_start(p).or_else(|| in_text(p)).or_else(|| wrapped(p, follows_unfinished))
            }
            _ => in_text(p),
        };
        match warning {
            Some(warning) => p.report(warning),
            None if starts_with_word(line, "-") => self.dash = Some((p.ahead(1), indent)),
            None => {}
        }
    }
}

fn warning(range: TextRange, message: impl Into<String>) -> Fault {
    SyntaxError::new(ErrorKind::Lookalike, range, message)
}

/// Adds the way to make the current line prose, unless it is plainly meant as something else.
pub(super) fn offer_escape(p: &Parser<'_>, error: Fault) -> Fault {
    let (line, range) = p.whole_line();
    let is_logic = line.starts_with(['?', '>', '*', '+'])
        && ["@", ".exhausted", "player.", "target."].iter().any(|it| line.contains(it));
    if is_logic || !can_be_escaped(line) {
        return error;
    }
    error.help(escape_help(&line[..1])).repair(ESCAPE_FIX, TextRange::empty(range.start()), "\\")
}

fn rewritten_choice(dash: TextRange) -> Fault {
    warning(dash, "This looks like a choice that a Markdown formatter has rewritten, but the player will see it as text.")
        .help("A choice starts with '*' or '+'. Keep formatters away from .urd.md files. For a dash that is meant, write '\\-'.")
        .repair("Make it a choice that is picked once", dash, "*")
        .repair("Make it a choice that stays", dash, "+")
        .repair(ESCAPE_FIX, TextRange::empty(dash.start()), "\\")
}

fn wrapped(p: &Parser<'_>, follows_unfinished: bool) -> Option<Fault> {
    (follows_unfinished && p.rest().starts_with(char::is_lowercase)).then(|| {
        warning(p.ahead(p.word().len()), "This looks like the rest of a wrapped paragraph, but it will play as a line of its own.")
            .help("Keep a paragraph on one line, and let the editor wrap it. If the break is meant, put a blank line above this one.")
    })
}

/// What the start of a line of prose shows.
fn prose_start(p: &Parser<'_>) -> Option<Fault> {
    let line = p.rest();
    if matches!(line, "else" | "else:") {
        let range = p.ahead(line.len());
        return Some(
            warning(
                range,
                "This looks like another language's branch, but the player will see it as text.",
            )
            .help("Write '? else', with its lines indented below it.")
            .repair("Write '? else'", range, "? else"),
        );
    }
    let first = line.chars().next().filter(|c| !c.is_alphanumeric())?;
    let rest = &line[first.len_utf8()..];
    let full_width = FULL_WIDTH_MARKERS.iter().find(|(wide, _)| *wide == first);
    if let Some(&(_, marker)) = full_width.filter(|_| rest.starts_with(is_marker_space)) {
        let range = p.ahead(first.len_utf8());
        return Some(
            warning(range, "This marker was typed in an input method's full width, so the player will see it as text.")
                .help(format!("Write the half-width '{marker}'."))
                .repair("Write the half-width marker", range, marker),
        );
    }
    let (len, meant, what) = match first {
        '<' if rest.starts_with("!--") => {
            return Some(offer_escape(p, foreign_comment(p.ahead(4))));
        }
        '/' if rest.starts_with('*') => return Some(offer_escape(p, foreign_comment(p.ahead(2)))),
        '-' if rest.starts_with('>') => (2, "->", "a jump or an exit"),
        // Word processors make these of '->'.
        '–' | '—' if rest.starts_with('>') => (first.len_utf8() + 1, "->", "a jump or an exit"),
        '→' => (line.len() - trim_start(rest).len(), "->", "a jump or an exit"),
        '=' if rest.starts_with('=') => {
            (line.len() - trim_start(line.trim_start_matches('=')).len(), "==", "a section")
        }
        '>' if looks_like_effect(rest) => (1, ">", "an effect"),
        '+' if rest.starts_with(char::is_alphabetic) => (1, "+", "a choice"),
        '*' if rest.starts_with(char::is_alphabetic) && !rest.contains('*') => (1, "*", "a choice"),
        _ if first.is_whitespace() && classify(line.trim_start()) != Prose => {
            return Some(odd_indent(p));
        }
        _ => return None,
    };
    Some(offer_escape(p, mistyped_marker(p.ahead(len), meant, what)))
}

fn looks_like_effect(text: &str) -> bool {
    ["@", "move @", "reveal @", "destroy @", "player.", "target."]
        .iter()
        .any(|start| text.starts_with(start))
}

pub(super) fn mistyped_marker(range: TextRange, meant: &str, what: &str) -> Fault {
    warning(range, format!("This looks like {what}, but the player will see it as text."))
        .help(format!("For {what}, write '{meant}' and then a space."))
        .repair("Write the marker with its space", range, format!("{meant} "))
}

fn foreign_comment(range: TextRange) -> Fault {
    warning(
        range,
        "This looks like another language's comment, but the player will see it as text.",
    )
    .help("Start each line of a comment with '//'.")
    .repair("Start the comment with '//'", range, "//")
}

fn odd_indent(p: &Parser<'_>) -> Fault {
    let indent = &p.rest()[..p.rest().len() - p.rest().trim_start().len()];
    let range = p.ahead(indent.len());
    warning(
        range,
        "This line is indented with an unusual kind of space, so the player will see it as text.",
    )
    .help("Indent with ordinary spaces.")
    .repair("Indent with ordinary spaces", range, "  ".repeat(indent.chars().count()))
}

/// `len` bytes from `at` on, counted from where the parser stands.
fn ahead(p: &Parser<'_>, at: usize, len: usize) -> TextRange {
    p.ahead(len) + p.ahead(at).len()
}

/// What any line of text may show.
fn in_text(p: &Parser<'_>) -> Option<Fault> {
    let line = p.rest();
    memchr::memchr2(b'>', b'{', line.as_bytes())?;
    let arrow = line.rfind(" -> ").filter(|&at| !line[at + 4..].contains(char::is_whitespace));
    let Some(arrow) = arrow else { return variable(p, line) };
    let range = ahead(p, arrow + 1, line.len() - arrow - 1);
    Some(
        warning(range, "This looks like a jump after text, but the player will see it as text.")
            .help(format!("Put '{}' on a line of its own, below the text.", &line[arrow + 1..])),
    )
}

fn variable(p: &Parser<'_>, text: &str) -> Option<Fault> {
    let at = memchr::memchr_iter(b'{', text.as_bytes()).find(|&at| text[at..].starts_with("{@"))?;
    let len = text[at..].find('}').map_or(2, |close| close + 1);
    Some(
        warning(ahead(p, at, len), "This looks like a variable in text, which Urd lacks, so the player will see it as it stands.")
            .help("Write the line once for each case, each below a '?' condition."),
    )
}

/// The parser stands at `label`.
pub(super) fn in_label(p: &Parser<'_>, label: &str) -> Option<Fault> {
    memchr::memchr3(b'*', b'+', b'#', label.as_bytes())
        .or_else(|| memchr::memchr(b'{', label.as_bytes()))?;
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
    let Some(at) = label.find("  # ") else { return variable(p, label) };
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
