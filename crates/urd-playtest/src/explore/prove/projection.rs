//! Proves *never* by trying every state of just the few properties that can matter to an item.
//!
//! This sees what the fixed point cannot: that two properties only change together, or that the
//! one-shot choices which raise a number do not add up. All other conditions hold whenever they may.

mod questions;

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use urd_engine::{Bound, Cell, Change, Effect, Formula, Kind, Operand, SlotId, Subject};

use self::questions::Questions;
use super::{
    GiveUp,
    fixed_point::{FixedPoint, Runs, Segment},
    possible::Outcomes,
};
use crate::items::Item;

/// Each effort from 0 up to this looks one step further back from an item's own conditions.
const MAX_EFFORT: u32 = 3;
/// How many one-shot segments are kept track of. Each may double the states.
const MAX_FLAGS: usize = 20;
/// Of one segment in one state.
const MAX_OUTCOMES: usize = 4096;

/// Those of the items in question that it can rule out.
pub fn refute_by_projection(
    known: &FixedPoint<'_>,
    effort: u32,
    is_in_question: &dyn Fn(Item) -> bool,
    give_up: GiveUp<'_>,
) -> Vec<Item> {
    let mut refuted = Vec::new();
    if effort > MAX_EFFORT {
        return refuted;
    }
    let questions = Questions::new(known);
    for (slots, items) in questions.by_slots(effort, is_in_question) {
        if give_up() {
            break;
        }
        let segments = questions.writers_of(&slots);
        let projection = Projection { known, segments, slots: slots.into_iter().collect(), effort };
        refuted.extend(projection.never_met(items, is_in_question, give_up).unwrap_or_default());
    }
    refuted
}

struct Projection<'a, 'm> {
    known: &'a FixedPoint<'m>,
    /// Sorted.
    slots: Vec<SlotId>,
    /// All that write to one of them.
    segments: Vec<&'a Segment<'m>>,
    effort: u32,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct ProjectedState {
    cells: Cells,
    /// The [flags](Projection::flags) of the one-shot segments that have run.
    spent: u32,
}

/// One cell for each slot of a projection.
type Cells = Vec<Cell>;

impl Projection<'_, '_> {
    /// Those of `items` whose demands are met in no state. Nothing if there are too many states.
    fn never_met(
        &self,
        mut items: Vec<Item>,
        is_in_question: &dyn Fn(Item) -> bool,
        give_up: GiveUp<'_>,
    ) -> Option<Vec<Item>> {
        let (initial, flags) = (&self.known.demands.model.initial, self.flags());
        let first = ProjectedState {
            cells: self.slots.iter().map(|&slot| initial.get(slot)).collect(),
            spent: 0,
        };
        let mut seen = FxHashSet::from_iter([first.clone()]);
        let mut open = VecDeque::from([first]);
        while let Some(state) = open.pop_front() {
            items.retain(|&item| is_in_question(item) && !self.may_reach(item, &state.cells));
            if items.is_empty() || seen.len() > 2000 << (2 * self.effort) || give_up() {
                return None;
            }
            for (segment, &flag) in self.segments.iter().zip(&flags) {
                for next in self.successors(&state, segment, flag)? {
                    if seen.insert(next.clone()) {
                        open.push_back(next);
                    }
                }
            }
        }
        Some(items)
    }

    fn index(&self, slot: SlotId) -> Option<usize> {
        self.slots.binary_search(&slot).ok()
    }

    fn exact(&self, cells: &Cells) -> impl Fn(SlotId) -> Option<Cell> {
        |slot| self.index(slot).map(|index| cells[index])
    }

    fn may_reach(&self, item: Item, cells: &Cells) -> bool {
        let FixedPoint { demands, possible, .. } = self.known;
        demands
            .bounds(item)
            .into_iter()
            .any(|bound| possible.may_meet_all(&demands[item], bound, &self.exact(cells)))
    }

    /// For each segment, the bit that says that it has run, or 0 if it may run again and again.
    fn flags(&self) -> Vec<u32> {
        let mut bits = (0..MAX_FLAGS).map(|bit| 1 << bit);
        let mut flags = Vec::new();
        for segment in &self.segments {
            let is_tracked =
                segment.runs == Runs::AtMostOnce && (self.effort > 1 || self.counts(segment));
            flags.push(if is_tracked { bits.next().unwrap_or(0) } else { 0 });
        }
        flags
    }

    /// Whether a second run would give one of the slots another value than the first.
    fn counts(&self, segment: &Segment<'_>) -> bool {
        let mut writes = segment
            .effects
            .iter()
            .filter_map(|effect| effect.writes(self.known.demands.model, segment.bound));
        writes.any(|write| write.value.is_none() && self.index(write.slot).is_some())
    }

