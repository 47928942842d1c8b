//! The body: which kind each line is, and which line it is a child of.

mod formula;
mod habits;
mod logic;
mod lookahead;
mod rule;
mod story;
mod text;

use rowan::TextRange;
use urd_schema::VariantKind;

pub(crate) use self::lookahead::operand_len;
pub use self::{
    formula::{MAX_BRACKETS, cannot_be_text, parse_formula},
    habits::{CONDITION_HELP, ESCAPE_FIX, escape_help, is_code_name},
    logic::EFFECT_FORMS,
    text::{Joins, MAX_SPAN_DEPTH, parse_text},
};
use crate::{
    ErrorKind, MAX_NESTING, MAX_VARIANT_NESTING, Parse, SyntaxError,
    SyntaxKind::{self, *},
    error::Parsed,
    lines::{Dialect, ends_word, is_gap, is_indent, starts_with_word},
    names::word,
    parser::Parser,
};

/// A line that may still get children.
struct Parent {
    kind: SyntaxKind,
    indent: usize,
    range: TextRange,
    has_children: bool,
    branch: OpenBranch,
}

impl Parent {
    /// Whether a line with this indentation and text is no child of it.
    fn ends_before(&self, indent: usize, line: &str) -> bool {
        match self.kind {
            Gather => indent < self.indent || classify(line).opens_block(),
            _ => indent <= self.indent,
        }
    }
}

/// The branch that the children of a line are in so far, by the indentation of its outermost `?`. It serves
/// only to refuse a gather inside a branch.
#[derive(Clone, Copy, Default)]
struct OpenBranch(Option<usize>);

impl OpenBranch {
    /// Notes the next child, and returns whether that stands inside the branch.
    #[inline]
    fn take_in(&mut self, kind: SyntaxKind, indent: usize) -> bool {
        let is_inside = self.0.is_some_and(|branch| indent > branch);
        if !is_inside {
            self.0 = matches!(kind, Condition | Else | Once).then_some(indent);
        }
        is_inside
    }
}

pub(crate) fn parse(text: &str) -> Parse {
    let mut p = Parser::new(text, Dialect::Body);
    let mut parents: Vec<Parent> = Vec::new();
    let mut in_block = false;
    let mut habits = habits::Habits::default();
    let mut outermost = OpenBranch::default();
    while let Some(indent) = p.next_line() {
        let text = p.rest();
        while let Some(parent) = parents.pop_if(|parent| parent.ends_before(indent, text)) {
            close(&mut p, &parent);
        }
        let parent = parents.last_mut().map(|parent| {
            parent.has_children = true;
            parent.kind
        });
        let kind = classify_child(parent, text);
        habits.inspect(&mut p, kind, indent, parent == Some(Variants));
        match kind {
            Prose if !is_escaped(text) => p.keep_direction_marks(),
            _ => p.drop_direction_marks(kind),
        }
        let branch = parents.last_mut().map_or(&mut outermost, |parent| &mut parent.branch);
        if branch.take_in(kind, indent) && kind == Gather {
            p.report(gather_in_branch(&p));
        }
        let is_inner_gather = kind == Gather && parent.is_some();
        if (kind.opens_block() && !is_inner_gather) || !in_block {
            if kind.opens_block() {
                outermost = OpenBranch::default();
            }
            for parent in parents.drain(..) {
                close(&mut p, &parent);
            }
            if std::mem::replace(&mut in_block, true) {
                p.close();
            }
            p.flush_skipped();
            p.open(Block);
        }
        let range = p.ahead(p.rest().len());
        let is_too_deep = kind == Variants && count_variants(&parents) >= MAX_VARIANT_NESTING;
        p.open_line(
            kind,
            |p| if is_too_deep { Err(deep_variants(p)) } else { line(p, parent, kind) },
        );
        match kind {
            _ if is_too_deep => p.close(),
            Choice | Gather if parents.len() >= MAX_NESTING => p.close(),
            Gather if !is_inner_gather => p.close(),
            Choice | Gather | Exit | Rule | AnyOf | Variants => parents.push(Parent {
                kind,
                indent,
                range,
                has_children: false,
                branch: OpenBranch::default(),
            }),
            _ => p.close(),
        }
    }
    for parent in parents.iter().rev() {
        close(&mut p, parent);
    }
    if in_block {
        p.close();
    }
    habits.finish(&mut p);
    p.finish()
}

