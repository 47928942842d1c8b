//! Choices that a Markdown formatter has turned into a list with `-`.
//!
//! Dialogue and real lists start with a dash too, so this goes by what stands around the lines.

use rowan::TextRange;

use super::{ESCAPE_FIX, warning};
use crate::{SyntaxKind, error::Fault, parser::Parser};

#[derive(Default)]
pub(super) struct Dashes {
    /// The marker of each `- text` line of the present list.
    markers: Vec<TextRange>,
    indent: usize,
    /// One of the lines ends without a full stop, as a label does.
    has_label: bool,
    before: Neighbour,
}

/// The line before the list.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Neighbour {
    /// It is a choice with this indentation.
    Choice(usize),
    /// It ends in a colon.
    Introduction,
    #[default]
    Other,
}

impl Dashes {
    /// Takes each line in turn. `is_dash` says whether it is `- text`.
    #[inline]
    pub(super) fn inspect(
        &mut self,
        p: &mut Parser<'_>,
        kind: SyntaxKind,
        indent: usize,
        is_dash: bool,
    ) {
        let goes_on = is_dash && indent == self.indent;
        if !goes_on && !self.markers.is_empty() {
            self.end_list(p, kind, indent);
        }
        if is_dash {
            self.markers.push(p.ahead(1));
            self.indent = indent;
            self.has_label |= p.rest().ends_with(char::is_alphanumeric);
        } else if kind == SyntaxKind::Choice {
            self.before = Neighbour::Choice(indent);
        } else {
            self.before = if kind.has_text() && p.rest().ends_with(':') {
                Neighbour::Introduction
            } else {
                Neighbour::Other
            };
        }
    }

    pub(super) fn finish(&mut self, p: &mut Parser<'_>) {
        self.end_list(p, SyntaxKind::Section, 0);
    }

    /// Warns of the list if it looks like a menu. `next` is the kind of the line after it.
    fn end_list(&mut self, p: &mut Parser<'_>, next: SyntaxKind, indent: usize) {
        let has_label = std::mem::take(&mut self.has_label);
        let before = std::mem::take(&mut self.before);
        let has_reply = indent > self.indent;
        let is_among_choices = before == Neighbour::Choice(self.indent)
            || (next == SyntaxKind::Choice && indent == self.indent);
        let ends_body = next.opens_block() || next == SyntaxKind::Jump || indent < self.indent;
        let is_menu = has_label
            && before != Neighbour::Introduction
            && (is_among_choices || (self.markers.len() > 1 && ends_body));
        for marker in self.markers.drain(..).filter(|_| has_reply || is_menu) {
            p.report(rewritten_choice(marker));
        }
    }
}

fn rewritten_choice(dash: TextRange) -> Fault {
    warning(dash, "This looks like a choice that a Markdown formatter has rewritten, but the player will see it as text.")
        .help("A choice starts with '*' or '+', and choices join again at '==>'. Keep formatters away from .urd.md files. For a dash that is meant, write '\\-'.")
        .repair("Make it a choice that is picked once", dash, "*")
        .repair("Make it a choice that stays", dash, "+")
        .repair(ESCAPE_FIX, TextRange::empty(dash.start()), "\\")
}
