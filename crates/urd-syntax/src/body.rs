//! The body: which kind each line is, and which line it is a child of.

mod formula;
mod habits;
mod logic;
mod lookahead;
mod rule;
mod story;

use rowan::TextRange;

pub(crate) use self::lookahead::clause_len;
pub use self::{
    habits::{ESCAPE_FIX, escape_help},
    logic::{EFFECT_FORMS, RANDOM_TEST, ROLL_FIRST},
};
use crate::{
    ErrorKind, MAX_NESTING, Parse, SyntaxError,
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
            self.0 = matches!(kind, Condition | Else).then_some(indent);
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
        habits.inspect(&mut p, kind, indent);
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
        p.open_line(kind, |p| line(p, parent, kind));
        match kind {
            Choice | Gather if parents.len() >= MAX_NESTING => p.close(),
            Gather if !is_inner_gather => p.close(),
            Choice | Gather | Exit | Rule | AnyOf | OneOf => parents.push(Parent {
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
        OneOf => {
            Some(("'? one of:' has no lines below it.", "Indent the lines to draw from below it."))
        }
        _ => None,
    };
    if let Some((message, help)) = lack {
        p.report(SyntaxError::new(ErrorKind::BodyLine, parent.range, message).help(help));
    }
    p.close();
}

fn gather_in_branch(p: &Parser<'_>) -> Box<SyntaxError> {
    p.fault_rest("A gather cannot stand inside a branch.")
        .help("Line it up with the '?', or move the branch's choices to a section of their own.")
}

/// The kind of a line, given the kind of the line that it is a child of.
fn classify_child(parent: Option<SyntaxKind>, line: &str) -> SyntaxKind {
    match parent {
        Some(AnyOf) => Condition,
        Some(OneOf) => match classify(line) {
            kind @ (Prose | Speech | Direction | Effect | Jump) => kind,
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
            } else {
                Jump
            }
        }
        Some(b'*' | b'+') if marked(&line[..1]) => Choice,
        Some(b'?') => match after_marker(&line[1..]) {
            rest if is_word_alone(rest, "any") => AnyOf,
            rest if is_word_alone(rest, "else") => Else,
            rest if rest
                .strip_prefix("one")
                .is_some_and(|rest| ends_word(rest) && is_word_alone(after_marker(rest), "of")) =>
            {
                OneOf
            }
            _ => Condition,
        },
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

/// Whether the text is just this word, with or without a colon.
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
        OneOf => logic::one_of(p),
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
        Some(OneOf) => (
            "This line has no place under '? one of:'.",
            "Each of its lines is a text, an effect or a jump. For several lines, jump to a section that holds them.",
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
