//! What a type means to the files that use it. Nothing here has a position.

use std::fmt;

use smol_str::SmolStr;

use crate::{OrderedMap, slug::normalize};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Type {
    pub name: SmolStr,
    pub traits: Vec<Trait>,
    pub properties: OrderedMap<SmolStr, Property>,
    /// The line that lists the traits has an error, so a missing trait proves nothing.
    pub(crate) damaged: bool,
}

impl Type {
    pub(crate) fn lacks(&self, wanted: Trait) -> bool {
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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Visible,
    Hidden,
    Owner,
}

impl Visibility {
    /// Nothing for the usual case.
    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Visible => None,
            Self::Hidden => Some("hidden"),
            Self::Owner => Some("owner"),
        }
    }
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

    pub(crate) fn is_numeric(&self) -> bool {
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
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let decimal = || text.parse().ok().filter(|it: &f64| it.is_finite()).map(Self::Decimal);
        text.parse().ok().map(Self::Integer).or_else(decimal)
    }

    pub(crate) fn as_f64(self) -> f64 {
        match self {
            Self::Integer(number) => number as f64,
            Self::Decimal(number) => number,
        }
    }

    pub(crate) fn is_below(self, other: Self) -> bool {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a < b,
            _ => self.as_f64() < other.as_f64(),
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
