//! Reads one span, whose shape is known.

use std::ops::Range;

use super::{
    TextReader,
    shape::{Head, Shape},
};
use crate::{
    SyntaxKind::*,
    body::{
        formula::{condition_formula, formula},
        logic::cue,
    },
    error::Parsed,
    lines::is_gap,
    parser::Parser,
    value::{self, outside_quotes},
};

const SELECT_HELP: &str = "Each part starts with the value that it is for, as in '{gold is 0: nothing | one: a coin | other: coins}'.";

impl TextReader {
    /// Reads the span that the parser stands at. Nothing in its parts can make this fail.
    pub(super) fn span(&mut self, p: &mut Parser<'_>, head: Head, shape: &Shape) -> Parsed {
        let kind = match head {
            Head::If => IfSpan,
            Head::Select(_) => SelectSpan,
            Head::Variants(_) => VariantSpan,
            Head::Cue => CueSpan,
            Head::Other => ValueSpan,
        };
        let text = &p.rest()[..shape.len];
        p.node(kind, |p| {
            p.bump_alone(Punctuation, 1);
            let head_len = shape.head_end - 1;
            match head {
                Head::Other => p.between_spaces(shape.len - 2, formula)?,
                Head::Cue => p.between_spaces(head_len, |p| {
                    p.bump(Marker, 1);
                    p.skip_gap_ahead();
                    cue(p)
                })?,
                Head::If => {
                    check_two_parts(p, shape)?;
                    p.between_spaces(head_len, |p| {
                        p.bump(Marker, 1);
                        condition_formula(p)
                    })?;
                    self.parts(p, &shape.parts);
                }
                Head::Variants(_) => {
                    p.between_spaces(head_len, |p| {
                        p.bump_rest(Keyword);
                        Ok(())
                    })?;
                    self.parts(p, &shape.parts);
                }
                Head::Select(word_is) => self.select(p, text, word_is, shape)?,
            }
            p.bump_alone(Punctuation, 1);
            Ok(())
        })
    }

    /// Reads each part with the `:` or `|` before it.
    fn parts(&mut self, p: &mut Parser<'_>, parts: &[Range<usize>]) {
        for part in parts {
            p.bump_alone(Punctuation, 1);
            self.part(p, part.len());
        }
    }

    /// Reads `len` bytes as a part. The spaces at its ends are no part of it, unless one is written `\ `.
    fn part(&mut self, p: &mut Parser<'_>, len: usize) {
        let text = &p.rest()[..len];
        let unindented = text.trim_start_matches(' ');
        let trimmed = unindented.trim_end_matches(' ');
        let keeps_space = trimmed.ends_with('\\') && trimmed.len() < unindented.len();
        let own_len = trimmed.len() + usize::from(keeps_space);
        p.bump_alone(Space, text.len() - unindented.len());
        p.open(Part);
        self.depth += 1;
        self.words_and_spans(p, own_len);
        self.depth -= 1;
        p.close();
        p.bump_alone(Space, unindented.len() - own_len);
    }

    /// Reads all between the braces of `{value is key: text | key: text}`. `text` is the whole span.
    fn select(&mut self, p: &mut Parser<'_>, text: &str, word_is: usize, shape: &Shape) -> Parsed {
        let Some((first, later)) = shape.parts.split_first() else {
            return Err(p.fault(1, "This span has no ':'.").help(SELECT_HELP));
        };
        // Each case as the lengths of its key and of its text.
        let mut cases = vec![(shape.head_end.saturating_sub(word_is + "is".len()), first.len())];
        for part in later {
            let colon = outside_quotes(&text[part.clone()]).find(|&(_, c)| matches!(c, ':' | '{'));
            let Some((key_len, ':')) = colon else {
                return Err(p
                    .fault(1, "A part of this span does not say which value it is for.")
                    .help(SELECT_HELP));
            };
            cases.push((key_len, part.len() - key_len - 1));
        }

        p.between_spaces(word_is - 1, formula)?;
        p.bump_alone(Keyword, "is".len());
        for (index, (key_len, text_len)) in cases.into_iter().enumerate() {
            if index > 0 {
                p.bump_alone(Punctuation, 1);
            }
            p.node(Case, |p| {
                if p.rest()[..key_len].trim_matches(is_gap).is_empty() {
                    return Err(p
                        .fault(1, "No value stands before a ':' of this span.")
                        .help(SELECT_HELP));
                }
                p.between_spaces(key_len, |p| value::value(p, &[], 0))?;
                p.bump_alone(Punctuation, 1);
                self.part(p, text_len);
                Ok(())
            })?;
        }
        Ok(())
    }
}

fn check_two_parts(p: &Parser<'_>, shape: &Shape) -> Parsed {
    const HELP: &str = "Write '{? met: Hello again | Hello}'. The second text may be left out.";
    match shape.parts.len() {
        0 => Err(p.fault(1, "No ':' and no text follow the condition.").help(HELP)),
        1 | 2 => Ok(()),
        _ => Err(p
            .fault(1, "A condition picks one of two texts, but there are more.")
            .help(HELP)
            .help("For a '|' that the player should see, write '\\|'.")),
    }
}
