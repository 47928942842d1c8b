//! The lines of a body.

use urd_schema::VariantKind;

use super::{Line, Words, variant_kind, views};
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
    /// `-> name ->`
    Call,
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
    Call(Call<'a, 't>),
    /// `->->`
    Return,
    Choice(Choice<'a, 't>),
    /// [`Condition::of`] tells its form.
    Condition,
    /// `? any:`, whose children are the conditions.
    AnyOf,
    /// A line such as `? one of:`, whose children are the lines to pick from.
    Variants(VariantKind),
    /// `? once:`, which opens a chain as `? if` does.
    Once,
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
    #[inline(always)]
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
            SyntaxKind::Call => BodyLine::Call(Call(self)),
            SyntaxKind::Return => BodyLine::Return,
            SyntaxKind::Variants => self.as_variants(),
            SyntaxKind::Once => BodyLine::Once,
            SyntaxKind::Else => BodyLine::Else,
            SyntaxKind::Effect => BodyLine::Effect,
            SyntaxKind::Rule => BodyLine::Rule(Rule(self)),
            SyntaxKind::Actor => BodyLine::Actor(Actor(self)),
            SyntaxKind::Select | SyntaxKind::Selection => BodyLine::Select(Select(self)),
            _ => BodyLine::Stray,
        }
    }

    #[cold]
    fn as_variants(&self) -> BodyLine<'_, 't> {
        self.token(SyntaxKind::Keyword)
            .and_then(variant_kind)
            .map_or(BodyLine::Stray, BodyLine::Variants)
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

    /// See [`prose`](super::prose).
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

impl<'t> Call<'_, 't> {
    pub fn name(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::Name)
    }
}

impl<'t> Choice<'_, 't> {
    pub fn is_sticky(&self) -> bool {
        self.token(SyntaxKind::StickyMarker).is_some()
    }

    /// See [`label`](super::label).
    pub fn label(&self) -> Option<Words<'t>> {
        self.text_of_kind(SyntaxKind::Text)
    }

    pub fn tag(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::Tag)
    }

    /// The cues that follow the tag.
    pub fn trailing_cues(&self) -> Option<Words<'t>> {
        self.inner(SyntaxKind::TrailingCues).next()?.nodes().next().map(Words::Template)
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
