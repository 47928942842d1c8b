//! Conditions, effects and values.

use rowan::TextRange;
use urd_schema::{ArithmeticOp, CompareOp};

use super::{Formula, Line, Operand, views};
use crate::{SyntaxKind, Token};

views! {
    /// `subject.property OP operand`
    Compare,
    /// `subject in place`, or with `not`
    Within,
    /// `section.exhausted`
    Exhausted,
    /// `subject.property = operand` or `variable = operand`, or with another operator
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
    /// The line has more than plain conditions, and all of it is one expression.
    Formula(Formula<'t>),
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
            None if line.subject().is_none()
                && let Some(formula) = line.inner(SyntaxKind::Formula).next() =>
            {
                Self::Formula(Formula(formula))
            }
            None => Self::Compare(Compare(line)),
        }
    }
}

/// What makes a `?` line a part of a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branching {
    If,
    ElseIf,
    Once,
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

    /// The value of one of a cue's [arguments](Cue::arguments).
    pub fn argument(&self) -> Option<Operand<'t>> {
        self.node.parts().next().map(Operand::of)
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

    /// It is a place if the property is `container`.
    #[inline]
    pub fn operand(&self) -> Option<Operand<'t>> {
        self.operand_after(SyntaxKind::is_operator)
    }
}

impl<'t> Within<'_, 't> {
    /// How the subject's container compares with the place.
    #[inline]
    pub fn operator(&self) -> Option<(CompareOp, Token<'t>)> {
        let negated = self.token(SyntaxKind::NotKw).map(|token| (CompareOp::Ne, token));
        negated.or_else(|| Some((CompareOp::Eq, self.token(SyntaxKind::InKw)?)))
    }

    pub fn place(&self) -> Option<Operand<'t>> {
        self.operand_after(|kind| kind == SyntaxKind::InKw)
    }
}

impl<'t> Exhausted<'_, 't> {
    pub fn section(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::Name)
    }
}

/// The operator of an effect that writes.
#[derive(Clone, Copy)]
pub struct WriteOperator {
    /// This is `None` for a plain `=`.
    pub op: Option<ArithmeticOp>,
    /// It is an arithmetic operator with `=` after it, such as `+=`.
    pub is_compound: bool,
    pub range: TextRange,
}

impl<'t> Write<'_, 't> {
    #[inline]
    pub fn operator(&self) -> Option<WriteOperator> {
        let mut operators = self.tokens.iter().filter(|token| token.kind().is_operator());
        let first = operators.next()?;
        let last = operators.next();
        Some(WriteOperator {
            op: if first.kind() == SyntaxKind::Assign {
                None
            } else {
                ArithmeticOp::parse(first.text())
            },
            is_compound: last.is_some(),
            range: first.range().cover(last.unwrap_or(first).range()),
        })
    }

    /// It is a place if `container` is set.
    #[inline]
    pub fn operand(&self) -> Option<Operand<'t>> {
        self.operand_after(SyntaxKind::is_operator)
    }
}

impl<'t> Move<'_, 't> {
    pub fn place(&self) -> Option<Operand<'t>> {
        self.operand_after(|kind| kind == SyntaxKind::Arrow)
    }
}

impl<'a, 't> Cue<'a, 't> {
    /// Views the line of a [`SpanKind::Cue`](super::SpanKind::Cue).
    pub fn in_text(line: &'a Line<'t>) -> Self {
        Self(line)
    }

    pub fn name(&self) -> Option<Token<'t>> {
        self.token(SyntaxKind::CueName)
    }

    pub fn arguments(&self) -> impl Iterator<Item = Line<'t>> + use<'t> {
        self.inner(SyntaxKind::Argument).map(Line::new)
    }
}
