//! The lines of a body.

use serde::{Deserialize, Deserializer, Serialize, de};
use smol_str::SmolStr;

use crate::{object::ObjectOnly, value::Value};

/// All of its items must hold.
pub type Gate = Vec<GateItem>;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a condition or an 'any' object")]
pub enum GateItem {
    /// The text of a [`SpeltTest`](crate::SpeltTest).
    One(SmolStr),
    Any {
        any: Vec<Gate>,
    },
}

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Step {
    Text {
        text: SmolStr,
    },
    Speech {
        speaker: SmolStr,
        text: SmolStr,
    },
    Direction {
        actor: SmolStr,
        text: SmolStr,
    },
    Blocked {
        blocked: SmolStr,
    },
    Effect(Effect),
    If {
        r#if: Gate,
        then: Vec<Step>,
    },
    /// It makes one decision with all the `if` steps directly before it.
    Else {
        r#else: Vec<Step>,
    },
    Goto {
        goto: SmolStr,
    },
    Exit {
        exit: SmolStr,
    },
    /// Always `true`.
    End {
        end: bool,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, try_from = "Step")]
pub enum Effect {
    Set { set: SmolStr, to: Value },
    Move { r#move: SmolStr, to: SmolStr },
    Reveal { reveal: SmolStr },
    Destroy { destroy: SmolStr },
}

impl TryFrom<Step> for Effect {
    type Error = &'static str;

    fn try_from(step: Step) -> Result<Self, Self::Error> {
        if let Step::Effect(effect) = step { Ok(effect) } else { Err("this step is no effect") }
    }
}

/// A step is told by its keys. An untagged enum would buffer each one, and name no line in an error.
#[derive(Default, Deserialize)]
#[serde(default)]
struct StepKeys {
    text: Option<SmolStr>,
    speaker: Option<SmolStr>,
    actor: Option<SmolStr>,
    blocked: Option<SmolStr>,
    set: Option<SmolStr>,
    r#move: Option<SmolStr>,
    to: Option<Value>,
    reveal: Option<SmolStr>,
    destroy: Option<SmolStr>,
    r#if: Option<Gate>,
    then: Option<Vec<Step>>,
    r#else: Option<Vec<Step>>,
    goto: Option<SmolStr>,
    exit: Option<SmolStr>,
    end: bool,
}

impl<'de> Deserialize<'de> for Step {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        StepKeys::deserialize(ObjectOnly(input))?.try_into().map_err(de::Error::custom)
    }
}

impl TryFrom<StepKeys> for Step {
    type Error = &'static str;

    fn try_from(keys: StepKeys) -> Result<Self, Self::Error> {
        Ok(match keys {
            StepKeys { speaker: Some(speaker), text: Some(text), .. } => {
                Self::Speech { speaker, text }
            }
            StepKeys { actor: Some(actor), text: Some(text), .. } => {
                Self::Direction { actor, text }
            }
            StepKeys { text: Some(text), .. } => Self::Text { text },
            StepKeys { blocked: Some(blocked), .. } => Self::Blocked { blocked },
            StepKeys { set: Some(set), to: Some(to), .. } => Self::Effect(Effect::Set { set, to }),
            StepKeys { r#move: Some(r#move), to: Some(Value::Text(to)), .. } => {
                Self::Effect(Effect::Move { r#move, to: to.into() })
            }
            StepKeys { reveal: Some(reveal), .. } => Self::Effect(Effect::Reveal { reveal }),
            StepKeys { destroy: Some(destroy), .. } => Self::Effect(Effect::Destroy { destroy }),
            StepKeys { r#if: Some(r#if), then: Some(then), .. } => Self::If { r#if, then },
            StepKeys { r#else: Some(r#else), .. } => Self::Else { r#else },
            StepKeys { goto: Some(goto), .. } => Self::Goto { goto },
            StepKeys { exit: Some(exit), .. } => Self::Exit { exit },
            StepKeys { end: true, .. } => Self::End { end: true },
            _ => return Err("a step of no known form"),
        })
    }
}
