//! Tells the writer what the player will miss under the v1 schema.

use std::mem;

use rustc_hash::FxHashSet;
use urd_db::{Code, Diagnostic};
use urd_link::{LinkedBlock, LinkedPiece};
use urd_model::{BlockKind, Fill, FillValue, Loc};

use super::{Flattener, Holder, holds_override};
use crate::{check::is_shown, forms::is_span};

#[derive(Clone, Copy)]
pub struct Loss {
    pub(super) loc: Loc,
    pub(super) what: Lost,
}

#[derive(Clone, Copy)]
pub enum Lost {
    Branch,
    /// The branch is kept, but its run now gates the whole choice.
    Otherwise,
    AfterJump,
    Blocked,
    Effect,
    Text,
    SubChoice,
    Jump(Holder),
    /// A jump after a section's choices that has no text before it.
    BareJump,
    NestedList,
    /// The `@` or `#` that tells an entity or a location from something else with its name.
    Mark(char),
    /// The condition that the earlier branches of a choice's chain must fail.
    Rivals,
    Chance,
    /// The way from an empty menu to a gather.
    Gather,
    /// The way from an inner gather back to the menu.
    Return,
    ComputedTest,
    ComputedEffect,
    Cue,
    Fill,
    /// A span, a `<>` or a `->->`.
    Typed,
    /// Every alternative but the first is lost.
    Alternatives,
    /// All but one of the conditions of an exit or a phase.
    Conditions {
        owner: &'static str,
        kept: Loc,
        more: usize,
    },
}

pub(crate) fn losses(piece: LinkedPiece<'_>) -> Vec<Loss> {
    let mut all = Vec::new();
    for block in piece.blocks() {
        for entity in block.live_entities().flat_map(|entity| &entity.overrides) {
            if !holds_override(entity) {
                all.push(Loss { loc: entity.loc, what: Lost::NestedList });
            }
        }
        block.subjects_and_places(&mut |id| {
            if let Some(mark) = block.mark(id) {
                all.push(Loss { loc: block[id].loc, what: Lost::Mark(mark) });
            }
        });
        for fill in &block.fills {
            lose_fill(&block, fill, &mut all);
        }
        all.extend(block.returns.iter().map(|&loc| Loss { loc, what: Lost::Typed }));
        flatten_all(Flattener { block: &block, lose: |loss| all.push(loss) });
    }
    // A run around several choices is in the gate of each.
    let mut seen = FxHashSet::default();
    all.retain(|loss| seen.insert((loss.loc, mem::discriminant(&loss.what))));
    all
}

/// Adds the loss of a fill. If it is only text anyway, those inside it may still be lost.
fn lose_fill(block: &LinkedBlock<'_>, fill: &Fill, all: &mut Vec<Loss>) {
    if !is_shown(block, fill) {
        for inner in fill.parts().iter().flat_map(|part| &part.fills) {
            lose_fill(block, inner, all);
        }
    } else if fill.value != FillValue::Escape {
        all.push(Loss {
            loc: fill.loc,
            what: if is_span(fill) { Lost::Typed } else { Lost::Fill },
        });
    }
}

/// Goes through all that the output has of a block.
fn flatten_all(mut flattener: Flattener<'_, '_, impl FnMut(Loss)>) {
    let block = flattener.block;
    let model = flattener.block.block;
    if block.has_live_location() {
        for exit in &model.exits {
            flattener.exit(exit);
            flattener.effects(&exit.effects);
        }
    }
    for rule in model.rules.iter().filter(|rule| block.is_live_rule(rule)) {
        flattener.rule(rule);
    }
    if block.head.damaged || !block.is_live() {
        return;
    }
    if block.kind == BlockKind::Section {
        flattener.section();
        flattener.exhausted();
        for choice in &model.choices {
            flattener.choice(choice);
        }
        return;
    }
    if block.kind == BlockKind::Phase {
        flattener.phase();
    } else {
        flattener.heading();
    }
    for &choice in &model.body.choices {
        flattener.choice(&model[choice]);
    }
}

