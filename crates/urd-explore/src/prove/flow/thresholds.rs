//! How far to widen a span that keeps growing. Any answer gives a true proof, and a good one finds it.
//!
//! In a loop with `? @a.n < 5` and `> @a.n + 1`, the span jumps from 0..1 to 0..4 and then to 0..5,
//! where it stays. Without these thresholds it would jump to the end of the property's range.

use urd_engine::{Kind, SlotId, sets::Span};
use urd_schema::Number;

use crate::prove::{ControlGraph, FixedPoint, control::Action};

/// Gives each slot the numbers at and next to 0, and to each number that it is compared with.
pub(super) fn thresholds(
    known: &FixedPoint<'_>,
    control: &ControlGraph<'_>,
    slots: &[SlotId],
) -> Vec<Vec<Number>> {
    const MAX_THRESHOLDS: usize = 48;
    let model = known.preconditions.model;
    let mut marks = vec![vec![Number::Integer(0)]; slots.len()];
    for node in control.graph.node_weights().filter(|_| !slots.is_empty()) {
        let Action::Enter(item, bound) = node.action else { continue };
        for condition in known.preconditions[item].iter().flat_map(|precondition| precondition.gate)
        {
            condition.each_leaf(&mut |leaf| {
                if let Some((slot, _, value)) = leaf.against_fixed(model, bound)
                    && let Ok(index) = slots.binary_search(&slot)
                    && let Some(number) = value.number()
                    && marks[index].len() < MAX_THRESHOLDS / 3
                    && !marks[index].contains(&number)
                {
                    marks[index].push(number);
                }
            });
        }
    }
    let one = Number::Integer(1);
    let around = |marks: Vec<Number>| {
        let mut thresholds: Vec<_> =
            marks.into_iter().flat_map(|mark| [mark.minus(one), mark, mark.plus(one)]).collect();
        thresholds.sort_by(|a, b| a.compare(*b));
        thresholds
    };
    marks.into_iter().map(around).collect()
}

/// Takes each end of `grown` that has moved from `before` on to the next threshold.
pub(super) fn widened(
    before: Option<Span>,
    grown: Span,
    thresholds: &[Number],
    kind: &Kind,
) -> Span {
    let limits = if grown.is_whole { Span::whole(i64::MIN, i64::MAX) } else { Span::ALL };
    let thresholds = thresholds
        .iter()
        .map(|&stop| Span::of(stop.canonical()))
        .filter(|stop| stop.is_whole || !grown.is_whole)
        .map(|stop| stop.low);
    let mut wide = grown;
    if before.is_some_and(|before| grown.low.is_below(before.low)) {
        wide.low =
            thresholds.clone().rfind(|&stop| !grown.low.is_below(stop)).unwrap_or(limits.low);
    }
    if before.is_some_and(|before| before.high.is_below(grown.high)) {
        wide.high =
            thresholds.clone().find(|&stop| !stop.is_below(grown.high)).unwrap_or(limits.high);
    }
    wide.clamped(kind)
}