    /// A state that differs only in having spent the segment can do less, and is left out.
    fn successors(
        &self,
        state: &ProjectedState,
        segment: &Segment<'_>,
        flag: u32,
    ) -> Option<Vec<ProjectedState>> {
        let may_run = state.spent & flag == 0
            && self.known.possible.may_meet_all(
                segment.demands,
                segment.bound,
                &self.exact(&state.cells),
            );
        if !may_run {
            return Some(Vec::new());
        }
        let changed =
            self.outcomes(segment, &state.cells)?.into_iter().filter(|cells| *cells != state.cells);
        Some(changed.map(|cells| ProjectedState { cells, spent: state.spent | flag }).collect())
    }

    /// Nothing if there are too many.
    fn outcomes(&self, segment: &Segment<'_>, before: &Cells) -> Option<Vec<Cells>> {
        let model = self.known.demands.model;
        let arrival = segment.arrival.map(|to| Effect::Move {
            thing: Subject::Entity(model.player()),
            to: Operand::Fixed(Cell::Location(to)),
        });
        let mut states = vec![before.clone()];
        for effect in segment.effects.iter().copied().chain(&arrival) {
            let written =
                effect.writes(model, segment.bound).and_then(|write| self.index(write.slot));
            let Some(index) = written else { continue };
            let mut after = Vec::new();
            for mut cells in states {
                for cell in self.results(effect, segment.bound, &cells, index)? {
                    cells[index] = cell;
                    after.push(cells.clone());
                }
            }
            after.sort_unstable();
            after.dedup();
            states = Some(after).filter(|after| after.len() <= MAX_OUTCOMES)?;
        }
        Some(states)
    }

    /// What the cell at `index` may hold after `effect`, which writes it.
    fn results(
        &self,
        effect: &Effect,
        bound: Bound,
        cells: &Cells,
        index: usize,
    ) -> Option<Vec<Cell>> {
        let (model, possible) = (self.known.demands.model, &self.known.possible);
        let (slot, old, exact) = (self.slots[index], cells[index], self.exact(cells));
        Some(match effect {
            Effect::Write(access) => {
                let Some((_, &change)) = access.slot(model, bound) else { return Some(vec![old]) };
                let applied = |given| change.applied(model.kind(slot), old, |_| given);
                match change {
                    Change::Set(operand) => {
                        possible.operands(operand, bound, &exact).map(applied).collect()
                    }
                    Change::Add(_) | Change::Subtract(_) => vec![applied(old)],
                }
            }
            Effect::Move { to, .. } if old != Cell::Destroyed => {
                let mut places = possible.destinations(*to, bound, &exact);
                // Nothing can be put inside itself.
                let may_be_inside = |place: &Cell| matches!(*place, Cell::Entity(holder) if possible.may_hold(model[slot].entity, holder));
                if places.iter().any(may_be_inside) {
                    places.push(old);
                }
                places
            }
            Effect::Destroy(_) => vec![Cell::Destroyed],
            Effect::Compute(_, formula) => self.computed(formula, bound, cells, index)?,
            Effect::Move { .. } | Effect::Reveal(_) | Effect::Cue(..) => vec![old],
        })
    }

    fn computed(
        &self,
        formula: &Formula,
        bound: Bound,
        cells: &Cells,
        index: usize,
    ) -> Option<Vec<Cell>> {
        let (model, old) = (self.known.demands.model, cells[index]);
        let kind = model.kind(self.slots[index]);
        let given: Vec<_> = match self.known.possible.outcomes(formula, bound, &self.exact(cells)) {
            Outcomes::None => return Some(vec![old]),
            Outcomes::Listed(from, cells) => {
                let carried =
                    cells.into_iter().map(|cell| model.carry_cell(from, cell, kind).unwrap_or(old));
                // A move may be refused.
                carried.chain((*kind == Kind::Container).then_some(old)).collect()
            }
            Outcomes::Numbers(span) if span.low.compare(span.high).is_eq() => {
                vec![kind.clamp(span.low.into())]
            }
            Outcomes::Numbers(span) => {
                match (kind, kind.clamp(span.low.into()), kind.clamp(span.high.into())) {
                    (Kind::Number(_), Cell::Integer(low), Cell::Integer(high)) => {
                        (low..=high).take(MAX_OUTCOMES + 1).map(Cell::Integer).collect()
                    }
                    _ => return None,
                }
            }
            Outcomes::Any => return None,
        };
        let applied = |cell| Change::Set(Operand::Fixed(cell)).applied(kind, old, |_| cell);
        let stored = |cell| if *kind == Kind::Container { cell } else { applied(cell) };
        (given.len() <= MAX_OUTCOMES).then(|| given.into_iter().map(stored).collect())
    }
}
