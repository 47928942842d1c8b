//! Tells the writer what the player will miss under the v1 schema.

use rustc_hash::FxHashSet;
use urd_db::{Code, Db, Diagnostic, Piece, SourceFile, WorldId};
use urd_link::linked_piece;
use urd_model::{BlockKind, Loc};

use super::{Flattener, Holder, holds_override};

pub struct Loss {
    pub(super) loc: Loc,
    pub(super) what: Lost,
}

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
    BareJump,
    NestedList,
    /// The `@` or `#` that tells this from something else of its name.
    Mark(char),
    /// All but the first line of a `? any:` block.
    Alternatives,
    Conditions {
        owner: &'static str,
        kept: Loc,
        more: usize,
    },
}

/// The pieces of a file that lose something.
#[salsa::tracked(returns(deref))]
pub fn file_losses(db: &dyn Db, world: WorldId, file: SourceFile) -> Vec<Piece> {
    file.readable_pieces(db)
        .iter()
        .copied()
        .filter(|&piece| !piece_losses(db, world, piece).is_empty())
        .collect()
}

#[salsa::tracked(returns(deref))]
pub fn piece_losses(db: &dyn Db, world: WorldId, piece: Piece) -> Vec<Diagnostic<Loc>> {
    let mut out = Vec::new();
    for block in linked_piece(db, world, piece).blocks() {
        let nested = block
            .live_entities()
            .flat_map(|entity| &entity.overrides)
            .filter(|it| !holds_override(it));
        out.extend(nested.map(|it| explain(Loss { loc: it.loc, what: Lost::NestedList })));
        block.subjects_and_places(&mut |id| {
            let loss =
                block.mark(id).map(|mark| Loss { loc: block[id].loc, what: Lost::Mark(mark) });
            out.extend(loss.map(explain));
        });
        let mut flattener = Flattener { block: &block, lose: |loss| out.push(explain(loss)) };
        if block.has_live_location() {
            block.exits.iter().for_each(|exit| _ = flattener.exit(exit));
        }
        match block.kind {
            _ if block.head.damaged || !block.is_live() => continue,
            BlockKind::Section => _ = (flattener.section(), flattener.exhausted()),
            BlockKind::Phase => _ = flattener.phase(),
            _ => _ = flattener.heading(),
        }
        match block.kind {
            BlockKind::Section => {
                block.block.choices.iter().for_each(|choice| _ = flattener.choice(choice))
            }
            _ => block
                .body
                .choices
                .iter()
                .for_each(|&choice| _ = flattener.choice(&block.block[choice])),
        }
    }
    // A run around several choices is in the gate of each.
    let mut seen = FxHashSet::default();
    out.retain(|it| seen.insert((it.at, it.code)));
    out
}

fn explain(Loss { loc, what }: Loss) -> Diagnostic<Loc> {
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
            "The player will not get through by this line or the later ones of its block: beside other conditions, the v1 schema keeps only the first line of '? any:'.",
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
