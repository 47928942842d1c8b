//! What a type means to the files that use it. Nothing here has a position.

use std::sync::{Arc, LazyLock};

use smol_str::SmolStr;
use urd_schema::{NAME, Number, NumberRange, ValueType};

use crate::{ordered_map::OrderedMap, slug::normalize};
pub use urd_syntax::ast::Visibility;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Type {
    pub name: SmolStr,
    pub traits: Vec<Trait>,
    pub properties: OrderedMap<SmolStr, Property>,
    /// If this is a cue that is a question, this is the type of its answer.
    pub result: Option<PropertyType>,
    /// It owns a variable that is marked `[joins]`. While that is true, each line is joined to the next.
    pub joins_lines: bool,
    /// The line that lists the traits has an error, so a missing trait proves nothing.
    pub(crate) damaged: bool,
}

impl Type {
    /// The name of the type that owns each variable. No source can give it to a type.
    pub const VARIABLES: &str = "variables";

    /// What an entity without a type is like. It has no name, no traits, and only the property `name`.
    pub fn untyped() -> &'static Arc<Self> {
        static UNTYPED: LazyLock<Arc<Type>> = LazyLock::new(|| {
            let name = Property {
                ty: PropertyType::String,
                visibility: Visibility::Visible,
                has_default: false,
            };
            Arc::new(Type {
                properties: [(NAME.into(), name)].into_iter().collect(),
                ..Type::default()
            })
        });
        &UNTYPED
    }

    pub fn is_untyped(&self) -> bool {
        self.name.is_empty()
    }

    pub fn owns_variable(&self) -> bool {
        self.name == Self::VARIABLES
    }

    pub fn is_hosted(&self) -> bool {
        self.traits.contains(&Trait::Hosted)
    }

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
    /// The game's code may read, set and move its entities.
    Hosted,
}

impl Trait {
    pub const ALL: [Self; 5] =
        [Self::Container, Self::Portable, Self::Mobile, Self::Interactable, Self::Hosted];

    pub fn name(self) -> &'static str {
        match self {
            Self::Container => "container",
            Self::Portable => "portable",
            Self::Mobile => "mobile",
            Self::Interactable => "interactable",
            Self::Hosted => urd_schema::full::HOSTED,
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
    /// A line for the player. Only the value of a cue has this type.
    Text,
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
            Self::Text => "text",
            Self::Enum(_) => "enum",
            Self::Ref(_) => "ref",
            Self::List(_) => "list",
            Self::Damaged => "unknown",
        }
    }

    /// The type as editors show it.
    pub fn title(&self) -> String {
        let (first, rest) = self.name().split_at(1);
        first.to_uppercase() + rest
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self, Self::Integer(_) | Self::Number(_))
    }

    /// Whether each value of this type is also a value of `other`, if ranges are ignored.
    pub fn fits(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Damaged, _)
            | (_, Self::Damaged)
            | (Self::Boolean, Self::Boolean)
            | (Self::Integer(_), Self::Integer(_))
            | (Self::Integer(_) | Self::Number(_), Self::Number(_))
            | (Self::String, Self::String | Self::Text)
            | (Self::Text, Self::Text)
            | (Self::Ref(_), Self::Ref(None))
            | (Self::List(_), Self::List(None)) => true,
            (Self::Enum(own), Self::Enum(others)) => {
                own.keys().all(|value| others.contains_key(value))
            }
            (Self::Ref(own), Self::Ref(wanted)) => own == wanted,
            (Self::List(Some(own)), Self::List(Some(wanted))) => own.fits(wanted),
            _ => false,
        }
    }

    pub fn bounds(&self) -> Option<Bounds> {
        match self {
            Self::Integer(bounds) | Self::Number(bounds) => *bounds,
            _ => None,
        }
    }

    /// The numbers that it can hold, if it holds numbers.
    pub fn range(&self) -> Option<NumberRange> {
        let (min, max) = self.bounds().map(|bounds| (bounds.min, bounds.max)).unzip();
        match self {
            Self::Integer(_) => Some(NumberRange::whole(min, max)),
            Self::Number(_) => Some(NumberRange::fractional(min, max)),
            _ => None,
        }
    }

    /// Returns `None` if the declaration has an error.
    pub fn value_type(&self) -> Option<ValueType> {
        Some(match self {
            Self::Boolean => ValueType::Boolean,
            Self::Integer(_) => ValueType::Integer,
            Self::Number(_) => ValueType::Number,
            Self::String => ValueType::String,
            Self::Text => ValueType::Text,
            Self::Enum(_) => ValueType::Enum,
            Self::Ref(_) => ValueType::Ref,
            Self::List(_) => ValueType::List,
            Self::Damaged => return None,
        })
    }

    /// The values of an enum. Any other type has none.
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
