//! Proves *never* by trying every state of just the few properties that can matter to an item.
//!
//! This sees what the fixed point cannot: that two properties only change together, or that the
//! one-shot choices which raise a number do not add up. All other conditions hold whenever they may.

mod questions;

use std::{borrow::Cow, collections::VecDeque};

use rustc_hash::FxHashSet;
use urd_engine::{Cell, Effect, Operand, SlotId, Subject};

use self::questions::Questions;
use super::{
    GiveUp,
    fixed_point::{FixedPoint, Runs, Segment},
    possible::Moment,
    values::ValueSet,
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

struct Projected<'a> {
    slots: &'a [SlotId],
    cells: &'a Cells,
}

impl Moment for Projected<'_> {
    fn values(&self, slot: SlotId) -> Option<Cow<'_, ValueSet>> {
        Some(Cow::Owned(ValueSet::of(self.cells[self.slots.binary_search(&slot).ok()?])))
    }
}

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
            if items.is_empty() {
                return None;
            }
            for (segment, &flag) in self.segments.iter().zip(&flags) {
                if seen.len() > 1000 << (2 * self.effort) || give_up() {
                    return None;
                }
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

    fn at<'a>(&'a self, cells: &'a Cells) -> Projected<'a> {
        Projected { slots: &self.slots, cells }
    }

    fn may_reach(&self, item: Item, cells: &Cells) -> bool {
        let FixedPoint { demands, possible, .. } = self.known;
        demands
            .bounds(item)
            .into_iter()
            .any(|bound| possible.may_meet_all(&demands[item], bound, &self.at(cells)))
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
                &self.at(&state.cells),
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
                let slot = self.slots[index];
                let values =
                    self.known.possible.after(effect, segment.bound, slot, &self.at(&cells));
                for cell in values.list(model.kind(slot), MAX_OUTCOMES)? {
                    cells[index] = cell;
                    after.push(cells.clone());
                }
                if after.len() > 16 * MAX_OUTCOMES {
                    return None;
                }
            }
            after.sort_unstable();
            after.dedup();
            states = Some(after).filter(|after| after.len() <= MAX_OUTCOMES)?;
        }
        Some(states)
    }
}
