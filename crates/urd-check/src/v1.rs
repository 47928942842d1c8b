//! The model as the v1 schema can hold it.
//!
//! One piece of code decides what is kept and what is lost. The output reads the first and the
//! warnings the second, so that they cannot disagree.

mod conditions;
mod copies;
mod loss;

use smallvec::SmallVec;
use smol_str::SmolStr;
use urd_link::{JumpTo, LinkedBlock};
use urd_model::{
    BlockKind, Body, Branch, Change, Choice, ChoiceId, ConditionId, Decision, EffectId, Exit, Loc,
    Onward, Override, RefId, Requirement, Rule, Step, TextLine,
};
use urd_schema::DecisionKind;

use crate::flow::certain_jump;

pub use self::{
    conditions::Conditions,
    loss::{Loss, Lost},
};
pub(crate) use self::{
    copies::exit_copies,
    loss::{explain, losses},
};

/// A list of steps without its branches.
#[derive(Default)]
pub struct Flat<'db> {
    /// The lines of text. None of them is empty.
    pub text: SmallVec<[&'db TextLine; 4]>,
    pub effects: SmallVec<[EffectId; 4]>,
    /// The section that play goes on at, as the block's file calls it.
    pub goto: Option<&'db SmolStr>,
    /// The steps take a jump of their own, so play does not go on at a gather.
    jumps: bool,
    pub exit: Option<(LinkedBlock<'db>, &'db Exit)>,
    /// The run of the branch that is kept, which joins the gate.
    kept: &'db [Requirement],
}

pub struct FlatRule {
    pub conditions: Conditions,
    pub filters: Conditions,
    pub effects: SmallVec<[EffectId; 4]>,
}

/// Whose steps these are, which decides what v1 has a place for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    Location,
    Phase,
    Opening,
    Exhausted,
    /// A choice in a section.
    Choice,
    /// A choice in a location or phase.
    Action,
}

/// Flattens the parts of one block, and tells `lose` of all that it leaves out.
pub struct Flattener<'a, 'db, L> {
    pub block: &'a LinkedBlock<'db>,
    pub(crate) lose: L,
}

/// A flattener for a caller that wants only what is kept, and not what is lost.
pub fn flattener<'a, 'db>(block: &'a LinkedBlock<'db>) -> Flattener<'a, 'db, impl FnMut(Loss)> {
    Flattener { block, lose: drop }
}

/// An entity's values may be lists, but those may hold no lists.
pub fn holds_override(given: &Override) -> bool {
    let Some(value) = given.operand.literal() else { return true };
    value.items().unwrap_or_default().iter().all(|item| item.items().is_none())
}

/// Where a walk over one list of steps stands.
struct FlatWalk<'db> {
    holder: Holder,
    flat: Flat<'db>,
    may_keep_branch: bool,
    alternatives: bool,
    jumped: bool,
}

