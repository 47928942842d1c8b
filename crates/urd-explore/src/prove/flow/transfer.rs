//! What the action of one node makes of the facts before it.

use urd_engine::{
    Bound, Cell, ChoiceId, Item, Menu, State, Target,
    sets::{Span, ValueSet},
};
use urd_schema::{ArithmeticOp, Number};

use super::{Flow, Reachable, facts::Facts};
use crate::prove::{
    Moment, Precondition, Quantity,
    control::{Action, ControlNode, PlayerPlace},
};

impl<'m> Flow<'_, 'm> {
    /// The facts after a node. There are none if play cannot get past it. `first` is the state that the analysis began in.
    pub(super) fn after(
        &self,
        ControlNode { action, place }: ControlNode<'m>,
        facts: &Facts,
        first: &State,
        ahead: &mut Reachable<'m>,
    ) -> Option<Facts> {
        let model = self.known.preconditions.model;
        let view = self.view(facts, place);
        match action {
            Action::Meet | Action::Say(..) => Some(facts.clone()),
            Action::Wait(rest) => {
                ahead.may_close_menu |= rest.menu == Menu::Closed;
                ahead.may_end |= self.may_end(rest, &view);
                Some(facts.clone())
            }
            Action::RunOut(choices, bound) => self.after_running_out(choices, bound, facts, place),
            Action::Fail(gate, bound) => {
                self.narrowed(facts, place, Precondition::fails(gate), bound)
            }
            Action::Enter(item, bound) if self.is_listed(item, bound, first, &view) => {
                self.after_entering(item, bound, facts, place, ahead)
            }
            Action::Enter(..) => None,
            Action::Effect(effect, bound) => {
                let Some(write) = effect.writes(model, bound) else { return Some(facts.clone()) };
                Some(match self.followed.get_index_of(&Quantity::Slot(write.slot)) {
                    Some(index) => facts
                        .with(index, self.known.possible.after(effect, bound, write.slot, &view)),
                    None => facts.clone(),
                })
            }
        }
    }

    /// A menu is empty only if the gate of each choice that is still there fails.
    fn after_running_out(
        &self,
        choices: &[ChoiceId],
        bound: Bound,
        facts: &Facts,
        place: PlayerPlace,
    ) -> Option<Facts> {
        let possible = &self.known.possible;
        let view = self.view(facts, place);
        let mut narrowed = facts.clone();
        for &id in choices {
            if possible.has_only_gate(id, bound) && !possible.may_be_used(id, &view) {
                let gate = &possible.model[id].body.gate;
                narrowed = self.narrowed(&narrowed, place, Precondition::fails(gate), None)?;
            }
        }
        Some(narrowed)
    }

    fn after_entering(
        &self,
        item: Item,
        bound: Bound,
        facts: &Facts,
        place: PlayerPlace,
        ahead: &mut Reachable<'m>,
    ) -> Option<Facts> {
        let possible = &self.known.possible;
        let mut narrowed = facts.clone();
        for &precondition in &self.known.preconditions[item] {
            let Some(left) = self.narrowed(&narrowed, place, precondition, bound) else {
                let view = self.view(facts, place);
                let part = precondition
                    .blamable_parts()
                    .find(|&part| !possible.may_meet(part, bound, &view));
                ahead.unmet.insert(item, part.unwrap_or(precondition));
                return None;
            };
            narrowed = left;
        }
        if !possible.has(item) {
            return None;
        }
        ahead.items.insert(possible.model, item);
        Some(self.after_counting(item, narrowed))
    }

    fn after_counting(&self, item: Item, mut facts: Facts) -> Facts {
        let model = self.known.preconditions.model;
        let Some(counter) = item.counter(model) else { return facts };
        if let Some(index) = self.followed.get_index_of(&Quantity::Visits(counter)) {
            let is_one_shot = matches!(item, Item::Choice(id) if !model[id].is_sticky);
            let count = if is_one_shot {
                ValueSet::of(Cell::Integer(1))
            } else {
                plus(facts.get(index), 1)
            };
            facts = facts.with(index, count);
        }
        for &(index, change) in self.leads.get(&counter).into_iter().flatten() {
            facts = facts.with(index, plus(facts.get(index), change));
        }
        facts
    }

    /// Whether a choice may be in its menu at all.
    fn is_listed(&self, item: Item, bound: Bound, first: &State, moment: &dyn Moment) -> bool {
        let Item::Choice(id) = item else { return true };
        let possible = &self.known.possible;
        let choice = &possible.model[id];
        let is_there = bound.is_none_or(|entity| match choice.target {
            Some(Target::Type(_)) => possible.may_be_at_hand(entity, moment),
            Some(Target::Entity(_)) | None => {
                possible.containers(entity, moment).iter().any(|&place| place != Cell::Destroyed)
            }
        });
        let count = item
            .counter(possible.model)
            .and_then(|counter| moment.values(Quantity::Visits(counter)));
        let may_be_fresh =
            !first.used.has(id.index()) && count.is_none_or(|count| count.has(Cell::Integer(0)));
        is_there && (choice.is_sticky || may_be_fresh)
    }
}

/// Adds a number to each of these whole numbers.
fn plus(numbers: &ValueSet, change: i64) -> ValueSet {
    let change = Number::Integer(change);
    ValueSet {
        cells: numbers.cells.iter().map(|cell| cell.amount().plus(change).into()).collect(),
        span: numbers.span.map(|span| span.apply(ArithmeticOp::Add, Span::of(change))),
        is_open: numbers.is_open,
    }
}
