//! Which rules are due, and what a rule does.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{Ran, Turn};
use crate::{
    error::Played,
    flow::Cursor,
    ids::{EntityId, RuleId, TriggerId},
    model::Model,
    pause::RaisedRules,
    state::Bits,
};

/// The rules whose trigger has been raised in this turn.
#[derive(Clone, Debug)]
pub(crate) struct Agenda {
    untried: BinaryHeap<Reverse<RuleId>>,
    /// All that have been raised, tried or not. The list is there to empty the set quickly.
    is_raised: Bits,
    raised: Vec<RuleId>,
}

impl Agenda {
    pub(crate) fn new(model: &Model) -> Self {
        Self {
            untried: BinaryHeap::new(),
            is_raised: Bits::new(model.rules.len()),
            raised: Vec::new(),
        }
    }

    pub(crate) fn clear(&mut self) {
        self.untried.clear();
        for rule in self.raised.drain(..) {
            _ = self.is_raised.set(rule.index(), false);
        }
    }

    /// Empties the agenda, and gives what it had.
    pub(super) fn take(&mut self) -> RaisedRules {
        let mut rules = RaisedRules::default();
        while let Some(rule) = self.next() {
            rules.untried.push(rule);
        }
        // A heap sorts with far less code than a slice does, and a game carries that code.
        let tried = self.raised.iter().filter(|rule| rules.untried.binary_search(rule).is_err());
        self.untried.extend(tried.copied().map(Reverse));
        while let Some(rule) = self.next() {
            rules.tried.push(rule);
        }
        self.clear();
        rules
    }

    /// Has the agenda hold these rules, and no others.
    pub(super) fn restore(&mut self, rules: RaisedRules) {
        self.clear();
        for rule in rules.tried {
            self.add(rule);
        }
        self.untried.clear();
        for rule in rules.untried {
            self.add(rule);
        }
    }

    #[inline]
    pub(crate) fn raise(&mut self, model: &Model, trigger: Option<TriggerId>) {
        for &rule in model.rules_of(trigger) {
            self.add(rule);
        }
    }

    pub(super) fn add(&mut self, rule: RuleId) {
        if self.is_raised.set(rule.index(), true) {
            self.raised.push(rule);
            self.untried.push(Reverse(rule));
        }
    }

    pub(super) fn next(&mut self) -> Option<RuleId> {
        self.untried.pop().map(|Reverse(rule)| rule)
    }
}

impl Turn<'_> {
    /// The rules of a destroyed entity do not fire.
    pub(super) fn try_rule(&mut self, id: RuleId) -> Ran {
        let rule = &self.model[id];
        if rule.actor.is_some_and(|actor| self.state.is_destroyed(self.model, actor)) {
            return Ok(());
        }
        self.run(Cursor::at(rule.entry))
    }

    /// Draws one of the candidates that pass the rule's filters. With only one, nothing is drawn.
    pub(super) fn select(&mut self, rule: RuleId) -> Played<Option<EntityId>> {
        let Some(select) = &self.model[rule].select else { return Ok(None) };
        let mut candidates = Vec::new();
        for &entity in &select.from {
            if !self.state.is_destroyed(self.model, entity)
                && self.holds(&select.filters, Some(entity))?
            {
                candidates.push(entity);
            }
        }
        if candidates.len() <= 1 {
            return Ok(candidates.pop());
        }
        let index = self.draws.draw(&mut self.state.position.random, candidates.len() as u64);
        Ok(Some(candidates[index as usize]))
    }
}
