//! What a player reads.

use std::fmt;

use serde::{
    Deserialize, Deserializer, Serialize,
    de::{self, MapAccess, SeqAccess, Visitor},
};
use smol_str::SmolStr;

use super::{Expr, Gate};
use crate::{full::Members, object::ObjectVisitor, operator::VariantKind};

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Text {
    Plain(SmolStr),
    /// A text in parts, of which at least one is more than words.
    Parts(Vec<TextPart>),
}

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum TextPart {
    Words(SmolStr),
    /// `subject.property`
    Property {
        property: SmolStr,
    },
    /// The shown name of a subject.
    Name {
        name: SmolStr,
    },
    Value {
        value: Expr,
    },
    /// `{? met: Hello again | Hello}`
    If {
        r#if: Gate,
        then: Text,
        r#else: Text,
    },
    /// `{gold is 0: nothing | one: a coin | other: coins}`
    Select {
        select: Expr,
        /// The language whose plural rules count, if a case has a category.
        #[serde(skip_serializing_if = "Option::is_none")]
        language: Option<SmolStr>,
        cases: Vec<Case>,
        other: Text,
    },
    /// `{cycle: Tick | Tock}`
    Variants {
        variants: VariantKind,
        /// What a save calls it. Each of its texts goes by its number after that.
        #[serde(skip_serializing_if = "str::is_empty")]
        id: SmolStr,
        of: Vec<Text>,
    },
    /// `{> pause 0.5}`
    Cue {
        cue: SmolStr,
        #[serde(skip_serializing_if = "Members::is_empty")]
        with: Members<Expr>,
    },
    /// `<>`
    Join {
        join: JoinSide,
    },
}

/// The text for one value, or else for a plural category.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Case {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub is: Option<Expr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub category: Option<SmolStr>,
    pub text: Text,
}

crate::object!(Case { text; is, category });

/// Which text a line is joined to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum JoinSide {
    Previous,
    Next,
}

impl Default for Text {
    fn default() -> Self {
        Self::Plain(SmolStr::default())
    }
}

// Both are read by hand, because serde would copy each text into a buffer to try the variants on.
impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(TextVisitor)
    }
}

impl<'de> Deserialize<'de> for TextPart {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(PartVisitor)
    }
}

struct TextVisitor;

impl<'de> Visitor<'de> for TextVisitor {
    type Value = Text;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string or a list of parts")
    }

    fn visit_str<E>(self, text: &str) -> Result<Text, E> {
        Ok(Text::Plain(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Text, A::Error> {
        let mut parts = Vec::new();
        while let Some(part) = items.next_element()? {
            parts.push(part);
        }
        Ok(Text::Parts(parts))
    }
}

struct PartVisitor;

impl<'de> Visitor<'de> for PartVisitor {
    type Value = TextPart;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string, or an object that is a part of a text")
    }

    fn visit_str<E>(self, words: &str) -> Result<TextPart, E> {
        Ok(TextPart::Words(words.into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, members: A) -> Result<TextPart, A::Error> {
        let keys: PartKeys = ObjectVisitor::default().visit_map(members)?;
        keys.into_part().ok_or_else(|| de::Error::custom("a part of a text of no known form"))
    }
}

/// Every key that a part may have. The kind of part is told by which are present.
#[derive(Default)]
struct PartKeys {
    property: Option<SmolStr>,
    name: Option<SmolStr>,
    value: Option<Expr>,
    r#if: Option<Gate>,
    then: Text,
    r#else: Text,
    select: Option<Expr>,
    language: Option<SmolStr>,
    cases: Vec<Case>,
    other: Text,
    variants: Option<VariantKind>,
    id: SmolStr,
    of: Vec<Text>,
    cue: Option<SmolStr>,
    with: Members<Expr>,
    join: SmolStr,
}

crate::object!(PartKeys {
    ;
    property, name, value, r#if, then, r#else, select, language, cases, other, variants, id, of,
    cue, with, join
});

impl PartKeys {
    fn into_part(self) -> Option<TextPart> {
        Some(match self {
            Self { property: Some(property), .. } => TextPart::Property { property },
            Self { name: Some(name), .. } => TextPart::Name { name },
            Self { value: Some(value), .. } => TextPart::Value { value },
            Self { r#if: Some(r#if), then, r#else, .. } => TextPart::If { r#if, then, r#else },
            Self { select: Some(select), language, cases, other, .. } => {
                TextPart::Select { select, language, cases, other }
            }
            Self { variants: Some(variants), id, of, .. } => {
                TextPart::Variants { variants, id, of }
            }
            Self { cue: Some(cue), with, .. } => TextPart::Cue { cue, with },
            Self { join, .. } if join == "previous" => TextPart::Join { join: JoinSide::Previous },
            Self { join, .. } if join == "next" => TextPart::Join { join: JoinSide::Next },
            Self { .. } => return None,
        })
    }
}