pub(crate) fn explain(Loss { loc, what }: Loss) -> Diagnostic<Loc> {
    let step = |missed: &str, why: &str| {
        Diagnostic::new(Code::LostStep, loc, format!("The player will not {missed}: {why}."))
    };
    let diagnostic = match what {
        Lost::Branch => Diagnostic::new(
            Code::LostBranch,
            loc,
            "The player will not get the lines under this condition: the v1 schema has no branches.",
        ),
        Lost::Otherwise => Diagnostic::new(
            Code::LostBranch,
            loc,
            "The player will not get this choice at all unless this condition holds: the v1 schema has no branches.",
        ),
        Lost::Rivals => Diagnostic::new(
            Code::LostCondition,
            loc,
            "The player will get this choice even if an earlier branch of its chain holds: the v1 schema has no branches.",
        ),
        Lost::Chance => Diagnostic::new(
            Code::LostBranch,
            loc,
            "The player will always get the first of these lines: the v1 schema draws only in a rule.",
        ),
        Lost::ComputedTest => Diagnostic::new(
            Code::LostCondition,
            loc,
            "The player will not be tested on this condition: the v1 schema compares only a property with a fixed value.",
        ),
        Lost::Gather => step(
            "go on to the gather if there is no choice to offer here",
            "the v1 schema jumps only from a choice, or from text after the choices",
        ),
        Lost::Return => step(
            "get back to the section's menu from here",
            "the v1 schema has no way back from an inner gather",
        ),
        Lost::ComputedEffect => step("get this effect", "the v1 schema has only fixed values"),
        Lost::Cue => step("get this cue", "the v1 schema has no cues"),
        Lost::Fill => step(
            "see this value, but the braces as they are typed",
            "the v1 schema has no values in text",
        ),
        Lost::Typed => step(
            "get what this stands for, but see it as it is typed",
            "the v1 schema has no spans, joined lines or calls",
        ),
        Lost::AfterJump => {
            step("get this line", "it comes after a jump that the v1 schema always takes")
        }
        Lost::Blocked => {
            step("see this message", "the v1 schema has a '!' message only on an exit")
        }
        Lost::Effect => {
            step("get this effect", "in a section, the v1 schema has effects only inside choices")
        }
        Lost::Text => {
            step("see this text", "the v1 schema has no text in a choice outside a section")
        }
        Lost::SubChoice => {
            step("get this choice or its lines", "the v1 schema nests choices only in a section")
        }
        Lost::BareJump => step(
            "take this jump",
            "after a section's choices, the v1 schema needs some text before a jump",
        ),
        Lost::NestedList => {
            step("get this value", "the v1 schema has no lists within lists in an entity")
        }
        Lost::Jump(Holder::Exhausted) => step(
            "take this exit",
            "after a section's choices, the v1 schema can jump only to a section",
        ),
        Lost::Jump(Holder::Action) => step(
            "take this jump",
            "outside a section, the v1 schema lets a choice take only an exit",
        ),
        Lost::Jump(_) => {
            step("take this jump", "the v1 schema has jumps only in choices and after them")
        }
        Lost::Mark(mark) => {
            let (this, other) = match mark {
                '#' => ("location", "the entity or variable of the same name"),
                _ => ("entity", "the 'target' or select variable of the same name"),
            };
            let message = format!(
                "A runtime will take this {this} for {other}: the v1 schema cannot tell them apart."
            );
            Diagnostic::new(Code::LostMark, loc, message).help("Rename one of them.")
        }
        Lost::Alternatives => Diagnostic::new(
            Code::LostCondition,
            loc,
            "The player will not get through by this alternative or the later ones: beside other conditions, the v1 schema keeps only the first.",
        ),
        Lost::Conditions { owner, kept, more } => {
            let these = if more == 0 {
                "this condition".to_owned()
            } else {
                format!("this condition and {more} more")
            };
            let message = format!(
                "The player will not be tested on {these}: the v1 schema has one condition for each {owner}."
            );
            Diagnostic::new(Code::LostCondition, loc, message)
                .related(kept, "only this one is kept")
        }
    };
    let message = format!("{} With schema = \"full\" it is kept.", diagnostic.message);
    Diagnostic { message, ..diagnostic }
}
