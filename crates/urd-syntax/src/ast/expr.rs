//! Views of values and expressions.

use rowan::{TextRange, TextSize};
use urd_schema::{ArithmeticOp, CompareOp, Function};

use crate::{Element, Node, Parse, SyntaxKind, Token};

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

/// A whole expression.
#[derive(Clone, Copy)]
pub struct Formula<'t>(pub(super) Node<'t>);

impl<'t> Formula<'t> {
    /// The view of what [`parse_formula`](crate::parse_formula) gives, for a text that starts at `start`.
    pub fn of(parse: &'t Parse, start: TextSize) -> Option<Self> {
        parse.root_at(start).nodes().next().map(Self)
    }

    pub fn range(self) -> TextRange {
        self.expr().map_or(self.0.range(), Expr::range)
    }

    pub fn expr(self) -> Option<Expr<'t>> {
        self.0.parts().next().map(Expr)
    }
}

/// What stands to the right of an operator, or is given to a cue.
#[derive(Clone, Copy)]
pub enum Operand<'t> {
    Value(Value<'t>),
    Formula(Formula<'t>),
}

impl<'t> Operand<'t> {
    pub(super) fn of(element: Element<'t>) -> Self {
        match element {
            Element::Token(token) => Self::Value(Value::Scalar(token)),
            Element::Node(node) if node.kind() == SyntaxKind::List => {
                Self::Value(Value::List(List(node)))
            }
            Element::Node(node) => Self::Formula(Formula(node)),
        }
    }

    pub fn range(self) -> TextRange {
        match self {
            Self::Value(Value::Scalar(token)) => token.range(),
            Self::Value(Value::List(list)) => list.range(),
            Self::Formula(formula) => formula.range(),
        }
    }
}

/// Any part of an expression.
#[derive(Clone, Copy)]
pub struct Expr<'t>(Element<'t>);

pub enum ExprKind<'t> {
    /// A value that is written out, an entity, or a bare word.
    Value(Value<'t>),
    /// `subject.property`. The property may be `visits` or `exhausted`.
    Path {
        subject: Token<'t>,
        property: Token<'t>,
    },
    Brackets(Expr<'t>),
    Negative(Expr<'t>),
    Call(Function, Vec<Expr<'t>>),
    /// The name of a question, and its values.
    Question(Token<'t>, Vec<Expr<'t>>),
    /// A sum or a product.
    Arithmetic(Expr<'t>, Vec<(ArithmeticOp, Expr<'t>)>),
    Comparison(Comparison<'t>),
    Not(Expr<'t>),
    And(Vec<Expr<'t>>),
    Or(Vec<Expr<'t>>),
}

pub struct Comparison<'t> {
    pub left: Expr<'t>,
    /// `in` is `==`, and `not in` is `!=`.
    pub op: CompareOp,
    pub operator: Token<'t>,
    /// The operator is `in` or `not in`, so it is the container of the left side that is compared.
    pub is_within: bool,
    pub right: Operand<'t>,
}

impl<'t> Expr<'t> {
    pub fn range(self) -> TextRange {
        match self.0 {
            Element::Token(token) => token.range(),
            Element::Node(node) => TextRange::new(node.content_start(), node.content_end()),
        }
    }

    /// Returns `None` only in a line that is damaged.
    pub fn kind(self) -> Option<ExprKind<'t>> {
        let node = match self.0 {
            Element::Token(token) => return Some(ExprKind::Value(Value::Scalar(token))),
            Element::Node(node) => node,
        };
        let mut parts = node.parts();
        Some(match node.kind() {
            SyntaxKind::List => ExprKind::Value(Value::List(List(node))),
            SyntaxKind::PathExpr => ExprKind::Path {
                subject: parts.next()?.into_token()?,
                property: parts.next()?.into_token()?,
            },
            SyntaxKind::Brackets => ExprKind::Brackets(Self(parts.next()?)),
            SyntaxKind::Negative => ExprKind::Negative(Self(parts.nth(1)?)),
            SyntaxKind::NotExpr => ExprKind::Not(Self(parts.nth(1)?)),
            SyntaxKind::FunctionCall => {
                let function = Function::parse(parts.next()?.into_token()?.text())?;
                ExprKind::Call(function, parts.map(Self).collect())
            }
            SyntaxKind::Question => {
                ExprKind::Question(parts.next()?.into_token()?, parts.map(Self).collect())
            }
            SyntaxKind::Sum | SyntaxKind::Product => {
                let first = Self(parts.next()?);
                let mut rest = Vec::new();
                while let Some(operator) = parts.next() {
                    let op = ArithmeticOp::parse(operator.into_token()?.text())?;
                    rest.push((op, Self(parts.next()?)));
                }
                ExprKind::Arithmetic(first, rest)
            }
            SyntaxKind::Comparison => {
                let left = Self(parts.next()?);
                let operator = parts.next()?.into_token()?;
                let (op, is_within) = match operator.kind() {
                    SyntaxKind::InKw => (CompareOp::Eq, true),
                    SyntaxKind::NotKw => (CompareOp::Ne, true),
                    _ => (CompareOp::parse(operator.text())?, false),
                };
                let right = Operand::of(parts.last()?);
                ExprKind::Comparison(Comparison { left, op, operator, is_within, right })
            }
            SyntaxKind::AndExpr => ExprKind::And(parts.step_by(2).map(Self).collect()),
            SyntaxKind::OrExpr => ExprKind::Or(parts.step_by(2).map(Self).collect()),
            _ => return None,
        })
    }
}
