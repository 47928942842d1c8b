//! The `full` schema, as serde reads it. Text is borrowed wherever it has no escape.

use std::{borrow::Cow, fmt, marker::PhantomData, ops::Deref};

use serde::{
    Deserialize, Deserializer,
    de::{MapAccess, Visitor},
};

use super::Loaded;
use crate::{LoadError, Value};

const VERSION: &str = "1-full";
/// The compiler writes up to about 150 levels. A limit keeps hostile JSON from using up the stack.
const MAX_DEPTH: usize = 256;

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub(super) struct Document<'a> {
    pub(super) world: Header<'a>,
    #[serde(default)]
    pub(super) types: Members<'a, Type<'a>>,
    #[serde(default)]
    pub(super) entities: Members<'a, Entity<'a>>,
    #[serde(default)]
    pub(super) locations: Members<'a, Owner<'a>>,
    #[serde(default)]
    pub(super) rules: Members<'a, Rule<'a>>,
    #[serde(default)]
    pub(super) sequences: Members<'a, Owner<'a>>,
    #[serde(default)]
    pub(super) dialogue: Members<'a, Owner<'a>>,
}

impl<'a> Document<'a> {
    pub(super) fn parse(json: &'a str) -> Loaded<Self> {
        #[derive(Deserialize)]
        struct OnlyHeader<'a> {
            #[serde(borrow)]
            world: Header<'a>,
        }
        let json = json.strip_prefix('\u{feff}').unwrap_or(json);
        let document = match serde_json::from_str::<Self>(json) {
            Ok(document) => document,
            // It may be of another version, or only deeper than serde_json reads unless asked.
            Err(_) if depth(json) > MAX_DEPTH => {
                return Err(LoadError::new(format!(
                    "the JSON is nested more than {MAX_DEPTH} levels deep"
                )));
            }
            Err(_) => {
                parse_deep::<OnlyHeader<'_>>(json)?.world.check_version()?;
                parse_deep(json)?
            }
        };
        document.world.check_version()?;
        Ok(document)
    }
}

fn parse_deep<'a, T: Deserialize<'a>>(json: &'a str) -> Loaded<T> {
    let mut input = serde_json::Deserializer::from_str(json);
    input.disable_recursion_limit();
    let parsed = T::deserialize(&mut input).and_then(|it| input.end().map(|()| it));
    parsed.map_err(|error| LoadError::new(format!("this is no compiled world: {error}")))
}

