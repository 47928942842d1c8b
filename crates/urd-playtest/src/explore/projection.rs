//! Proves *never* by trying every state of just the few properties that can matter to an item.
//!
//! This sees what the fixed point cannot: that two properties only change together, or that the
//! one-shot choices which raise a number do not add up. All other conditions hold whenever they may.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};
use urd_engine::*;

use super::{
    board::Board,
    plan::{Bound, Test, comparisons, slot_of},
    proof::{Proof, Segment},
};
use crate::Item;

/// Each effort from 0 up to this looks one step further back from an item's own conditions.
const MAX_EFFORT: u32 = 3;
const MAX_SLOTS: usize = 16;
/// How many one-shot segments are kept track of. Each may double the states.
const MAX_FLAGS: usize = 20;

/// Tells the board of the items that it can rule out. Returns whether there were any.
pub(super) fn refute(proof: &Proof<'_>, board: &Board<'_>, effort: u32) -> bool {
    if effort > MAX_EFFORT {
        return false;
    }
    let model = proof.plan.model;
    let mut writers = FxHashMap::<SlotId, Vec<usize>>::default();
    for (index, segment) in proof.segments.iter().enumerate() {
        let effects =
            segment.effects.iter().filter_map(|effect| written(model, effect, segment.bound));
        let arrival = segment.arrival.map(|_| model[model.player()].container);
        effects.chain(arrival).for_each(|slot| writers.entry(slot).or_default().push(index));
    }
    let segments_of = |slots: &BTreeSet<SlotId>| {
        let indices: BTreeSet<_> =
            slots.iter().filter_map(|slot| writers.get(slot)).flatten().collect();
        indices.into_iter().map(|&index| &proof.segments[index]).collect::<Vec<_>>()
    };

    let mut questions = BTreeMap::<_, Vec<Item>>::new();
    for &item in proof.order.iter().filter(|&&item| board.is_open(item)) {
        let mut slots: BTreeSet<_> = proof
            .plan
            .bounds(item)
            .into_iter()
            .flat_map(|it| tested(proof, &proof.plan[item].tests, it))
            .collect();
        for _ in 0..effort {
            let more: BTreeSet<_> = segments_of(&slots)
                .iter()
                .flat_map(|it| tested(proof, it.tests, it.bound))
                .collect();
            if slots.union(&more).count() <= MAX_SLOTS {
                slots.extend(more);
            }
        }
        if (1..=MAX_SLOTS).contains(&slots.len()) {
            questions.entry(slots).or_default().push(item);
        }
    }
    let mut has_refuted = false;
    for (slots, items) in questions.into_iter().take_while(|_| !board.is_over()) {
        let projection =
            Projection { proof, segments: segments_of(&slots), slots: slots.into_iter().collect() };
        for item in projection.unreachable(items, board, effort) {
            board.rule_out(item);
            has_refuted = true;
        }
    }
    has_refuted
}

/// The slots that `tests` read, and that can change.
fn tested(proof: &Proof<'_>, tests: &[Test<'_>], bound: Bound) -> Vec<SlotId> {
    let mut slots = Vec::new();
    for (gate, _) in tests {
        comparisons(gate, &mut |access, _| {
            slots.extend(slot_of(proof.plan.model, access, bound).map(|(slot, _)| slot))
        });
    }
    slots.retain(|slot| proof.values[slot.index()].can_change());
    slots
}

fn written(model: &Model, effect: &Effect, bound: Bound) -> Option<SlotId> {
    match *effect {
        Effect::Write(ref access) => Some(slot_of(model, access, bound)?.0),
        Effect::Move { thing, .. } | Effect::Destroy(thing) => {
            Some(model[Query::subject(thing, bound)?].container)
        }
        Effect::Reveal(_) => None,
    }
}

struct Projection<'a, 'm> {
    proof: &'a Proof<'m>,
    /// Sorted.
    slots: Vec<SlotId>,
    /// All that write to one of them.
    segments: Vec<&'a Segment<'m>>,
}

/// One cell for each slot of a projection.
type Cells = Vec<Cell>;

