//! The steps of a body.

use smol_str::SmolStr;
use urd_schema::{DecisionKind, full};

use super::{Loaded, Loader, find, logic::Binding};
use crate::{
    error::LoadError,
    ids::{BranchId, EntityId, ExitName, LineId, LocationId, SectionId},
    logic::{Arm, Decision, Jump, Step},
    model::{Branch, Owner},
    text::{Line, Voice},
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
        let text = self.text(text, scope)?;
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

    pub(super) fn steps(
        &mut self,
        key: &str,
        steps: &[full::Step],
        site: &mut StepSite<'_>,
    ) -> Loaded<Box<[Step]>> {
        let mut all = Vec::with_capacity(steps.len());
        let mut open = OpenArms::default();
        for (index, step) in steps.iter().enumerate() {
            self.add_step(&mut all, &mut open, step, site)
                .map_err(|error| error.within(index).within(key))?;
        }
        all.extend(open.close(None));
        Ok(all.into())
    }

    fn add_step(
        &mut self,
        all: &mut Vec<Step>,
        open: &mut OpenArms,
        step: &full::Step,
        site: &mut StepSite<'_>,
    ) -> Loaded {
        let scope = &site.scope;
        let step = match step {
            full::Step::Text { text, line } => {
                Step::Line(self.line(Voice::Narrator, None, text, line, scope)?)
            }
            full::Step::Speech { speaker, manner, text, line } => Step::Line(self.line(
                Voice::Speaker(self.entity(speaker)?),
                manner.as_ref(),
                text,
                line,
                scope,
            )?),
            full::Step::Direction { actor, text, line } => {
                Step::Line(self.line(Voice::Actor(self.entity(actor)?), None, text, line, scope)?)
            }
            full::Step::Blocked { blocked, line } => {
                Step::Line(self.line(Voice::Blocked, None, blocked, line, scope)?)
            }
            full::Step::Effect(effect) => Step::Effect(self.effect(effect, scope)?),
            full::Step::If { r#if, then } => {
                if open.kind == DecisionKind::First {
                    all.extend(open.close(None));
                }
                open.arms.push(self.arm(r#if, ("then", then), site)?);
                return Ok(());
            }
            full::Step::ElseIf { else_if, then } => {
                all.extend(open.make_chain()?);
                open.arms.push(self.arm(else_if, ("then", then), site)?);
                return Ok(());
            }
            full::Step::Else { r#else } => {
                // An empty one is no branch. It only ends the decision.
                let otherwise = (!r#else.is_empty()).then(|| self.arm(&[], ("else", r#else), site));
                all.extend(open.close(otherwise.transpose()?));
                return Ok(());
            }
            full::Step::OneOf { one_of } => {
                let arms = one_of.chunks(1).map(|step| self.arm(&[], ("one_of", step), site));
                let arms = arms.collect::<Loaded<_>>()?;
                Step::Decision(Box::new(Decision {
                    kind: DecisionKind::Drawn,
                    arms,
                    otherwise: None,
                }))
            }
            full::Step::Goto { goto, across } => {
                let section = find(&self.model.section_ids, "section", goto)?;
                if *across {
                    self.jumped_across.set(section.index(), true);
                }
                Step::Jump(Jump::Section(section))
            }
            full::Step::Exit { exit } => {
                Step::Jump(Jump::Exit { name: self.exit_name(exit), owner: site.location })
            }
            full::Step::End { .. } => Step::Jump(Jump::End),
        };
        all.extend(open.close(None));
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

/// The `if` and `else_if` steps directly before the next step.
#[derive(Default)]
struct OpenArms {
    kind: DecisionKind,
    arms: Vec<Arm>,
}

impl OpenArms {
    /// Takes the arms. Nothing if there is no branch at all.
    fn close(&mut self, otherwise: Option<Arm>) -> Option<Step> {
        if self.arms.is_empty() && otherwise.is_none() {
            return None;
        }
        let Self { kind, arms } = std::mem::take(self);
        Some(Step::Decision(Box::new(Decision { kind, arms, otherwise })))
    }

    /// Has the last arm start a chain, unless it is in one. Gives the decision of those before it.
    fn make_chain(&mut self) -> Loaded<Option<Step>> {
        if self.kind == DecisionKind::First {
            return Ok(None);
        }
        let first =
            self.arms.pop().ok_or_else(|| LoadError::new("'else_if' has no 'if' before it"))?;
        let earlier = self.close(None);
        *self = Self { kind: DecisionKind::First, arms: vec![first] };
        Ok(earlier)
    }
}