/// Closes the node of a line that gets no more children. Some kinds of line must have had one.
fn close(p: &mut Parser<'_>, parent: &Parent) {
    let lack = match parent.kind {
        _ if parent.has_children => None,
        AnyOf => Some((
            "'? any:' has no conditions below it.",
            "Indent the conditions below it, each on its own line and without '?'.",
        )),
        Variants => {
            Some(("This line has no variants below it.", "Indent the lines to pick from below it."))
        }
        _ => None,
    };
    if let Some((message, help)) = lack {
        p.report(SyntaxError::new(ErrorKind::BodyLine, parent.range, message).help(help));
    }
    p.close();
}

fn count_variants(parents: &[Parent]) -> usize {
    parents.iter().filter(|parent| parent.kind == Variants).count()
}

fn deep_variants(p: &Parser<'_>) -> Box<SyntaxError> {
    p.fault_rest(format!("Variants are nested more than {MAX_VARIANT_NESTING} levels deep."))
        .help("Move the inner ones to a section of their own, and call it.")
}

fn gather_in_branch(p: &Parser<'_>) -> Box<SyntaxError> {
    p.fault_rest("A gather cannot stand inside a branch.")
        .help("Line it up with the '?', or move the branch's choices to a section of their own.")
}

/// The kind of a line, given the kind of the line that it is a child of.
fn classify_child(parent: Option<SyntaxKind>, line: &str) -> SyntaxKind {
    match parent {
        Some(AnyOf) => Condition,
        Some(Variants) => match classify(line) {
            kind @ (Prose | Speech | Direction | Effect | Jump | Call | Return) => kind,
            kind @ (Condition | AnyOf | Else | Variants | Once) => kind,
            _ => Stray,
        },
        Some(Rule) => rule::classify(line),
        Some(Exit) => match classify(line) {
            kind @ (Condition | AnyOf | Blocked | Effect) => kind,
            Else => Condition,
            _ => Stray,
        },
        _ => classify(line),
    }
}

/// The kind that `line` starts like, whether or not the rest fits.
pub(crate) fn classify(line: &str) -> SyntaxKind {
    let marked = |marker| starts_with_word(line, marker);
    match line.as_bytes().first() {
        Some(b'#') => match line.bytes().take_while(|&byte| byte == b'#').count() {
            1 => Location,
            2 => Sequence,
            3 => Phase,
            _ => Stray,
        },
        Some(b'=') if marked("==") => Section,
        Some(b'=') if marked("==>") && story::is_gather_name(after_marker(&line[3..])) => Gather,
        Some(b'@') => {
            if story::is_speech(&line[1 + word(&line[1..]).len()..]) {
                Speech
            } else {
                Direction
            }
        }
        Some(b'[') if line[1..].trim_start_matches(is_indent).starts_with('@') => Contents,
        Some(b'-') if marked("->") => {
            if line.contains(':') && !story::is_exit_jump(after_marker(&line[2..])) {
                Exit
            } else if story::called_name(after_marker(&line[2..])).is_some() {
                Call
            } else {
                Jump
            }
        }
        Some(b'-') if line.trim_end_matches(is_indent) == "->->" => Return,
        Some(b'*' | b'+') if marked(&line[..1]) => Choice,
        Some(b'?') => classify_test(after_marker(&line[1..])),
        Some(b'>') if marked(">") => Effect,
        Some(b'!') if marked("!") => Blocked,
        Some(b'r') if marked("rule") && rule::header_name(after_marker(&line[4..])).is_some() => {
            Rule
        }
        _ => Prose,
    }
}

fn after_marker(text: &str) -> &str {
    text.trim_start_matches(is_gap)
}

/// The kind of a line that starts with `?`, by the text after that.
fn classify_test(text: &str) -> SyntaxKind {
    if !text.starts_with(|c: char| c.is_ascii_lowercase()) {
        return Condition;
    }
    match variant_kind(text) {
        Some(VariantKind::Once) => Once,
        Some(_) => Variants,
        None if is_word_alone(text, "any") => AnyOf,
        None if is_word_alone(text, "else") => Else,
        None => Condition,
    }
}

