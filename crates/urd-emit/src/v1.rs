//! Locations, sequences, sections and actions in the v1 schema.

use rustc_hash::FxHashSet;
use urd_check::v1::{Conditions, Flat, flattener};
use urd_db::Schema;
use urd_link::{LinkedBlock, LocatedBlock};
use urd_model::{BlockKind, RefId, TextLine, Voice};

use crate::{
    declarations,
    json::JsonWriter,
    logic::{Logic, push},
};

fn logic<'a, 'db>(block: &'a LinkedBlock<'db>) -> Logic<'a, 'db> {
    Logic { block, schema: Schema::V1 }
}

pub(crate) fn location(json: &mut JsonWriter, block: &LocatedBlock<'_>) {
    let flat = flattener(block).heading();
    joined(json, "description", block, &flat.text);
    declarations::contents_and_exits(json, block, |json, block, exit| {
        if let Some(id) = flattener(block).exit(exit) {
            logic(block).condition(json.field("condition"), id);
        }
        declarations::exit_outcomes(json, logic(block), exit);
    });
    logic(block).effects(json, "on_enter", &flat.effects);
}

pub(crate) fn sequence(json: &mut JsonWriter, block: &LocatedBlock<'_>) {
    joined(json, "description", block, &flattener(block).heading().text);
    let phases = block.ast().phases(block.id()).map(|it| block.other(it.id).with_text());
    json.field("phases").array_of(phases, |json, it| json.object(|json| phase(json, &it)));
}

fn phase(json: &mut JsonWriter, block: &LocatedBlock<'_>) {
    let ((flat, condition), owner) = (flattener(block).phase(), block.owner_id());
    let mut rules =
        block.ast().blocks_under(block.id()).flat_map(|it| &block.other(it.own.id).block.rules);
    json.field("id").text(&block.head.id);
    joined(json, "prompt", block, &flat.text);
    if block.head.auto {
        json.field("auto").scalar(true);
    }
    json.list("actions", &block.body.choices, |json, &choice| json.text(&block[choice].id(&owner)));
    json.optional(
        "rule",
        rules
            .find(|rule| rule.trigger.is_none() && block.is_live_rule(rule))
            .map(|rule| &rule.name.text),
    );
    logic(block).effects(json, "effects", &flat.effects);
    json.field("advance").text(match (block.head.auto, block.body.choices.is_empty()) {
        (true, _) => "auto",
        (false, false) => "on_action",
        (false, true) => "manual",
    });
    if let Some(id) = condition {
        logic(block).condition(json.field("condition"), id);
    }
}

pub(crate) fn section(json: &mut JsonWriter, block: &LocatedBlock<'_>, choices: &[Choice<'_>]) {
    let ((mut opening, gate), exhausted) =
        (flattener(block).section(), flattener(block).exhausted());
    json.field("id").text(&block.owner_id());
    if let Some(at) = opening.text.iter().position(|line| matches!(line.voice, Voice::Speech(_))) {
        passage(json, "prompt", block, &[opening.text.remove(at)], None);
    }
    joined(json, "description", block, &opening.text);
    conditions(json, !gate.own.is_empty(), gate.any, |json| {
        gate.own.iter().for_each(|&id| logic(block).condition(json.item(), id))
    });
    json.list("choices", choices, |json, it| json.object(|json| it.in_dialogue(json, block)));
    passage(json, "on_exhausted", block, &exhausted.text, exhausted.goto);
}

/// A choice, as much of it as v1 holds. It is written twice: as an action, and in its section.
pub(crate) struct Choice<'db> {
    id: String,
    source: &'db urd_model::Choice,
    flat: Flat<'db>,
    gate: Conditions,
    children: Vec<Self>,
}

/// The block's outermost choices, with the others inside them if it is a section.
pub(crate) fn choices<'db>(block: &LinkedBlock<'db>) -> Vec<Choice<'db>> {
    let owner = block.owner_id();
    block.body.choices.iter().map(|&id| Choice::new(block, &owner, &block.block[id])).collect()
}

impl<'db> Choice<'db> {
    fn new(block: &LinkedBlock<'db>, owner: &str, source: &'db urd_model::Choice) -> Self {
        let (flat, gate) = flattener(block).choice(source);
        let children = source.body.choices.iter().filter(|_| block.kind == BlockKind::Section);
        let children = children.map(|&id| Self::new(block, owner, &block.block[id])).collect();
        Self { id: source.id(owner), source, flat, gate, children }
    }

    /// Writes members of `actions`, a parent before its children.
    pub(crate) fn as_actions(&self, json: &mut JsonWriter, block: &LocatedBlock<'_>) {
        json.key(&self.id).object(|json| {
            if block.kind != BlockKind::Section {
                json.field("description").text(&block.source.label(self.source));
            }
            logic(block).choice_target(json, self.source);
            self.conditions(json, block);
            self.effects(json.field("effects"), block);
        });
        self.children.iter().for_each(|child| child.as_actions(json, block));
    }

