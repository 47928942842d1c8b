//! What a type means to the files that use it. Nothing here has a position.

use std::{
    cmp::Ordering,
    fmt,
    hash::{Hash, Hasher},
};

use smol_str::SmolStr;

use crate::{ordered_map::OrderedMap, slug::normalize};
pub use urd_syntax::ast::Visibility;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Type {
    pub name: SmolStr,
    pub traits: Vec<Trait>,
    pub properties: OrderedMap<SmolStr, Property>,
    /// The line that lists the traits has an error, so a missing trait proves nothing.
    pub(crate) damaged: bool,
}

impl Type {
    pub fn lacks(&self, wanted: Trait) -> bool {
        !self.damaged && !self.traits.contains(&wanted)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trait {
    Container,
    Portable,
    Mobile,
    Interactable,
}

impl Trait {
    pub const ALL: [Self; 4] = [Self::Container, Self::Portable, Self::Mobile, Self::Interactable];

    pub fn name(self) -> &'static str {
        match self {
            Self::Container => "container",
            Self::Portable => "portable",
            Self::Mobile => "mobile",
            Self::Interactable => "interactable",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Property {
    pub ty: PropertyType,
    pub visibility: Visibility,
    pub has_default: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PropertyType {
    Boolean,
    Integer(Option<Bounds>),
    Number(Option<Bounds>),
    String,
    Enum(OrderedMap<SmolStr, ()>),
    Ref(Option<SmolStr>),
    List(Option<Box<PropertyType>>),
    /// The declaration has an error. Anything goes, so that one cause gives one diagnostic.
    Damaged,
}

impl PropertyType {
    pub const SPELLINGS: [&str; 11] = [
        "bool", "boolean", "int", "integer", "num", "number", "str", "string", "enum", "ref",
        "list",
    ];

    pub fn name(&self) -> &'static str {
        match self {
            Self::Boolean => "boolean",
            Self::Integer(_) => "integer",
            Self::Number(_) => "number",
            Self::String => "string",
            Self::Enum(_) => "enum",
            Self::Ref(_) => "ref",
            Self::List(_) => "list",
            Self::Damaged => "unknown",
        }
    }

    /// As editors show it.
    pub fn title(&self) -> String {
        let (first, rest) = self.name().split_at(1);
        first.to_uppercase() + rest
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self, Self::Integer(_) | Self::Number(_))
    }

    pub fn bounds(&self) -> Option<Bounds> {
        match self {
            Self::Integer(bounds) | Self::Number(bounds) => *bounds,
            _ => None,
        }
    }

    /// None, unless this is an enum.
    pub fn variants(&self) -> impl Iterator<Item = &SmolStr> + Clone {
        let variants = if let Self::Enum(variants) = self { Some(variants.keys()) } else { None };
        variants.into_iter().flatten()
    }

    /// The enum value that `text` spells.
    #[inline]
    pub fn variant(&self, text: &str) -> Option<&SmolStr> {
        let Self::Enum(variants) = self else { return None };
        let index = variants.position(text).or_else(|| variants.position(&normalize(text)))?;
        variants.get_index(index).map(|(name, ())| name)
    }

    pub fn element(&self) -> Option<&Self> {
        if let Self::List(element) = self { element.as_deref() } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub min: Number,
    pub max: Number,
}

/// Always finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Decimal(f64),
}

impl Eq for Number {}

impl Number {
    /// `text` must be a number token.
    pub fn parse(text: &str) -> Option<Self> {
        let decimal = || text.parse().ok().filter(|it: &f64| it.is_finite()).map(Self::Decimal);
        text.parse().ok().map(Self::Integer).or_else(decimal)
    }

    /// One form for each value: `2.0` becomes `2`.
    pub fn canonical(self) -> Self {
        match self {
            Self::Decimal(number) if Self::Integer(number as i64).compare(self).is_eq() => {
                Self::Integer(number as i64)
            }
            _ => self,
        }
    }

    /// Exact, also for whole numbers that no `f64` can hold.
    pub fn compare(self, other: Self) -> Ordering {
        let decimals = |a: f64, b: f64| a.partial_cmp(&b).unwrap_or(Ordering::Equal);
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a.cmp(&b),
            (Self::Decimal(a), Self::Decimal(b)) => decimals(a, b),
            (Self::Integer(a), Self::Decimal(b)) => {
                i128::from(a).cmp(&(b as i128)).then(decimals(0.0, b.fract()))
            }
            (Self::Decimal(_), Self::Integer(_)) => other.compare(self).reverse(),
        }
    }

    pub fn is_below(self, other: Self) -> bool {
        self.compare(other).is_lt()
    }
}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.canonical() {
            Self::Integer(number) => number.hash(state),
            Self::Decimal(number) => number.to_bits().hash(state),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(f),
            Self::Decimal(number) => number.fmt(f),
        }
    }
}
