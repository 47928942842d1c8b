//! The lines of a body.

use serde::{Deserialize, Deserializer, Serialize, de};
use smol_str::SmolStr;

use super::{Expr, Gate, Members, Text};
use crate::{operator::VariantKind, value::Value};

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Step {
    Text {
        text: Text,
        #[serde(skip_serializing_if = "Option::is_none")]
        line: Option<SmolStr>,
    },
    Speech {
        speaker: SmolStr,
        #[serde(skip_serializing_if = "Option::is_none")]
        manner: Option<Text>,
        text: Text,
        #[serde(skip_serializing_if = "Option::is_none")]
        line: Option<SmolStr>,
    },
    Direction {
        actor: SmolStr,
        text: Text,
        #[serde(skip_serializing_if = "Option::is_none")]
        line: Option<SmolStr>,
    },
    Blocked {
        blocked: Text,
        #[serde(skip_serializing_if = "Option::is_none")]
        line: Option<SmolStr>,
    },
    Effect(Effect),
    If {
        r#if: Gate,
        then: Vec<Step>,
    },
    /// The next branch of the chain that the `if` or `else_if` step directly before it belongs to.
    ElseIf {
        else_if: Gate,
        then: Vec<Step>,
    },
    /// This plays if the chain that ends directly before it played no branch. After several plain `if` steps,
    /// it plays if none of them did.
    Else {
        r#else: Vec<Step>,
    },
    OneOf {
        one_of: Vec<Step>,
    },
    /// One of the variants plays, as their kind says. If none does, `otherwise` plays.
    Variants {
        variants: VariantKind,
        of: Vec<Variant>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        otherwise: Vec<Step>,
    },
    /// Plays a section, and comes back to the next step.
    Call {
        call: SmolStr,
        /// The call stands in another file than its section.
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        across: bool,
    },
    /// Always `true`.
    Return {
        r#return: bool,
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

#[derive(Clone, Debug, Default, Serialize)]
pub struct Variant {
    /// What a save calls it. A variant whose kind remembers nothing has no ID.
    #[serde(skip_serializing_if = "str::is_empty")]
    pub id: SmolStr,
    /// It takes part only while this holds.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub gate: Gate,
    pub body: Vec<Step>,
}

crate::object!(Variant { body; id, gate });

/// A section that a step names.
pub struct StepTarget<'a> {
    pub section: &'a str,
    /// The step stands in another file than the section.
    pub is_across: bool,
    pub is_call: bool,
}

#[deny(clippy::wildcard_enum_match_arm)]
impl Step {
    /// Calls `visit` with each section that this step, or one inside it, may take play to.
    pub fn targets<'a>(&'a self, visit: &mut dyn FnMut(StepTarget<'a>)) {
        match self {
            Self::Goto { goto, across } => {
                visit(StepTarget { section: goto, is_across: *across, is_call: false })
            }
            Self::Call { call, across } => {
                visit(StepTarget { section: call, is_across: *across, is_call: true })
            }
            Self::Variants { of, otherwise, .. } => {
                for step in of.iter().flat_map(|variant| &variant.body).chain(otherwise) {
                    step.targets(visit);
                }
            }
            Self::If { then: inner, .. }
            | Self::ElseIf { then: inner, .. }
            | Self::Else { r#else: inner }
            | Self::OneOf { one_of: inner } => {
                for step in inner {
                    step.targets(visit);
                }
            }
            Self::Text { .. }
            | Self::Speech { .. }
            | Self::Direction { .. }
            | Self::Blocked { .. }
            | Self::Effect(_)
            | Self::Return { .. }
            | Self::Exit { .. }
            | Self::End { .. } => {}
        }
    }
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
        from: Expr,
    },
    Cue {
        cue: SmolStr,
        #[serde(skip_serializing_if = "Members::is_empty")]
        with: Members<Expr>,
    },
}

impl TryFrom<Step> for Effect {
    type Error = &'static str;

    fn try_from(step: Step) -> Result<Self, Self::Error> {
        if let Step::Effect(effect) = step { Ok(effect) } else { Err("this step is no effect") }
    }
}

/// Every key that a step may have. The kind of step is told by which are present. An untagged enum would buffer
/// each step, and name no line in an error.
#[derive(Default)]
struct StepKeys {
    text: Option<Text>,
    line: Option<SmolStr>,
    manner: Option<Text>,
    speaker: Option<SmolStr>,
    actor: Option<SmolStr>,
    blocked: Option<Text>,
    set: Option<SmolStr>,
    r#move: Option<SmolStr>,
    to: Option<Value>,
    from: Option<Expr>,
    cue: Option<SmolStr>,
    with: Members<Expr>,
    reveal: Option<SmolStr>,
    destroy: Option<SmolStr>,
    r#if: Option<Gate>,
    then: Option<Vec<Step>>,
    r#else: Option<Vec<Step>>,
    else_if: Option<Gate>,
    one_of: Option<Vec<Step>>,
    variants: Option<VariantKind>,
    of: Vec<Variant>,
    otherwise: Vec<Step>,
    call: Option<SmolStr>,
    r#return: bool,
    goto: Option<SmolStr>,
    across: bool,
    exit: Option<SmolStr>,
    end: bool,
}

crate::object!(StepKeys {
    ;
    text, line, manner, speaker, actor, blocked, set, r#move, to, from, cue, with, reveal,
    destroy, r#if, then, r#else, else_if, one_of, goto, across, exit, end, variants, of,
    otherwise, call, r#return
});

impl<'de> Deserialize<'de> for Step {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        StepKeys::deserialize(input)?.try_into().map_err(de::Error::custom)
    }
}

impl TryFrom<StepKeys> for Step {
    type Error = &'static str;

    fn try_from(keys: StepKeys) -> Result<Self, Self::Error> {
        Ok(match keys {
            StepKeys { speaker: Some(speaker), manner, text: Some(text), line, .. } => {
                Self::Speech { speaker, manner, text, line }
            }
            StepKeys { actor: Some(actor), text: Some(text), line, .. } => {
                Self::Direction { actor, text, line }
            }
            StepKeys { text: Some(text), line, .. } => Self::Text { text, line },
            StepKeys { blocked: Some(blocked), line, .. } => Self::Blocked { blocked, line },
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
            StepKeys { variants: Some(variants), of, otherwise, .. } => {
                Self::Variants { variants, of, otherwise }
            }
            StepKeys { call: Some(call), across, .. } => Self::Call { call, across },
            StepKeys { r#return: true, .. } => Self::Return { r#return: true },
            StepKeys { exit: Some(exit), .. } => Self::Exit { exit },
            StepKeys { end: true, .. } => Self::End { end: true },
            _ => return Err("a step of no known form"),
        })
    }
}
