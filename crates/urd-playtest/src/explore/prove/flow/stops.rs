//! How far to take a span that keeps growing. Any answer gives a true proof, and a good one finds it.

use urd_engine::{Cell, Condition, Kind, SlotId};
use urd_schema::Number;

use crate::explore::prove::{
    ControlGraph, FixedPoint, control::Action, demands::each_leaf, values::Span,
};

/// The numbers next to 0, and to each that a slot is compared with.
pub(super) fn stops(
    known: &FixedPoint<'_>,
    control: &ControlGraph<'_>,
    slots: &[SlotId],
) -> Vec<Vec<Number>> {
    const MAX_STOPS: usize = 48;
    let model = known.demands.model;
    let mut marks = vec![vec![Number::Integer(0)]; slots.len()];
    for node in control.graph.node_weights().filter(|_| !slots.is_empty()) {
        let Action::Enter(item, bound) = node.action else { continue };
        for condition in known.demands[item].iter().flat_map(|demand| demand.gate) {
            each_leaf(condition, &mut |leaf| {
                if let Condition::Compare { access, .. } = leaf
                    && let Some((slot, operand)) = access.slot(model, bound)
                    && let Ok(index) = slots.binary_search(&slot)
                    && let Some(number) = operand.fixed(bound).and_then(Cell::number)
                    && marks[index].len() < MAX_STOPS / 3
                    && !marks[index].contains(&number)
                {
                    marks[index].push(number);
                }
            });
        }
    }
    let one = Number::Integer(1);
    let around = |marks: Vec<Number>| {
        let mut stops: Vec<_> =
            marks.into_iter().flat_map(|mark| [mark.minus(one), mark, mark.plus(one)]).collect();
        stops.sort_by(|a, b| a.compare(*b));
        stops
    };
    marks.into_iter().map(around).collect()
}

/// Takes each end of `grown` that has moved from `before` on to the next stop.
pub(super) fn widened(before: Option<Span>, grown: Span, stops: &[Number], kind: &Kind) -> Span {
    let limits = if grown.is_whole { Span::whole(i64::MIN, i64::MAX) } else { Span::ALL };
    let stops = stops
        .iter()
        .map(|&stop| Span::of(stop))
        .filter(|stop| stop.is_whole || !grown.is_whole)
        .map(|stop| stop.low);
    let mut wide = grown;
    if before.is_some_and(|before| grown.low.is_below(before.low)) {
        wide.low = stops.clone().rfind(|&stop| !grown.low.is_below(stop)).unwrap_or(limits.low);
    }
    if before.is_some_and(|before| before.high.is_below(grown.high)) {
        wide.high = stops.clone().find(|&stop| !stop.is_below(grown.high)).unwrap_or(limits.high);
    }
    wide.clamped(kind)
}
