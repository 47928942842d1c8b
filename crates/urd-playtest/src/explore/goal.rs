//! How far a state seems to be from reaching an item.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use urd_engine::*;
use urd_schema::Number;

use super::plan::{Bound, Plan, Test, comparisons, slot_of};
use crate::Item;

/// What a condition that fails counts as, in picks.
const FAILING: u64 = 200;
/// What being one off a number counts as.
const ONE_OFF: u64 = 8;
/// What a place counts as from which no way is known.
const LOST: u64 = 60;
const MAX_BOUNDS: usize = 8;

/// For the items near some others, how many steps lead from each to one of those.
type Distances = FxHashMap<Item, u64>;

pub(super) struct Goal<'a> {
    plan: &'a Plan<'a>,
    item: Item,
    tests: Vec<Test<'a>>,
    bounds: Vec<Bound>,
    /// How many items a [`Distances`] may hold.
    reach: usize,
    /// To the item itself under `None`, and else to what helps the condition at this address.
    distances: FxHashMap<Option<*const Condition>, Distances>,
}

impl<'a> Goal<'a> {
    /// `way` is the item that is to lead to it.
    pub(super) fn new(plan: &'a Plan<'a>, item: Item, way: Option<Item>, reach: usize) -> Self {
        // What plays in the same turn as the item must pass its own tests too.
        let mut tests = plan[item].tests.clone();
        let mut inner = item;
        while let Some(outer) = match inner {
            Item::Branch(_) => plan[inner].sources.first().copied(),
            Item::Section(_) | Item::Rule(_) if inner == item => way,
            _ => None,
        } {
            tests.extend(&plan[outer].tests);
            inner = outer;
        }
        let bounds = plan.bounds(item).into_iter().take(MAX_BOUNDS).collect();
        Self { plan, item, tests, bounds, reach, distances: FxHashMap::default() }
    }

    /// The items that could make one of its conditions come out right.
    pub(super) fn helpers(&self) -> Vec<Item> {
        let conditions =
            self.tests.iter().flat_map(|&(gate, wanted)| gate.iter().map(move |it| (it, wanted)));
        conditions
            .flat_map(|(it, wanted)| {
                self.bounds.iter().flat_map(move |&bound| helpers(self.plan, it, wanted, bound))
            })
            .collect()
    }

    /// Nothing if the item's time has passed.
    pub(super) fn distance(&mut self, state: &State) -> Option<u64> {
        if self.is_past(state) {
            return None;
        }
        let gap = |bound| {
            self.tests
                .iter()
                .map(|&(gate, wanted)| self.gap(state, gate, wanted, bound))
                .sum::<u64>()
        };
        let (gap, bound) = self.bounds.iter().map(|&bound| (gap(bound), bound)).min()?;
        let conditions =
            self.tests.iter().flat_map(|&(gate, wanted)| gate.iter().map(move |it| (it, wanted)));
        let failing = conditions.into_iter().find(|&(it, wanted)| {
            gap > 0 && self.gap(state, std::slice::from_ref(it), wanted, bound) > 0
        });
        let (plan, model, item, reach) = (self.plan, self.plan.model, self.item, self.reach);
        let distances = self
            .distances
            .entry(failing.map(|(it, _)| std::ptr::from_ref(it)))
            .or_insert_with(|| {
                distances_to(
                    plan,
                    failing.map_or(vec![item], |(it, wanted)| helpers(plan, it, wanted, bound)),
                    reach,
                )
            });
        let phase = if let Progress::In(phase) = state.position.progress {
            Some(Item::Phase(phase))
        } else {
            None
        };
        let outside =
            phase.into_iter().chain(state.location_of(model, model.player()).map(Item::Location));
        let outside = outside.filter_map(|it| distances.get(&it).copied()).min().unwrap_or(LOST);
        let inside = |menu| distances.get(&menu).map_or(outside + 1, |&it| it.min(outside + 1));
        Some(
            gap + match state.position.menu {
                Menu::Closed => outside,
                Menu::Section(id) => inside(Item::Section(id)),
                Menu::Choice(id, _) => inside(Item::Choice(id)),
            },
        )
    }

    fn is_past(&self, state: &State) -> bool {
        let model = self.plan.model;
        let owner = match self.item {
            Item::Phase(id) => {
                return matches!(state.position.progress, Progress::In(now) | Progress::Past(now) if now >= id);
            }
            Item::Branch(id) => model[id].owner,
            Item::Choice(id) => model[id].parent,
            _ => return false,
        };
        match (owner, state.position.progress, state.position.menu) {
            (Owner::Choice(id), _, menu) => {
                state.used.has(id.index()) && !matches!(menu, Menu::Choice(..))
            }
            (Owner::Phase(id), Progress::In(now), _) => now > id,
            (Owner::Phase(id), Progress::Past(now), _) => now >= id,
            _ => false,
        }
    }

    /// 0 if the gate comes out as `wanted`.
    fn gap(&self, state: &State, gate: &[Condition], wanted: bool, bound: Bound) -> u64 {
        let model = self.plan.model;
        let gaps = gate.iter().map(|condition| match condition {
            Condition::Any(gates) => {
                all_or_any(!wanted, gates.iter().map(|gate| self.gap(state, gate, wanted, bound)))
            }
            _ if Query::new(model, state).holds(std::slice::from_ref(condition), bound)
                == Ok(wanted) =>
            {
                0
            }
            Condition::Exhausted(section) => {
                FAILING
                    + ONE_OFF
                        * model[*section]
                            .body
                            .choices
                            .iter()
                            .filter(|it| !state.used.has(it.index()))
                            .count() as u64
            }
            Condition::Compare { access, .. } => {
                let off = slot_of(model, access, bound).and_then(|(slot, &operand)| {
                    let other = Query::new(model, state)
                        .operand(operand, bound)
                        .number()
                        .map(Number::as_f64)?;
                    Some(
                        (state.get(slot).number().map(Number::as_f64).unwrap_or(0.0) - other).abs(),
                    )
                });
                FAILING + (off.unwrap_or(0.0).min(1e9) * ONE_OFF as f64) as u64
            }
        });
        all_or_any(wanted, gaps)
    }
}

fn all_or_any(needs_all: bool, gaps: impl Iterator<Item = u64>) -> u64 {
    if needs_all { gaps.sum() } else { gaps.min().unwrap_or(FAILING) }
}

/// The items that could make a condition come out as `wanted`.
pub(super) fn helpers(
    plan: &Plan<'_>,
    condition: &Condition,
    wanted: bool,
    bound: Bound,
) -> Vec<Item> {
    if let Condition::Exhausted(section) = condition {
        return plan.model[*section].body.choices.iter().copied().map(Item::Choice).collect();
    }
    let mut found = Vec::new();
    comparisons(std::slice::from_ref(condition), &mut |access, op| {
        found.extend(
            slot_of(plan.model, access, bound)
                .into_iter()
                .flat_map(|(slot, &operand)| plan.helpers(slot, op, operand, wanted)),
        );
    });
    found
}

fn distances_to(plan: &Plan<'_>, items: Vec<Item>, reach: usize) -> Distances {
    let mut open: VecDeque<_> = items.into_iter().take(reach).collect();
    let mut distances: Distances = open.iter().map(|&item| (item, 0)).collect();
    while let Some(item) = open.pop_front().filter(|_| distances.len() < 2 * reach) {
        let distance = (distances[&item] + 1).min(LOST - 1);
        for &source in plan[item].sources.iter().take(reach) {
            distances.entry(source).or_insert_with(|| {
                open.push_back(source);
                distance
            });
        }
    }
    distances
}
