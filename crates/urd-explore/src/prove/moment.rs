//! What a prover knows of one moment of a game.

use std::borrow::Cow;

use urd_engine::{
    Bound, Cell, Condition, Counted, CounterId, Expr, Model, Read, SlotId, State, sets::ValueSet,
};

/// A part of a game's state that a prover may know more of than what it may ever be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    Slot(SlotId),
    Visits(CounterId),
    /// The first count less the second.
    Lead(CounterId, CounterId),
}

impl Quantity {
    /// What a comparison of one count with another comes down to. It compares that with 0.
    pub(super) fn lead(left: &Expr, right: &Expr) -> Option<Self> {
        let (&Expr::Visits(Counted::One(first)), &Expr::Visits(Counted::One(second))) =
            (left, right)
        else {
            return None;
        };
        Some(Self::Lead(first, second))
    }

    /// Calls `visit` with each one that a gate reads.
    pub(super) fn each_in(
        gate: &[Condition],
        model: &Model,
        bound: Bound,
        visit: &mut dyn FnMut(Self),
    ) {
        for condition in gate {
            condition.reads(model, bound, &mut |read| match read {
                Read::Slot(slot) => visit(Self::Slot(slot)),
                Read::Visits(Counted::One(counter)) => visit(Self::Visits(counter)),
                Read::Visits(Counted::Here) | Read::Exhaustion(_) | Read::Variant(_) => {}
            });
            condition.each_leaf(&mut |leaf| {
                if let Condition::Compare { left, op: _, right } = leaf
                    && let Some(lead) = Self::lead(left, right)
                {
                    visit(lead);
                }
            });
        }
    }

    pub(super) fn value_in(self, state: &State) -> Cell {
        let count = |counter: CounterId| i64::from(state.visits[counter.index()]);
        match self {
            Self::Slot(slot) => state.get(slot),
            Self::Visits(counter) => Cell::Integer(count(counter)),
            Self::Lead(first, second) => Cell::Integer(count(first) - count(second)),
        }
    }
}

/// What is known at one moment of a game.
pub trait Moment {
    /// Returns `None` if nothing more is known of it than what it may ever be.
    fn values(&self, quantity: Quantity) -> Option<Cow<'_, ValueSet>>;
}

/// A moment of which nothing is known.
pub struct AnyMoment;

impl Moment for AnyMoment {
    fn values(&self, _: Quantity) -> Option<Cow<'_, ValueSet>> {
        None
    }
}
