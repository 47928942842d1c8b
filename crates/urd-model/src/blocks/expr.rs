//! Expressions: the sides of an operator, what a move or a cue is given, and the values in a text.
//!
//! Conditions and the fills of a text are made of expressions, and can stand inside one. So they are here too.
#![deny(clippy::wildcard_enum_match_arm)]

mod fill;
mod logic;

use std::ops::Range;

use urd_schema::{Arithmetic, Function};

pub use self::{fill::*, logic::*};
use super::{Access, Loc, RefId, Value, ValueKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// A value that is written out.
    Value(Value),
    /// A place that is written out.
    Place(PlaceRef),
    /// The value of a property or a variable. Where a place must stand, it is a container or a ref.
    Property(Access, Loc),
    /// How often a section, a choice or `here` has been visited.
    Visits(RefId, Loc),
    /// `random(low, high)`, with both ends written out.
    Random(Box<[Value; 2]>, Loc),
    Arithmetic(Box<Arithmetic<Expr>>, Loc),
    Negative(Box<Expr>, Loc),
    Brackets(Box<Expr>, Loc),
    Function(Function, Box<[Expr]>, Loc),
    /// The game's answer to a question. The change is always a [`Change::Cue`].
    Ask(Box<Change>, Loc),
    /// A condition, where a value stands.
    Truth(Box<Test>, Loc),
    /// What a cue is given for a parameter of the type `text`.
    Line(Box<CueLine>),
    /// [Settling](crate::settle) replaces it by one of its two readings, so no linked block has one.
    Ambiguous(Box<Ambiguous>),
}

/// An expression with no `@`, such as `1 + 2` or `target.practice`, may also be meant as bare text.
/// The type of the property that it is for decides.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ambiguous {
    pub computed: Expr,
    pub as_text: Value,
    /// The names in `computed`.
    pub references: Range<RefId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CueLine {
    /// Its place includes any quotes.
    pub part: Part,
    pub is_quoted: bool,
}

impl CueLine {
    /// Makes a line that has only words of a value that is written out.
    pub(crate) fn of_words(value: &Value) -> Self {
        Self {
            part: Part { fills: Vec::new(), loc: value.loc },
            is_quoted: value.kind == ValueKind::Quoted,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlaceRef {
    /// `here` or `player.container`.
    Here,
    Named(RefId),
}

impl Expr {
    /// The one walk: calls `visit` with this expression, and then with each one inside it. It does not go
    /// into a condition or a line. Of an ambiguous one, it takes the computed reading.
    #[inline]
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Value(_)
            | Self::Place(_)
            | Self::Property(..)
            | Self::Visits(..)
            | Self::Random(..)
            | Self::Truth(..)
            | Self::Line(_) => {}
            Self::Negative(inner, _) | Self::Brackets(inner, _) => inner.walk(visit),
            Self::Function(_, values, _) => {
                for value in values {
                    value.walk(visit);
                }
            }
            Self::Ask(question, _) => {
                for value in question.exprs() {
                    value.walk(visit);
                }
            }
            Self::Arithmetic(arithmetic, _) => {
                for operand in arithmetic.operands() {
                    operand.walk(visit);
                }
            }
            Self::Ambiguous(ambiguous) => ambiguous.computed.walk(visit),
        }
    }

    /// Where it stands in the source. A place has only its reference for that.
    pub fn loc(&self) -> Option<Loc> {
        match self {
            Self::Value(value) => Some(value.loc),
            Self::Place(_) => None,
            Self::Property(_, loc)
            | Self::Visits(_, loc)
            | Self::Random(_, loc)
            | Self::Arithmetic(_, loc)
            | Self::Negative(_, loc)
            | Self::Brackets(_, loc)
            | Self::Function(_, _, loc)
            | Self::Ask(_, loc)
            | Self::Truth(_, loc) => Some(*loc),
            Self::Line(line) => Some(line.part.loc),
            Self::Ambiguous(ambiguous) => Some(ambiguous.as_text.loc),
        }
    }

    /// Does what [`Expr::walk`] does, and also goes into its conditions.
    pub fn walk_with_tests<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        self.walk(&mut |part| {
            visit(part);
            if let Self::Truth(test, _) = part {
                test.exprs(&mut |inner| inner.walk_with_tests(visit));
            }
        });
    }

    pub fn is_draw(&self) -> bool {
        matches!(self, Self::Random(..) | Self::Function(Function::Random, ..))
    }

    /// The name of the question, if the expression is nothing else.
    pub fn question(&self) -> Option<RefId> {
        let Self::Ask(question, _) = self else { return None };
        if let Change::Cue { cue, .. } = **question { Some(cue) } else { None }
    }

    /// The place of its first `random`.
    pub fn first_draw(&self) -> Option<Loc> {
        let mut first = None;
        self.walk_with_tests(&mut |part| first = first.or(part.loc().filter(|_| part.is_draw())));
        first
    }

    /// Whether it is a number, a property, a count or a plain `random`, or a sum of those. The second version of
    /// the full schema holds no other expression.
    pub fn is_plain_sum(&self) -> bool {
        let is_term = |term: &Self| {
            term.literal().is_some_and(Value::is_digits)
                || matches!(term, Self::Property(..) | Self::Visits(..) | Self::Random(..))
        };
        let Self::Arithmetic(sum, _) = self else { return is_term(self) };
        sum.is_sum() && sum.operands().all(is_term)
    }

    /// Whether it is written out, and so needs no working out during play.
    #[inline]
    pub fn is_written_out(&self) -> bool {
        matches!(self, Self::Value(_) | Self::Place(_))
    }

    /// The value, if it is one that is written out.
    #[inline]
    pub fn literal(&self) -> Option<&Value> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    /// The property, if the expression is nothing else.
    pub fn property(&self) -> Option<Access> {
        if let Self::Property(access, _) = self { Some(*access) } else { None }
    }

    /// The entity or the place that it names, if it is nothing else.
    pub fn reference(&self) -> Option<RefId> {
        if let Self::Value(Value { kind: ValueKind::Entity(id), .. })
        | Self::Place(PlaceRef::Named(id)) = self
        {
            return Some(*id);
        }
        None
    }
}
