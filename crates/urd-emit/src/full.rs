//! Converts locations, sequences and sections to the full schema, which has the same shape as the model.
#![deny(clippy::wildcard_enum_match_arm)]

use smol_str::SmolStr;
use urd_link::{JumpTo, Target};
use urd_model::{
    Body, Branch, ChoiceId, Decision, Onward, RefId, Requirement, Step, TextLine, Voice,
};
use urd_schema::{
    DecisionKind,
    full::{self, GateItem, Members},
};

use crate::{
    declarations,
    logic::{LinkedNames, Names, label, manner, message, spell_effect, spell_gate, words},
    variant_ids::variant_id,
    worded::WordedBlock,
};

pub(crate) fn location(block: &WordedBlock<'_>) -> full::Location {
    let mut exits = Members::default();
    for (owner, exit) in declarations::exits(block) {
        let owner = block.beside(owner);
        let written = full::Exit {
            to: declarations::destination(&owner, exit).into(),
            shown: owner.shown(exit.name.loc),
            gate: gate(&owner, &exit.gate),
            blocked_message: exit.blocked.as_ref().map(|line| message(&owner, line)),
            blocked_line: exit.blocked.as_ref().and_then(|line| owner.id_of_words(line)),
            effects: declarations::effects(names(&owner), &exit.effects),
        };
        exits.push(exit.name.text.clone(), written);
    }
    full::Location {
        name: block.title(),
        line: block.line_id(block.head.title.loc),
        contains: declarations::contents(block).cloned().collect(),
        exits,
        body: steps(block, &block.body.steps),
        choices: choices(block, &block.owner_id(), &block.body.choices),
    }
}

pub(crate) fn sequence(block: &WordedBlock<'_>) -> full::Sequence {
    let phases = block.ast().phases(block.id());
    full::Sequence {
        name: block.head.title.text.clone(),
        body: steps(block, &block.body.steps),
        phases: phases.map(|outline| phase(&block.beside(block.other(outline.id)))).collect(),
    }
}

fn phase(block: &WordedBlock<'_>) -> full::Phase {
    full::Phase {
        id: block.head.id.clone(),
        name: block.title(),
        line: block.line_id(block.head.title.loc),
        auto: block.head.auto,
        gate: head_gate(block),
        body: steps(block, &block.body.steps),
        choices: choices(block, &block.owner_id(), &block.body.choices),
    }
}

pub(crate) fn section(block: &WordedBlock<'_>) -> full::Section {
    let id = block.owner_id();
    let section_id = |name: &SmolStr| SmolStr::from(block.section_id(name));
    let (next, back) = match block.onward() {
        Some(Onward::Gather(name)) => (Some(section_id(name)), None),
        Some(Onward::Menu(name)) => (None, Some(section_id(name))),
        None => (None, None),
    };
    full::Section {
        location: block.location_id().cloned(),
        gate: head_gate(block),
        body: steps(block, &block.body.steps),
        choices: choices(block, &id, &block.body.choices),
        exhausted: steps(block, &block.exhausted),
        id: id.into(),
        shown: block.shown(block.head.title.loc),
        gather_of: block.gather_of().map(section_id),
        unnamed: block.is_unnamed_gather(),
        hosted: block.head.is_hosted,
        next,
        back,
    }
}

fn choices(block: &WordedBlock<'_>, owner: &str, ids: &[ChoiceId]) -> Vec<full::Choice> {
    ids.iter().map(|&id| choice(block, owner, &block[id])).collect()
}

fn choice(block: &WordedBlock<'_>, owner: &str, choice: &urd_model::Choice) -> full::Choice {
    let target = choice.target.map(|id| (block.target(id), block.name(id)));
    let named = |is_wanted: fn(Target) -> bool| {
        target.filter(|&(target, _)| is_wanted(target)).map(|(_, name)| name.clone())
    };
    let in_menu = LinkedNames { is_for_menu: true, ..names(block) };
    let rivals =
        block.rivals(choice).map(|rival| GateItem::Not { not: spell_gate(&in_menu, rival) });
    let mut gate: full::Gate = rivals.chain(spell_gate(&in_menu, choice.gate())).collect();
    gate.extend(alternatives(&in_menu, &choice.body, &[]));
    full::Choice {
        id: choice.id(owner).into(),
        label: label(block, choice),
        line: block.line_id(choice.label),
        next: block.inner_gather_after(choice).map(|name| block.section_id(name).into()),
        sticky: choice.sticky,
        target: named(|target| matches!(target, Target::Entity(_))),
        target_type: named(|target| matches!(target, Target::Type(_))),
        gate,
        blocked_message: choice.blocked.as_ref().map(|line| message(block, line)),
        blocked_line: choice.blocked.as_ref().and_then(|line| block.id_of_words(line)),
        body: steps(block, &choice.body.steps),
        choices: choices(block, owner, &choice.body.choices),
    }
}

fn names<'a, 'db>(block: &'a WordedBlock<'db>) -> LinkedNames<'a, 'db> {
    LinkedNames::full(block, block.edition)
}

fn head_gate(block: &WordedBlock<'_>) -> full::Gate {
    let mut gate = gate(block, &block.body.gate);
    gate.extend(alternatives(&names(block), &block.body, &block.exhausted));
    gate
}

