//! Writes locations, sequences, sections and actions in the v1 schema.

mod choice;

use smol_str::SmolStr;
use urd_check::v1::{Conditions, flattener};
use urd_db::Schema;
use urd_link::LinkedBlock;
use urd_model::{ConditionId, EffectId, Exit, Rule, TextLine, Voice};
use urd_schema::{SpeltTest, Value, full::Effect};

pub(crate) use self::choice::FlatChoice;
use crate::{
    declarations,
    json::{JsonWriter, push},
    logic::{Condition, LinkedNames, spell_test},
    worded::WordedBlock,
};

fn names<'a, 'db>(block: &'a LinkedBlock<'db>) -> LinkedNames<'a, 'db> {
    LinkedNames {
        block,
        schema: Schema::V1,
        edition: urd_lines::Edition::Plain,
        is_for_menu: false,
    }
}

pub(crate) fn location(json: &mut JsonWriter, block: &WordedBlock<'_>) {
    let flat = flattener(block).heading();
    joined(json, "description", block, &flat.text);
    json.list("contains", declarations::contents(block), |json, name| json.text(name));
    json.map("exits", declarations::exits(block), |json, (owner, declared)| {
        json.key(&declared.name.text).object(|json| exit(json, block, &owner, declared));
    });
    effects(json, "on_enter", block, &flat.effects);
}

/// The `description` of a location.
pub(crate) fn description(block: &WordedBlock<'_>) -> Option<String> {
    let lines = flattener(block).heading().text;
    let mut text = Vec::new();
    paragraphs(&mut text, &lines, |out, line| named_line(out, block, line));
    (!lines.is_empty()).then(|| String::from_utf8_lossy(&text).into_owned())
}

/// Writes an exit of `location`. `block` is the block that the exit stands in, which may be a section below the
/// location.
fn exit<'db>(
    json: &mut JsonWriter,
    location: &WordedBlock<'db>,
    block: &LinkedBlock<'db>,
    exit: &Exit,
) {
    json.field("to").text(declarations::destination(block, exit));
    if let Some(test) = flattener(block).exit(exit).and_then(|id| test(block, id)) {
        condition(json.field("condition"), &test);
    }
    json.optional(
        "blocked_message",
        exit.blocked.as_ref().map(|line| location.beside(*block).flat_words(line)),
    );
    effects(json, "effects", block, &flattener(block).effects(&exit.effects));
}

pub(crate) fn sequence(json: &mut JsonWriter, block: &WordedBlock<'_>) {
    joined(json, "description", block, &flattener(block).heading().text);
    let phases =
        block.ast().phases(block.id()).map(|outline| block.beside(block.other(outline.id)));
    json.field("phases")
        .array_of(phases, |json, linked_phase| json.object(|json| phase(json, &linked_phase)));
}

fn phase(json: &mut JsonWriter, block: &WordedBlock<'_>) {
    let (flat, kept) = flattener(block).phase();
    let owner = block.owner_id();
    let under = block.ast().blocks_under(block.id()).map(|placed| block.other(placed.own.id));
    let mut rules = under.flat_map(|owner| {
        owner.block.rules.iter().filter(move |rule| flattener(&owner).rule(rule).is_some())
    });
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
    effects(json, "effects", block, &flat.effects);
    json.field("advance").text(match (block.head.auto, block.body.choices.is_empty()) {
        (true, _) => "auto",
        (false, false) => "on_action",
        (false, true) => "manual",
    });
    if let Some(test) = kept.and_then(|id| test(block, id)) {
        condition(json.field("condition"), &test);
    }
}

/// Writes a section. Its choices go into `actions` too.
pub(crate) fn section(
    json: &mut JsonWriter,
    actions: &mut JsonWriter,
    block: &WordedBlock<'_>,
    id: &str,
) {
    let (mut opening, gate) = flattener(block).section();
    let exhausted = flattener(block).exhausted();
    json.field("id").text(id);
    if let Some(at) = opening.text.iter().position(|line| matches!(line.voice, Voice::Speech(_))) {
        passage(json, "prompt", block, &[opening.text.remove(at)], None);
    }
    joined(json, "description", block, &opening.text);
    conditions(json, &tests(block, &gate), gate.any);
    json.list("choices", &block.body.choices, |json, &choice| {
        let choice = FlatChoice::new(block, id, choice);
        choice.as_actions(actions, block);
        json.object(|json| choice.in_dialogue(json, block));
    });
    passage(json, "on_exhausted", block, &exhausted.text, exhausted.goto);
}

/// Writes a member of `rules`, unless the v1 schema can hold nothing of the rule.
pub(crate) fn rule<'db>(json: &mut JsonWriter, block: &LinkedBlock<'db>, rule: &'db Rule) {
    let Some(flat) = flattener(block).rule(rule) else { return };
    json.key(&rule.name.text).object(|json| {
        json.optional("actor", rule.actor.map(|actor| block.name(actor)));
        json.field("trigger").text(&block.trigger(rule));
        conditions(json, &tests(block, &flat.conditions), flat.conditions.any);
        if let Some(select) = &rule.select {
            json.field("select").object(|json| {
                json.field("from").array_of(&select.from, |json, &id| json.text(block.name(id)));
                json.field("as").text(&select.variable.text);
                json.list("where", &tests(block, &flat.filters), condition);
            });
        }
        effects(json, "effects", block, &flat.effects);
    });
}

