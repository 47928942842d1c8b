//! Finds all that a player may read in a piece, with what is around it.
#![deny(clippy::wildcard_enum_match_arm)]

use smol_str::{SmolStr, format_smolstr};
use urd_check::{first_name, given_name};
use urd_db::Db;
use urd_link::{LocatedBlock, ResolvedPiece};
use urd_model::{
    BlockKind, Change, ChoiceId, Decision, EffectId, Exit, Loc, PieceSource, Requirement, Step,
    TextLine, TextRole, Voice,
};
use urd_schema::{CONTINUE_LABEL, DecisionKind, LEAVE_LABEL, VariantKind, readable};

use crate::{
    line::{Line, Speaker, Spot},
    names::names_shown_in,
    values::{SourceText, walk_shown},
};

/// One thing that must be so for a line to play.
#[derive(Clone, Copy)]
pub(crate) enum Premise<'db> {
    Holds(&'db [Requirement]),
    Fails(&'db [Requirement]),
    /// The option that the line refuses is blocked.
    Blocked,
    /// The line is in a variant of this kind.
    Variant(VariantKind),
    /// The `? once:` before the line's branch does not play.
    AfterOnce,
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
    /// Its text in the source. A name and a heading have none, since nothing in them is more than words.
    pub(crate) text: Option<SourceText<'db>>,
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
    fn add(&mut self, spot: Spot, speaker: Speaker, name: impl Into<String>) {
        self.add_line(spot, speaker, name.into(), None);
    }

    fn add_line(
        &mut self,
        spot: Spot,
        speaker: Speaker,
        words: String,
        text: Option<SourceText<'db>>,
    ) {
        let line = Line { owner: self.owner.clone(), speaker, text: words };
        if !line.text.is_empty() {
            (self.visit)(WalkedLine {
                spot,
                line,
                text,
                block: &self.block,
                context: &self.context,
            });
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
        for &effect in block.rules.iter().flat_map(|rule| &rule.effects) {
            self.cue_lines(&block[effect].change, TextRole::Line);
        }
        for (question, _) in block.questions() {
            self.cue_lines(question, TextRole::Offer);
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
        for &effect in &exit.effects {
            self.cue_lines(&self.block.block[effect].change, TextRole::Line);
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
            self.words(SourceText::label(&self.block, choice.label), Speaker::Choice);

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
                Step::Effect(effect) => {
                    self.cue_lines(&self.block.block[*effect].change, TextRole::Line)
                }
                Step::Jump { .. } | Step::Call { .. } | Step::Return(_) | Step::Damaged => {}
            }
        }
    }

    fn decision(&mut self, decision: &'db Decision) {
        let before = self.context.before;
        let depth = self.context.premises.len();
        for arm in &decision.arms {
            let outer = self.context.premises.len();
            if let DecisionKind::Variants(kind) = decision.kind {
                self.context.premises.push(Premise::Variant(kind));
            }
            self.context.premises.push(Premise::Holds(&arm.gate));
            self.context.before = before;
            self.steps(&arm.steps);
            self.context.premises.truncate(outer);
            if decision.kind == DecisionKind::First {
                self.context.premises.push(Premise::Fails(&arm.gate));
            }
        }
        self.context.premises.truncate(depth);
        if let Some(otherwise) = &decision.otherwise {
            if decision.kind == DecisionKind::Variants(VariantKind::Once) {
                self.context.premises.push(Premise::AfterOnce);
            } else {
                self.context
                    .premises
                    .extend(decision.arms.iter().map(|arm| Premise::Fails(&arm.gate)));
            }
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
            let role = if speaker == Speaker::Refusal { TextRole::Offer } else { TextRole::Line };
            self.context.manner = line.manner;
            self.words(SourceText::prose(&self.block, words, role), speaker);
        }
    }

    fn words(&mut self, text: SourceText<'db>, speaker: Speaker) {
        self.add_text(text, speaker);
        self.context.manner = None;
        self.context.before = Some(text.loc);
        let block = self.block;
        walk_shown(&block, text.fills, &mut |fill| {
            if let Some(cue) = fill.cue() {
                self.cue_lines(cue, text.role);
            }
        });
    }

    /// `role` is that of the text which the cue stands in.
    fn cue_lines(&mut self, cue: &'db Change, role: TextRole) {
        for line in cue.lines() {
            self.add_text(SourceText::of_cue(line, role), Speaker::Cue);
        }
    }

    fn add_text(&mut self, text: SourceText<'db>, speaker: Speaker) {
        self.add_line(
            Spot::At(text.loc),
            speaker,
            text.for_translator(&self.block).into_owned(),
            Some(text),
        );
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