/// For a body that can only be entered if one of its outermost branches holds, this gives that condition.
/// `later` are steps that count as part of the body, such as a section's exhausted lines.
fn alternatives(names: &LinkedNames<'_, '_>, body: &Body, later: &[Step]) -> Option<GateItem> {
    let is_plain = |step: &&Step| matches!(step, Step::Decision(decision) if decision.kind == DecisionKind::Each);
    let branches = body.steps.iter().chain(later).filter(is_plain).flat_map(Step::branches);
    body.alternatives.then(|| GateItem::Any {
        any: branches.map(|branch| spell_gate(names, &branch.gate)).collect(),
    })
}

fn gate<'a>(block: &WordedBlock<'_>, all: impl IntoIterator<Item = &'a Requirement>) -> full::Gate {
    spell_gate(&names(block), all)
}

fn steps(block: &WordedBlock<'_>, steps: &[Step]) -> Vec<full::Step> {
    let mut out = Vec::with_capacity(steps.len());
    for step in steps {
        match step {
            Step::Text(line) => out.push(voiced(block, line)),
            Step::Effect(id) => {
                out.push(full::Step::Effect(spell_effect(&names(block), &block[*id].change)))
            }
            Step::Decision(branches) => decision(block, branches, &mut out),
            Step::Blocked(line) => out.push(full::Step::Blocked {
                blocked: message(block, line),
                line: block.id_of_words(line),
            }),
            Step::Jump { name, .. } => out.extend(jump(block, *name)),
            Step::Call { name, .. } => out.push(full::Step::Call {
                call: names(block).section_id(*name),
                across: is_across(block, *name),
            }),
            Step::Return(_) => out.push(full::Step::Return { r#return: true }),
            Step::Damaged => {}
        }
    }
    out
}

fn voiced(block: &WordedBlock<'_>, line: &TextLine) -> full::Step {
    let text = words(block, line);
    let id = block.id_of_words(line);
    match line.voice {
        Voice::Narrator => full::Step::Text { text, line: id },
        Voice::Speech(speaker) => full::Step::Speech {
            speaker: block.name(speaker).clone(),
            manner: manner(block, line),
            text,
            line: id,
        },
        Voice::Direction { actor, .. } => {
            full::Step::Direction { actor: block.name(actor).clone(), text, line: id }
        }
    }
}

fn decision(block: &WordedBlock<'_>, decision: &Decision, out: &mut Vec<full::Step>) {
    if decision.is_plain_draw() {
        let one_of = decision.arms.iter().flat_map(|arm| steps(block, &arm.steps)).collect();
        return out.push(full::Step::OneOf { one_of });
    }
    if let DecisionKind::Variants(kind) = decision.kind {
        let variant = |arm: &Branch| full::Variant {
            id: if kind.remembers() { variant_id(block, arm.loc) } else { SmolStr::default() },
            gate: gate(block, &arm.gate),
            body: steps(block, &arm.steps),
        };
        let otherwise = decision
            .otherwise
            .as_ref()
            .map(|branch| steps(block, &branch.steps))
            .unwrap_or_default();
        return out.push(full::Step::Variants {
            variants: kind,
            of: decision.arms.iter().map(variant).collect(),
            otherwise,
        });
    }
    // An `else` step belongs to all the `if` steps directly before it. If an earlier decision ends in an `if`, an
    // empty `else` is put in to keep the two decisions apart.
    if decision.otherwise.is_some() && matches!(out.last(), Some(full::Step::If { .. })) {
        out.push(full::Step::Else { r#else: Vec::new() });
    }
    for (index, arm) in decision.arms.iter().enumerate() {
        let is_for_menu = asks_for_menu(block, arm);
        let gate = spell_gate(&LinkedNames { is_for_menu, ..names(block) }, &arm.gate);
        let then = steps(block, &arm.steps);
        out.push(if decision.kind == DecisionKind::First && index > 0 {
            full::Step::ElseIf { else_if: gate, then }
        } else {
            full::Step::If { r#if: gate, then }
        });
    }
    if let Some(otherwise) = &decision.otherwise {
        out.push(full::Step::Else { r#else: steps(block, &otherwise.steps) });
    }
}

/// Whether a branch asks a question that its menu asks too. Both then go by one answer.
fn asks_for_menu(block: &WordedBlock<'_>, arm: &Branch) -> bool {
    if !block.may_ask {
        return false;
    }
    let mut conditions = arm.gate.iter().flat_map(|requirement| requirement.conditions());
    let asking = conditions.find(|&id| block[id].test.asks());
    asking.is_some_and(|id| block.conditions_over_choices().contains(&id))
}

fn jump(block: &WordedBlock<'_>, name: RefId) -> Option<full::Step> {
    Some(match block.jump(name)? {
        JumpTo::Section => {
            full::Step::Goto { goto: names(block).section_id(name), across: is_across(block, name) }
        }
        JumpTo::Exit(_) => full::Step::Exit { exit: block.name(name).clone() },
        JumpTo::End => full::Step::End { end: true },
    })
}

/// Whether a name is that of a section in another file.
fn is_across(block: &WordedBlock<'_>, section: RefId) -> bool {
    block.section_path(block.name(section)).0 != block.piece.stem()
}
