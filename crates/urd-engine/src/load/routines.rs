//! Lowers what happens around the steps of each kind of body. This is where the rules of a turn are written.

use urd_schema::full;

use super::{Loaded, Loader, blocks::BlockWriter, steps::StepSite};
use crate::{
    cell::Cell,
    effect::Effect,
    expr::{Expr, Subject},
    flow::{Jump, Note, Statement, Terminator},
    ids::{
        BlockId, ChoiceId, ClosingId, ExitId, LocationId, PhaseId, RuleId, SectionId, SequenceId,
    },
    item::{Item, Owner},
    state::{Menu, Progress},
};

/// Where play continues after a choice or a section, in place of the menu that it would go back to.
#[derive(Clone, Copy, Debug)]
pub(super) enum Onward {
    /// It jumps to this gather.
    Gather(SectionId),
    /// It goes back to the menu of this section, which stands around an inner gather. No text plays.
    Menu(SectionId),
}

impl Loader {
    /// This must come first, because it makes [`BlockId::RETURN`].
    pub(super) fn lower_shared_routines(&mut self) {
        let mut out = BlockWriter::new(None, None);
        out.terminate(&mut self.model, Terminator::Return);
        self.model.when_left = out.current(&mut self.model);
        self.lower_jump(Jump::End, &mut out);
    }

    /// The player arrives, if they are somewhere. Then the entry sequence or the first section plays.
    pub(super) fn lower_start(&mut self) {
        let model = &mut self.model;
        let mut out = BlockWriter::new(None, None);
        model.start = out.current(model);
        if let Some(location) = model.initial.location_of(model, model.player()) {
            out.go_on_after(model, |next| Terminator::Arrive { location, next });
        }
        if let Some(sequence) = model.entry {
            out.terminate(model, Terminator::Jump(Jump::Sequence(sequence)));
        } else if let Some(section) = model.starting_section {
            self.lower_jump(Jump::Section(section), &mut out);
        }
    }

    pub(super) fn lower_location(
        &mut self,
        id: LocationId,
        steps: &[full::Step],
        site: &mut StepSite<'_>,
    ) -> Loaded {
        let mut out = BlockWriter::for_owner(Owner::Location(id));
        self.model[id].body.entry = out.current(&mut self.model);
        out.push(&mut self.model, Statement::SetMenu(Menu::Closed));
        out.push(&mut self.model, Statement::Reach(Item::Location(id)));
        self.lower_steps(("body", steps), site, &mut out)
    }

    /// The player arrives even if the exit leads to the location that they are in.
    pub(super) fn lower_exit(&mut self, id: ExitId, effects: Box<[Effect]>) {
        let item = Item::Exit(id);
        let mut out = BlockWriter::new(Some(item), None);
        self.model[id].entry = out.current(&mut self.model);
        self.lower_gate_of_jump(item, &mut out);

        self.model[id].when_open = out.current(&mut self.model);
        out.push(&mut self.model, Statement::Reach(item));
        for effect in effects {
            self.lower_effect(effect, &mut out);
        }
        let location = self.model[id].to;
        let thing = Subject::Entity(self.model.player());
        let to = Expr::Constant(Cell::Location(location));
        out.push(&mut self.model, Statement::Effect(Effect::Move { thing, to }));
        out.terminate(&mut self.model, Terminator::Arrive { location, next: BlockId::RETURN });
    }

    /// Tests the gate of a section or an exit, and leaves `out` where it has passed.
    fn lower_gate_of_jump(&mut self, item: Item, out: &mut BlockWriter) {
        let model = &mut self.model;
        if item.gate(model).is_empty() {
            return;
        }
        let test = out.close(model);
        let failed = out.current(model);
        out.push(model, Statement::Note(Note::Shut(item)));
        if let Some(message) = item.blocked_message(model) {
            out.push(model, Statement::Say(message));
        }
        out.terminate(model, Terminator::Return);
        let passed = out.current(model);
        model[test].terminator = Terminator::Branch { item, passed, failed };
    }

    pub(super) fn lower_sequence(
        &mut self,
        id: SequenceId,
        steps: &[full::Step],
        site: &mut StepSite<'_>,
    ) -> Loaded {
        let mut out = BlockWriter::for_owner(Owner::Sequence(id));
        self.model[id].body.entry = out.current(&mut self.model);
        out.push(&mut self.model, Statement::SetProgress(Progress::Started(id)));
        self.lower_steps(("body", steps), site, &mut out)
    }