impl<'db, L: FnMut(Loss)> Flattener<'_, 'db, L> {
    /// The text and effects of a location or sequence.
    pub fn heading(&mut self) -> Flat<'db> {
        self.body(&self.block.block.body, Holder::Location)
    }

    pub fn phase(&mut self) -> (Flat<'db>, Option<ConditionId>) {
        let body = &self.block.block.body;
        let flat = self.body(body, Holder::Phase);
        let condition = self.single(body.gate.iter().chain(flat.kept), "phase");
        (flat, condition)
    }

    /// The opening of a section.
    pub fn section(&mut self) -> (Flat<'db>, Conditions) {
        let body = &self.block.block.body;
        let flat = self.body(body, Holder::Opening);
        let conditions = self.list(body.gate.iter().chain(flat.kept), None, false);
        (flat, conditions)
    }

    pub fn exhausted(&mut self) -> Flat<'db> {
        let block = self.block;
        let mut flat = self.walk(&block.block.exhausted, Holder::Exhausted, false);
        let is_reached = || {
            self.may_be_empty(&block.body.choices)
                && certain_jump(block, &block.body.steps).is_none()
        };
        match block.onward().filter(|_| !flat.jumps) {
            Some(Onward::Gather(gather)) if !flat.text.is_empty() => flat.goto = Some(gather),
            Some(onward) if is_reached() => self.lose_onward(block.head.title.loc, onward),
            _ => {}
        }
        flat
    }

    /// Whether a menu may have nothing to offer when it first opens.
    fn may_be_empty(&self, choices: &[ChoiceId]) -> bool {
        choices.iter().all(|&id| self.block[id].is_gated())
    }

    fn lose_onward(&mut self, loc: Loc, onward: Onward<&SmolStr>) {
        let what = match onward {
            Onward::Gather(_) => Lost::Gather,
            Onward::Menu(_) => Lost::Return,
        };
        (self.lose)(Loss { loc, what });
    }

    /// Lets a choice that ends without a jump go on at its gather.
    fn join_gather(&mut self, choice: &Choice, flat: &mut Flat<'db>) {
        match self.block.onward_from(choice).filter(|_| !flat.jumps) {
            Some(Onward::Gather(gather)) if choice.body.choices.is_empty() => {
                flat.goto = Some(gather)
            }
            Some(onward) if self.may_be_empty(&choice.body.choices) => {
                self.lose_onward(choice.label, onward)
            }
            _ => {}
        }
    }

    /// Flattens a choice. Its inner choices are kept in a section, and lost elsewhere.
    pub fn choice(&mut self, choice: &'db Choice) -> (Flat<'db>, Conditions) {
        let holder =
            if self.block.kind == BlockKind::Section { Holder::Choice } else { Holder::Action };
        if let Some(message) = &choice.blocked {
            (self.lose)(Loss { loc: message.loc, what: Lost::Blocked });
        }
        if !choice.unless.is_empty() {
            (self.lose)(Loss { loc: choice.label, what: Lost::Rivals });
        }
        for &child in choice.body.choices.iter().filter(|_| holder == Holder::Action) {
            (self.lose)(Loss { loc: self.block[child].label, what: Lost::SubChoice });
        }
        let mut flat = self.body(&choice.body, holder);
        self.join_gather(choice, &mut flat);

        let conditions = self.list(
            choice.gate().chain(flat.kept),
            flat.exit,
            self.block.kind == BlockKind::Location,
        );
        (flat, conditions)
    }

    pub fn exit(&mut self, exit: &Exit) -> Option<ConditionId> {
        self.single(exit.gate.iter(), "exit")
    }

    /// Flattens a rule. Returns `None` if none of its effects is kept.
    pub fn rule(&mut self, rule: &'db Rule) -> Option<FlatRule> {
        let filters = rule.select.as_ref().map_or(&[][..], |select| &select.filters);
        let flat = FlatRule {
            conditions: self.list(rule.conditions.iter(), None, false),
            filters: self.list(filters.iter(), None, true),
            effects: self.effects(&rule.effects),
        };
        (!flat.effects.is_empty()).then_some(flat)
    }

    /// The effects of an exit or a rule that v1 keeps.
    pub fn effects(&mut self, ids: &[EffectId]) -> SmallVec<[EffectId; 4]> {
        ids.iter().copied().filter(|&id| self.keeps_effect(id)).collect()
    }

    #[inline]
    fn keeps_effect(&mut self, id: EffectId) -> bool {
        let effect = &self.block.block[id];
        let what = match &effect.change {
            Change::Write { operand, .. } if !operand.is_written_out() => Lost::ComputedEffect,
            Change::Move { to, .. } if !to.is_written_out() => Lost::ComputedEffect,
            // The cue is unknown, so the line has an error already.
            Change::Cue { cue, .. } if self.block.types(*cue).is_empty() => return false,
            Change::Cue { .. } => Lost::Cue,
            Change::Write { .. } | Change::Move { .. } | Change::Reveal(_) | Change::Destroy(_) => {
                return true;
            }
        };
        (self.lose)(Loss { loc: effect.loc, what });
        false
    }

    fn body(&mut self, body: &'db Body, holder: Holder) -> Flat<'db> {
        self.walk(&body.steps, holder, body.alternatives)
    }

    fn walk(&mut self, steps: &'db [Step], holder: Holder, alternatives: bool) -> Flat<'db> {
        let may_keep_branch = alternatives || matches!(holder, Holder::Choice | Holder::Action);
        let mut walk = FlatWalk {
            holder,
            flat: Flat::default(),
            may_keep_branch,
            alternatives,
            jumped: false,
        };
        for step in steps {
            self.step(&mut walk, step);
        }
        Flat { jumps: walk.jumped, ..walk.flat }
    }

    fn step(&mut self, walk: &mut FlatWalk<'db>, step: &'db Step) {
        let (loc, what) = match *step {
            // A world with a call is not built in this schema.
            Step::Damaged | Step::Call { .. } => return,
            Step::Decision(ref decision) => return self.decision(walk, decision),
            Step::Jump { name, loc } => match self.jump(walk, name) {
                Some(what) => (loc, what),
                None => return,
            },
            Step::Blocked(ref line) => (line.loc, Lost::Blocked),
            Step::Text(TextLine { words: None, manner: None, .. }) => return,
            Step::Text(ref line) | Step::Return(ref line) if walk.jumped => {
                (line.loc, Lost::AfterJump)
            }
            Step::Text(ref line) | Step::Return(ref line) if walk.holder == Holder::Action => {
                (line.loc, Lost::Text)
            }
            Step::Text(ref line) | Step::Return(ref line) => return walk.flat.text.push(line),
            Step::Effect(id) if walk.jumped => (self.block[id].loc, Lost::AfterJump),
            Step::Effect(id) if matches!(walk.holder, Holder::Opening | Holder::Exhausted) => {
                (self.block[id].loc, Lost::Effect)
            }
            Step::Effect(id) if self.keeps_effect(id) => return walk.flat.effects.push(id),
            Step::Effect(_) => return,
        };
        (self.lose)(Loss { loc, what });
    }

    fn decision(&mut self, walk: &mut FlatWalk<'db>, decision: &'db Decision) {
        if decision.is_plain_draw() {
            (self.lose)(Loss { loc: decision.loc, what: Lost::Chance });
            return self.step(walk, &decision.arms[0].steps[0]);
        }
        for arm in &decision.arms {
            match decision.kind {
                DecisionKind::Each => self.arm(walk, arm),
                // '? if' is never a gate.
                _ if arm.steps.is_empty() => {}
                _ => (self.lose)(Loss { loc: arm.loc, what: Lost::Branch }),
            }
        }
        if let Some(otherwise) = decision
            .otherwise
            .as_ref()
            .filter(|otherwise| decision.kind == DecisionKind::Each || !otherwise.steps.is_empty())
        {
            (self.lose)(Loss { loc: otherwise.loc, what: Lost::Branch });
        }
    }

    fn arm(&mut self, walk: &mut FlatWalk<'db>, branch: &'db Branch) {
        let is_kept = std::mem::take(&mut walk.may_keep_branch) && !walk.jumped;
        // A run whose lines all have errors says nothing about the writer's plan.
        if branch.gate.is_empty() {
            return;
        }
        if !(is_kept && walk.alternatives) {
            (self.lose)(Loss {
                loc: branch.loc,
                what: if is_kept { Lost::Otherwise } else { Lost::Branch },
            });
        }
        if is_kept {
            walk.flat.kept = &branch.gate;
            for step in &branch.steps {
                self.step(walk, step);
            }
        }
    }

    /// Keeps a jump if v1 has a place for it. Otherwise it returns what is lost.
    fn jump(&mut self, walk: &mut FlatWalk<'db>, name: RefId) -> Option<Lost> {
        let target = self.block.jump(name)?;
        match (target, walk.holder, std::mem::replace(&mut walk.jumped, true)) {
            (JumpTo::End, ..) => {}
            (_, _, true) => return Some(Lost::AfterJump),
            (JumpTo::Section, Holder::Choice, _) => walk.flat.goto = Some(self.block.name(name)),
            (JumpTo::Section, Holder::Exhausted, _) if walk.flat.text.is_empty() => {
                return Some(Lost::BareJump);
            }
            (JumpTo::Section, Holder::Exhausted, _) => walk.flat.goto = Some(self.block.name(name)),
            (JumpTo::Exit(exit), Holder::Choice | Holder::Action, _) => {
                walk.flat.exit = Some(self.block.exit(exit))
            }
            (_, holder, _) => return Some(Lost::Jump(holder)),
        }
        None
    }
}
