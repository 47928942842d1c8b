//! What a player reads, before its values are filled in and its spans are decided.
#![deny(clippy::wildcard_enum_match_arm)]

use std::sync::Arc;

use smol_str::SmolStr;
use urd_schema::{PluralRule, full::JoinSide};

use super::{Access, Expr, Gate, Subject, walk_gate};
use crate::{
    ids::{CueCallId, CueId, EntityId},
    variants::VariantSet,
};

#[derive(Clone, Debug)]
pub struct Line {
    pub voice: Voice,
    pub manner: Option<Box<Text>>,
    pub text: Text,
    /// The line's ID, from the line files.
    pub id: Option<SmolStr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Voice {
    Narrator,
    Speaker(EntityId),
    Actor(EntityId),
    Blocked,
}

impl Voice {
    /// The entity that speaks or acts.
    #[inline]
    pub fn entity(self) -> Option<EntityId> {
        match self {
            Self::Speaker(entity) | Self::Actor(entity) => Some(entity),
            Self::Narrator | Self::Blocked => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Text {
    /// The text, with each plain value as a source has it, and `{…}` for anything else that varies.
    pub typed: SmolStr,
    /// The parts of a text that has more than words in it. For any other text, this is empty.
    pub parts: Box<[TextPart]>,
}

#[derive(Clone, Debug)]
pub enum TextPart {
    Words(SmolStr),
    Property(Access),
    Name(Subject),
    Value(Expr),
    /// The first text if the gate holds, and else the second.
    If(Gate, Box<[Text; 2]>),
    Select(Box<Selection>),
    Variants(VariantSet, Box<[Text]>),
    Cue(CueCall),
    Join(JoinSide),
}

/// `{gold is 0: nothing | one: a coin | other: coins}`
#[derive(Clone, Debug)]
pub struct Selection {
    pub value: Expr,
    pub by_value: Vec<(Expr, Text)>,
    pub by_category: Vec<(SmolStr, Text)>,
    /// The rules of the language that the text is in.
    pub plurals: Arc<[PluralRule]>,
    pub other: Text,
}

/// A cue as a line gives it, with an argument for each of its parameters.
#[derive(Clone, Debug)]
pub struct CueCall {
    /// This tells it from each other line that gives a cue, so that an editor can find its source.
    pub id: CueCallId,
    pub cue: CueId,
    pub arguments: Box<[Argument]>,
}

#[derive(Clone, Debug)]
pub enum Argument {
    Value(Expr),
    /// Words for the player, with their line ID.
    Line(Text, Option<SmolStr>),
}

/// Something inside a text or a cue, at any depth.
#[derive(Clone, Copy)]
pub enum Inner<'a> {
    Part(&'a TextPart),
    Expr(&'a Expr),
}

/// A line, a text or a cue: something that is worked out only to be shown.
pub trait Worded {
    /// Calls `visit` with each part and each expression in it, those inside others included.
    fn walk<'a>(&'a self, visit: &mut dyn FnMut(Inner<'a>));

    fn has(&self, is_wanted: fn(Inner<'_>) -> bool) -> bool {
        let mut is_found = false;
        self.walk(&mut |inner| is_found |= is_wanted(inner));
        is_found
    }

    /// Whether it may ask a question or divide by zero. Those are the only ways in which words can change how a game goes on.
    fn may_interrupt(&self) -> bool {
        self.has(|inner| matches!(inner, Inner::Expr(expr) if expr.interrupts()))
    }

    fn asks(&self) -> bool {
        self.has(|inner| matches!(inner, Inner::Expr(expr) if expr.is_question()))
    }

    /// Whether a game goes on in just the same way, with the same luck, if it is not worked out.
    fn is_only_for_show(&self) -> bool {
        !self.may_interrupt() && !self.has_chance_or_variants()
    }

    /// Whether it may come out differently in the same state, or leave a memory behind.
    fn has_chance_or_variants(&self) -> bool {
        self.has(|inner| match inner {
            Inner::Part(part) => matches!(part, TextPart::Variants(..)),
            Inner::Expr(expr) => expr.is_draw(),
        })
    }
}

impl Text {
    /// Whether it has words outside its spans, so that it never comes out empty.
    pub(crate) fn always_has_words(&self) -> bool {
        let is_words =
            |part: &TextPart| matches!(part, TextPart::Words(words) if !words.trim().is_empty());
        !self.has_values() || self.parts.iter().any(is_words)
    }
}

impl Worded for Text {
    fn walk<'a>(&'a self, visit: &mut dyn FnMut(Inner<'a>)) {
        for part in &self.parts {
            visit(Inner::Part(part));
            match part {
                TextPart::Words(_)
                | TextPart::Property(_)
                | TextPart::Name(_)
                | TextPart::Join(_) => {}
                TextPart::Value(value) => value.walk(&mut |expr| visit(Inner::Expr(expr))),
                TextPart::If(gate, texts) => {
                    walk_gate(gate, &mut |expr| visit(Inner::Expr(expr)));
                    for text in texts.iter() {
                        text.walk(visit);
                    }
                }
                TextPart::Select(selection) => selection.walk(visit),
                TextPart::Variants(_, texts) => {
                    for text in texts {
                        text.walk(visit);
                    }
                }
                TextPart::Cue(call) => call.walk(visit),
            }
        }
    }
}

impl Worded for Selection {
    fn walk<'a>(&'a self, visit: &mut dyn FnMut(Inner<'a>)) {
        self.value.walk(&mut |expr| visit(Inner::Expr(expr)));
        for (value, text) in &self.by_value {
            value.walk(&mut |expr| visit(Inner::Expr(expr)));
            text.walk(visit);
        }
        for (_, text) in &self.by_category {
            text.walk(visit);
        }
        self.other.walk(visit);
    }
}

impl Worded for CueCall {
    fn walk<'a>(&'a self, visit: &mut dyn FnMut(Inner<'a>)) {
        for argument in &self.arguments {
            match argument {
                Argument::Value(value) => value.walk(&mut |expr| visit(Inner::Expr(expr))),
                Argument::Line(text, _) => text.walk(visit),
            }
        }
    }
}

impl Worded for Line {
    fn walk<'a>(&'a self, visit: &mut dyn FnMut(Inner<'a>)) {
        if let Some(manner) = &self.manner {
            manner.walk(visit);
        }
        self.text.walk(visit);
    }
}

impl Text {
    #[inline]
    pub fn has_values(&self) -> bool {
        !self.parts.is_empty()
    }
}

impl Line {
    /// Whether it starts with `<>`.
    pub(crate) fn joins_previous(&self) -> bool {
        matches!(self.text.parts.first(), Some(TextPart::Join(JoinSide::Previous)))
    }

    #[inline]
    pub(crate) fn has_values(&self) -> bool {
        self.text.has_values() || self.manner.as_ref().is_some_and(|manner| manner.has_values())
    }
}
