//! How far to widen a span that keeps growing. Any answer gives a true proof, and a good one finds it.
//!
//! In a loop with `? @a.n < 5` and `> @a.n + 1`, the span jumps from 0..1 to 0..4 and then to 0..5,
//! where it stays. Without these thresholds it would jump to the end of the property's range.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use urd_engine::{Bound, Condition, Counted, Expr, Item, Kind, Model, sets::Span};
use urd_schema::Number;

use crate::prove::{FixedPoint, Quantity};

/// A quantity gets thresholds for at most this many of the numbers that it is compared with.
const MAX_MARKS: usize = 16;

/// The numbers at which the widening of one quantity stops.
pub(super) struct Thresholds {
    /// These are sorted.
    stops: Vec<Number>,
    /// The kind of its property, which may have a range. A count has none.
    kind: Option<Kind>,
}

impl Thresholds {
    /// Gives each quantity the numbers at and next to 0, and to each number that it is compared with.
    pub(super) fn of_each(
        known: &FixedPoint<'_>,
        followed: &IndexSet<Quantity, FxBuildHasher>,
    ) -> Vec<Self> {
        let model = known.preconditions.model;
        let mut marks = vec![vec![Number::Integer(0)]; followed.len()];
        for item in Item::all(model).filter(|_| !followed.is_empty()) {
            for condition in item.gate(model) {
                for bound in known.preconditions.bounds(item).into_iter().take(super::MAX_BOUNDS) {
                    condition.each_leaf(&mut |leaf| {
                        if let Some((quantity, number)) = compared_with_number(leaf, model, bound)
                            && let Some(index) = followed.get_index_of(&quantity)
                            && marks[index].len() < MAX_MARKS
                            && !marks[index].contains(&number)
                        {
                            marks[index].push(number);
                        }
                    });
                }
            }
        }
        followed
            .iter()
            .zip(marks)
            .map(|(&quantity, marks)| Self::around(&marks, quantity, model))
            .collect()
    }

    fn around(marks: &[Number], quantity: Quantity, model: &Model) -> Self {
        let one = Number::Integer(1);
        let mut stops: Vec<_> =
            marks.iter().flat_map(|&mark| [mark.minus(one), mark, mark.plus(one)]).collect();
        stops.sort_by(|first, second| first.compare(*second));
        let kind = match quantity {
            Quantity::Slot(slot) => Some(model.kind(slot).clone()),
            Quantity::Visits(_) | Quantity::Lead(..) => None,
        };
        Self { stops, kind }
    }

    /// Takes each end of `grown` that has moved from `before` on to the next threshold.
    pub(super) fn widened(&self, before: Option<Span>, grown: Span) -> Span {
        let limits = if grown.is_whole { Span::whole(i64::MIN, i64::MAX) } else { Span::ALL };
        let stops = self.stops.iter().map(|&stop| Span::of(stop.canonical()));
        let stops = stops.filter(|stop| stop.is_whole || !grown.is_whole).map(|stop| stop.low);
        let mut wide = grown;
        if before.is_some_and(|before| grown.low.is_below(before.low)) {
            wide.low = stops.clone().rfind(|&stop| !grown.low.is_below(stop)).unwrap_or(limits.low);
        }
        if before.is_some_and(|before| before.high.is_below(grown.high)) {
            wide.high =
                stops.clone().find(|&stop| !stop.is_below(grown.high)).unwrap_or(limits.high);
        }
        self.kind.as_ref().map_or(wide, |kind| wide.clamped(kind))
    }
}

fn compared_with_number(
    leaf: &Condition,
    model: &Model,
    bound: Bound,
) -> Option<(Quantity, Number)> {
    if let Condition::Compare { left: Expr::Visits(Counted::One(counter)), op: _, right } = leaf {
        return Some((Quantity::Visits(*counter), right.fixed(model, bound)?.number()?));
    }
    let (slot, _, value) = leaf.against_fixed(model, bound)?;
    Some((Quantity::Slot(slot), value.number()?))
}