impl Projection<'_, '_> {
    /// Those of `items` whose conditions hold in no state. None, if there are too many states.
    fn unreachable(&self, mut items: Vec<Item>, board: &Board<'_>, effort: u32) -> Vec<Item> {
        let (plan, max_states) = (self.proof.plan, 2000 << (2 * effort));
        let flags = self.flags(effort);
        let first: (Cells, u32) =
            (self.slots.iter().map(|&slot| plan.model.initial.get(slot)).collect(), 0);
        let (mut seen, mut open) =
            (FxHashSet::from_iter([first.clone()]), std::collections::VecDeque::from([first]));
        while let Some((cells, used)) = open.pop_front() {
            let exact = |slot| self.index(slot).map(|index| cells[index]);
            let may_pass = |item| {
                plan.bounds(item)
                    .into_iter()
                    .any(|bound| self.proof.may_pass(&plan[item].tests, bound, &exact))
            };
            items.retain(|&item| board.is_open(item) && !may_pass(item));
            if items.is_empty() || seen.len() > max_states || board.is_over() {
                return Vec::new();
            }
            for (segment, flag) in self.segments.iter().zip(&flags) {
                if used & flag == 0 && self.proof.may_pass(segment.tests, segment.bound, &exact) {
                    let next = self
                        .outcomes(segment, &cells)
                        .into_iter()
                        .map(|cells| (cells, used | flag));
                    open.extend(
                        next.filter(|state| state.0 != cells && seen.insert(state.clone())),
                    );
                }
            }
        }
        items
    }

    /// For each segment, the bit that says that it has run, or 0 if it may run again and again.
    fn flags(&self, effort: u32) -> Vec<u32> {
        let model = self.proof.plan.model;
        let counts = |segment: &Segment<'_>| {
            let changes = segment.effects.iter().filter_map(|it| {
                if let Effect::Write(access) = it {
                    slot_of(model, access, segment.bound)
                } else {
                    None
                }
            });
            changes.into_iter().any(|(slot, change)| {
                self.index(slot).is_some() && !matches!(change, Change::Set(_))
            })
        };
        let mut bits = (0..MAX_FLAGS).map(|bit| 1 << bit);
        let flag = |segment: &&Segment<'_>| {
            if segment.is_once && (effort > 1 || counts(segment)) {
                bits.next().unwrap_or(0)
            } else {
                0
            }
        };
        self.segments.iter().map(flag).collect()
    }

    fn index(&self, slot: SlotId) -> Option<usize> {
        self.slots.binary_search(&slot).ok()
    }

    fn outcomes(&self, segment: &Segment<'_>, before: &Cells) -> Vec<Cells> {
        let (model, bound) = (self.proof.plan.model, segment.bound);
        let arrival = segment.arrival.map(|to| Effect::Move {
            thing: Subject::Entity(model.player()),
            to: Operand::Fixed(Cell::Location(to)),
        });
        let mut states = vec![before.clone()];
        for effect in segment.effects.iter().copied().chain(&arrival) {
            let Some(index) = written(model, effect, bound).and_then(|slot| self.index(slot))
            else {
                continue;
            };
            let each = states.iter().flat_map(|cells| {
                self.results(effect, bound, cells, index).into_iter().map(|cell| {
                    let mut next = cells.clone();
                    next[index] = cell;
                    next
                })
            });
            states = each.collect();
            states.sort_unstable();
            states.dedup();
        }
        states
    }

    /// What the cell at `index` may hold after `effect`, which writes it.
    fn results(&self, effect: &Effect, bound: Bound, cells: &Cells, index: usize) -> Vec<Cell> {
        let (model, slot, old) = (self.proof.plan.model, self.slots[index], cells[index]);
        let exact = |slot| self.index(slot).map(|index| cells[index]);
        match *effect {
            Effect::Write(ref access) => match slot_of(model, access, bound) {
                Some((_, &change @ Change::Set(operand))) => self
                    .proof
                    .operands(operand, bound, &exact)
                    .map(|it| change.applied(model.kind(slot), old, |_| it))
                    .collect(),
                Some((_, change)) => vec![change.applied(model.kind(slot), old, |_| old)],
                None => vec![old],
            },
            Effect::Move { to, .. } if old != Cell::Destroyed => {
                let places = self
                    .proof
                    .operands(to, bound, &exact)
                    .map(|it| if it == Cell::Destroyed { Cell::Unset } else { it });
                let mut results: Vec<_> = places.collect();
                // Nothing can be put inside itself.
                let may_fail = results.iter().any(|it| matches!(*it, Cell::Entity(holder) if self.proof.may_hold(model[slot].entity, holder)));
                results.extend(may_fail.then_some(old));
                results
            }
            Effect::Destroy(_) => vec![Cell::Destroyed],
            Effect::Move { .. } | Effect::Reveal(_) => vec![old],
        }
    }
}
