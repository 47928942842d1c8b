//! Lines that compile as they stand, but show a habit from another language or tool.
//!
//! Each gets one warning. None of these may fire on ordinary prose.

mod code;
mod dashes;
mod headings;
mod inside;
mod statements;
mod variables;

use rowan::TextRange;

pub(super) use self::inside::in_label;
pub use self::{code::is_code_name, variables::CONDITION_HELP};
use self::{dashes::Dashes, inside::in_text};

use super::{can_be_escaped, classify, is_escaped};
use crate::{
    ErrorKind, SyntaxError,
    SyntaxKind::{self, *},
    error::Fault,
    lines::{ends_word, is_marker_space, starts_with_word, trim_start},
    names::starts_with_access,
    parser::Parser,
};

pub const ESCAPE_FIX: &str = "Make the line prose";

/// The help for a message about a line that starts with `marker`.
pub fn escape_help(marker: &str) -> String {
    format!("If the line is meant as prose, start it with '\\{marker}'.")
}

const FULL_WIDTH_MARKERS: [(char, char); 5] =
    [('＊', '*'), ('＋', '+'), ('＞', '>'), ('？', '?'), ('＃', '#')];

/// What the lines before showed.
#[derive(Default)]
pub(super) struct Habits {
    dashes: Dashes,
    /// The last line is text or a label that stops in the middle of a sentence.
    unfinished: Option<SyntaxKind>,
    /// The indentation of the `? once:` whose block the last line is in.
    once: Option<usize>,
}

impl Habits {
    /// Looks at the current line before it is read. `is_variant` says that it stands below a line such as
    /// `? one of:`.
    #[inline]
    pub(super) fn inspect(
        &mut self,
        p: &mut Parser<'_>,
        kind: SyntaxKind,
        indent: usize,
        is_variant: bool,
    ) {
        let unfinished = self.unfinished.take();
        self.once = self.once.filter(|&once| indent > once).or((kind == Once).then_some(indent));
        let is_text = matches!(kind, Prose | Speech | Direction | Blocked);
        if matches!(kind, Location | Sequence | Phase)
            && let Some(warning) = headings::as_comment(p)
        {
            p.report(warning);
        }
        if !is_text && kind != Choice {
            return self.dashes.inspect(p, kind, indent, false);
        }
        let line = p.rest();
        // A variant or a joined line is often only a part of a sentence.
        let is_fragment = || is_variant || self.once.is_some() || (is_text && line.contains("<>"));
        let unfinished = unfinished.filter(|_| p.follows_directly() && !is_fragment());
        let warning = match kind {
            _ if !is_text || is_escaped(line) => None,
            Prose => prose_start(p).or_else(|| in_text(p, line)).or_else(|| wrapped(p, unfinished)),
            _ => in_text(p, line),
        };
        let is_dash = kind == Prose && warning.is_none() && starts_with_word(line, "-");
        self.dashes.inspect(p, kind, indent, is_dash);
        if let Some(warning) = warning {
            p.report(warning);
        }
        if line.ends_with(|c: char| c.is_alphabetic() || c == ',') && !is_fragment() {
            self.unfinished = (is_text || may_be_wrapped(line)).then_some(kind);
        }
    }

    pub(super) fn finish(mut self, p: &mut Parser<'_>) {
        self.dashes.finish(p);
    }
}

/// Labels end without a full stop, so only one that is long enough to fill a line may have been cut.
fn may_be_wrapped(choice: &str) -> bool {
    const MIN_LEN: usize = 30;
    (choice.len() >= MIN_LEN || choice.ends_with(',')) && !choice.contains("->")
}

fn warning(range: TextRange, message: impl Into<String>) -> Fault {
    SyntaxError::new(ErrorKind::Lookalike, range, message)
}

/// `len` bytes from `at` on, counted from where the parser stands.
fn ahead(p: &Parser<'_>, at: usize, len: usize) -> TextRange {
    p.ahead(len) + p.ahead(at).len()
}

/// Adds the way to make the current line prose, unless it is plainly meant as something else.
pub(super) fn offer_escape(p: &Parser<'_>, error: Fault) -> Fault {
    let (line, range) = p.whole_line();
    let is_logic = line.starts_with(['?', '>', '*', '+'])
        && ["@", ".exhausted", "player.", "target."].iter().any(|sign| line.contains(sign));
    if is_logic || !can_be_escaped(line) {
        return error;
    }
    error.help(escape_help(&line[..1])).repair(ESCAPE_FIX, TextRange::empty(range.start()), "\\")
}

/// Warns of a line that seems to be the rest of the one above. `unfinished` is the kind of that line, if it
/// stops in the middle of a sentence.
fn wrapped(p: &Parser<'_>, unfinished: Option<SyntaxKind>) -> Option<Fault> {
    let above = unfinished.filter(|_| p.rest().starts_with(char::is_lowercase))?;
    let (message, help) = match above {
        Choice => (
            "This looks like the rest of a wrapped label, but it will play as a line of text.",
            "Keep a label on one line. If this is the reply, put a blank line above it.",
        ),
        _ => (
            "This looks like the rest of a wrapped paragraph, but it will play as a line of its own.",
            "Keep a paragraph on one line and let the editor wrap it, or join the two lines with '<>'. If the break is meant, put a blank line above this one.",
        ),
    };
    Some(warning(p.ahead(p.word().len()), message).help(help))
}

