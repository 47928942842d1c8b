//! Lowers the steps of a body to blocks.
#![deny(clippy::wildcard_enum_match_arm)]

use smol_str::SmolStr;
use urd_schema::{DecisionKind, VariantKind, full};

use super::{
    Loaded, Loader,
    binding::Binding,
    blocks::{BlockWriter, LooseEnd},
    find,
    released::{self, Arm, Decision},
};
use crate::{
    effect::Effect,
    error::LoadError,
    expr::{Line, Voice},
    flow::{Jump, Statement, Terminator, VariantArms},
    ids::{BlockId, BranchId, EntityId, ExitName, LineId, LocationId, SectionId},
    item::{Item, Owner},
    model::Branch,
    state::Menu,
};

/// Where a list of steps stands.
pub(super) struct StepSite<'a> {
    pub(super) owner: Owner,
    pub(super) location: Option<LocationId>,
    pub(super) section: Option<SectionId>,
    pub(super) scope: Binding<'a>,
    /// How many branches the owner has had so far.
    pub(super) branches: u32,
}

impl StepSite<'_> {
    pub(super) fn new(owner: Owner, location: Option<LocationId>) -> Self {
        let section = if let Owner::Section(id) = owner { Some(id) } else { None };
        Self { owner, location, section, scope: Binding::default(), branches: 0 }
    }
}

impl Loader {
    pub(super) fn entity(&self, name: &str) -> Loaded<EntityId> {
        find(&self.model.entity_names, "entity", name)
    }

    fn line(
        &mut self,
        voice: Voice,
        manner: Option<&full::Text>,
        text: &full::Text,
        id: &Option<SmolStr>,
        scope: &Binding<'_>,
    ) -> Loaded<LineId> {
        let manner = manner.map(|manner| self.text(manner, scope)).transpose()?.map(Box::new);
        let text = if voice == Voice::Blocked {
            self.steady_text(text, scope)?
        } else {
            self.text(text, scope)?
        };
        Ok(LineId::push(&mut self.model, Line { voice, manner, text, id: id.clone() }))
    }

    pub(super) fn message(
        &mut self,
        text: Option<&full::Text>,
        id: &Option<SmolStr>,
        scope: &Binding<'_>,
    ) -> Loaded<Option<LineId>> {
        let line = text.map(|text| self.line(Voice::Blocked, None, text, id, scope));
        line.transpose().map_err(|error| error.within("blocked_message"))
    }

    pub(super) fn exit_name(&mut self, name: &str) -> ExitName {
        let next = ExitName(self.exit_names.len() as u32);
        *self.exit_names.entry(name.into()).or_insert(next)
    }

    /// Lowers a list of steps. `key` is the key that the JSON has them under, for errors.
    pub(super) fn lower_steps(
        &mut self,
        (key, steps): (&str, &[full::Step]),
        site: &mut StepSite<'_>,
        out: &mut BlockWriter,
    ) -> Loaded {
        let mut index = 0;
        while index < steps.len() {
            index += self.lower_step(steps, index, site, out).map_err(|error| error.within(key))?;
        }
        Ok(())
    }

