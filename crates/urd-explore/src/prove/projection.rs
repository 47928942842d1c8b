//! Proves *never* by trying every state of just the few properties that can matter to an item.
//!
//! ```text
//! * Smile
//!   > @ada.trust + 1
//! + Confide
//!   ? @ada.trust == 3     never: she starts at 1, and there is one smile
//! ```
//!
//! The fixed point lets the smile happen again and again. This search knows that a one-shot choice runs
//! once, and that two properties only change together. Its states have just the chosen slots, and its
//! steps are the fixed point's segments that write one of them, in any order.
//!
//! **Why it is sound.** Take any game, and keep only the chosen slots of each state. These change only
//! when a segment runs, since a slot that the game's code may write is never chosen. The search tries
//! that segment in that state, because it takes any other slot to hold all that it ever may. So the
//! search passes through every such state of every game. If an item's preconditions can be met in none of
//! them, and the search has ended, no game reaches the item. Closing lines also need each one-shot choice of their section
//! to be used up or shut. One that is used up has run the segment at its start, and the search keeps track of those.

mod questions;

use std::{borrow::Cow, collections::VecDeque};

use rustc_hash::FxHashSet;
use urd_engine::{Cell, ChoiceId, Item, SlotId, sets::ValueSet};

use self::questions::Questions;
use super::{
    GiveUp, Moment, Precondition, Quantity,
    fixed_point::{FixedPoint, Runs, Segment},
};

/// Each effort from 0 up to this looks one step further back from an item's own conditions.
pub const MAX_EFFORT: u32 = 3;
/// How many one-shot segments are kept track of. Each may double the states.
const MAX_FLAGS: usize = 20;
/// One segment may lead from one state to at most this many.
const MAX_OUTCOMES: usize = 4096;

/// Returns those of the items in question that it can rule out.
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
        let slots = slots.into_iter().collect();
        let must_go =
            items.iter().flat_map(|&item| choices_before(known, item)).map(Item::Choice).collect();
        let projection = Projection { known, segments, slots, must_go, effort };
        refuted.extend(projection.never_met(items, is_in_question, give_up).unwrap_or_default());
    }
    refuted
}

/// For closing lines, the one-shot choices that are offered for as long as they are unused and their gates hold.
fn choices_before(known: &FixedPoint<'_>, item: Item) -> Vec<ChoiceId> {
    let model = known.preconditions.model;
    let Item::Closing(closing) = item else { return Vec::new() };
    let choices = model[model[closing]].body.choices.iter().copied();
    choices.filter(|&id| !model[id].is_sticky && known.possible.has_only_gate(id, None)).collect()
}

struct Projection<'a, 'm> {
    known: &'a FixedPoint<'m>,
    /// The chosen slots, sorted.
    slots: Vec<SlotId>,
    /// Every segment that writes to one of them.
    segments: Vec<&'a Segment<'m>>,
    /// The choices that have to go before the closing lines in question can play.
    must_go: FxHashSet<Item>,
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
    fn values(&self, quantity: Quantity) -> Option<Cow<'_, ValueSet>> {
        let Quantity::Slot(slot) = quantity else { return None };
        Some(Cow::Owned(ValueSet::of(self.cells[self.slots.binary_search(&slot).ok()?])))
    }
}

