//! What the followed slots may hold at one node.

use std::{borrow::Cow, rc::Rc};

use urd_engine::{Cell, SlotId, sets::ValueSet};

use super::{Flow, thresholds::widened};
use crate::prove::possible::Moment;

/// More numbers than this are known only by their lowest and highest.
const MAX_LISTED: usize = 12;

/// The values of each followed slot. Most nodes change nothing, and share them with the node before.
#[derive(Clone)]
pub(super) struct Facts(Rc<[Rc<ValueSet>]>);

impl Facts {
    pub(super) fn new(values: impl Iterator<Item = ValueSet>) -> Self {
        Self(values.map(Rc::new).collect())
    }

    pub(super) fn get(&self, index: usize) -> &ValueSet {
        &self.0[index]
    }

    pub(super) fn with(&self, index: usize, values: ValueSet) -> Self {
        if *self.0[index] == values {
            return self.clone();
        }
        let mut all = self.0.to_vec();
        all[index] = Rc::new(values);
        Self(all.into())
    }

    /// Returns `None` if `other` adds nothing. Where a loop `may_close`, a growing span is widened, so that the analysis ends.
    pub(super) fn joined(
        &self,
        other: &Self,
        flow: &Flow<'_, '_>,
        may_close: bool,
    ) -> Option<Self> {
        let mut joined: Option<Vec<_>> = None;
        for (index, (own, other)) in self.0.iter().zip(other.0.iter()).enumerate() {
            if Rc::ptr_eq(own, other) || own.covers(other) {
                continue;
            }
            let mut all = ValueSet::clone(own);
            all.absorb(other);
            if all.span.is_some() || all.cells.len() > MAX_LISTED {
                all.blur();
            }
            if may_close {
                let kind = flow.known.preconditions.model.kind(flow.slots[index]);
                all.span =
                    all.span.map(|grown| widened(own.span, grown, &flow.thresholds[index], kind));
            }
            joined.get_or_insert_with(|| self.0.to_vec())[index] =
                if all == **other { other.clone() } else { Rc::new(all) };
        }
        joined.map(|all| Self(all.into()))
    }
}

/// The facts of a node, with what else is known there.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) slots: &'a [SlotId],
    pub(super) facts: &'a Facts,
    /// The player's container.
    pub(super) player: Option<(SlotId, Cell)>,
    /// What to take in place of one slot's facts.
    pub(super) assumed: Option<(SlotId, &'a ValueSet)>,
}

impl Moment for View<'_> {
    fn values(&self, slot: SlotId) -> Option<Cow<'_, ValueSet>> {
        match (self.assumed, self.player) {
            (Some((own, values)), _) if own == slot => Some(Cow::Borrowed(values)),
            (_, Some((own, cell))) if own == slot => Some(Cow::Owned(ValueSet::of(cell))),
            _ => Some(Cow::Borrowed(self.facts.get(self.slots.binary_search(&slot).ok()?))),
        }
    }
}