fn tests(block: &LinkedBlock<'_>, gate: &Conditions) -> Vec<SpeltTest> {
    gate.own.iter().filter_map(|&id| test(block, id)).collect()
}

/// Converts a condition. Returns `None` if the v1 schema has no way to say it.
#[inline]
fn test(block: &LinkedBlock<'_>, id: ConditionId) -> Option<SpeltTest> {
    match spell_test(&names(block), &block[id].test) {
        Condition::Plain(test) => Some(test),
        Condition::Computed(_) => None,
    }
}

fn condition(json: &mut JsonWriter, test: &SpeltTest) {
    json.text_of(|out| test.write(|part| push(out, [part])));
}

/// Writes a list of conditions. With `is_any`, one of them is enough.
fn conditions(json: &mut JsonWriter, tests: &[SpeltTest], is_any: bool) {
    if is_any {
        json.field("conditions").object(|json| json.field("any").array_of(tests, condition));
    } else {
        json.list("conditions", tests, condition);
    }
}

fn effects(json: &mut JsonWriter, key: &'static str, block: &LinkedBlock<'_>, ids: &[EffectId]) {
    json.list(key, &declarations::effects(names(block), ids), effect);
}

fn effect(json: &mut JsonWriter, effect: &Effect) {
    json.object(|json| match effect {
        Effect::Set { set, to } => {
            json.field("set").name(set);
            match to {
                Value::Text(text) => json.field("to").text(text),
                Value::List(_) => json.field("to").value(to),
                _ => json.field("to").scalar(to),
            }
        }
        Effect::Move { r#move, to } => {
            json.field("move").name(r#move);
            json.field("to").name(to);
        }
        Effect::Reveal { reveal } => json.field("reveal").name(reveal),
        Effect::Destroy { destroy } => json.field("destroy").name(destroy),
        // The flattener leaves these out.
        Effect::Compute { .. } | Effect::Cue { .. } => {}
    });
}

fn goto(json: &mut JsonWriter, block: &LinkedBlock<'_>, section: Option<&SmolStr>) {
    if let Some(section) = section {
        let (stem, name) = block.section_path(section);
        json.field("goto").text_of(|out| push(out, [stem, "/", name]));
    }
}

/// Writes several lines as one object. It gets a `speaker` only if the same entity speaks every line.
fn passage(
    json: &mut JsonWriter,
    key: &'static str,
    block: &WordedBlock<'_>,
    lines: &[&TextLine],
    then: Option<&SmolStr>,
) {
    let speaker_of = |line: &TextLine| {
        if let Voice::Speech(id) = line.voice { Some(block.name(id)) } else { None }
    };
    let Some(first) = lines.first() else { return };
    json.field(key).object(|json| {
        match speaker_of(first)
            .filter(|&speaker| lines.iter().all(|line| speaker_of(line) == Some(speaker)))
        {
            Some(speaker) => {
                json.field("speaker").name(speaker);
                json.field("text")
                    .text_of(|out| paragraphs(out, lines, |out, line| words(out, block, line)));
            }
            None => joined(json, "text", block, lines),
        }
        goto(json, block, then);
    });
}

/// Writes several lines as one text, each with the name of its speaker or actor. Without lines, the member is
/// left out.
fn joined(json: &mut JsonWriter, key: &'static str, block: &WordedBlock<'_>, lines: &[&TextLine]) {
    if lines.is_empty() {
        return;
    }
    json.field(key).text_of(|out| paragraphs(out, lines, |out, line| named_line(out, block, line)));
}

fn named_line(out: &mut Vec<u8>, block: &WordedBlock<'_>, line: &TextLine) {
    match line.voice {
        Voice::Narrator => {}
        Voice::Speech(speaker) => push(out, [block.name(speaker), ": "]),
        Voice::Direction { actor, spaced } => {
            push(out, [block.name(actor), if spaced { " " } else { "" }])
        }
    }
    words(out, block, line);
}

/// Writes the words of a line, with the manner before them.
#[inline]
fn words(out: &mut Vec<u8>, block: &WordedBlock<'_>, line: &TextLine) {
    if let Some(manner) = block.source.manner(line) {
        push(out, ["(", &manner, if line.words.is_some() { ") " } else { ")" }]);
    }
    push(out, [&block.flat_words(line)]);
}

fn paragraphs(out: &mut Vec<u8>, lines: &[&TextLine], write: impl Fn(&mut Vec<u8>, &TextLine)) {
    for (index, line) in lines.iter().enumerate() {
        if index > 0 {
            push(out, ["\n\n"]);
        }
        write(out, line);
    }
}
