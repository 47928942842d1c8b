//! The lines of a test file.

use std::ops::Range;

use urd_engine::{Condition, CueId, Effect, Gate, Loader};
use urd_schema::Value;
use urd_syntax::{is_indent, is_marker_space, strip_comment};

use super::{
    TestFailure,
    logic::{self, TestEffect},
    tidy,
};

const FORMS: &str = "A line of a test starts with '*' to pick, '|' for text that has played, '?' for a condition, \
    '+' or '-' for an option that is or is not offered, '>' for an effect or a cue, or '=' for the answer to a question.";

pub(super) struct TestScript {
    pub(super) seed: Option<u64>,
    pub(super) lines: Vec<(Range<usize>, TestLine)>,
}

pub(super) enum TestLine {
    Pick(String),
    Played(String),
    Holds(Gate),
    Offered(String),
    NotOffered(String),
    Stage(Effect),
    /// The game's answer to the question that the story waits at, as it is typed.
    Answer(String),
    /// A cue that must have been given, with the first of its values.
    Cued(CueId, Vec<Value>),
}

/// A line that is neither blank nor a comment.
#[derive(Clone)]
pub(super) struct RawLine<'a> {
    indent: usize,
    pub(super) text: &'a str,
    pub(super) range: Range<usize>,
}

pub(super) fn lines(text: &str) -> impl Iterator<Item = RawLine<'_>> {
    let mut next = 0;
    text.split(['\n', '\r']).filter_map(move |line| {
        let start = next;
        next += line.len() + 1;
        let trimmed = line.trim_start_matches(|c: char| is_indent(c) || c.is_whitespace());
        let indent = line.len() - trimmed.len();
        let text = strip_comment(trimmed);
        (!text.is_empty()).then_some(RawLine {
            indent,
            text,
            range: start + indent..start + indent + text.len(),
        })
    })
}

pub(super) fn parse(loader: &mut Loader, text: &str) -> Result<TestScript, TestFailure> {
    let mut test = TestScript { seed: None, lines: Vec::new() };
    let mut lines = lines(text).peekable();
    while let Some(RawLine { indent, text, range }) = lines.next() {
        let fail =
            |message: String| TestFailure { range: range.clone(), message, notes: Vec::new() };
        if let Some(seed) =
            text.strip_prefix("seed").and_then(|after_key| after_key.trim_start().strip_prefix(':'))
        {
            if test.seed.is_some() || !test.lines.is_empty() {
                return Err(fail("The seed is given once, before all other lines.".to_owned()));
            }
            let seed = seed.trim();
            let parsed = seed.parse().or(seed.parse().map(i64::cast_unsigned));
            test.seed =
                Some(parsed.map_err(|_| {
                    fail(format!("The seed must be a whole number, but is '{seed}'."))
                })?);
            continue;
        }
        let (marker, rest) = text.split_at(text.ceil_char_boundary(1));
        let rest = rest.trim_start_matches(is_marker_space);
        let words = || tidy(&rest.replace("\\//", "//").replace("\\->", "->"));
        let line =
            match marker {
                "*" | "|" | "+" | "-" | "?" | ">" | "=" if rest.is_empty() => {
                    Err(format!("Something must follow '{marker}'."))
                }
                "*" => Ok(TestLine::Pick(words())),
                "|" => Ok(TestLine::Played(tidy(&rest.replace("\\//", "//")))),
                "=" => Ok(TestLine::Answer(rest.to_owned())),
                "+" => Ok(TestLine::Offered(words())),
                "-" => Ok(TestLine::NotOffered(words())),
                ">" => logic::effect(loader, rest).map(|effect| match effect {
                    TestEffect::Stage(effect) => TestLine::Stage(effect),
                    TestEffect::Cue(cue, values) => TestLine::Cued(cue, values),
                }),
                "?" if rest
                    .strip_prefix("any")
                    .is_some_and(|after_any| after_any.trim_start() == ":") =>
                {
                    let mut gates = Vec::new();
                    while let Some(inner) = lines.next_if(|next| next.indent > indent) {
                        let gate = logic::gate(loader, inner.text);
                        gates.push(gate.map_err(|message| TestFailure {
                            range: inner.range,
                            ..fail(message)
                        })?);
                    }
                    if gates.is_empty() {
                        Err("'? any:' has no conditions below it.".to_owned())
                    } else {
                        Ok(TestLine::Holds(Box::new([Condition::Any(gates.into())])))
                    }
                }
                "?" => logic::gate(loader, rest).map(TestLine::Holds),
                _ => Err(format!("This line fits no form. {FORMS}")),
            };
        test.lines.push((range.clone(), line.map_err(fail)?));
    }
    Ok(test)
}
