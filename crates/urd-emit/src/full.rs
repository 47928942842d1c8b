//! Locations, sequences and sections in the full schema, which is the model itself.

use urd_db::Schema;
use urd_link::{LinkedBlock, LocatedBlock, Target};
use urd_model::{Body, BranchKind, Choice, Requirement, Step, Voice};

use crate::{
    declarations,
    json::JsonWriter,
    logic::{Logic, push},
};

pub(crate) fn location(json: &mut JsonWriter, block: &LocatedBlock<'_>) {
    json.field("name").text(&block.head.title.text);
    declarations::contents_and_exits(json, block, |json, block, exit| {
        json.list("gate", &exit.gate, |json, it| requirement(json, block, it));
        declarations::exit_outcomes(json, logic(block), exit);
    });
    own_body(json, block);
}

pub(crate) fn sequence(json: &mut JsonWriter, block: &LocatedBlock<'_>) {
    json.field("name").text(&block.head.title.text);
    own_body(json, block);
    json.field("phases").array_of(block.ast().phases(block.id()), |json, phase| {
        let phase = block.other(phase.id).with_text();
        json.object(|json| {
            json.field("id").text(&phase.head.id);
            json.field("name").text(&phase.head.title.text);
            if phase.head.auto {
                json.field("auto").scalar(true);
            }
            own_body(json, &phase);
        });
    });
}

pub(crate) fn section(json: &mut JsonWriter, block: &LocatedBlock<'_>) {
    json.field("id").text(&block.owner_id());
    json.optional("location", block.location_id());
    own_body(json, block);
    json.list("exhausted", played(block, &block.exhausted), |json, it| step(json, block, it));
}

fn logic<'a, 'db>(block: &'a LinkedBlock<'db>) -> Logic<'a, 'db> {
    Logic { block, schema: Schema::Full }
}

fn own_body(json: &mut JsonWriter, block: &LocatedBlock<'_>) {
    gate(json, block, block.body.gate.iter(), &block.body, &block.exhausted);
    steps_and_choices(json, block, &block.owner_id(), &block.body);
}

/// `later` are more steps of the same owner, which are written elsewhere.
fn gate<'a>(
    json: &mut JsonWriter,
    block: &LinkedBlock<'_>,
    own: impl Iterator<Item = &'a Requirement>,
    body: &Body,
    later: &[Step],
) {
    if !body.alternatives {
        return json.list("gate", own, |json, it| requirement(json, block, it));
    }
    let runs = body
        .steps
        .iter()
        .chain(later)
        .filter_map(|step| if let Step::Branch(it) = step { Some(&it.gate) } else { None });
    json.field("gate").array(|json| {
        own.for_each(|it| requirement(json.item(), block, it));
        json.item().object(|json| {
            json.field("any").array_of(runs, |json, run| {
                json.array_of(run, |json, it| requirement(json, block, it))
            });
        });
    });
}

fn requirement(json: &mut JsonWriter, block: &LinkedBlock<'_>, requirement: &Requirement) {
    let condition = |json: &mut JsonWriter, id| logic(block).condition(json, id);
    match *requirement {
        Requirement::One(id) => condition(json, id),
        Requirement::Any { .. } => json.object(|json| {
            json.field("any")
                .array_of(requirement.conditions(), |json, id| json.array_of([id], condition));
        }),
    }
}

fn steps_and_choices(json: &mut JsonWriter, block: &LocatedBlock<'_>, owner: &str, body: &Body) {
    json.list("body", played(block, &body.steps), |json, it| step(json, block, it));
    json.list("choices", &body.choices, |json, &id| {
        json.object(|json| choice(json, block, owner, &block[id]))
    });
}

fn choice(json: &mut JsonWriter, block: &LocatedBlock<'_>, owner: &str, choice: &Choice) {
    json.field("id").text_of(|out| push(out, [owner, "/", &choice.slug]));
    json.field("label").text(&block.source.label(choice));
    json.field("sticky").scalar(choice.sticky);
    logic(block).choice_target(json, choice);
    gate(json, block, choice.gate(), &choice.body, &[]);
    json.optional("blocked_message", choice.blocked.as_ref().map(|line| block.source.words(line)));
    steps_and_choices(json, block, owner, &choice.body);
}

/// Without the name that turned out to be a choice's target.
fn played<'a>(block: &LinkedBlock<'_>, steps: &'a [Step]) -> impl Iterator<Item = &'a Step> {
    steps.iter().filter(|step| match step {
        Step::Jump { name, .. } => {
            matches!(block.target(*name), Target::Section | Target::Exit(_) | Target::End)
        }
        Step::Damaged => false,
        _ => true,
    })
}

fn step(json: &mut JsonWriter, block: &LocatedBlock<'_>, it: &Step) {
    let steps = |json: &mut JsonWriter, steps| {
        json.array_of(played(block, steps), |json, it| step(json, block, it))
    };
    match it {
        Step::Text(line) => json.object(|json| {
            match line.voice {
                Voice::Narrator => {}
                Voice::Speech(speaker) => json.field("speaker").text(block.name(speaker)),
                Voice::Direction { actor, .. } => json.field("actor").text(block.name(actor)),
            }
            json.field("text").text(&block.source.words(line));
        }),
        Step::Effect(id) => logic(block).effect(json, *id),
        Step::Branch(branch) if branch.kind == BranchKind::Else => {
            json.object(|json| steps(json.field("else"), &branch.steps))
        }
        Step::Branch(branch) => json.object(|json| {
            json.field("if").array_of(&branch.gate, |json, it| requirement(json, block, it));
            steps(json.field("then"), &branch.steps);
        }),
        Step::Blocked(line) => {
            json.object(|json| json.field("blocked").text(&block.source.words(line)))
        }
        &Step::Jump { name, .. } => json.object(|json| match block.target(name) {
            Target::Section => json
                .field("goto")
                .text_of(|out| push(out, [block.piece.stem(), "/", block.name(name)])),
            Target::Exit(_) => json.field("exit").text(block.name(name)),
            _ => json.field("end").scalar(true),
        }),
        Step::Damaged => json.scalar(()),
    }
}
