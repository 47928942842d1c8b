//! A place in the text of an ink file, from which the comments have been taken out.

use std::collections::VecDeque;

use crate::{
    originals::{Fault, Original, Place},
    story::is_word_char,
};

pub(in crate::ink) type Parsed<T> = Result<T, Fault>;

pub(super) struct Scanner<'o> {
    original: &'o Original,
    file: usize,
    /// The file without its comments. It has all their line breaks, so each line keeps its number.
    text: String,
    line_starts: Vec<usize>,
    at: usize,
    /// Each line of each comment that has not been handed out yet, with its number.
    comments: VecDeque<(u32, String)>,
}

fn start_of_comment(text: &str) -> Option<usize> {
    let mut slashes = text.match_indices('/').map(|(at, _)| at);
    slashes.find(|&at| text[at + 1..].starts_with(['/', '*']))
}

impl<'o> Scanner<'o> {
    pub(super) fn new(original: &'o Original, file: usize) -> Self {
        let mut text = String::new();
        let mut comments = VecDeque::new();
        let mut rest = original.text.as_str();
        // ink looks for comments before anything else, so even one in a string counts.
        while let Some(start) = start_of_comment(rest) {
            text += &rest[..start];
            let first_line = original.line_at(original.text.len() - rest.len() + start);
            let end = if rest[start..].starts_with("//") { "\n" } else { "*/" };
            let inside = &rest[start + 2..];
            let len = inside.find(end).unwrap_or(inside.len());
            for (number, words) in (first_line..).zip(inside[..len].split('\n')) {
                if number > first_line {
                    text.push('\n');
                }
                if !words.trim_matches(['/', ' ', '\t']).is_empty() {
                    comments.push_back((number, words.trim().to_owned()));
                }
            }
            rest = inside[len..].strip_prefix("*/").unwrap_or(&inside[len..]);
        }
        text += rest;
        let line_starts = text.match_indices('\n').map(|(at, _)| at + 1).collect();
        Self { original, file, text, line_starts, at: 0, comments }
    }

    pub(super) fn place(&self) -> Place {
        let line = self.line_starts.partition_point(|&start| start <= self.at) as u32 + 1;
        Place {
            file: self.file,
            line: line.min(self.original.line_at(self.original.text.len() - 1)),
        }
    }

    /// The comments up to the end of the present line.
    pub(super) fn take_comments(&mut self) -> Vec<String> {
        let line = self.place().line;
        let count = self.comments.iter().take_while(|(own, _)| *own <= line).count();
        self.comments.drain(..count).map(|(_, words)| words).collect()
    }

    pub(super) fn position(&self) -> usize {
        self.at
    }

    pub(super) fn rewind(&mut self, position: usize) {
        self.at = position;
    }

    pub(super) fn since(&self, position: usize) -> &str {
        &self.text[position..self.at]
    }

    pub(super) fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.rest().is_empty()
    }

    pub(super) fn starts_with(&self, text: &str) -> bool {
        self.rest().starts_with(text)
    }

    /// Whether a `-` comes next that is no part of an arrow.
    pub(super) fn is_at_dash(&self) -> bool {
        self.starts_with("-") && !self.starts_with("->")
    }

    pub(super) fn next_char(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.at += character.len_utf8();
        Some(character)
    }

    pub(super) fn take_while(&mut self, test: impl Fn(char) -> bool) -> &str {
        let start = self.at;
        self.at += self.rest().find(|character| !test(character)).unwrap_or(self.rest().len());
        &self.text[start..self.at]
    }

    pub(super) fn skip_spaces(&mut self) {
        self.take_while(|character| matches!(character, ' ' | '\t'));
    }

    /// Skips spaces and line ends, and says whether there was a line end among them.
    pub(super) fn skip_lines(&mut self) -> bool {
        self.take_while(|character| matches!(character, ' ' | '\t' | '\n')).contains('\n')
    }

    pub(super) fn rest_of_line(&mut self) -> &str {
        self.take_while(|character| character != '\n')
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_there = self.starts_with(text);
        if is_there {
            self.at += text.len();
        }
        is_there
    }

    /// Takes `text` with the spaces before it, or else nothing.
    pub(super) fn eat_spaced(&mut self, text: &str) -> bool {
        let start = self.at;
        self.skip_spaces();
        let is_there = self.eat(text);
        if !is_there {
            self.at = start;
        }
        is_there
    }

    /// Takes this word, unless it is only the start of a longer one.
    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        let start = self.at;
        let is_there = self.eat_spaced(word) && !self.rest().starts_with(is_word_char);
        if !is_there {
            self.at = start;
        }
        is_there
    }

    /// A name may start with digits, but has more than those.
    pub(super) fn name(&mut self) -> Option<String> {
        let start = self.at;
        self.skip_spaces();
        let word = self
            .take_while(|character| {
                is_word_char(character) || matches!(character, '\u{300}'..='\u{36f}')
            })
            .to_owned();
        if word.bytes().all(|byte| byte.is_ascii_digit()) {
            self.at = start;
            return None;
        }
        Some(word)
    }

    pub(super) fn expect_name(&mut self, what: &str) -> Parsed<String> {
        self.name().ok_or_else(|| self.unexpected(what))
    }

    pub(super) fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat_spaced(text) { Ok(()) } else { Err(self.unexpected(&format!("'{text}'"))) }
    }

    pub(super) fn expect_line_end(&mut self) -> Parsed<()> {
        self.skip_spaces();
        if self.is_at_end() || self.eat("\n") {
            Ok(())
        } else {
            Err(self.unexpected("the end of the line"))
        }
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Fault {
        const MAX_QUOTED: usize = 20;
        let line = self.rest().lines().next().unwrap_or_default();
        let found: String = line.trim_start().chars().take(MAX_QUOTED).collect();
        if found.is_empty() {
            return self.fault(format!("ink expects {wanted} here, but the line ends."));
        }
        self.fault(format!("ink expects {wanted} here, and not '{found}'."))
    }

    pub(super) fn fault(&self, message: impl Into<String>) -> Fault {
        Fault { place: self.place(), message: message.into() }
    }
}
