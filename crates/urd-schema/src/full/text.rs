//! What a player reads.

use std::fmt;

use serde::{
    Deserialize, Deserializer, Serialize,
    de::{self, MapAccess, SeqAccess, Visitor},
};
use smol_str::SmolStr;

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Text {
    Plain(SmolStr),
    /// A text in parts, of which at least one is a value.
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
        f.write_str("a string, or an object with 'property' or 'name'")
    }

    fn visit_str<E>(self, words: &str) -> Result<TextPart, E> {
        Ok(TextPart::Words(words.into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<TextPart, A::Error> {
        match members.next_entry::<SmolStr, SmolStr>()? {
            Some((key, property)) if key == "property" => Ok(TextPart::Property { property }),
            Some((key, name)) if key == "name" => Ok(TextPart::Name { name }),
            _ => Err(de::Error::custom("a part of a text of no known form")),
        }
    }
}