    /// Lowers the step at `index`, or the decision that starts there. Returns how many steps that was.
    fn lower_step(
        &mut self,
        steps: &[full::Step],
        index: usize,
        site: &mut StepSite<'_>,
        out: &mut BlockWriter,
    ) -> Loaded<usize> {
        let scope = &site.scope;
        let mut say = |loader: &mut Self, voice: Loaded<Voice>, manner, text, id| {
            let line = loader.line(voice?, manner, text, id, scope)?;
            out.push(&mut loader.model, Statement::Say(line));
            Ok(())
        };
        let lowered = match &steps[index] {
            full::Step::Text { text, line } => say(self, Ok(Voice::Narrator), None, text, line),
            full::Step::Speech { speaker, manner, text, line } => {
                let voice = self.entity(speaker).map(Voice::Speaker);
                say(self, voice, manner.as_ref(), text, line)
            }
            full::Step::Direction { actor, text, line } => {
                let voice = self.entity(actor).map(Voice::Actor);
                say(self, voice, None, text, line)
            }
            full::Step::Blocked { blocked, line } => {
                say(self, Ok(Voice::Blocked), None, blocked, line)
            }
            full::Step::Effect(effect) => {
                self.effect(effect, scope).map(|effect| self.lower_effect(effect, out))
            }
            full::Step::If { .. }
            | full::Step::ElseIf { .. }
            | full::Step::Else { .. }
            | full::Step::OneOf { .. } => {
                let decision = released::decision_at(steps, index)?;
                self.lower_decision(&decision, site, out)?;
                return Ok(decision.len);
            }
            full::Step::Variants { variants, of, otherwise } => {
                return self
                    .lower_variants((*variants, of, otherwise), index, site, out)
                    .map(|()| 1);
            }
            full::Step::Call { call, across: _ } => self.lower_call(call, site, out),
            full::Step::Return { .. } => {
                self.lower_jump(Jump::Back, out);
                Ok(())
            }
            full::Step::Goto { goto, across: _ } => find(&self.model.section_ids, "section", goto)
                .map(|to| self.lower_jump(Jump::Section(to), out)),
            full::Step::Exit { exit } => {
                let name = self.exit_name(exit);
                let jump = match site.location {
                    Some(location) => self.model[location].exit(name).map_or(Jump::End, Jump::Exit),
                    None => Jump::ExitHere(name),
                };
                self.lower_jump(jump, out);
                Ok(())
            }
            full::Step::End { .. } => {
                self.lower_jump(Jump::End, out);
                Ok(())
            }
        };
        lowered.map(|()| 1).map_err(|error| error.within(index))
    }

    pub(super) fn lower_effect(&mut self, effect: Effect, out: &mut BlockWriter) {
        if effect.may_arrive() {
            out.may_arrive = true;
            out.go_on_after(&mut self.model, |next| Terminator::Move {
                effect: effect.into(),
                next,
            });
        } else {
            out.push(&mut self.model, Statement::Effect(effect));
        }
    }

    /// Each jump closes the menu.
    pub(super) fn lower_jump(&mut self, jump: Jump, out: &mut BlockWriter) {
        out.push(&mut self.model, Statement::SetMenu(Menu::Closed));
        out.terminate(&mut self.model, Terminator::Jump(jump));
    }

    fn lower_call(&mut self, id: &str, site: &StepSite<'_>, out: &mut BlockWriter) -> Loaded {
        if site.section.is_none() {
            return Err(LoadError::new(
                "a call can stand only in a section, or in a choice of one",
            ));
        }
        let section = find(&self.model.section_ids, "section", id)?;
        out.go_on_after(&mut self.model, |next| Terminator::Call { section, next });
        Ok(())
    }

    /// Lowers the variants of the step at `index`.
    fn lower_variants(
        &mut self,
        (kind, variants, otherwise): (VariantKind, &[full::Variant], &[full::Step]),
        index: usize,
        site: &mut StepSite<'_>,
        out: &mut BlockWriter,
    ) -> Loaded {
        let mut ids = variants.iter().map(|variant| variant.id.clone());
        let set = self.variant_set(kind, &mut ids).map_err(|error| error.within(index))?;
        let mut remembered = set.remembered();
        let choosing = out.close(&mut self.model);
        let mut arms = Vec::new();
        let mut ends = Vec::new();
        for variant in variants {
            let arm = Arm { gate: &variant.gate, steps: &variant.body, index, key: "of" };
            let branch = self.add_branch(&arm, site)?;
            self.model[branch].variant = remembered.next();
            arms.push((branch, self.lower_arm(branch, &arm, site, out)?));
            ends.extend(out.suspend());
        }
        let arms = VariantArms { set, arms: arms.into(), otherwise: BlockId::RETURN };
        self.model[choosing].terminator = Terminator::Variants(Box::new(arms));
        out.resume(vec![LooseEnd::Failing(choosing)]);
        if !otherwise.is_empty() {
            let arm = Arm { gate: &[], steps: otherwise, index, key: "otherwise" };
            let branch = self.add_branch(&arm, site)?;
            self.lower_arm(branch, &arm, site, out)?;
        }
        ends.extend(out.suspend());
        out.resume(ends);
        Ok(())
    }

