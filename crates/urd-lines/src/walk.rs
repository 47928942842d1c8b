//! Finds all that a player may read in a piece, with what is around it.
#![deny(clippy::wildcard_enum_match_arm)]

use std::borrow::Cow;

use smol_str::{SmolStr, format_smolstr};
use urd_check::{first_name, given_name};
use urd_db::Db;
use urd_link::{LocatedBlock, ResolvedPiece};
use urd_model::{
    BlockKind, ChoiceId, Decision, EffectId, Exit, Loc, PieceSource, Requirement, Step, TextLine,
    Voice,
};
use urd_schema::{CONTINUE_LABEL, DecisionKind, LEAVE_LABEL, readable};
use urd_syntax::ast;

use crate::{
    line::{Line, Speaker, Spot},
    names::names_shown_in,
    values::with_values,
};

/// One thing that must be so for a line to play.
#[derive(Clone, Copy)]
pub(crate) enum Premise<'db> {
    Holds(&'db [Requirement]),
    Fails(&'db [Requirement]),
    /// The option that the line refuses is blocked.
    Blocked,
    /// The line's branch is drawn from a `? one of:`.
    Drawn,
}

/// What is around a line, which a translator or an actor needs to know.
#[derive(Clone, Default)]
pub(crate) struct Context<'db> {
    /// How the line is said, as the `softly` of `@ada (softly): Hush.`
    pub(crate) manner: Option<Loc>,
    /// The label of the choice that the line is in.
    pub(crate) answers: Option<Loc>,
    /// The words or the label that play before it.
    pub(crate) before: Option<Loc>,
    /// What must be so for the line to play, from the outermost condition inward.
    pub(crate) premises: Vec<Premise<'db>>,
}

/// A line that the walk has come to.
pub(crate) struct WalkedLine<'a, 'db> {
    pub(crate) spot: Spot,
    pub(crate) line: Line,
    pub(crate) block: &'a LocatedBlock<'db>,
    pub(crate) context: &'a Context<'db>,
}

/// Calls `visit` with each line of a piece. They come block by block, which is not quite the order of the source.
pub(crate) fn walk_lines<'db>(
    db: &'db dyn Db,
    piece: ResolvedPiece<'db>,
    visit: &mut dyn FnMut(WalkedLine<'_, 'db>),
) {
    let shown = names_shown_in(db, piece);
    let blocks = piece.linked(db).located(PieceSource::alone(db, piece.piece(db)));
    for (index, block) in blocks.enumerate() {
        let mut walk = Walk { block, owner: "-".into(), context: Context::default(), shown, visit };
        if index == 0 {
            walk.standard_words();
        }
        walk.block();
    }
}

struct Walk<'a, 'db> {
    block: LocatedBlock<'db>,
    owner: SmolStr,
    context: Context<'db>,
    shown: &'db [Spot],
    visit: &'a mut dyn FnMut(WalkedLine<'_, 'db>),
}