/// The kind of variants that the text after a `?` names. Without the colon, a single word would be a variable.
#[inline]
fn variant_kind(text: &str) -> Option<VariantKind> {
    if !text.starts_with(['o', 'i', 'c', 's']) || text.starts_with("if ") {
        return None;
    }
    let unmarked = text.trim_end_matches(is_gap);
    let words = unmarked
        .strip_suffix(':')
        .unwrap_or(unmarked)
        .split(is_gap)
        .filter(|word| !word.is_empty());
    let kind =
        VariantKind::ALL.into_iter().find(|kind| words.clone().eq(kind.name().split(' ')))?;
    (unmarked.ends_with(':') || kind.name().contains(' ')).then_some(kind)
}

/// Whether the text is just this word, with or without a colon.
#[inline]
fn is_word_alone(text: &str, word: &str) -> bool {
    let Some(after) = text.strip_prefix(word) else { return false };
    matches!(after.trim_matches(is_gap), ":" | "")
}

/// Whether a `\` makes the line prose.
fn is_escaped(line: &str) -> bool {
    line.strip_prefix('\\').is_some_and(can_be_escaped)
}

fn can_be_escaped(line: &str) -> bool {
    line.starts_with(['*', '+', '>', '?', '!', '#', '=', '-', '[', '@', '/', '<'])
}

fn line(p: &mut Parser<'_>, parent: Option<SyntaxKind>, kind: SyntaxKind) -> Parsed {
    let result = construct(p, parent, kind).and_then(|()| p.expect_end());
    match parent {
        None | Some(Choice | Gather) => result.map_err(|error| habits::offer_escape(p, error)),
        _ => result,
    }
}

fn construct(p: &mut Parser<'_>, parent: Option<SyntaxKind>, kind: SyntaxKind) -> Parsed {
    match kind {
        Location | Sequence | Phase => story::heading(p, kind),
        Section => story::section(p),
        Gather => story::gather(p),
        Speech => story::speech(p),
        Direction => story::direction(p),
        Blocked => story::blocked(p),
        Contents => story::entity_list(p),
        Exit => story::exit(p),
        Jump => story::jump(p),
        Choice => story::choice(p),
        AnyOf => logic::any_of(p),
        Call => story::call(p),
        Return => {
            p.bump_rest(Arrow);
            Ok(())
        }
        Variants | Once if let Some(kind) = variant_kind(after_marker(&p.rest()[1..])) => {
            logic::variants(p, kind)
        }
        Else => logic::else_line(p),
        Condition => logic::condition_line(p, parent),
        Effect => logic::effect(p),
        Rule => rule::header(p),
        Actor => rule::actor(p),
        Select => rule::select(p),
        Prose => story::prose(p),
        _ => Err(stray(p, parent)),
    }
}

fn stray(p: &Parser<'_>, parent: Option<SyntaxKind>) -> Box<SyntaxError> {
    let (message, help) = match parent {
        Some(Rule) => (
            "This line has no place in a rule.",
            "A rule holds 'actor:', 'selects', 'where' and '>' lines. Indent other lines less.",
        ),
        Some(Variants) if classify(p.rest()) == Choice => (
            "A variant holds no choice.",
            "Put the choices into a section of their own, and jump to it or call it from here.",
        ),
        Some(Variants) => (
            "This line has no place among variants.",
            "A variant holds text, effects, jumps, calls and branches. Indent other lines less.",
        ),
        Some(Exit) => (
            "This line has no place under an exit.",
            "An exit holds '?' conditions, one '!' message and '>' effects. Indent other lines less.",
        ),
        _ => (
            "A heading has at most three '#'.",
            "'#' opens a location, '##' a sequence and '###' a phase.",
        ),
    };
    p.fault_rest(message).help(help)
}

/// Reads a marker of `len` bytes, which a space must follow.
fn marker(p: &mut Parser<'_>, len: usize) -> Parsed {
    let (marker, rest) = p.rest().split_at(len);
    let missing = (!ends_word(rest)).then(|| {
        let error = p.fault(len, format!("A space must follow '{marker}'."));
        error.repair("Add the space", p.ahead(len), format!("{marker} "))
    });
    p.bump(Marker, len);
    missing.map_or(Ok(()), Err)
}
