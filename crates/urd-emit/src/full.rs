//! Locations, sequences and sections in the full schema, which is the model itself.

use serde::Serialize;
use urd_db::Schema::Full;
use urd_sema::{
    LinkedBlock, Target,
    ast::{self, BranchKind, Requirement, TextLine, Voice},
};

use crate::{
    declarations,
    logic::{self, Effect},
    pretty::Members,
};

#[derive(Serialize)]
pub(crate) struct Location<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    contains: Vec<&'a str>,
    #[serde(skip_serializing_if = "Members::is_empty")]
    exits: Members<'a, Exit<'a>>,
    #[serde(flatten)]
    body: Body<'a>,
}

#[derive(Serialize)]
struct Exit<'a> {
    to: &'a str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    gate: Gate,
    #[serde(skip_serializing_if = "Option::is_none")]
    blocked_message: Option<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    effects: Vec<Effect<'a>>,
}

pub(crate) fn location<'a>(block: &LinkedBlock<'a>) -> Location<'a> {
    Location {
        name: &block.block.head.title.text,
        contains: declarations::contents(block),
        exits: declarations::exits(block, |block, exit, to| Exit {
            to,
            gate: gate(block, &exit.gate),
            blocked_message: exit.blocked.as_ref().map(TextLine::text),
            effects: logic::effects(block, Full, &exit.effects),
        }),
        body: own_body(block),
    }
}

#[derive(Serialize)]
pub(crate) struct Sequence<'a> {
    name: &'a str,
    #[serde(flatten)]
    body: Body<'a>,
    phases: Vec<Phase<'a>>,
}

#[derive(Serialize)]
struct Phase<'a> {
    id: &'a str,
    name: &'a str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    auto: bool,
    #[serde(flatten)]
    body: Body<'a>,
}

pub(crate) fn sequence<'a>(block: &LinkedBlock<'a>) -> Sequence<'a> {
    let phases = block.file.ast.phases(block.id).map(|phase| {
        let (head, body) = (&phase.head, own_body(&block.file.block(phase.id)));
        Phase { id: &head.id, name: &head.title.text, auto: head.auto, body }
    });
    Sequence { name: &block.block.head.title.text, body: own_body(block), phases: phases.collect() }
}

#[derive(Serialize)]
pub(crate) struct Section<'a> {
    id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    location: Option<&'a str>,
    #[serde(flatten)]
    body: Body<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    exhausted: Vec<Step<'a>>,
}

pub(crate) fn section<'a>(block: &LinkedBlock<'a>) -> Section<'a> {
    Section {
        id: block.owner_id(),
        location: block.location_id().map(|id| id.as_str()),
        body: own_body(block),
        exhausted: steps(block, &block.block.exhausted),
    }
}

#[derive(Serialize)]
struct Choice<'a> {
    id: String,
    label: &'a str,
    sticky: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    target: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    target_type: Option<&'a str>,
    #[serde(flatten)]
    body: Body<'a>,
}

#[derive(Serialize)]
struct Body<'a> {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    gate: Gate,
    #[serde(skip_serializing_if = "Option::is_none")]
    blocked_message: Option<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    body: Vec<Step<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    choices: Vec<Choice<'a>>,
}

fn own_body<'a>(block: &LinkedBlock<'a>) -> Body<'a> {
    let source = &block.block.body;
    body(block, &block.owner_id(), gate(block, &source.gate), source, &block.exhausted)
}

/// `later` are more steps of the same owner, which are written elsewhere.
fn body<'a>(
    block: &LinkedBlock<'a>,
    owner: &str,
    mut own_gate: Gate,
    source: &'a ast::Body,
    later: &[ast::Step],
) -> Body<'a> {
    let runs = source.steps.iter().chain(later).filter_map(|step| match step {
        ast::Step::Branch(branch) => Some(gate(block, &branch.gate)),
        _ => None,
    });
    own_gate.extend(source.alternatives.then(|| GateItem::Any { any: runs.collect() }));
    let choices = source.choices.iter().map(|&id| {
        let choice = &block.block[id];
        let (target, target_type) = logic::choice_target(block, choice);
        let body = Body {
            blocked_message: choice.blocked.as_ref().map(TextLine::text),
            ..body(block, owner, gate(block, choice.gate()), &choice.body, &[])
        };
        Choice {
            id: choice.id(owner),
            label: choice.label(),
            sticky: choice.sticky,
            target,
            target_type,
            body,
        }
    });
    Body {
        gate: own_gate,
        blocked_message: None,
        body: steps(block, &source.steps),
        choices: choices.collect(),
    }
}

type Gate = Vec<GateItem>;

#[derive(Serialize)]
#[serde(untagged)]
enum GateItem {
    One(String),
    Any { any: Vec<Gate> },
}

fn gate<'a>(block: &LinkedBlock<'_>, gate: impl IntoIterator<Item = &'a Requirement>) -> Gate {
    let one = |id| GateItem::One(logic::condition(block, Full, id));
    let item = |&requirement: &Requirement| match requirement {
        Requirement::One(id) => one(id),
        Requirement::Any { .. } => {
            GateItem::Any { any: requirement.conditions().map(|id| vec![one(id)]).collect() }
        }
    };
    gate.into_iter().map(item).collect()
}

#[derive(Serialize)]
#[serde(untagged)]
enum Step<'a> {
    Text { text: &'a str },
    Speech { speaker: &'a str, text: &'a str },
    Direction { actor: &'a str, text: &'a str },
    Effect(Effect<'a>),
    Branch { r#if: Gate, then: Vec<Step<'a>> },
    Else { r#else: Vec<Step<'a>> },
    Goto { goto: String },
    Exit { exit: &'a str },
    End { end: bool },
    Blocked { blocked: &'a str },
}

fn steps<'a>(block: &LinkedBlock<'a>, steps: &'a [ast::Step]) -> Vec<Step<'a>> {
    steps.iter().filter_map(|it| step(block, it)).collect()
}

fn step<'a>(block: &LinkedBlock<'a>, step: &'a ast::Step) -> Option<Step<'a>> {
    Some(match step {
        ast::Step::Text(line) => match line.voice {
            Voice::Narrator => Step::Text { text: line.text() },
            Voice::Speech(speaker) => {
                Step::Speech { speaker: block.name(speaker), text: line.text() }
            }
            Voice::Direction { actor, .. } => {
                Step::Direction { actor: block.name(actor), text: line.text() }
            }
        },
        ast::Step::Effect(id) => Step::Effect(logic::effect(block, Full, *id)),
        ast::Step::Branch(branch) if branch.kind == BranchKind::Else => {
            Step::Else { r#else: steps(block, &branch.steps) }
        }
        ast::Step::Branch(branch) => {
            Step::Branch { r#if: gate(block, &branch.gate), then: steps(block, &branch.steps) }
        }
        ast::Step::Blocked(line) => Step::Blocked { blocked: line.text() },
        &ast::Step::Jump { name, .. } => match block.target(name) {
            Target::Section => Step::Goto { goto: block.section_id(block.name(name)) },
            Target::Exit(_) => Step::Exit { exit: block.name(name) },
            Target::End => Step::End { end: true },
            // The name is the choice's target.
            _ => return None,
        },
        ast::Step::Damaged => return None,
    })
}