impl Projection<'_, '_> {
    /// Returns those of `items` whose preconditions are met in no state, unless there are too many states.
    fn never_met(
        &self,
        mut items: Vec<Item>,
        is_in_question: &dyn Fn(Item) -> bool,
        give_up: GiveUp<'_>,
    ) -> Option<Vec<Item>> {
        let initial = &self.known.preconditions.model.initial;
        let flags = self.flags();
        let max_states = 1000 * 4usize.pow(self.effort);
        let first = ProjectedState {
            cells: self.slots.iter().map(|&slot| initial.get(slot)).collect(),
            spent: 0,
        };
        let mut seen = FxHashSet::from_iter([first.clone()]);
        let mut open = VecDeque::from([first]);
        while let Some(state) = open.pop_front() {
            let may_reach = |item| {
                self.may_reach(item, &state.cells) && !self.has_choice_left(item, &state, &flags)
            };
            items.retain(|&item| is_in_question(item) && !may_reach(item));
            if items.is_empty() {
                return None;
            }
            for (segment, &flag) in self.segments.iter().zip(&flags) {
                if seen.len() > max_states || give_up() {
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
        let FixedPoint { preconditions, possible, .. } = self.known;
        preconditions
            .bounds(item)
            .into_iter()
            .any(|bound| possible.may_meet_all(&preconditions[item], bound, &self.at(cells)))
    }

    /// Whether the item is closing lines, and some choice of their section is surely unused and open.
    fn has_choice_left(&self, item: Item, state: &ProjectedState, flags: &[u32]) -> bool {
        let possible = &self.known.possible;
        choices_before(self.known, item).into_iter().any(|id| {
            let shut = Precondition::fails(&possible.model[id].body.gate);
            self.is_surely_unused(id, state, flags)
                && !possible.may_meet(shut, None, &self.at(&state.cells))
        })
    }

    /// This is known only of a choice that starts with a segment whose runs are kept track of.
    fn is_surely_unused(&self, choice: ChoiceId, state: &ProjectedState, flags: &[u32]) -> bool {
        let mut has_segment = false;
        for (segment, &flag) in self.segments.iter().zip(flags) {
            if segment.start_of != Some(Item::Choice(choice)) {
                continue;
            }
            let may_have_run = flag == 0 || state.spent & flag != 0;
            if may_have_run {
                return false;
            }
            has_segment = true;
        }
        has_segment
    }

    /// Whether it matters that a segment has run, even where it has changed nothing.
    fn uses_up_choice(&self, segment: &Segment<'_>) -> bool {
        segment.start_of.is_some_and(|item| self.must_go.contains(&item))
    }

    /// For each segment, the bit that says that it has run, or 0 if it may run again and again.
    fn flags(&self) -> Vec<u32> {
        let mut bits = (0..MAX_FLAGS).map(|bit| 1 << bit);
        let mut flags = Vec::new();
        for segment in &self.segments {
            let is_tracked = segment.runs == Runs::AtMostOnce
                && (self.effort > 1 || self.counts(segment) || self.uses_up_choice(segment));
            flags.push(if is_tracked { bits.next().unwrap_or(0) } else { 0 });
        }
        flags
    }

    /// Whether a second run would give one of the slots another value than the first.
    fn counts(&self, segment: &Segment<'_>) -> bool {
        let mut writes = segment
            .effects
            .iter()
            .filter_map(|effect| effect.writes(self.known.preconditions.model, segment.bound));
        writes.any(|write| write.value.is_none() && self.index(write.slot).is_some())
    }

    /// The states to which a segment may lead from `state`, or `None` if there are too many. A state that
    /// differs only in having spent the segment can do less than `state`. So it is left out, unless closing
    /// lines wait for that.
    fn successors(
        &self,
        state: &ProjectedState,
        segment: &Segment<'_>,
        flag: u32,
    ) -> Option<Vec<ProjectedState>> {
        let may_run = state.spent & flag == 0
            && self.known.possible.may_meet_all(
                segment.preconditions,
                segment.bound,
                &self.at(&state.cells),
            );
        if !may_run {
            return Some(Vec::new());
        }
        let outcomes = self.outcomes(segment, &state.cells)?.into_iter();
        let changed =
            outcomes.filter(|cells| *cells != state.cells || self.uses_up_choice(segment));
        Some(changed.map(|cells| ProjectedState { cells, spent: state.spent | flag }).collect())
    }

    /// The states that a segment may lead to. Returns `None` if there are too many.
    fn outcomes(&self, segment: &Segment<'_>, before: &Cells) -> Option<Vec<Cells>> {
        let model = self.known.preconditions.model;
        let mut states = vec![before.clone()];
        for effect in &segment.effects {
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
            if after.len() > MAX_OUTCOMES {
                return None;
            }
            states = after;
        }
        Some(states)
    }
}
