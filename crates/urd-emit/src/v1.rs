//! Locations, sequences, sections and actions in the v1 schema.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use serde::Serialize;
use urd_db::Schema::V1;
use urd_sema::{
    LinkedBlock,
    ast::{self, BlockKind, TextLine, Voice},
    v1::{self, flattener},
};

use crate::{
    declarations,
    logic::{self, Effect, Value},
    pretty::Members,
};

#[derive(Serialize)]
pub(crate) struct Location<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    description: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    contains: Vec<&'a str>,
    #[serde(skip_serializing_if = "Members::is_empty")]
    exits: Members<'a, Exit<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    on_enter: Vec<Effect<'a>>,
}

#[derive(Serialize)]
struct Exit<'a> {
    to: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    condition: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    blocked_message: Option<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    effects: Vec<Effect<'a>>,
}

pub(crate) fn location<'a>(block: &LinkedBlock<'a>) -> Location<'a> {
    let flat = flattener(block).heading();
    Location {
        description: join(block, &flat.text),
        contains: declarations::contents(block),
        exits: declarations::exits(block, |block, exit, to| Exit {
            to,
            condition: flattener(block).exit(exit).map(|id| logic::condition(block, V1, id)),
            blocked_message: exit.blocked.as_ref().map(TextLine::text),
            effects: logic::effects(block, V1, &exit.effects),
        }),
        on_enter: logic::effects(block, V1, &flat.effects),
    }
}

#[derive(Serialize)]
pub(crate) struct Sequence<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    description: Option<Cow<'a, str>>,
    phases: Vec<Phase<'a>>,
}

#[derive(Serialize)]
struct Phase<'a> {
    id: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    prompt: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    auto: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    actions: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    effects: Vec<Effect<'a>>,
    advance: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    condition: Option<String>,
}

pub(crate) fn sequence<'a>(block: &LinkedBlock<'a>) -> Sequence<'a> {
    let phases = block.file.ast.phases(block.id).map(|it| phase(&block.file.block(it.id)));
    Sequence {
        description: join(block, &flattener(block).heading().text),
        phases: phases.collect(),
    }
}

fn phase<'a>(block: &LinkedBlock<'a>) -> Phase<'a> {
    let ((flat, condition), head, owner) =
        (flattener(block).phase(), &block.block.head, block.owner_id());
    let mut rules = block.file.ast.blocks_under(block.id).flat_map(|block| &block.rules);
    Phase {
        id: &head.id,
        prompt: join(block, &flat.text),
        auto: head.auto,
        actions: block.body.choices.iter().map(|&choice| block[choice].id(&owner)).collect(),
        rule: rules
            .find(|rule| rule.trigger.is_none() && block.is_live_rule(rule))
            .map(|rule| rule.name.text.as_str()),
        effects: logic::effects(block, V1, &flat.effects),
        advance: match (head.auto, block.body.choices.is_empty()) {
            (true, _) => "auto",
            (false, false) => "on_action",
            (false, true) => "manual",
        },
        condition: condition.map(|id| logic::condition(block, V1, id)),
    }
}

#[derive(Serialize)]
pub(crate) struct Section<'a, 'c> {
    id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    prompt: Option<Passage<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    description: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conditions: Option<Conditions>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    choices: &'c [Choice<'a>],
    #[serde(skip_serializing_if = "Option::is_none")]
    on_exhausted: Option<Passage<'a>>,
}

pub(crate) fn section<'a, 'c>(
    block: &LinkedBlock<'a>,
    choices: &'c [Choice<'a>],
) -> Section<'a, 'c> {
    let ((mut opening, gate), exhausted) =
        (flattener(block).section(), flattener(block).exhausted());
    let prompt = opening.text.iter().position(|line| matches!(line.voice, Voice::Speech(_)));
    let goto = exhausted.goto.map(|section| block.section_id(block.name(section)));
    Section {
        id: block.owner_id(),
        prompt: prompt.and_then(|at| passage(block, &[opening.text.remove(at)])),
        description: join(block, &opening.text),
        conditions: conditions(logic::conditions(block, V1, &gate.own), gate.any),
        choices,
        on_exhausted: passage(block, &exhausted.text).map(|passage| Passage { goto, ..passage }),
    }
}

#[derive(Serialize)]
pub(crate) struct Choice<'a> {
    id: String,
    label: &'a str,
    sticky: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    conditions: Option<Conditions>,
    #[serde(skip_serializing_if = "Option::is_none")]
    response: Option<Passage<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    effects: Vec<Effect<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    goto: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    choices: Vec<Choice<'a>>,
    #[serde(skip)]
    source: &'a ast::Choice,
}

