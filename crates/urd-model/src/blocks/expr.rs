//! Expressions: what stands to the right of an operator, and what a move or a cue is given.
#![deny(clippy::wildcard_enum_match_arm)]

use std::ops::Range;

use urd_schema::Arithmetic;

use super::{Access, Loc, RefId, Value, ValueKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// A value that is written out.
    Value(Value),
    /// A place that is written out.
    Place(PlaceRef),
    /// The value of a property. Where a place must stand, it is a container or a ref.
    Property(Access, Loc),
    /// How often a section, a choice or `here` has been visited.
    Visits(RefId, Loc),
    /// `random(low, high)`
    Random(Box<[Value; 2]>, Loc),
    Arithmetic(Box<Arithmetic<Expr>>, Loc),
    /// Linking decides which of its two readings counts.
    Ambiguous(Box<Ambiguous>),
}

/// An expression with no `@`, such as `1 + 2` or `target.practice`, may also be meant as bare text.
/// The type of the property that it is for decides.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ambiguous {
    pub computed: Expr,
    /// This is always an [`Expr::Value`].
    pub as_text: Expr,
    /// The names in `computed`.
    pub references: Range<RefId>,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlaceRef {
    /// `here` or `player.container`.
    Here,
    Named(RefId),
}

impl Expr {
    /// The one walk: calls `visit` with this expression, and then with each one inside it. Of an
    /// ambiguous one, it takes the computed reading.
    #[inline]
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Value(_)
            | Self::Place(_)
            | Self::Property(..)
            | Self::Visits(..)
            | Self::Random(..) => {}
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
            | Self::Arithmetic(_, loc) => Some(*loc),
            Self::Ambiguous(ambiguous) => Some(ambiguous.loc),
        }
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
