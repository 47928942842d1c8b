//! The `full` schema. The compiler writes these types, and the engine and `urd diff` read them.
//!
//! Fields are in the order of the output. `docs/output.md` says what each means.

mod members;
mod read;
mod step;
mod term;
mod text;
mod version;

use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

pub use self::{
    members::Members,
    read::ReadError,
    step::{Effect, Gate, GateItem, Step},
    term::{Formula, Term, TermSource},
    text::{Text, TextPart},
    version::{Version, Versioned},
};
use crate::value::{Value, ValueType};

/// The trait of a type whose entities the game's code may change.
pub const HOSTED: &str = "hosted";

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct FullWorld {
    pub world: Header,
    #[serde(default, skip_serializing_if = "Members::is_empty")]
    pub types: Members<Type>,
    #[serde(default, skip_serializing_if = "Members::is_empty")]
    pub entities: Members<Entity>,
    #[serde(default, skip_serializing_if = "Members::is_empty")]
    pub cues: Members<Type>,
    #[serde(default, skip_serializing_if = "Members::is_empty")]
    pub locations: Members<Location>,
    #[serde(default, skip_serializing_if = "Members::is_empty")]
    pub rules: Members<Rule>,
    #[serde(default, skip_serializing_if = "Members::is_empty")]
    pub sequences: Members<Sequence>,
    #[serde(default, skip_serializing_if = "Members::is_empty")]
    pub dialogue: Members<Section>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(remote = "Self")]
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub entry: Option<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<serde_json::Number>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub hosted: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Type {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub traits: Vec<SmolStr>,
    #[serde(default, skip_serializing_if = "Members::is_empty")]
    pub properties: Members<Property>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Property {
    pub r#type: ValueType,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub default: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub visibility: Option<SmolStr>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ref_type: Option<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub element: Option<Box<Property>>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Entity {
    pub r#type: SmolStr,
    #[serde(default, skip_serializing_if = "Members::is_empty")]
    pub properties: Members<Value>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Location {
    #[serde(default)]
    pub name: SmolStr,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub contains: Vec<SmolStr>,
    #[serde(default, skip_serializing_if = "Members::is_empty")]
    pub exits: Members<Exit>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub body: Vec<Step>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<Choice>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Exit {
    pub to: SmolStr,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub gate: Gate,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blocked_message: Option<Text>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub effects: Vec<Effect>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Rule {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub actor: Option<SmolStr>,
    pub trigger: SmolStr,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub conditions: Gate,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub select: Option<Select>,
    pub effects: Vec<Effect>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Select {
    pub from: Vec<SmolStr>,
    pub r#as: SmolStr,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub r#where: Gate,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Sequence {
    #[serde(default)]
    pub name: SmolStr,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub body: Vec<Step>,
    #[serde(default)]
    pub phases: Vec<Phase>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Phase {
    pub id: SmolStr,
    #[serde(default)]
    pub name: SmolStr,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub auto: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub gate: Gate,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub body: Vec<Step>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<Choice>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Section {
    #[serde(default)]
    pub id: SmolStr,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub location: Option<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gather_of: Option<SmolStr>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unnamed: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub gate: Gate,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub body: Vec<Step>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<Choice>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exhausted: Vec<Step>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub next: Option<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub back: Option<SmolStr>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Choice {
    pub id: SmolStr,
    #[serde(default)]
    pub label: Text,
    #[serde(default)]
    pub sticky: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<SmolStr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target_type: Option<SmolStr>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub gate: Gate,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blocked_message: Option<Text>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub body: Vec<Step>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<Choice>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub next: Option<SmolStr>,
}

crate::objects!(
    FullWorld, Header, Type, Property, Entity, Location, Exit, Rule, Select, Sequence, Phase,
    Section, Choice
);
