//! Conditions, effects and values.

use rowan::TextRange;
use urd_schema::{ArithmeticOp, CompareOp, WriteOp};

use super::{Line, views};
use crate::{Element, Node, SyntaxKind, Token};

views! {
    /// `subject.property OP operand`
    Compare,
    /// `subject in place`, or with `not`
    Within,
    /// `section.exhausted`
    Exhausted,
    /// `subject.property = operand`, or with `+` or `-`
    Write,
    Move,
    Reveal,
    Destroy,
    /// `name value, value`
    Cue,
}

pub enum Condition<'a, 't> {
    Compare(Compare<'a, 't>),
    Within(Within<'a, 't>),
    Exhausted(Exhausted<'a, 't>),
}

impl<'a, 't> Condition<'a, 't> {
    #[inline]
    pub fn of(line: &'a Line<'t>) -> Self {
        match line
            .find(|kind| matches!(kind, SyntaxKind::InKw | SyntaxKind::ExhaustedKw))
            .map(Token::kind)
        {
            Some(SyntaxKind::InKw) => Self::Within(Within(line)),
            Some(_) => Self::Exhausted(Exhausted(line)),
            None => Self::Compare(Compare(line)),
        }
    }
}

/// What makes a `?` line a part of a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branching {
    If,
    ElseIf,
}

pub enum Effect<'a, 't> {
    Write(Write<'a, 't>),
    Move(Move<'a, 't>),
    Reveal(Reveal<'a, 't>),
    Destroy(Destroy<'a, 't>),
    Cue(Cue<'a, 't>),
}

impl<'a, 't> Effect<'a, 't> {
    pub fn of(line: &'a Line<'t>) -> Self {
        match line.tokens.get(1).map(|token| token.kind()) {
            Some(SyntaxKind::MoveKw) => Self::Move(Move(line)),
            Some(SyntaxKind::RevealKw) => Self::Reveal(Reveal(line)),
            Some(SyntaxKind::DestroyKw) => Self::Destroy(Destroy(line)),
            Some(SyntaxKind::CueName) => Self::Cue(Cue(line)),
            _ => Self::Write(Write(line)),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Value<'t> {
    /// A number, a truth value, text or an entity, as its kind says.
    Scalar(Token<'t>),
    List(List<'t>),
}

#[derive(Clone, Copy)]
pub struct List<'t>(pub(super) Node<'t>);

impl<'t> List<'t> {
    pub fn items(self) -> impl Iterator<Item = Value<'t>> {
        self.0.parts().map(|item| match item {
            Element::Token(token) => Value::Scalar(token),
            Element::Node(list) => Value::List(Self(list)),
        })
    }

    pub fn range(self) -> TextRange {
        TextRange::new(self.0.range().start(), self.0.content_end())
    }
}

#[derive(Clone, Copy)]
pub enum PlaceExpr<'t> {
    Named(Token<'t>),
    /// `player.container`
    Container {
        player: Token<'t>,
        property: Token<'t>,
    },
}

impl<'t> Line<'t> {
    /// What a condition or an effect is about.
    #[inline]
    pub fn subject(&self) -> Option<Token<'t>> {
        self.find(|kind| matches!(kind, SyntaxKind::Entity | SyntaxKind::Name))
    }

    /// The property that a condition, an effect, a declaration or an override names.
    #[inline]
    pub fn property(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::PropertyName)
    }

    /// Says which kind of branch a `?` line opens.
    #[inline]
    pub fn branching(&self) -> Option<Branching> {
        match self.tokens.get(1)?.kind() {
            SyntaxKind::IfKw => Some(Branching::If),
            SyntaxKind::ElseKw => Some(Branching::ElseIf),
            _ => None,
        }
    }

    /// The conditions of a line after its first, each with its `and` or `or`.
    #[inline]
    pub fn clauses(&self) -> impl Iterator<Item = Self> + use<'t> {
        self.inner(SyntaxKind::Clause).map(Line::new)
    }

    /// Whether this [clause](Self::clauses) starts with `and`.
    pub fn follows_and(&self) -> bool {
        self.token(SyntaxKind::AndKw).is_some()
    }

    /// The formula that a condition, an effect or an argument has in place of a value or a place.
    #[inline]
    pub fn formula(&self) -> Option<Formula<'t>> {
        self.inner(SyntaxKind::Formula).next().map(Formula)
    }

    /// The value of one of a cue's [arguments](Cue::arguments).
    pub fn argument(&self) -> Option<Value<'t>> {
        let list = || self.inner(SyntaxKind::List).next().map(|list| Value::List(List(list)));
        self.tokens.first().copied().map(Value::Scalar).or_else(list)
    }

    /// The bare names in a condition or an effect, however far it could be read.
    pub fn names(&self) -> Vec<Token<'t>> {
        let mut names = Vec::new();
        self.node.visit_tokens(&mut |_, token| {
            if matches!(token.kind(), SyntaxKind::Name | SyntaxKind::PropertyName) {
                names.push(token);
            }
        });
        names
    }

    fn place_after(&self, is_wanted: impl Fn(SyntaxKind) -> bool) -> Option<PlaceExpr<'t>> {
        match *self.after(is_wanted) {
            [] => None,
            [player, property] => Some(PlaceExpr::Container { player, property }),
            [name, ..] => Some(PlaceExpr::Named(name)),
        }
    }
}

