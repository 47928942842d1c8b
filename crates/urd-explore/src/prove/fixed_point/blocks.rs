//! What one block that may run makes possible.

use std::mem;

use urd_engine::{BlockId, Bound, Item, Menu, Owner, Statement, Terminator};

use super::{
    Pass, Runs, Segment,
    worklist::{Growth, Task},
};
use crate::prove::Precondition;

impl<'m> Pass<'_, 'm> {
    /// `menu` is the last one that the routine has set so far.
    pub(super) fn block(&mut self, mut id: BlockId, bound: Bound, mut menu: Menu) {
        let model = self.model();
        let mut segment = Segment {
            start_of: None,
            preconditions: &[],
            bound,
            effects: Vec::new(),
            runs: self.runs(id),
        };
        loop {
            for statement in model.statements(&model[id]) {
                menu = statement.menu(bound).unwrap_or(menu);
                if !self.statement(statement, &mut segment) {
                    return;
                }
            }
            // Most moves cannot make the player arrive, and then the segment goes on after them.
            let Terminator::Move { ref effect, next } = model[id].terminator else { break };
            self.effect(effect, &mut segment);
            let moved = effect.writes(model, bound).and_then(|write| model[write.slot].entity);
            if moved.is_some_and(|thing| self.found.possible.may_hold(thing, model.player())) {
                self.end_segment(&mut segment);
            }
            id = next;
        }
        self.end_segment(&mut segment);
        self.terminator(&model[id].terminator, bound, menu);
    }

    /// The game's code could start a sequence again, but the explorer does not count on that.
    fn runs(&self, block: BlockId) -> Runs {
        let model = self.model();
        match model[block].owner {
            Some(Owner::Choice(id)) if !model[id].is_sticky => Runs::AtMostOnce,
            Some(Owner::Sequence(_) | Owner::Phase(_)) => Runs::AtMostOnce,
            Some(Owner::Choice(_) | Owner::Location(_) | Owner::Section(_)) | None => {
                Runs::Repeatedly
            }
        }
    }

    /// Nothing is known to hold when the next segment begins.
    fn end_segment(&mut self, segment: &mut Segment<'m>) {
        let next = Segment { start_of: None, preconditions: &[], effects: Vec::new(), ..*segment };
        let done = mem::replace(segment, next);
        if !done.effects.is_empty() {
            self.found.segments.push(done);
        }
    }

    /// Returns whether play may get past it.
    fn statement(&mut self, statement: &'m Statement, segment: &mut Segment<'m>) -> bool {
        match *statement {
            Statement::Reach(item) => {
                self.end_segment(segment);
                segment.start_of = Some(item);
                segment.preconditions = &self.found.preconditions[item];
                return self.reach(item, segment.bound);
            }
            Statement::Effect(ref effect) => self.effect(effect, segment),
            Statement::SetProgress(progress) => self.work.add(Task::Progress(progress)),
            // A menu counts only if it is still open when the routine returns.
            Statement::SetMenu(_) | Statement::OpenInnerMenu(_) => {}
            Statement::Say(_) | Statement::Note(_) => {}
        }
        true
    }

    /// Returns whether the item's preconditions may be met with this entity bound.
    fn reach(&mut self, item: Item, bound: Bound) -> bool {
        let model = self.model();
        self.call(item);
        let preconditions = &self.found.preconditions[item];
        if self.ruled_out.contains(model, item)
            || !preconditions.iter().all(|&precondition| self.may_meet(precondition, bound))
        {
            return false;
        }
        if self.found.possible.items.insert(model, item) {
            self.work.note(Growth::Item(item));
        }
        for trigger in item.triggers(model) {
            self.raise(trigger);
        }
        if let Item::Location(location) = item {
            self.work.add(Task::Place(location));
        }
        true
    }

    fn terminator(&mut self, terminator: &Terminator, bound: Bound, menu: Menu) {
        let model = self.model();
        let go_to = |block| Task::Block(block, bound, menu);
        // Whether it returns or not, an arrival has its own tasks, which add the menus that it opens.
        let mut may_return = false;
        match *terminator {
            Terminator::GoTo(next) | Terminator::Move { next, .. } => self.work.add(go_to(next)),
            Terminator::Branch { item, passed, failed } => {
                self.call(item);
                if self.may_meet(Precondition::fails(item.gate(model)), bound) {
                    self.work.add(go_to(failed));
                }
                if self.may_meet(Precondition::holds(item.gate(model)), bound) {
                    self.work.add(go_to(passed));
                }
            }
            Terminator::Draw(ref outcomes) => {
                for &outcome in outcomes {
                    self.work.add(go_to(outcome));
                }
            }
            // The first block of each variant tests its gate.
            Terminator::Variants(ref variants) => {
                let mut may_play_none = true;
                for &(branch, first) in &variants.arms {
                    self.work.add(go_to(first));
                    may_play_none &= self.may_meet(Precondition::fails(&model[branch].gate), bound);
                }
                if may_play_none || variants.set.can_run_out() {
                    self.work.add(go_to(variants.otherwise));
                }
            }
            // Each call is taken to come back.
            Terminator::Call { section, next } => {
                self.enter(model[section].body.entry);
                self.work.add(go_to(next));
            }
            Terminator::Select { rule, next } => {
                for selected in self.found.preconditions.bounds(Item::Rule(rule)) {
                    self.work.add(Task::Block(next, selected, menu));
                }
                may_return = true;
            }
            Terminator::Jump(jump) => {
                let possible = &self.found.possible;
                let places = || possible.locations_of(model.player());
                for routine in model.landings(jump, places) {
                    self.enter(routine);
                }
                may_return = true;
            }
            Terminator::Arrive { location, next } => {
                self.arrive(location);
                self.work.add(go_to(next));
            }
            Terminator::UnlessArrived(next) => {
                self.work.add(go_to(next));
                may_return = true;
            }
            Terminator::Return => may_return = true,
        }
        if may_return {
            self.work.add(Task::Menu(menu));
        }
    }
}
