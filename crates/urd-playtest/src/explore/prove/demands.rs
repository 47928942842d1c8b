//! What must be true at the moment before each item is reached.

use std::{ops::Index, slice};

use urd_engine::{
    Bound, Condition, Effect, ExitId, Model, Owner, RuleId, Step, Target, walk_steps,
};
use urd_schema::DecisionKind;

use super::GiveUp;
use crate::items::Item;

/// To know less of a very long chain keeps its demands linear, and only makes proofs weaker.
const MAX_EARLIER_ARMS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    Holds,
    Fails,
}

impl Truth {
    pub fn of(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Fails }
    }

    #[must_use]
    pub fn opposite(self) -> Self {
        Self::of(self == Self::Fails)
    }
}

/// A gate, and how it must come out.
#[derive(Clone, Copy)]
pub struct Demand<'m> {
    pub gate: &'m [Condition],
    pub truth: Truth,
}

impl<'m> Demand<'m> {
    pub fn holds(gate: &'m [Condition]) -> Self {
        Self { gate, truth: Truth::Holds }
    }

    pub fn fails(gate: &'m [Condition]) -> Self {
        Self { gate, truth: Truth::Fails }
    }

    /// The same of each condition alone.
    pub fn parts(self) -> impl Iterator<Item = Self> {
        self.gate.iter().map(move |condition| Self { gate: slice::from_ref(condition), ..self })
    }

    /// Those of its parts that could be to blame alone. A gate fails if any one of its conditions does.
    pub fn blamable_parts(self) -> impl Iterator<Item = Self> {
        self.parts().filter(move |_| self.truth == Truth::Holds || self.gate.len() == 1)
    }

    /// What it asks for, in words.
    pub fn describe(self, model: &Model) -> String {
        let conditions: Vec<_> =
            self.gate.iter().map(|condition| condition.quoted(model)).collect();
        match self.truth {
            Truth::Holds => conditions.join(" and "),
            Truth::Fails => format!("{} to fail", conditions.join(" or ")),
        }
    }
}

/// By item.
pub struct Demands<'m> {
    pub model: &'m Model,
    all: Vec<Vec<Demand<'m>>>,
}

impl<'m> Index<Item> for Demands<'m> {
    type Output = [Demand<'m>];

    fn index(&self, item: Item) -> &[Demand<'m>] {
        &self.all[item.index(self.model)]
    }
}

impl<'m> Demands<'m> {
    pub fn new(model: &'m Model) -> Self {
        let mut demands = Self { model, all: vec![Vec::new(); Item::count(model)] };
        for owner in model.owners() {
            if let Some(item) = Item::of_owner(owner) {
                demands.add(item, Demand::holds(&model.body(owner).gate));
            }
            for steps in model.steps_of(owner) {
                walk_steps(steps, &mut |step| demands.add_step(step));
            }
        }
        for id in ExitId::all(model) {
            demands.add(Item::Exit(id), Demand::holds(&model[id].gate));
        }
        for id in RuleId::all(model) {
            demands.add(Item::Rule(id), Demand::holds(&model[id].conditions));
            if let Some(select) = &model[id].select {
                demands.add(Item::Rule(id), Demand::holds(&select.filters));
            }
        }
        demands
    }

    fn add(&mut self, item: Item, demand: Demand<'m>) {
        self.all[item.index(self.model)].push(demand);
    }

    fn add_step(&mut self, step: &'m Step) {
        let decision = match step {
            Step::Decision(decision) => decision,
            Step::Line(_) | Step::Effect(_) | Step::Jump(_) => return,
        };
        for (index, arm) in decision.arms.iter().enumerate() {
            self.add(Item::Branch(arm.id), Demand::holds(&arm.gate));
            let earlier = match decision.kind {
                DecisionKind::First => {
                    &decision.arms[index.saturating_sub(MAX_EARLIER_ARMS)..index]
                }
                DecisionKind::Each | DecisionKind::Drawn => &[],
            };
            for earlier in earlier {
                self.add(Item::Branch(arm.id), Demand::fails(&earlier.gate));
            }
            // If no arm plays, nothing changes between their tests.
            if let Some(otherwise) = &decision.otherwise {
                self.add(Item::Branch(otherwise.id), Demand::fails(&arm.gate));
            }
        }
    }

    /// All that `target` or the select variable could stand for in an item.
    pub fn bounds(&self, item: Item) -> Vec<Bound> {
        let model = self.model;
        match item {
            Item::Branch(id) => self.bounds_in(model[id].owner),
            Item::Choice(id) => match model[id].target {
                None => self.bounds_in(model[id].parent),
                Some(Target::Entity(entity)) => vec![Some(entity)],
                Some(Target::Type(ty)) => model[ty].entities.iter().copied().map(Some).collect(),
            },
            Item::Rule(id) => match &model[id].select {
                Some(select) => select.from.iter().copied().map(Some).collect(),
                None => vec![None],
            },
            Item::Location(_) | Item::Exit(_) | Item::Section(_) | Item::Phase(_) => vec![None],
        }
    }

    pub fn bounds_in(&self, owner: Owner) -> Vec<Bound> {
        Item::of_owner(owner).map_or(vec![None], |item| self.bounds(item))
    }
}

impl<'m> Demands<'m> {
    /// Calls `visit` with each condition that is tested for an item, and each thing that may be bound there.
    pub(super) fn each_condition(
        &self,
        give_up: GiveUp<'_>,
        visit: &mut impl FnMut(&'m Condition, Bound),
    ) -> Option<()> {
        for item in Item::all(self.model).filter(|&item| !self[item].is_empty()) {
            for bound in self.bounds(item) {
                for condition in self[item].iter().flat_map(|demand| demand.gate) {
                    visit(condition, bound);
                }
            }
            if give_up() {
                return None;
            }
        }
        Some(())
    }

    /// The same for each effect.
    pub(super) fn each_effect(
        &self,
        give_up: GiveUp<'_>,
        visit: &mut impl FnMut(&'m Effect, Bound),
    ) -> Option<()> {
        let model = self.model;
        let mut visit_all = |effects: Vec<&'m Effect>, bounds: Vec<Bound>| {
            for bound in bounds.into_iter().filter(|_| !effects.is_empty()) {
                for effect in &effects {
                    visit(effect, bound);
                }
                if give_up() {
                    return None;
                }
            }
            Some(())
        };
        for owner in model.owners() {
            let mut effects = Vec::new();
            for steps in model.steps_of(owner) {
                walk_steps(steps, &mut |step| match step {
                    Step::Effect(effect) => effects.push(effect),
                    Step::Line(_) | Step::Decision(_) | Step::Jump(_) => {}
                });
            }
            visit_all(effects, self.bounds_in(owner))?;
        }
        for id in RuleId::all(model) {
            visit_all(model[id].effects.iter().collect(), self.bounds(Item::Rule(id)))?;
        }
        visit_all(model.exits.iter().flat_map(|exit| &exit.effects).collect(), vec![None])
    }
}

/// Calls `visit` with each condition in `condition` that has no others in it.
pub(super) fn each_leaf<'m>(condition: &'m Condition, visit: &mut impl FnMut(&'m Condition)) {
    match condition {
        Condition::Any(gates) => {
            for inner in gates.iter().flatten() {
                each_leaf(inner, visit);
            }
        }
        Condition::Not(gate) => {
            for inner in gate {
                each_leaf(inner, visit);
            }
        }
        Condition::Compare { .. } | Condition::Exhausted(_) | Condition::Relation(_) => {
            visit(condition)
        }
    }
}
