//! Which rules are due, and what a rule does.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::Turn;
use crate::{
    error::Played,
    ids::{EntityId, RuleId, TriggerId},
    model::{Model, Select},
    state::Bits,
    trace::Trace,
};

/// The rules whose trigger has been raised in this turn.
#[derive(Clone, Debug)]
pub(crate) struct Agenda {
    untried: BinaryHeap<Reverse<RuleId>>,
    /// Tried or not, as a set and as a list by which to empty the set.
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

    #[inline]
    pub(crate) fn raise(&mut self, model: &Model, trigger: Option<TriggerId>) {
        for &rule in model.rules_of(trigger) {
            self.add(rule);
        }
    }

    /// For the rules of one actor alone.
    pub(super) fn raise_for(&mut self, model: &Model, trigger: Option<TriggerId>, actor: EntityId) {
        for &rule in model.rules_of(trigger) {
            if model[rule].actor == Some(actor) {
                self.add(rule);
            }
        }
    }

    fn add(&mut self, rule: RuleId) {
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
    pub(super) fn try_rule(&mut self, id: RuleId) -> Played {
        let rule = &self.model[id];
        let is_gone = rule.actor.is_some_and(|actor| self.state.is_destroyed(self.model, actor));
        if is_gone || !self.holds(&rule.conditions, None)? {
            return Ok(());
        }
        let bound = match &rule.select {
            None => None,
            Some(select) => match self.select(select)? {
                None => return Ok(()),
                selected => selected,
            },
        };
        self.record.push(Trace::Rule(id));
        rule.effects.iter().try_for_each(|effect| self.effect(effect, bound))
    }

    fn select(&mut self, select: &Select) -> Played<Option<EntityId>> {
        let mut candidates = Vec::new();
        for &entity in &select.from {
            if !self.state.is_destroyed(self.model, entity)
                && self.holds(&select.filters, Some(entity))?
            {
                candidates.push(entity);
            }
        }
        Ok(candidates.get(self.draw(candidates.len())).copied())
    }
}