    fn in_dialogue(&self, json: &mut JsonWriter, block: &LocatedBlock<'_>) {
        json.field("id").text(&self.id);
        json.field("label").text(&block.source.label(self.source));
        json.field("sticky").scalar(self.source.sticky);
        self.conditions(json, block);
        passage(json, "response", block, &self.flat.text, None);
        if !self.flat.effects.is_empty() || self.flat.exit.is_some() {
            self.effects(json.field("effects"), block);
        }
        goto(json, block, self.flat.goto);
        json.list("choices", &self.children, |json, it| {
            json.object(|json| it.in_dialogue(json, block))
        });
    }

    fn conditions(&self, json: &mut JsonWriter, block: &LinkedBlock<'_>) {
        let Conditions { own, exit, any } = &self.gate;
        let place = (block.kind == BlockKind::Location)
            .then(|| format!("player.container == {}", block.head.id));
        conditions(json, place.is_some() || !own.is_empty() || !exit.is_empty(), *any, |json| {
            place.iter().for_each(|place| json.item().text(place));
            own.iter().for_each(|&id| logic(block).condition(json.item(), id));
            let Some((owner, _)) = self.flat.exit.as_ref().filter(|_| !exit.is_empty()) else {
                return;
            };
            let spell = |block, id| {
                let mut text = Vec::new();
                logic(block).spell_condition(&mut text, id);
                text
            };
            let mut seen: FxHashSet<_> = own
                .iter()
                .map(|&id| spell(block, id))
                .chain(place.map(String::into_bytes))
                .collect();
            for &id in exit.iter().filter(|&&id| seen.insert(spell(owner, id))) {
                logic(owner).condition(json.item(), id);
            }
        });
    }

    fn effects(&self, json: &mut JsonWriter, block: &LinkedBlock<'_>) {
        json.array(|json| {
            self.flat.effects.iter().for_each(|&id| logic(block).effect(json.item(), id));
            let Some((owner, exit)) = &self.flat.exit else { return };
            exit.effects.iter().for_each(|&id| logic(owner).effect(json.item(), id));
            json.item().object(|json| {
                json.field("move").text("player");
                json.field("to").text(declarations::destination(owner, exit));
            });
        });
    }
}

/// With `is_any`, one of the items is enough.
fn conditions(
    json: &mut JsonWriter,
    has_items: bool,
    is_any: bool,
    items: impl FnOnce(&mut JsonWriter),
) {
    match (has_items, is_any) {
        (false, _) => {}
        (true, false) => json.field("conditions").array(items),
        (true, true) => json.field("conditions").object(|json| json.field("any").array(items)),
    }
}

fn goto(json: &mut JsonWriter, block: &LinkedBlock<'_>, section: Option<RefId>) {
    if let Some(section) = section {
        json.field("goto").text_of(|out| push(out, [block.piece.stem(), "/", block.name(section)]));
    }
}

/// It has a speaker only if that one speaks every line.
fn passage(
    json: &mut JsonWriter,
    key: &'static str,
    block: &LocatedBlock<'_>,
    lines: &[&TextLine],
    then: Option<RefId>,
) {
    let speaker_of = |line: &TextLine| {
        if let Voice::Speech(id) = line.voice { Some(block.name(id)) } else { None }
    };
    let Some(first) = lines.first() else { return };
    json.field(key).object(|json| {
        match speaker_of(first).filter(|&it| lines.iter().all(|line| speaker_of(line) == Some(it)))
        {
            Some(speaker) => {
                json.field("speaker").text(speaker);
                paragraphs(json.field("text"), lines, |out, line| {
                    push(out, [&block.source.words(line)])
                });
            }
            None => joined(json, "text", block, lines),
        }
        goto(json, block, then);
    });
}

/// All lines as one text, each with the name of its speaker or actor. Without lines, it is left out.
fn joined(json: &mut JsonWriter, key: &'static str, block: &LocatedBlock<'_>, lines: &[&TextLine]) {
    if lines.is_empty() {
        return;
    }
    paragraphs(json.field(key), lines, |out, line| {
        match line.voice {
            Voice::Narrator => {}
            Voice::Speech(speaker) => push(out, [block.name(speaker), ": "]),
            Voice::Direction { actor, spaced } => {
                push(out, [block.name(actor), if spaced { " " } else { "" }])
            }
        }
        push(out, [&block.source.words(line)]);
    });
}

fn paragraphs(json: &mut JsonWriter, lines: &[&TextLine], write: impl Fn(&mut Vec<u8>, &TextLine)) {
    json.text_of(|out| {
        for (index, line) in lines.iter().enumerate() {
            if index > 0 {
                push(out, ["\n\n"]);
            }
            write(out, line);
        }
    });
}
