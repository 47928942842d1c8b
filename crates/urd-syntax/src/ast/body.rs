//! The lines of a body.

use std::borrow::Cow;

use super::{Line, Words, views};
use crate::{SyntaxKind, Token};

views! {
    /// The heading of a location, a sequence, a phase, a section or a gather.
    Heading,
    /// Prose, speech, a stage direction or a `!` message.
    Text,
    /// `[@a, @b]`
    Contents,
    Exit,
    Jump,
    Choice,
    Rule,
    Actor,
    Select,
}

pub enum BodyLine<'a, 't> {
    Heading(Heading<'a, 't>),
    Text(Text<'a, 't>),
    Blocked(Text<'a, 't>),
    Contents(Contents<'a, 't>),
    Exit(Exit<'a, 't>),
    Jump(Jump<'a, 't>),
    Choice(Choice<'a, 't>),
    /// [`Condition::of`] tells its form.
    Condition,
    /// `? any:`, whose children are the conditions.
    AnyOf,
    /// `? one of:`, whose children are the lines to draw from.
    OneOf,
    Else,
    /// [`Effect::of`] tells its form.
    Effect,
    Rule(Rule<'a, 't>),
    Actor(Actor<'a, 't>),
    Select(Select<'a, 't>),
    /// It fits no form, and is damaged.
    Stray,
}

impl<'t> Line<'t> {
    #[inline]
    pub fn in_body(&self) -> BodyLine<'_, 't> {
        match self.kind() {
            kind if kind.opens_block() => BodyLine::Heading(Heading(self)),
            SyntaxKind::Prose | SyntaxKind::Speech | SyntaxKind::Direction => {
                BodyLine::Text(Text(self))
            }
            SyntaxKind::Blocked => BodyLine::Blocked(Text(self)),
            SyntaxKind::Contents => BodyLine::Contents(Contents(self)),
            SyntaxKind::Exit => BodyLine::Exit(Exit(self)),
            SyntaxKind::Jump => BodyLine::Jump(Jump(self)),
            SyntaxKind::Choice => BodyLine::Choice(Choice(self)),
            SyntaxKind::Condition | SyntaxKind::Clause => BodyLine::Condition,
            SyntaxKind::AnyOf => BodyLine::AnyOf,
            SyntaxKind::OneOf => BodyLine::OneOf,
            SyntaxKind::Else => BodyLine::Else,
            SyntaxKind::Effect => BodyLine::Effect,
            SyntaxKind::Rule => BodyLine::Rule(Rule(self)),
            SyntaxKind::Actor => BodyLine::Actor(Actor(self)),
            SyntaxKind::Select | SyntaxKind::Selection => BodyLine::Select(Select(self)),
            _ => BodyLine::Stray,
        }
    }
}

impl<'t> Heading<'_, 't> {
    pub fn title(&self) -> Option<Token<'t>> {
        self.find(|kind| matches!(kind, SyntaxKind::Text | SyntaxKind::Name))
    }

    pub fn is_auto(&self) -> bool {
        self.token(SyntaxKind::AutoKw).is_some()
    }
}

impl<'t> Text<'_, 't> {
    /// Who speaks or acts.
    pub fn entity(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::Entity)
    }

    pub fn is_speech(&self) -> bool {
        self.kind() == SyntaxKind::Speech
    }

    /// Only speech has one.
    pub fn manner(&self) -> Option<Words<'t>> {
        self.text_of_kind(SyntaxKind::Manner)
    }

    /// See [`prose`].
    pub fn words(&self) -> Option<Words<'t>> {
        self.text_of_kind(SyntaxKind::Text)
    }
}

impl<'t> Contents<'_, 't> {
    pub fn entities(&self) -> impl Iterator<Item = Token<'t>> {
        self.all(SyntaxKind::Entity)
    }
}

impl<'t> Exit<'_, 't> {
    pub fn name(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::Name)
    }

    pub fn destination(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::Text)
    }
}

/// What follows an arrow.
#[derive(Clone, Copy)]
pub enum Tail<'t> {
    /// A section, an exit or `end`; after a label, also an entity.
    Name(Token<'t>),
    /// The name after `exit:`.
    Exit(Token<'t>),
    Entity(Token<'t>),
    /// The type after `any`.
    Type(Token<'t>),
}

impl<'t> Tail<'t> {
    fn of(line: &Line<'t>) -> Option<Self> {
        let after = line.after(|kind| kind == SyntaxKind::Arrow);
        after.iter().find_map(|&token| match token.kind() {
            SyntaxKind::Name if line.token(SyntaxKind::ExitKw).is_some() => Some(Self::Exit(token)),
            SyntaxKind::Name => Some(Self::Name(token)),
            SyntaxKind::Entity => Some(Self::Entity(token)),
            SyntaxKind::TypeName => Some(Self::Type(token)),
            _ => None,
        })
    }

    pub fn token(self) -> Token<'t> {
        let (Self::Name(token) | Self::Exit(token) | Self::Entity(token) | Self::Type(token)) =
            self;
        token
    }
}

impl<'t> Jump<'_, 't> {
    pub fn tail(&self) -> Option<Tail<'t>> {
        Tail::of(self)
    }
}

impl<'t> Choice<'_, 't> {
    pub fn is_sticky(&self) -> bool {
        self.token(SyntaxKind::StickyMarker).is_some()
    }

    /// See [`label`].
    pub fn label(&self) -> Option<Words<'t>> {
        self.text_of_kind(SyntaxKind::Text)
    }

    pub fn tag(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::Tag)
    }

    pub fn arrow(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::Arrow)
    }

    pub fn tail(&self) -> Option<Tail<'t>> {
        Tail::of(self)
    }
}

impl<'t> Rule<'_, 't> {
    pub fn name(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::Name)
    }
}

impl<'t> Actor<'_, 't> {
    pub fn entity(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::Entity)
    }

    /// The word after the entity, whether or not it is a trigger.
    pub fn trigger(&self) -> Option<Token<'t>> {
        self.after(|kind| kind == SyntaxKind::Entity)
            .first()
            .copied()
            .filter(|token| token.kind() == SyntaxKind::Keyword)
    }

    /// All that follows the trigger.
    pub fn word(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::Text)
    }

    /// A `selects …` on the same line.
    pub fn selection(&self) -> Option<Line<'t>> {
        self.inner(SyntaxKind::Selection).next().map(Line::new)
    }
}

impl<'t> Select<'_, 't> {
    pub fn variable(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::Name)
    }

    pub fn entities(&self) -> impl Iterator<Item = Token<'t>> {
        self.all(SyntaxKind::Entity)
    }
}

/// What the player reads of the [words](Text::words) of a line.
#[inline]
pub fn prose(words: &str) -> Cow<'_, str> {
    unescaped(words, &["\\//", "\\{@"])
}

/// What the player reads of a [label](Choice::label).
#[inline]
pub fn label(words: &str) -> Cow<'_, str> {
    unescaped(words, &["\\//", "\\->", "\\{@"])
}

fn unescaped<'a>(words: &'a str, escapes: &[&str]) -> Cow<'a, str> {
    if memchr::memchr(b'\\', words.as_bytes()).is_none() {
        return words.into();
    }
    let mut text = words.to_owned();
    for escape in escapes {
        text = text.replace(escape, &escape[1..]);
    }
    text.into()
}
