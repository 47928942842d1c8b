//! The `full` schema. The compiler writes these types, and the engine and `urd diff` read them.
//!
//! Fields are in the order of the output. `docs/output.md` says what each means.

mod expr;
mod members;
mod openings;
mod read;
mod shown;
mod step;
mod version;

use std::sync::Arc;

use serde::Serialize;
use smol_str::SmolStr;

pub use self::{
    expr::{Ask, Case, CueLine, Expr, Gate, GateItem, JoinSide, Text, TextPart},
    members::Members,
    openings::SectionRole,
    read::ReadError,
    shown::{SharedWords, Shown},
    step::{Effect, Step, Variant},
    version::{Version, Versioned},
};
use crate::{
    plural::PluralRule,
    value::{Value, ValueType},
};

/// The trait of a type whose entities the game's code may change.
pub const HOSTED: &str = "hosted";

/// A whole compiled world.
///
/// The story's bodies are nearly all of its size. They are shared, so that the compiler can put a world together
/// from the ones that it remembers.
#[derive(Clone, Debug, Default, Serialize)]
pub struct FullWorld {
    pub world: Header,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shown: Option<SharedWords>,
    /// The rules of each language in which some text goes by a plural category.
    #[serde(skip_serializing_if = "Members::is_empty")]
    pub plurals: Members<Vec<PluralRule>>,
    #[serde(skip_serializing_if = "Members::is_empty")]
    pub types: Members<Type>,
    #[serde(skip_serializing_if = "Members::is_empty")]
    pub entities: Members<Entity>,
    #[serde(skip_serializing_if = "Members::is_empty")]
    pub variables: Members<Property>,
    #[serde(skip_serializing_if = "Members::is_empty")]
    pub cues: Members<Type>,
    #[serde(skip_serializing_if = "Members::is_empty")]
    pub locations: Members<Arc<Location>>,
    #[serde(skip_serializing_if = "Members::is_empty")]
    pub rules: Members<Rule>,
    #[serde(skip_serializing_if = "Members::is_empty")]
    pub sequences: Members<Arc<Sequence>>,
    #[serde(skip_serializing_if = "Members::is_empty")]
    pub dialogue: Members<Arc<Section>>,
}

crate::object!(FullWorld {
    world;
    shown, plurals, types, entities, variables, cues, locations, rules, sequences, dialogue
});

#[derive(Clone, Debug, Default, Serialize)]
pub struct Header {
    pub name: SmolStr,
    pub urd: SmolStr,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub author: Option<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<SmolStr>,
    /// The section that the story starts at, if the rule for that would give another start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start_section: Option<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub entry: Option<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<serde_json::Number>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub hosted: bool,
}

crate::object!(Header {
    name, urd;
    version, description, author, start, start_section, entry, seed, hosted
});

#[derive(Clone, Debug, Default, Serialize)]
pub struct Type {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub traits: Vec<SmolStr>,
    #[serde(skip_serializing_if = "Members::is_empty")]
    pub properties: Members<Property>,
    /// Only a cue has this, and is then a question: what the game's answer must be.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result: Option<Property>,
}

crate::object!(Type { ; traits, properties, result });

#[derive(Clone, Debug, Default, Serialize)]
pub struct Property {
    pub r#type: ValueType,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub default: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub visibility: Option<SmolStr>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ref_type: Option<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub element: Option<Box<Property>>,
    /// Only a variable has this: the game's code may change it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub hosted: bool,
    /// Only a variable has this: while it is true, each line is joined to the next.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub joins: bool,
}

crate::object!(Property {
    r#type; default, visibility, values, min, max, ref_type, element, hosted, joins
});

#[derive(Clone, Debug, Default, Serialize)]
pub struct Entity {
    /// This is empty if the entity has no type. Its only property is then `name`.
    #[serde(skip_serializing_if = "str::is_empty")]
    pub r#type: SmolStr,
    #[serde(skip_serializing_if = "Members::is_empty")]
    pub properties: Members<Value>,
    /// The line ID and translation of the name that it starts with.
    #[serde(skip_serializing_if = "Shown::is_empty")]
    pub shown: Shown,
}

crate::object!(Entity { ; r#type, properties, shown });

#[derive(Clone, Debug, Default, Serialize)]
pub struct Location {
    pub name: SmolStr,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<SmolStr>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub contains: Vec<SmolStr>,
    #[serde(skip_serializing_if = "Members::is_empty")]
    pub exits: Members<Exit>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub body: Vec<Step>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<Choice>,
}

crate::object!(Location { ; name, line, contains, exits, body, choices });

#[derive(Clone, Debug, Default, Serialize)]
pub struct Exit {
    pub to: SmolStr,
    #[serde(skip_serializing_if = "Shown::is_empty")]
    pub shown: Shown,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub gate: Gate,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blocked_message: Option<Text>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blocked_line: Option<SmolStr>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub effects: Vec<Effect>,
}

crate::object!(Exit { to; shown, gate, blocked_message, blocked_line, effects });

#[derive(Clone, Debug, Default, Serialize)]
pub struct Rule {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub actor: Option<SmolStr>,
    pub trigger: SmolStr,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub conditions: Gate,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub select: Option<Select>,
    pub effects: Vec<Effect>,
}

crate::object!(Rule { trigger, effects; actor, conditions, select });

#[derive(Clone, Debug, Default, Serialize)]
pub struct Select {
    pub from: Vec<SmolStr>,
    pub r#as: SmolStr,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub r#where: Gate,
}

crate::object!(Select { from, r#as; r#where });

#[derive(Clone, Debug, Default, Serialize)]
pub struct Sequence {
    pub name: SmolStr,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub body: Vec<Step>,
    pub phases: Vec<Phase>,
}

crate::object!(Sequence { ; name, body, phases });

#[derive(Clone, Debug, Default, Serialize)]
pub struct Phase {
    pub id: SmolStr,
    pub name: SmolStr,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<SmolStr>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub auto: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub gate: Gate,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub body: Vec<Step>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<Choice>,
}

crate::object!(Phase { id; name, line, auto, gate, body, choices });

#[derive(Clone, Debug, Default, Serialize)]
pub struct Section {
    pub id: SmolStr,
    /// The line ID and translation of its name, if a player may read that.
    #[serde(skip_serializing_if = "Shown::is_empty")]
    pub shown: Shown,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub location: Option<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gather_of: Option<SmolStr>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unnamed: bool,
    /// The game may open it, even if a jump leads to it too.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub hosted: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub gate: Gate,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub body: Vec<Step>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<Choice>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub exhausted: Vec<Step>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub next: Option<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub back: Option<SmolStr>,
}

crate::object!(Section {
    ;
    id, shown, location, gather_of, unnamed, hosted, gate, body, choices, exhausted, next, back
});

#[derive(Clone, Debug, Default, Serialize)]
pub struct Choice {
    pub id: SmolStr,
    pub label: Text,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<SmolStr>,
    pub sticky: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target_type: Option<SmolStr>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub gate: Gate,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blocked_message: Option<Text>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blocked_line: Option<SmolStr>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub body: Vec<Step>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<Choice>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub next: Option<SmolStr>,
}

crate::object!(Choice {
    id;
    label, line, sticky, target, target_type, gate, blocked_message, blocked_line, body,
    choices, next
});