    fn lower_decision(
        &mut self,
        decision: &Decision<'_>,
        site: &mut StepSite<'_>,
        out: &mut BlockWriter,
    ) -> Loaded {
        match decision.kind {
            DecisionKind::Variants(_) => self.lower_draw(&decision.arms, site, out),
            DecisionKind::Each | DecisionKind::First => self.lower_tests(decision, site, out),
        }
    }

    fn lower_draw(
        &mut self,
        arms: &[Arm<'_>],
        site: &mut StepSite<'_>,
        out: &mut BlockWriter,
    ) -> Loaded {
        let draw = out.close(&mut self.model);
        let mut outcomes = Vec::new();
        let mut ends = Vec::new();
        for arm in arms {
            let branch = self.add_branch(arm, site)?;
            outcomes.push(self.lower_arm(branch, arm, site, out)?);
            ends.extend(out.suspend());
        }
        match outcomes[..] {
            [] => ends.push(LooseEnd::After(draw)),
            [only] => self.model[draw].terminator = Terminator::GoTo(only),
            _ => self.model[draw].terminator = Terminator::Draw(outcomes.into()),
        }
        out.resume(ends);
        Ok(())
    }

    /// An `else` after several `if`s plays if none of them did. No flag remembers that. Each gate is
    /// tested in two blocks instead: in one if no arm has played yet, and in the other if one has.
    fn lower_tests(
        &mut self,
        decision: &Decision<'_>,
        site: &mut StepSite<'_>,
        out: &mut BlockWriter,
    ) -> Loaded {
        // While `out` stands where no arm has played, these lead to the next test and past the decision.
        let mut played = Vec::new();
        let mut finished = Vec::new();
        for arm in &decision.arms {
            let branch = self.add_branch(arm, site)?;
            let first_test = out.close(&mut self.model);
            let mut second_test = None;
            if !played.is_empty() {
                out.resume(std::mem::take(&mut played));
                second_test = Some(out.close(&mut self.model));
            }
            let passed = self.lower_arm(branch, arm, site, out)?;
            for test in second_test.into_iter().chain([first_test]) {
                let item = Item::Branch(branch);
                self.model[test].terminator =
                    Terminator::Branch { item, passed, failed: BlockId::RETURN };
            }
            played.extend(second_test.map(LooseEnd::Failing));

            let mut to_next_test = vec![LooseEnd::Failing(first_test)];
            match (decision.kind, &decision.otherwise) {
                (DecisionKind::Each, Some(_)) => played.extend(out.suspend()),
                (DecisionKind::Each, None) => to_next_test.extend(out.suspend()),
                (DecisionKind::First | DecisionKind::Variants(_), _) => {
                    finished.extend(out.suspend())
                }
            }
            out.resume(to_next_test);
        }
        if let Some(arm) = &decision.otherwise {
            let branch = self.add_branch(arm, site)?;
            let ends = out.suspend();
            out.resume(ends);
            self.lower_arm(branch, arm, site, out)?;
        }
        finished.extend(played);
        finished.extend(out.suspend());
        out.resume(finished);
        Ok(())
    }

    fn add_branch(&mut self, arm: &Arm<'_>, site: &mut StepSite<'_>) -> Loaded<BranchId> {
        let gate = self
            .gate_with_chance("if", arm.gate, &site.scope)
            .map_err(|error| error.within(arm.index))?;
        let branch = Branch { owner: site.owner, ordinal: site.branches, gate, variant: None };
        site.branches += 1;
        Ok(BranchId::push(&mut self.model, branch))
    }

    /// Starts a block for the arm, which it returns. No block may be open.
    fn lower_arm(
        &mut self,
        branch: BranchId,
        arm: &Arm<'_>,
        site: &mut StepSite<'_>,
        out: &mut BlockWriter,
    ) -> Loaded<BlockId> {
        let outer = out.item.replace(Item::Branch(branch));
        let first = out.current(&mut self.model);
        out.push(&mut self.model, Statement::Reach(Item::Branch(branch)));
        self.lower_steps((arm.key, arm.steps), site, out)
            .map_err(|error| error.within(arm.index))?;
        out.item = outer;
        Ok(first)
    }
}
