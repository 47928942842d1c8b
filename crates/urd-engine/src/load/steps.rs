//! The steps of a body.

use smol_str::SmolStr;
use urd_schema::full;

use super::{Loaded, Loader, find, logic::Binding};
use crate::{
    ids::{BranchId, EntityId, ExitName, LineId, LocationId, SectionId},
    logic::{Arm, Decision, Jump, Step},
    model::{Branch, Line, Owner, Voice},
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

    pub(super) fn line(&mut self, voice: Voice, text: &SmolStr) -> LineId {
        LineId::push(&mut self.model, Line { voice, text: text.clone() })
    }

    pub(super) fn message(&mut self, text: Option<&SmolStr>) -> Option<LineId> {
        text.map(|text| self.line(Voice::Blocked, text))
    }

    pub(super) fn exit_name(&mut self, name: &str) -> ExitName {
        let next = ExitName(self.exit_names.len() as u32);
        *self.exit_names.entry(name.into()).or_insert(next)
    }

    pub(super) fn steps(
        &mut self,
        key: &str,
        steps: &[full::Step],
        site: &mut StepSite<'_>,
    ) -> Loaded<Box<[Step]>> {
        let mut all = Vec::with_capacity(steps.len());
        // The `if` steps directly before the next step.
        let mut arms = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            self.add_step(&mut all, &mut arms, step, site)
                .map_err(|error| error.within(index).within(key))?;
        }
        all.extend(decision(&mut arms, None));
        Ok(all.into())
    }

    fn add_step(
        &mut self,
        all: &mut Vec<Step>,
        arms: &mut Vec<Arm>,
        step: &full::Step,
        site: &mut StepSite<'_>,
    ) -> Loaded {
        let step = match step {
            full::Step::Text { text } => Step::Line(self.line(Voice::Narrator, text)),
            full::Step::Speech { speaker, text } => {
                Step::Line(self.line(Voice::Speaker(self.entity(speaker)?), text))
            }
            full::Step::Direction { actor, text } => {
                Step::Line(self.line(Voice::Actor(self.entity(actor)?), text))
            }
            full::Step::Blocked { blocked } => Step::Line(self.line(Voice::Blocked, blocked)),
            full::Step::Effect(effect) => Step::Effect(self.effect(effect, &site.scope)?),
            full::Step::If { r#if, then } => {
                arms.push(self.arm(r#if, ("then", then), site)?);
                return Ok(());
            }
            full::Step::Else { r#else } => {
                // An empty one is no branch. It only ends the decision.
                let otherwise = (!r#else.is_empty()).then(|| self.arm(&[], ("else", r#else), site));
                all.extend(decision(arms, otherwise.transpose()?));
                return Ok(());
            }
            full::Step::Goto { goto } => {
                Step::Jump(Jump::Section(find(&self.model.section_ids, "section", goto)?))
            }
            full::Step::Exit { exit } => {
                Step::Jump(Jump::Exit { name: self.exit_name(exit), owner: site.location })
            }
            full::Step::End { .. } => Step::Jump(Jump::End),
        };
        all.extend(decision(arms, None));
        all.push(step);
        Ok(())
    }

    fn arm(
        &mut self,
        gate: &[full::GateItem],
        (key, steps): (&str, &[full::Step]),
        site: &mut StepSite<'_>,
    ) -> Loaded<Arm> {
        let id =
            BranchId::push(&mut self.model, Branch { owner: site.owner, ordinal: site.branches });
        site.branches += 1;
        Ok(Arm {
            id,
            gate: self.gate("if", gate, &site.scope)?,
            steps: self.steps(key, steps, site)?,
        })
    }
}

/// Takes the arms. Nothing if there is no branch at all.
fn decision(arms: &mut Vec<Arm>, otherwise: Option<Arm>) -> Option<Step> {
    let is_empty = arms.is_empty() && otherwise.is_none();
    (!is_empty)
        .then(|| Step::Decision(Box::new(Decision { arms: std::mem::take(arms), otherwise })))
}