fn depth(json: &str) -> usize {
    let (mut depth, mut deepest, mut in_text, mut bytes) = (0usize, 0, false, json.bytes());
    while let Some(byte) = bytes.next() {
        match (byte, in_text) {
            (b'"', _) => in_text = !in_text,
            (b'\\', true) => _ = bytes.next(),
            (b'[' | b'{', false) => depth += 1,
            (b']' | b'}', false) => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub(super) struct Header<'a> {
    pub(super) name: Text<'a>,
    urd: Text<'a>,
    pub(super) start: Option<Text<'a>>,
    pub(super) entry: Option<Text<'a>>,
    pub(super) seed: Option<serde_json::Number>,
}

impl Header<'_> {
    fn check_version(&self) -> Loaded {
        let message = match &*self.urd {
            VERSION => return Ok(()),
            "1" => "this world is in the v1 schema, which lacks lines that are needed to play it; \
                    build it with 'urd build --schema full'"
                .to_owned(),
            other => {
                format!("this world has version '{other}', and this runtime plays '{VERSION}'")
            }
        };
        Err(LoadError::new(message).within("urd").within("world"))
    }
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub(super) struct Type<'a> {
    #[serde(default)]
    pub(super) properties: Members<'a, Property>,
}

#[derive(Deserialize)]
pub(super) struct Property {
    pub(super) r#type: String,
    pub(super) default: Option<Value>,
    pub(super) visibility: Option<String>,
    #[serde(default)]
    pub(super) values: Vec<String>,
    pub(super) min: Option<Value>,
    pub(super) max: Option<Value>,
    pub(super) ref_type: Option<String>,
    pub(super) element: Option<Box<Property>>,
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub(super) struct Entity<'a> {
    pub(super) r#type: Text<'a>,
    #[serde(default)]
    pub(super) properties: Members<'a, Value>,
}

/// A location, sequence, phase, section or choice. Each has some of these keys.
#[derive(Default, Deserialize)]
#[serde(default, bound(deserialize = "'de: 'a"))]
pub(super) struct Owner<'a> {
    pub(super) id: Option<Text<'a>>,
    #[serde(alias = "label")]
    pub(super) name: Text<'a>,
    pub(super) sticky: bool,
    pub(super) auto: bool,
    pub(super) location: Option<Text<'a>>,
    pub(super) target: Option<Text<'a>>,
    pub(super) target_type: Option<Text<'a>>,
    pub(super) blocked_message: Option<Text<'a>>,
    pub(super) contains: Box<[Text<'a>]>,
    pub(super) exits: Members<'a, Exit<'a>>,
    pub(super) gate: Gate<'a>,
    pub(super) body: Box<[Step<'a>]>,
    pub(super) exhausted: Box<[Step<'a>]>,
    pub(super) choices: Box<[Owner<'a>]>,
    pub(super) phases: Box<[Owner<'a>]>,
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub(super) struct Exit<'a> {
    pub(super) to: Text<'a>,
    #[serde(default)]
    pub(super) gate: Gate<'a>,
    pub(super) blocked_message: Option<Text<'a>>,
    #[serde(default)]
    pub(super) effects: Box<[Step<'a>]>,
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub(super) struct Rule<'a> {
    pub(super) actor: Option<Text<'a>>,
    pub(super) trigger: Text<'a>,
    #[serde(default)]
    pub(super) conditions: Gate<'a>,
    pub(super) select: Option<Select<'a>>,
    pub(super) effects: Box<[Step<'a>]>,
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub(super) struct Select<'a> {
    pub(super) from: Box<[Text<'a>]>,
    pub(super) r#as: Text<'a>,
    #[serde(default)]
    pub(super) r#where: Gate<'a>,
}

pub(super) type Gate<'a> = Box<[GateItem<'a>]>;

#[derive(Deserialize)]
#[serde(
    untagged,
    bound(deserialize = "'de: 'a"),
    expecting = "expected a condition or an 'any' object"
)]
pub(super) enum GateItem<'a> {
    One(Text<'a>),
    Any { any: Box<[Gate<'a>]> },
}

#[derive(Deserialize)]
#[serde(try_from = "StepKeys<'a>", bound(deserialize = "'de: 'a"))]
pub(super) enum Step<'a> {
    Text(Text<'a>),
    Speech(Text<'a>, Text<'a>),
    Direction(Text<'a>, Text<'a>),
    Blocked(Text<'a>),
    Effect(Effect<'a>),
    If(Gate<'a>, Box<[Step<'a>]>),
    Else(Box<[Step<'a>]>),
    Goto(Text<'a>),
    Exit(Text<'a>),
    End,
}

pub(super) enum Effect<'a> {
    Set(Text<'a>, Value),
    Move(Text<'a>, String),
    Reveal(Text<'a>),
    Destroy(Text<'a>),
}

/// A step is told by its keys. An untagged enum would buffer each one, and name no line in an error.
#[derive(Default, Deserialize)]
#[serde(default, bound(deserialize = "'de: 'a"))]
struct StepKeys<'a> {
    text: Option<Text<'a>>,
    speaker: Option<Text<'a>>,
    actor: Option<Text<'a>>,
    blocked: Option<Text<'a>>,
    set: Option<Text<'a>>,
    r#move: Option<Text<'a>>,
    to: Option<Value>,
    reveal: Option<Text<'a>>,
    destroy: Option<Text<'a>>,
    r#if: Option<Gate<'a>>,
    then: Option<Box<[Step<'a>]>>,
    r#else: Option<Box<[Step<'a>]>>,
    goto: Option<Text<'a>>,
    exit: Option<Text<'a>>,
    end: bool,
}

impl<'a> TryFrom<StepKeys<'a>> for Step<'a> {
    type Error = &'static str;

    fn try_from(keys: StepKeys<'a>) -> Result<Self, Self::Error> {
        Ok(match keys {
            StepKeys { speaker: Some(speaker), text: Some(text), .. } => {
                Self::Speech(speaker, text)
            }
            StepKeys { actor: Some(actor), text: Some(text), .. } => Self::Direction(actor, text),
            StepKeys { text: Some(text), .. } => Self::Text(text),
            StepKeys { blocked: Some(text), .. } => Self::Blocked(text),
            StepKeys { set: Some(path), to: Some(value), .. } => {
                Self::Effect(Effect::Set(path, value))
            }
            StepKeys { r#move: Some(thing), to: Some(Value::Text(to)), .. } => {
                Self::Effect(Effect::Move(thing, to))
            }
            StepKeys { reveal: Some(path), .. } => Self::Effect(Effect::Reveal(path)),
            StepKeys { destroy: Some(thing), .. } => Self::Effect(Effect::Destroy(thing)),
            StepKeys { r#if: Some(gate), then: Some(steps), .. } => Self::If(gate, steps),
            StepKeys { r#else: Some(steps), .. } => Self::Else(steps),
            StepKeys { goto: Some(section), .. } => Self::Goto(section),
            StepKeys { exit: Some(name), .. } => Self::Exit(name),
            StepKeys { end: true, .. } => Self::End,
            _ => return Err("a step of no known form"),
        })
    }
}

/// Serde borrows a `Cow` only where it is a field by itself, not inside an `Option` or a list.
#[derive(Default, Deserialize)]
#[serde(transparent)]
pub(super) struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

impl Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

/// An object whose members keep their order.
pub(super) struct Members<'a, T>(pub(super) Vec<(Text<'a>, T)>);

impl<T> Default for Members<'_, T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de: 'a, 'a, T: Deserialize<'de>> Deserialize<'de> for Members<'a, T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_map(MembersVisitor(PhantomData))
    }
}

struct MembersVisitor<'a, T>(PhantomData<Members<'a, T>>);

impl<'de: 'a, 'a, T: Deserialize<'de>> Visitor<'de> for MembersVisitor<'a, T> {
    type Value = Members<'a, T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| members.next_entry().transpose())
            .collect::<Result<_, _>>()
            .map(Members)
    }
}