impl<'t> Compare<'_, 't> {
    #[inline]
    pub fn operator(&self) -> Option<(CompareOp, Token<'t>)> {
        self.tokens.iter().find_map(|&token| {
            let op = match token.kind() {
                SyntaxKind::Equal => CompareOp::Eq,
                SyntaxKind::NotEqual => CompareOp::Ne,
                SyntaxKind::Less => CompareOp::Lt,
                SyntaxKind::LessEqual => CompareOp::Le,
                SyntaxKind::Greater => CompareOp::Gt,
                SyntaxKind::GreaterEqual => CompareOp::Ge,
                _ => return None,
            };
            Some((op, token))
        })
    }

    #[inline]
    pub fn value(&self) -> Option<Value<'t>> {
        self.value_after(SyntaxKind::is_operator)
    }

    /// The place that stands instead of a value, if the property is `container`.
    pub fn place(&self) -> Option<PlaceExpr<'t>> {
        self.place_after(SyntaxKind::is_operator)
    }
}

impl<'t> Within<'_, 't> {
    /// How the subject's container compares with the place.
    #[inline]
    pub fn operator(&self) -> Option<(CompareOp, Token<'t>)> {
        let negated = self.token(SyntaxKind::NotKw).map(|token| (CompareOp::Ne, token));
        negated.or_else(|| Some((CompareOp::Eq, self.token(SyntaxKind::InKw)?)))
    }

    pub fn place(&self) -> Option<PlaceExpr<'t>> {
        self.place_after(|kind| kind == SyntaxKind::InKw)
    }
}

impl<'t> Exhausted<'_, 't> {
    pub fn section(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::Name)
    }
}

impl<'t> Write<'_, 't> {
    #[inline]
    pub fn operator(&self) -> Option<(WriteOp, Token<'t>)> {
        self.tokens.iter().find_map(|&token| match token.kind() {
            SyntaxKind::Assign => Some((WriteOp::Set, token)),
            SyntaxKind::Plus => Some((WriteOp::Add, token)),
            SyntaxKind::Minus => Some((WriteOp::Sub, token)),
            _ => None,
        })
    }

    #[inline]
    pub fn value(&self) -> Option<Value<'t>> {
        self.value_after(SyntaxKind::is_operator)
    }

    /// The place that stands instead of a value, if `container` is set.
    pub fn place(&self) -> Option<PlaceExpr<'t>> {
        self.place_after(SyntaxKind::is_operator)
    }
}

impl<'t> Move<'_, 't> {
    pub fn place(&self) -> Option<PlaceExpr<'t>> {
        self.place_after(|kind| kind == SyntaxKind::Arrow)
    }
}

impl<'t> Cue<'_, 't> {
    pub fn name(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::CueName)
    }

    pub fn arguments(&self) -> impl Iterator<Item = Line<'t>> + use<'t> {
        self.inner(SyntaxKind::Argument).map(Line::new)
    }
}

#[derive(Clone, Copy)]
pub struct Formula<'t>(Node<'t>);

#[derive(Clone, Copy)]
pub struct Term<'t> {
    /// How it joins the terms before it. The first term is added.
    pub op: ArithmeticOp,
    pub amount: Amount<'t>,
}

#[derive(Clone, Copy)]
pub enum Amount<'t> {
    Number(Token<'t>),
    /// The property may be `visits`.
    Path {
        subject: Token<'t>,
        property: Token<'t>,
    },
    /// `random(low, high)`. The range goes from its keyword to its closing bracket.
    Random {
        range: TextRange,
        ends: [Token<'t>; 2],
    },
}

impl<'t> Formula<'t> {
    pub fn range(self) -> TextRange {
        TextRange::new(self.0.start(), self.0.content_end())
    }

    pub fn terms(self) -> impl Iterator<Item = Term<'t>> {
        self.0.nodes().map(Line::new).filter_map(|term| {
            let is_signed = term.tokens.first()?.kind().is_operator();
            let amount = match term.tokens[usize::from(is_signed)..] {
                [number] => Amount::Number(number),
                [subject, property] => Amount::Path { subject, property },
                [keyword, low, high] => Amount::Random {
                    range: TextRange::new(keyword.start(), term.range.end()),
                    ends: [low, high],
                },
                _ => return None,
            };
            let is_minus = term.token(SyntaxKind::Minus).is_some();
            let op = if is_minus { ArithmeticOp::Subtract } else { ArithmeticOp::Add };
            Some(Term { op, amount })
        })
    }
}
