//! Values as a game holds them, and which of them a property takes.

use std::cmp::Ordering;

use smol_str::SmolStr;
use urd_schema::{CompareOp, Number, NumberRange};

use crate::ids::{ConstantId, EntityId, LocationId, TypeId};

/// A value as a game holds it. Equal values of one property have equal cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cell {
    /// There is no value. For a container, that means nowhere.
    Unset,
    Bool(bool),
    Integer(i64),
    /// The bits of a finite `f64` that is not `-0`.
    Number(u64),
    /// Text or a list that the world has somewhere.
    Constant(ConstantId),
    /// Text or a list that the host has given, or that `+` has joined. The state keeps it aside.
    Own,
    Entity(EntityId),
    Location(LocationId),
    /// The container of a destroyed entity.
    Destroyed,
}

impl Cell {
    pub const EMPTY_TEXT: Self = Self::Constant(ConstantId(0));
    pub const EMPTY_LIST: Self = Self::Constant(ConstantId(1));

    #[inline]
    pub fn number(self) -> Option<Number> {
        match self {
            Self::Integer(number) => Some(Number::Integer(number)),
            Self::Number(bits) => Some(Number::Decimal(f64::from_bits(bits))),
            _ => None,
        }
    }

    pub fn location(self) -> Option<LocationId> {
        if let Self::Location(id) = self { Some(id) } else { None }
    }

    /// The place that a move to this container leads to. A move to the container of a destroyed entity leads
    /// nowhere.
    pub fn as_destination(self) -> Self {
        if self == Self::Destroyed { Self::Unset } else { self }
    }

    /// The number that arithmetic takes the cell for. Anything but a number counts as 0.
    #[inline]
    pub fn amount(self) -> Number {
        self.number().unwrap_or(Number::Integer(0))
    }

    /// Returns `None` unless both are numbers.
    #[inline]
    pub fn compare(self, other: Self) -> Option<Ordering> {
        Some(self.number()?.compare(other.number()?))
    }
}

impl From<Number> for Cell {
    #[inline]
    fn from(number: Number) -> Self {
        match number {
            Number::Integer(number) => Self::Integer(number),
            // The sum turns -0 into 0.
            Number::Decimal(number) => Self::Number((number + 0.0).to_bits()),
        }
    }
}

/// What a property takes.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Bool,
    Number(NumberRange),
    Text,
    Enum(Vec<SmolStr>),
    Ref(Option<TypeId>),
    List(Box<Kind>),
    Container,
    /// Anything: a property of an undeclared player, or an item of a list without an element type.
    Loose,
}

impl Kind {
    /// Brings a number into the form and the range of this kind. Anything else stays as it is.
    #[inline]
    pub fn clamp(&self, cell: Cell) -> Cell {
        match (self, cell.number()) {
            (Self::Number(range), Some(number)) => range.clamp(number).into(),
            _ => cell,
        }
    }

    pub(crate) fn may_be_number(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Loose)
    }

    /// Says what the kind takes, for a message that goes "… takes …".
    pub fn describe(&self) -> String {
        match self {
            Self::Bool => "true or false".to_owned(),
            Self::Number(range) => match *range {
                NumberRange::Whole { min: i64::MIN, max: i64::MAX } => "a whole number".to_owned(),
                NumberRange::Whole { min, max } => format!("a whole number from {min} to {max}"),
                NumberRange::Fractional { min: f64::MIN, max: f64::MAX } => "a number".to_owned(),
                NumberRange::Fractional { min, max } => format!("a number from {min} to {max}"),
            },
            Self::Text => "text".to_owned(),
            Self::Enum(values) => format!("one of {}", values.join(", ")),
            Self::Ref(None) => "an entity".to_owned(),
            Self::Ref(Some(_)) => "an entity of its type".to_owned(),
            Self::List(_) => "a list of its element type".to_owned(),
            Self::Container => "an entity or a location".to_owned(),
            Self::Loose => "a value".to_owned(),
        }
    }
}

impl Kind {
    /// Whether a property of this kind that holds `own` passes the comparison with `other`.
    #[inline]
    pub fn passes(&self, own: Cell, op: CompareOp, other: Cell) -> bool {
        if !op.is_ordering() {
            return is_equal(self, own, other) == (op == CompareOp::Eq);
        }
        let own = if own == Cell::Unset { Cell::Integer(0) } else { own };
        own.compare(other).is_some_and(|ordering| op.accepts(ordering))
    }
}

#[inline]
pub(crate) fn is_equal(kind: &Kind, own: Cell, other: Cell) -> bool {
    match (own, kind) {
        (Cell::Destroyed | Cell::Own, _) => false,
        (Cell::Unset, Kind::Container) => other == Cell::Unset,
        (Cell::Unset, Kind::Loose) => {
            matches!(other, Cell::Bool(false) | Cell::EMPTY_TEXT | Cell::EMPTY_LIST)
                || other.compare(Cell::Integer(0)) == Some(Ordering::Equal)
        }
        (Cell::Unset, _) => false,
        _ => own == other || own.compare(other) == Some(Ordering::Equal),
    }
}