    /// A phase whose gate fails is skipped, and an `auto` one ends as it begins.
    pub(super) fn lower_phase(
        &mut self,
        id: PhaseId,
        steps: &[full::Step],
        site: &mut StepSite<'_>,
    ) -> Loaded {
        let mut out = BlockWriter::for_owner(Owner::Phase(id));
        self.model[id].body.entry = out.current(&mut self.model);
        let skipped = out.test_gate(&mut self.model, Item::Phase(id));
        let progress = if self.model[id].is_auto { Progress::Past(id) } else { Progress::In(id) };
        out.push(&mut self.model, Statement::Reach(Item::Phase(id)));
        out.push(&mut self.model, Statement::SetProgress(progress));
        self.lower_steps(("body", steps), site, &mut out)?;

        out.resume(vec![skipped]);
        self.model[id].when_over = out.current(&mut self.model);
        out.push(&mut self.model, Statement::SetProgress(Progress::Past(id)));
        Ok(())
    }

    pub(super) fn lower_section(
        &mut self,
        id: SectionId,
        steps: &[full::Step],
        site: &mut StepSite<'_>,
    ) -> Loaded {
        let mut out = BlockWriter::for_owner(Owner::Section(id));
        self.model[id].body.entry = out.current(&mut self.model);
        self.lower_gate_of_jump(Item::Section(id), &mut out);
        out.push(&mut self.model, Statement::Reach(Item::Section(id)));
        out.push(&mut self.model, Statement::SetMenu(Menu::Section(id)));
        self.lower_steps(("body", steps), site, &mut out)
    }

    /// Lowers what plays when the section has no choice left.
    pub(super) fn lower_exhaustion(
        &mut self,
        id: SectionId,
        steps: &[full::Step],
        site: &mut StepSite<'_>,
    ) -> Loaded {
        let mut out = BlockWriter::for_owner(Owner::Section(id));
        self.model[id].body.when_empty = out.current(&mut self.model);
        out.push(&mut self.model, Statement::SetMenu(Menu::Closed));
        out.push(&mut self.model, Statement::Note(Note::Exhausted(id)));
        if !steps.is_empty() {
            let closing = Item::Closing(ClosingId::push(&mut self.model, id));
            let first = out.current(&mut self.model);
            self.model[first].item = Some(closing);
            out.item = Some(closing);
            out.push(&mut self.model, Statement::Reach(closing));
        }
        self.lower_steps(("exhausted", steps), site, &mut out)?;
        self.lower_onward(self.onward[id.index()], &mut out);
        Ok(())
    }

    /// A choice with inner choices opens their menu, and goes onward only when that has run out.
    pub(super) fn lower_choice(
        &mut self,
        id: ChoiceId,
        source: &full::Choice,
        onward: Option<Onward>,
        site: &mut StepSite<'_>,
    ) -> Loaded {
        let outer_menu = site.section.map_or(Menu::Closed, Menu::Section);
        let mut out = BlockWriter::for_owner(Owner::Choice(id));
        self.model[id].body.entry = out.current(&mut self.model);
        out.push(&mut self.model, Statement::Reach(Item::Choice(id)));
        if let Owner::Phase(phase) = self.model[id].parent {
            out.push(&mut self.model, Statement::SetProgress(Progress::Past(phase)));
        }
        if source.choices.is_empty() {
            out.push(&mut self.model, Statement::SetMenu(outer_menu));
            self.lower_steps(("body", &source.body), site, &mut out)?;
        } else {
            out.push(&mut self.model, Statement::OpenInnerMenu(id));
            self.lower_steps(("body", &source.body), site, &mut out)?;
            out = BlockWriter::for_owner(Owner::Choice(id));
            self.model[id].body.when_empty = out.current(&mut self.model);
            out.push(&mut self.model, Statement::SetMenu(outer_menu));
        }
        self.lower_onward(onward, &mut out);
        Ok(())
    }

    /// Play goes onward only if it has neither jumped nor arrived anywhere.
    fn lower_onward(&mut self, onward: Option<Onward>, out: &mut BlockWriter) {
        let Some(onward) = onward else { return };
        if out.may_arrive {
            out.go_on_after(&mut self.model, Terminator::UnlessArrived);
        }
        match onward {
            Onward::Gather(gather) => self.lower_jump(Jump::Section(gather), out),
            Onward::Menu(section) => {
                out.push(&mut self.model, Statement::SetMenu(Menu::Section(section)))
            }
        }
    }

    pub(super) fn lower_rule(&mut self, id: RuleId, effects: Box<[Effect]>) {
        let mut out = BlockWriter::new(Some(Item::Rule(id)), None);
        self.model[id].entry = out.current(&mut self.model);
        // If its conditions fail, it simply returns.
        _ = out.test_gate(&mut self.model, Item::Rule(id));
        if self.model[id].select.is_some() {
            out.go_on_after(&mut self.model, |next| Terminator::Select { rule: id, next });
        }
        out.push(&mut self.model, Statement::Reach(Item::Rule(id)));
        for effect in effects {
            self.lower_effect(effect, &mut out);
        }
    }
}
