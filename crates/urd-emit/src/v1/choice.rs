//! A choice in the v1 schema. It is written twice: as an action, and in its section.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use urd_check::v1::{Conditions, Flat, flattener};
use urd_link::{LinkedBlock, Target};
use urd_model::{BlockKind, ChoiceId, join_id};
use urd_schema::{CONTAINER, CompareOp, SpeltTest, full::Effect};

use super::{conditions, effect, goto, names, passage, test};
use crate::{
    declarations::destination, json::JsonWriter, logic::spell_effect, worded::WordedBlock,
};

/// The part of a choice that v1 holds, with its logic spelt out.
pub(crate) struct FlatChoice<'db> {
    id: String,
    source: &'db urd_model::Choice,
    flat: Flat<'db>,
    tests: Tests,
    /// One of the tests is enough.
    is_any: bool,
    effects: SmallVec<[Effect; 2]>,
    children: Vec<Self>,
}

type Tests = SmallVec<[SpeltTest; 2]>;

impl<'db> FlatChoice<'db> {
    /// Flattens a choice. If it is in a section, the choices inside it come too.
    pub(crate) fn new(block: &LinkedBlock<'db>, owner: &str, id: ChoiceId) -> Self {
        let source = &block.block[id];
        let (flat, gate) = flattener(block).choice(source);
        let children =
            if block.kind == BlockKind::Section { &source.body.choices[..] } else { &[] };
        Self {
            id: join_id(owner, &source.slug),
            source,
            tests: tests(block, &flat, &gate),
            is_any: gate.any,
            effects: effects(block, &flat),
            children: children.iter().map(|&child| Self::new(block, owner, child)).collect(),
            flat,
        }
    }

    /// Writes members of `actions`, a parent before its children.
    pub(crate) fn as_actions(&self, json: &mut JsonWriter, block: &WordedBlock<'_>) {
        json.key(&self.id).object(|json| {
            if block.kind != BlockKind::Section {
                json.field("description").text(&block.flat_label(self.source));
            }
            match self.source.target.map(|id| (block.target(id), block.name(id))) {
                Some((Target::Entity(_), name)) => json.field("target").name(name),
                Some((Target::Type(_), name)) => json.field("target_type").name(name),
                _ => {}
            }
            conditions(json, &self.tests, self.is_any);
            json.field("effects").array_of(&self.effects, effect);
        });
        for child in &self.children {
            child.as_actions(json, block);
        }
    }

    pub(super) fn in_dialogue(&self, json: &mut JsonWriter, block: &WordedBlock<'_>) {
        json.field("id").text(&self.id);
        json.field("label").text(&block.flat_label(self.source));
        json.field("sticky").scalar(self.source.sticky);
        conditions(json, &self.tests, self.is_any);
        passage(json, "response", block, &self.flat.text, None);
        json.list("effects", &self.effects, effect);
        goto(json, block, self.flat.goto);
        json.list("choices", &self.children, |json, child| {
            json.object(|json| child.in_dialogue(json, block))
        });
    }
}

/// That the player is in the choice's location, its own, and those of the exit that it takes.
fn tests(block: &LinkedBlock<'_>, flat: &Flat<'_>, gate: &Conditions) -> Tests {
    let mut tests = Tests::new();
    if block.kind == BlockKind::Location {
        let subject = "player".into();
        let property = CONTAINER.into();
        let operand = block.head.id.clone();
        tests.push(SpeltTest::Compare { subject, property, op: CompareOp::Eq, operand });
    }
    for &id in &gate.own {
        if let Some(test) = test(block, id) {
            tests.push(test);
        }
    }
    if let Some((owner, exit)) = &flat.exit {
        let mut seen: FxHashSet<_> = tests.iter().cloned().collect();
        let of_exit = gate.of_exit(owner, exit).into_iter().filter_map(|id| test(owner, id));
        tests.extend(of_exit.filter(|test| seen.insert(test.clone())));
    }
    tests
}

/// Its own, and then all that it is to take its exit.
fn effects(block: &LinkedBlock<'_>, flat: &Flat<'_>) -> SmallVec<[Effect; 2]> {
    let mut effects = SmallVec::new();
    for &id in &flat.effects {
        effects.push(spell_effect(&names(block), &block[id].change));
    }
    if let Some((owner, exit)) = &flat.exit {
        for id in flattener(owner).effects(&exit.effects) {
            effects.push(spell_effect(&names(owner), &owner[id].change));
        }
        effects.push(Effect::Move { r#move: "player".into(), to: destination(owner, exit).into() });
    }
    effects
}