/// The block's outermost choices, with the others inside them if it is a section.
pub(crate) fn choices<'a>(block: &LinkedBlock<'a>) -> Vec<Choice<'a>> {
    let owner = block.owner_id();
    block.body.choices.iter().map(|&id| choice(block, &owner, &block.block[id])).collect()
}

fn choice<'a>(block: &LinkedBlock<'a>, owner: &str, source: &'a ast::Choice) -> Choice<'a> {
    let (flat, gate) = flattener(block).choice(source);
    let children = source.body.choices.iter().filter(|_| block.kind == BlockKind::Section);
    let mut effects = logic::effects(block, V1, &flat.effects);
    if let Some((block, exit)) = &flat.exit {
        effects.extend(logic::effects(block, V1, &exit.effects));
        effects.push(Effect::Move {
            r#move: "player".into(),
            to: Value::Text(declarations::destination(block, exit)),
        });
    }
    Choice {
        id: source.id(owner),
        label: source.label(),
        sticky: source.sticky,
        conditions: conditions(choice_conditions(block, &flat, &gate), gate.any),
        response: passage(block, &flat.text),
        effects,
        goto: flat.goto.map(|section| block.section_id(block.name(section))),
        choices: children.map(|&id| choice(block, owner, &block.block[id])).collect(),
        source,
    }
}

fn choice_conditions(
    block: &LinkedBlock<'_>,
    flat: &v1::Flat<'_>,
    gate: &v1::Conditions,
) -> Vec<String> {
    let mut all = logic::conditions(block, V1, &gate.own);
    if block.kind == BlockKind::Location {
        all.insert(0, format!("player.container == {}", block.head.id));
    }
    if let Some((block, _)) = &flat.exit {
        let mut seen: FxHashSet<_> = all.iter().cloned().collect();
        all.extend(
            logic::conditions(block, V1, &gate.exit)
                .into_iter()
                .filter(|it| seen.insert(it.clone())),
        );
    }
    all
}

#[derive(Serialize)]
pub(crate) struct Action<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    description: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    target: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    target_type: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conditions: Option<&'a Conditions>,
    effects: &'a [Effect<'a>],
}

/// Gives `write` each choice as an action with its ID, a parent before its children.
pub(crate) fn actions(
    block: &LinkedBlock<'_>,
    choices: &[Choice<'_>],
    write: &mut impl FnMut(&str, &Action<'_>),
) {
    for choice in choices {
        let (target, target_type) = logic::choice_target(block, choice.source);
        let description = (block.kind != BlockKind::Section).then_some(choice.label);
        write(
            &choice.id,
            &Action {
                description,
                target,
                target_type,
                conditions: choice.conditions.as_ref(),
                effects: &choice.effects,
            },
        );
        actions(block, &choice.choices, write);
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Conditions {
    All(Vec<String>),
    Any { any: Vec<String> },
}

fn conditions(list: Vec<String>, any: bool) -> Option<Conditions> {
    (!list.is_empty()).then_some(if any {
        Conditions::Any { any: list }
    } else {
        Conditions::All(list)
    })
}

#[derive(Serialize)]
struct Passage<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    speaker: Option<&'a str>,
    text: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    goto: Option<String>,
}

fn passage<'a>(block: &LinkedBlock<'a>, lines: &[&'a TextLine]) -> Option<Passage<'a>> {
    let speaker_of = |line: &TextLine| {
        if let Voice::Speech(id) = line.voice { Some(block.name(id).as_str()) } else { None }
    };
    let speaker = speaker_of(lines.first()?)
        .filter(|&first| lines.iter().all(|line| speaker_of(line) == Some(first)));
    let text = match speaker {
        Some(_) => paragraphs(lines.iter().map(|line| line.text().into())),
        None => join(block, lines),
    };
    Some(Passage { speaker, text: text?, goto: None })
}

/// All lines as one text, each with the name of its speaker or actor.
fn join<'a>(block: &LinkedBlock<'a>, lines: &[&'a TextLine]) -> Option<Cow<'a, str>> {
    paragraphs(lines.iter().map(|line| match line.voice {
        Voice::Narrator => line.text().into(),
        Voice::Speech(speaker) => [block.name(speaker), ": ", line.text()].concat().into(),
        Voice::Direction { actor, spaced } => {
            [block.name(actor).as_str(), if spaced { " " } else { "" }, line.text()].concat().into()
        }
    }))
}

fn paragraphs<'a>(texts: impl Iterator<Item = Cow<'a, str>>) -> Option<Cow<'a, str>> {
    texts.reduce(|joined, text| joined + "\n\n" + text)
}