/// Warns if a line of prose starts as another kind of line would, in Urd or in another language.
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
    if let Some(warning) = unmarked_branch(p).or_else(|| statements::starting_with_word(p)) {
        return Some(warning);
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
        '~' | '$' if code::is_statement(trim_start(rest.trim_start_matches('>'))) => {
            return Some(foreign_statement(p.ahead(1)));
        }
        '~' | ':' | '=' if let Some(warning) = statements::title(p) => return Some(warning),
        '=' if rest.strip_prefix('>').is_some_and(is_jump_target) => return Some(foreign_jump(p)),
        '-' if rest.starts_with(">->") => return Some(offer_escape(p, wordy_return(p))),
        '-' if rest.starts_with('>') => (2, "->", "a jump or an exit"),
        // Word processors make these of '->'.
        '–' | '—' if rest.starts_with('>') => (first.len_utf8() + 1, "->", "a jump or an exit"),
        '→' => (line.len() - trim_start(rest).len(), "->", "a jump or an exit"),
        '=' if rest.strip_prefix("=>").is_some_and(ends_word) => {
            return Some(offer_escape(p, wordy_gather(p)));
        }
        '=' if rest.starts_with("=>") => (3, "==>", "a gather"),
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

/// Warns of `if @ada.wet == true`, as other languages have it.
fn unmarked_branch(p: &Parser<'_>) -> Option<Fault> {
    let test = p.rest().strip_prefix("else ").unwrap_or(p.rest()).strip_prefix("if ")?;
    let compares = ["==", "!=", " > ", " < ", ">=", "<="].iter().any(|op| test.contains(op));
    (starts_with_access(test) && compares).then(|| {
        warning(
            p.ahead(p.rest().len() - test.len() - 1),
            "This looks like a branch, but the player will see it as text.",
        )
        .help("Start it with '? ', and indent its lines below it.")
        .repair("Make it a branch", p.ahead(0), "? ")
    })
}

fn wordy_return(p: &Parser<'_>) -> Fault {
    warning(p.ahead(4), "This looks like the end of a call, but the player will see it as text.")
        .help("'->->' stands alone on its line, and goes back to the line after the call.")
}

fn wordy_gather(p: &Parser<'_>) -> Fault {
    let marker = p.ahead(p.rest().len() - trim_start(&p.rest()[3..]).len());
    warning(p.ahead(3), "This looks like a gather, but the player will see it as text.")
        .help("After '==>' stands one word or nothing. Its text goes on the next line.")
        .repair("Put the text on the next line", marker, format!("==>\n{}", p.indentation()))
}

/// The warning for the tag that has `len` bytes from `at` on.
fn foreign_tag(p: &Parser<'_>, at: usize, len: usize, ends_text: bool) -> Fault {
    let fault = warning(ahead(p, at, len), "This looks like another language's tag, but the player will see it as text.")
        .help("For how a line is said, write a manner: '@ada (angry): …'. To tell the game something, write a cue in the line: '{> sound bell}'. For a note, start it with '//'.");
    // A comment starts only after a space, and takes the rest of the line.
    let (line, range) = p.whole_line();
    let before = &line[..usize::from(ahead(p, at, 0).start() - range.start())];
    if ends_text && before.ends_with(' ') && at > 0 {
        return fault.repair("Make it a comment", ahead(p, at, 0), "// ");
    }
    fault
}

fn foreign_statement(range: TextRange) -> Fault {
    warning(
        range,
        "This looks like another language's command, but the player will see it as text.",
    )
    .help("Declare a variable under 'variables:' in the frontmatter. An effect then looks like '> gold = 4', and a condition like '? gold > 3'. To tell the game something, declare a cue under 'cues:' and write '> sound bell'.")
}

fn is_jump_target(text: &str) -> bool {
    let name = trim_start(text.strip_prefix('<').unwrap_or(text));
    !name.is_empty()
        && name.trim_end_matches('!').chars().all(|c| c.is_alphanumeric() || "_-/".contains(c))
}

/// The jump that Urd has for another language's `=> name`.
fn as_jump(foreign: &str) -> String {
    let name = trim_start(foreign.trim_start_matches(['=', '>', '<'])).trim_end_matches('!');
    match name {
        "END" | "DONE" => "-> end".to_owned(),
        // Dialogue Manager comes back from this kind of jump.
        _ if foreign.starts_with("=><") => format!("-> {name} ->"),
        _ => format!("-> {name}"),
    }
}

fn foreign_jump(p: &Parser<'_>) -> Fault {
    let jump = as_jump(p.rest());
    let fault = warning(
        p.ahead(2),
        "This looks like another language's jump, but the player will see it as text.",
    )
    .help(format!("Write '{jump}'."))
    .repair("Write it as a jump", p.ahead(p.rest().len()), jump);
    offer_escape(p, fault)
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
