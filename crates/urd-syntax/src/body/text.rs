//! What a player reads: words, with spans and joins among them. Sources and translations both go through this.
//!
//! ```text
//! You have {gold is one: a coin | other: {gold} coins}. <>
//! ```
//!
//! Any text was once valid, so nothing here is an error. Braces that are no span are words, and get a
//! warning if they start like one.

mod fill;
mod shape;
mod spans;

use std::borrow::Cow;

use rowan::TextRange;

pub(crate) use self::fill::fill_shape;
pub use self::shape::MAX_SPAN_DEPTH;
use self::shape::{Head, NoShape, Scanner};
use crate::{
    Element, ErrorKind, Node, Parse,
    SyntaxKind::{self, *},
    error::Fault,
    lines::is_gap,
    parser::Parser,
};

const JOIN: &str = "<>";

/// Where in a text `<>` joins it to another. Anywhere else, it is words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joins {
    AtBothEnds,
    /// The line starts with a `\`.
    AtEnd,
    /// The text is a label, a `!` message, a manner or the value of a cue.
    Nowhere,
}

/// Parses a text that stands by itself, such as a translation. [`Words::of`](crate::ast::Words::of) gives its view.
pub fn parse_text(text: &str, joins: Joins) -> Parse {
    let mut p = Parser::of_fragment(text);
    template(&mut p, Text, text.len(), joins);
    p.finish()
}

/// Reads `len` bytes that the player will see. They are one token of this kind, unless they have more than words.
#[inline]
pub(crate) fn text(p: &mut Parser<'_>, kind: SyntaxKind, len: usize, joins: Joins) {
    let has_join = matches!(
        p.rest().as_bytes()[..len],
        [b'<', b'>', ..] | [b'\\', b'<', b'>', ..] | [.., b'<', b'>']
    );
    if has_join || p.line_has_brace() {
        return template(p, kind, len, joins);
    }
    p.bump(kind, len);
}

#[cold]
fn template(p: &mut Parser<'_>, kind: SyntaxKind, len: usize, joins: Joins) {
    let start = p.checkpoint();
    let mut reader = TextReader {
        kind,
        joins,
        scanner: Scanner::new(&p.rest()[..len]),
        depth: 0,
        has_words: false,
        is_plain: true,
        warnings: Vec::new(),
    };
    reader.words_and_spans(p, len);
    if reader.is_plain {
        p.rewind(start);
        p.bump(kind, len);
    } else {
        p.wrap(start, Template);
        // An empty token adds nothing but the space after it.
        p.bump(kind, 0);
    }
    if let Some(first) = reader.warnings.into_iter().next() {
        p.report(first);
    }
}

struct TextReader {
    /// The kind of token that words are.
    kind: SyntaxKind,
    joins: Joins,
    scanner: Scanner,
    /// How many spans are around the place that is being read.
    depth: usize,
    /// Something other than cues and spaces has been read, so the text's start is past.
    has_words: bool,
    /// Nothing but words has been read.
    is_plain: bool,
    warnings: Vec<Fault>,
}

impl TextReader {
    fn words_and_spans(&mut self, p: &mut Parser<'_>, len: usize) {
        let text = &p.rest()[..len];
        let start = p.offset();
        let mut searched = 0;
        while let Some(brace) = memchr::memchr(b'{', &text.as_bytes()[searched..]) {
            let brace = searched + brace;
            let done = p.offset() - start;
            let is_escaped = text[done..brace].ends_with('\\');
            let braces = &text[brace..];
            // These escapes need no token, since their `\` is always dropped.
            if !(is_escaped && (self.depth > 0 || braces.starts_with("{@"))) {
                let words_end = brace - usize::from(is_escaped);
                self.words(p, words_end - done, &text[words_end..]);
                if is_escaped { self.escaped_braces(p, braces) } else { self.braces(p, braces) }
            }
            searched = (p.offset() - start).max(brace + 1);
        }
        self.words(p, len - (p.offset() - start), "");
    }

    /// Reads `len` bytes that have no span. `after` is the rest of the text.
    fn words(&mut self, p: &mut Parser<'_>, len: usize, after: &str) {
        let end = p.offset() + len;
        let words = &p.rest()[..len];
        let unindented = words.trim_start_matches(is_gap);
        if self.depth == 0 && self.joins == Joins::AtBothEnds && !self.has_words {
            let indent = words.len() - unindented.len();
            if unindented.starts_with(JOIN) {
                self.join(p, indent, false);
            } else if unindented.starts_with("\\<>") {
                self.join(p, indent, true);
            }
        }
        self.has_words |= !unindented.is_empty();

        let words = &p.rest()[..end - p.offset()];
        if self.depth == 0
            && self.joins != Joins::Nowhere
            && let Some(before) = words.trim_end_matches(is_gap).strip_suffix(JOIN)
            && self.scanner.has_only_cues(after)
        {
            let is_escaped = before.ends_with('\\');
            self.join(p, before.len() - usize::from(is_escaped), is_escaped);
        }
        p.bump_alone(self.kind, end - p.offset());
    }

