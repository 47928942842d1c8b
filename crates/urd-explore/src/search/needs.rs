//! What has to hold for an item, and how far a state is from that.

use urd_engine::{
    Bound, Cell, ChoiceId, Condition, Item, Model, Query, Random, Read, SlotId, State,
};

use super::predecessors::Predecessors;
use crate::prove::{Precondition, Preconditions, Truth};

/// A condition that fails counts as this many picks.
pub(super) const FAILING: u64 = 200;
/// Each unit by which a number misses its mark counts as this many picks.
const ONE_OFF: u64 = 8;
const MAX_BOUNDS: usize = 8;

/// The preconditions of an item, with those of what plays before it in the same turn.
pub(super) struct Needs<'a> {
    model: &'a Model,
    preconditions: Vec<Precondition<'a>>,
    /// These have to be used up or shut, for closing lines to play.
    one_shots: Vec<ChoiceId>,
    bounds: Vec<Bound>,
}

impl<'a> Needs<'a> {
    /// `way` is the item that is to lead to it.
    pub(super) fn new(
        all: &'a Preconditions<'a>,
        predecessors: &Predecessors<'_>,
        item: Item,
        way: Option<Item>,
    ) -> Self {
        let played_before = |&inner: &Item| match inner {
            Item::Branch(_) => predecessors.sources(inner).first().copied(),
            Item::Section(_) | Item::Rule(_) if inner == item => way,
            _ => None,
        };
        let mut turn = vec![item];
        while let Some(before) = turn.last().and_then(played_before)
            && !turn.contains(&before)
        {
            turn.push(before);
        }
        let mut preconditions = Vec::new();
        let mut one_shots = Vec::new();
        for part in turn {
            preconditions.extend(&all[part]);
            if let Item::Closing(closing) = part {
                let choices = all.model[all.model[closing]].body.choices.iter();
                one_shots.extend(choices.filter(|&&id| !all.model[id].is_sticky));
            }
        }
        Self {
            model: all.model,
            preconditions,
            one_shots,
            bounds: all.bounds(item).into_iter().take(MAX_BOUNDS).collect(),
        }
    }

    /// The same needs, with one alternative taken by chance wherever there are several.
    ///
    /// The nearest alternative may be a blind alley. For the `? else` after `n >= 25` and `n > -25 and n < 25`, a game with
    /// `n` at 24 seems to be very near, and can get no nearer.
    pub(super) fn with_one_alternative(&self, dice: &mut Random) -> Self {
        let mut preconditions = Vec::new();
        let mut pending = self.preconditions.clone();
        while let Some(Precondition { gate, truth }) = pending.pop() {
            let parts = gate.chunks(1).map(|gate| Precondition { gate, truth });
            match (gate, truth) {
                ([Condition::Not(gate)], _) => {
                    pending.push(Precondition { gate, truth: truth.opposite() })
                }
                ([Condition::Any(gates)], Truth::Holds) if !gates.is_empty() => {
                    pending.push(Precondition { gate: &gates[dice.below(gates.len())], truth });
                }
                ([Condition::Any(gates)], Truth::Fails) => {
                    pending.extend(gates.iter().map(|gate| Precondition { gate, truth }));
                }
                ([] | [_], _) => preconditions.push(Precondition { gate, truth }),
                (_, Truth::Holds) => pending.extend(parts),
                (_, Truth::Fails) => pending.extend(parts.skip(dice.below(gate.len())).take(1)),
            }
        }
        Self {
            model: self.model,
            preconditions,
            one_shots: self.one_shots.clone(),
            bounds: self.bounds.clone(),
        }
    }

    /// The items that could make one of its conditions come out right.
    pub(super) fn helpers(&self, predecessors: &Predecessors<'_>) -> Vec<Item> {
        let mut found = Vec::new();
        for &precondition in &self.preconditions {
            for &bound in &self.bounds {
                found.extend(predecessors.helpers(precondition, bound));
            }
        }
        found
    }

    /// The slots that its conditions read.
    pub(super) fn slots(&self) -> Vec<SlotId> {
        let mut slots = Vec::new();
        for condition in self.preconditions.iter().flat_map(|precondition| precondition.gate) {
            for &bound in &self.bounds {
                condition.reads(self.model, bound, &mut |read| {
                    if let Read::Slot(slot) = read {
                        slots.push(slot);
                    }
                });
            }
        }
        slots.extend(self.bounds.iter().flatten().map(|&entity| self.model[entity].container));
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    /// How far a state is from meeting all of it, with the bound entity for which that is least.
    pub(super) fn gap(&self, state: &State) -> Option<(u64, Bound)> {
        let is_offered = |id: &&ChoiceId| {
            !state.used.has(id.index())
                && gap(self.model, state, Precondition::holds(&self.model[**id].body.gate), None)
                    == 0
        };
        let to_use_up = ONE_OFF * self.one_shots.iter().filter(is_offered).count() as u64;
        let total = |bound| {
            to_use_up
                + self
                    .preconditions
                    .iter()
                    .map(|&own| gap(self.model, state, own, bound))
                    .sum::<u64>()
        };
        self.bounds.iter().map(|&bound| (total(bound), bound)).min()
    }

    /// The first condition that is not met, with its ordinal among all conditions.
    pub(super) fn first_unmet(
        &self,
        state: &State,
        bound: Bound,
    ) -> Option<(usize, Precondition<'a>)> {
        let mut parts =
            self.preconditions.iter().flat_map(|precondition| precondition.parts()).enumerate();
        parts.find(|&(_, part)| gap(self.model, state, part, bound) > 0)
    }
}

/// How far a precondition is from being met. That is 0 if it is.
pub(super) fn gap(
    model: &Model,
    state: &State,
    Precondition { gate, truth }: Precondition<'_>,
    bound: Bound,
) -> u64 {
    let gaps = gate.iter().map(|condition| condition_gap(model, state, condition, truth, bound));
    match truth {
        Truth::Holds => gaps.sum(),
        Truth::Fails => gaps.min().unwrap_or(FAILING),
    }
}

fn condition_gap(
    model: &Model,
    state: &State,
    condition: &Condition,
    truth: Truth,
    bound: Bound,
) -> u64 {
    let mut query = Query::new(model, state);
    let mut is_met =
        || query.holds(std::slice::from_ref(condition), bound).map(Truth::of) == Ok(truth);
    let off = match condition {
        Condition::Any(gates) => {
            let gaps =
                gates.iter().map(|gate| gap(model, state, Precondition { gate, truth }, bound));
            return match truth {
                Truth::Holds => gaps.min().unwrap_or(FAILING),
                Truth::Fails => gaps.sum(),
            };
        }
        Condition::Not(gate) => {
            return gap(model, state, Precondition { gate, truth: truth.opposite() }, bound);
        }
        Condition::Exhausted(_) | Condition::Compare { .. } if is_met() => return 0,
        Condition::Exhausted(section) => {
            let choices = model[*section].body.choices.iter();
            choices.filter(|choice| !state.used.has(choice.index())).count() as f64
        }
        Condition::Compare { left, op: _, right } => {
            let mut side = |expr| Some(query.evaluate(expr, bound).ok()??.cell);
            match (side(left), side(right).and_then(Cell::number)) {
                (Some(left), Some(right)) => {
                    (left.amount().as_f64() - right.as_f64()).abs().min(1e9)
                }
                _ => 0.0,
            }
        }
    };
    FAILING + (off * ONE_OFF as f64) as u64
}
