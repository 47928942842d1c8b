//! The lines of a body.

use serde::{Deserialize, Deserializer, Serialize, de};
use smol_str::SmolStr;

use super::{Formula, Members, Term, Text};
use crate::{object::ObjectOnly, value::Value};

/// All of its items must hold.
pub type Gate = Vec<GateItem>;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a condition, or an object with 'any', 'not' or 'compare'")]
pub enum GateItem {
    /// The text of a [`SpeltTest`](crate::SpeltTest).
    One(SmolStr),
    Any {
        any: Vec<Gate>,
    },
    Not {
        not: Gate,
    },
    Compare {
        compare: Term,
        op: SmolStr,
        with: Formula,
    },
}

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Step {
    Text {
        text: Text,
    },
    Speech {
        speaker: SmolStr,
        #[serde(skip_serializing_if = "Option::is_none")]
        manner: Option<Text>,
        text: Text,
    },
    Direction {
        actor: SmolStr,
        text: Text,
    },
    Blocked {
        blocked: Text,
    },
    Effect(Effect),
    If {
        r#if: Gate,
        then: Vec<Step>,
    },
    /// It goes on from the one `if` or `else_if` step directly before it.
    ElseIf {
        else_if: Gate,
        then: Vec<Step>,
    },
    /// It makes one decision with a chain that ends directly before it, or else with all the `if` steps there.
    Else {
        r#else: Vec<Step>,
    },
    OneOf {
        one_of: Vec<Step>,
    },
    Goto {
        goto: SmolStr,
        /// The jump stands in another file than its section.
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        across: bool,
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
    Set {
        set: SmolStr,
        to: Value,
    },
    Move {
        r#move: SmolStr,
        to: SmolStr,
    },
    Reveal {
        reveal: SmolStr,
    },
    Destroy {
        destroy: SmolStr,
    },
    Compute {
        set: SmolStr,
        from: Formula,
    },
    Cue {
        cue: SmolStr,
        #[serde(skip_serializing_if = "Members::is_empty")]
        with: Members<Formula>,
    },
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
    text: Option<Text>,
    manner: Option<Text>,
    speaker: Option<SmolStr>,
    actor: Option<SmolStr>,
    blocked: Option<Text>,
    set: Option<SmolStr>,
    r#move: Option<SmolStr>,
    to: Option<Value>,
    from: Option<Formula>,
    cue: Option<SmolStr>,
    with: Members<Formula>,
    reveal: Option<SmolStr>,
    destroy: Option<SmolStr>,
    r#if: Option<Gate>,
    then: Option<Vec<Step>>,
    r#else: Option<Vec<Step>>,
    else_if: Option<Gate>,
    one_of: Option<Vec<Step>>,
    goto: Option<SmolStr>,
    across: bool,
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
            StepKeys { speaker: Some(speaker), manner, text: Some(text), .. } => {
                Self::Speech { speaker, manner, text }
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
            StepKeys { set: Some(set), from: Some(from), .. } => {
                Self::Effect(Effect::Compute { set, from })
            }
            StepKeys { cue: Some(cue), with, .. } => Self::Effect(Effect::Cue { cue, with }),
            StepKeys { reveal: Some(reveal), .. } => Self::Effect(Effect::Reveal { reveal }),
            StepKeys { destroy: Some(destroy), .. } => Self::Effect(Effect::Destroy { destroy }),
            StepKeys { r#if: Some(r#if), then: Some(then), .. } => Self::If { r#if, then },
            StepKeys { r#else: Some(r#else), .. } => Self::Else { r#else },
            StepKeys { else_if: Some(else_if), then: Some(then), .. } => {
                Self::ElseIf { else_if, then }
            }
            StepKeys { one_of: Some(one_of), .. } => Self::OneOf { one_of },
            StepKeys { goto: Some(goto), across, .. } => Self::Goto { goto, across },
            StepKeys { exit: Some(exit), .. } => Self::Exit { exit },
            StepKeys { end: true, .. } => Self::End { end: true },
            _ => return Err("a step of no known form"),
        })
    }
}