    /// Reads `words_len` bytes of words, and the `<>` after them.
    fn join(&mut self, p: &mut Parser<'_>, words_len: usize, is_escaped: bool) {
        p.bump_alone(self.kind, words_len);
        p.bump_alone(Escape, usize::from(is_escaped));
        p.bump_alone(if is_escaped { self.kind } else { Join }, JOIN.len());
        self.is_plain = false;
    }

    /// Reads the braces that the parser stands at, if they are a span. Otherwise it reads nothing.
    fn braces(&mut self, p: &mut Parser<'_>, text: &str) {
        if let Some(shape) = fill::fill_shape(text) {
            fill::fill(p, &shape);
            self.has_words = true;
            self.is_plain = false;
            return;
        }
        if self.scanner.has_given_up() {
            return;
        }
        let head = Head::of(text);
        let start = p.checkpoint();
        let (len, outcome) = match self.scanner.shape(text, self.depth) {
            Ok(shape) if head == Head::Other && !shape.parts.is_empty() => return,
            Ok(shape) => (shape.len, self.span(p, head, &shape)),
            Err(_) if head == Head::Other => return,
            Err(NoShape::Unclosed) => (1, Err(p.fault(1, "This span has no closing '}'."))),
            Err(NoShape::TooDeep) => {
                self.scanner.give_up();
                let message = format!("Spans are nested more than {MAX_SPAN_DEPTH} levels deep.");
                (1, Err(p.fault(1, message)))
            }
        };
        match outcome {
            Ok(()) => {
                self.has_words |= head != Head::Cue;
                self.is_plain = false;
            }
            Err(fault) => {
                p.rewind(start);
                if head != Head::Other {
                    self.warnings.push(kept_as_text(fault, p.ahead(len)));
                }
            }
        }
    }

    /// Reads the `\` that the parser stands at, if the braces after it would be a span. Whether they would be a
    /// value depends on its names, so that is read as well.
    fn escaped_braces(&mut self, p: &mut Parser<'_>, text: &str) {
        if self.scanner.has_given_up() {
            return;
        }
        self.has_words = true;
        let start = p.checkpoint();
        p.bump_alone(Escape, 1);
        if Head::of(text) != Head::Other {
            self.is_plain = false;
            return;
        }
        let before = p.offset();
        self.braces(p, text);
        if p.offset() == before { p.rewind(start) } else { p.wrap(start, EscapedValue) }
    }
}

/// Makes a warning of the error in a span, which has this range.
fn kept_as_text(mut fault: Fault, span: TextRange) -> Fault {
    let message = fault.message.replace("The line ", "Its head ");
    fault.message = format!("The player will see this span as it is typed. {message}");
    fault.kind = ErrorKind::KeptAsText;
    fault.range = span;
    fault.help("For braces that are meant as text, write '\\{'.").repair(
        "Keep it as text",
        TextRange::empty(span.start()),
        "\\",
    )
}

/// Whether `text` holds nothing but cues and spaces.
pub(crate) fn has_only_cues(text: &str) -> bool {
    Scanner::new(text).has_only_cues(text)
}

/// What [`masked`] hides.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mask {
    WholeSpans,
    /// The words in the parts of a span stay.
    AllButWords,
}

/// `text` with a `0` for each byte of its spans, so that a search for a mark or a habit finds none in them.
#[inline]
pub(crate) fn masked(text: &str, mask: Mask) -> Cow<'_, str> {
    let mut braces = memchr::memchr_iter(b'{', text.as_bytes());
    if braces.all(|at| text[at..].starts_with("{#") || fill_shape(&text[at..]).is_some()) {
        return text.into();
    }
    let parse = parse_text(text, Joins::Nowhere);
    let mut out = String::with_capacity(text.len());
    copy_masked(parse.root(), true, mask, &mut out);
    // A span that is wrong has its own warning.
    for warning in parse.errors.iter().filter(|_| mask == Mask::AllButWords) {
        let range = std::ops::Range::<usize>::from(warning.range);
        out.replace_range(range.clone(), &"0".repeat(range.len()));
    }
    out.into()
}

fn copy_masked(node: Node<'_>, shows_words: bool, mask: Mask, out: &mut String) {
    let mut follows_escape = false;
    for element in node.elements() {
        match element {
            // Two pairs of braces are the habit of another tool.
            Element::Node(inner)
                if matches!(inner.kind(), Fill | ValueSpan) && out.ends_with('{') =>
            {
                out.push_str(&inner.to_string());
            }
            Element::Node(inner) => {
                let has_words =
                    inner.kind() == Template || (inner.kind() == Part && mask == Mask::AllButWords);
                copy_masked(inner, has_words, mask, out);
            }
            Element::Token(token) => {
                let text = token.text_with_space();
                if !shows_words {
                    out.extend(std::iter::repeat_n('0', text.len()));
                } else if follows_escape && text.starts_with('{') {
                    out.extend(["0", &text[1..]]);
                } else {
                    out.push_str(text);
                }
                follows_escape = token.kind() == Escape;
            }
        }
    }
}