impl<'db> Walk<'_, 'db> {
    fn add(&mut self, spot: Spot, speaker: Speaker, text: impl Into<String>) {
        let line = Line { owner: self.owner.clone(), speaker, text: text.into() };
        if !line.text.is_empty() {
            (self.visit)(WalkedLine { spot, line, block: &self.block, context: &self.context });
        }
    }

    fn add_if_shown(&mut self, spot: Spot, speaker: Speaker, text: &str) {
        if self.shown.binary_search(&spot).is_ok() {
            self.add(spot, speaker, text);
        }
    }

    fn standard_words(&mut self) {
        self.add_if_shown(Spot::Leave, Speaker::Standard, LEAVE_LABEL);
        self.add_if_shown(Spot::Continue, Speaker::Standard, CONTINUE_LABEL);
        self.add_if_shown(Spot::Player, Speaker::Name, &readable("player"));
    }

    fn block(&mut self) {
        let block = self.block.block;
        for entity in block.entity_defs() {
            self.owner = format_smolstr!("@{}", entity.name.text);
            self.add(Spot::At(entity.name.loc), Speaker::Name, first_name(&self.block, entity));
        }
        self.owner = owner(&self.block);
        for id in EffectId::all(block) {
            if let Some(name) = given_name(&self.block, &block[id]) {
                self.add_if_shown(Spot::At(block[id].loc), Speaker::Name, &name);
            }
        }
        for exit in &block.exits {
            self.exit(exit);
        }

        let title = Spot::At(block.head.title.loc);
        match block.kind {
            BlockKind::Frontmatter | BlockKind::Preamble => return,
            BlockKind::Location | BlockKind::Phase => {
                self.add(title, Speaker::Heading, &*block.head.title.text)
            }
            BlockKind::Section => {
                self.add_if_shown(title, Speaker::Conversation, self.block.own_name())
            }
            BlockKind::Sequence => {}
        }
        self.context.premises.push(Premise::Holds(&block.body.gate));
        self.steps(&block.body.steps);
        self.choices(&block.body.choices);
        self.context.before = None;
        self.steps(&block.exhausted);
    }

    fn exit(&mut self, exit: &'db Exit) {
        self.add(Spot::At(exit.name.loc), Speaker::Exit, &*exit.name.text);
        if let Some(message) = &exit.blocked {
            self.context.premises.push(Premise::Fails(&exit.gate));
            self.text(message, Speaker::Refusal);
            self.context = Context::default();
        }
    }

    fn choices(&mut self, ids: &'db [ChoiceId]) {
        let block = self.block.block;
        let answers = self.context.answers;
        let depth = self.context.premises.len();
        for choice in ids.iter().map(|&id| &block[id]) {
            let premises = &mut self.context.premises;
            premises.extend(block.rivals(choice).map(|gate| Premise::Fails(gate)));
            premises.extend(choice.around.iter().map(|run| Premise::Holds(run)));
            premises.push(Premise::Holds(&choice.body.gate));
            self.words(choice.label, Speaker::Choice, ast::label);

            self.context.answers = Some(choice.label);
            if let Some(message) = &choice.blocked {
                let premises =
                    std::mem::replace(&mut self.context.premises, vec![Premise::Blocked]);
                self.text(message, Speaker::Refusal);
                self.context.premises = premises;
                self.context.before = Some(choice.label);
            }
            self.steps(&choice.body.steps);
            self.choices(&choice.body.choices);
            self.context.answers = answers;
            self.context.premises.truncate(depth);
        }
    }

    fn steps(&mut self, steps: &'db [Step]) {
        for step in steps {
            match step {
                Step::Text(line) => self.text(line, self.speaker(line.voice)),
                Step::Blocked(line) => self.text(line, Speaker::Refusal),
                Step::Decision(decision) => self.decision(decision),
                Step::Effect(_) | Step::Jump { .. } | Step::Damaged => {}
            }
        }
    }

    fn decision(&mut self, decision: &'db Decision) {
        let before = self.context.before;
        let depth = self.context.premises.len();
        for arm in &decision.arms {
            let is_drawn = decision.kind == DecisionKind::Drawn;
            self.context.premises.push(if is_drawn {
                Premise::Drawn
            } else {
                Premise::Holds(&arm.gate)
            });
            self.context.before = before;
            self.steps(&arm.steps);
            self.context.premises.pop();
            if decision.kind == DecisionKind::First {
                self.context.premises.push(Premise::Fails(&arm.gate));
            }
        }
        self.context.premises.truncate(depth);
        if let Some(otherwise) = &decision.otherwise {
            self.context.premises.extend(decision.arms.iter().map(|arm| Premise::Fails(&arm.gate)));
            self.context.before = before;
            self.steps(&otherwise.steps);
            self.context.premises.truncate(depth);
        }
    }

    fn speaker(&self, voice: Voice) -> Speaker {
        match voice {
            Voice::Narrator => Speaker::Narrator,
            Voice::Speech(speaker) => Speaker::Entity(self.block.name(speaker).clone()),
            Voice::Direction { actor, .. } => Speaker::Actor(self.block.name(actor).clone()),
        }
    }

    fn text(&mut self, line: &TextLine, speaker: Speaker) {
        if let Some(words) = line.words {
            self.context.manner = line.manner;
            self.words(words, speaker, ast::prose);
            self.context.manner = None;
        }
    }

    fn words(&mut self, loc: Loc, speaker: Speaker, unescape: fn(&str) -> Cow<'_, str>) {
        self.add(Spot::At(loc), speaker, with_values(self.block.source.quote(loc), unescape));
        self.context.before = Some(loc);
    }
}

/// The owner of a block's lines. A gather without a name goes by the section above it, since its ID
/// changes with its first choice.
fn owner(block: &LocatedBlock<'_>) -> SmolStr {
    match block.kind {
        BlockKind::Frontmatter | BlockKind::Preamble => "-".into(),
        BlockKind::Location => format_smolstr!("#{}", block.owner_id()),
        BlockKind::Sequence | BlockKind::Phase => format_smolstr!("##{}", block.owner_id()),
        BlockKind::Section => match &block.placed.flow {
            Some(flow) if block.is_unnamed_gather() => flow.anchor.clone(),
            Some(_) | None => block.own_name().clone(),
        },
    }
}
