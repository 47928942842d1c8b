//! A few values that stand for all that the game's code could give.
//!
//! ```text
//! ? @hero.gold >= 10      9, 10 and 11 stand for every amount of gold
//! ```
//!
//! **Why it is sound.** A value that is only compared with fixed ones acts alike for all values
//! between two of those, so one from each stretch is enough. If it is used in any other way, each of its
//! values is tried. Where those are too many, the result says so, and proves nothing.

use std::collections::BTreeSet;

use urd_engine::{Cell, ConstantId, EntityId, Kind, Model};
use urd_schema::{Number, NumberRange};

/// If each value has to be tried, there may be at most this many.
const MAX_VALUES: usize = 256;

/// What the story does with a value that the game gives it.
#[derive(Default)]
pub(super) struct Uses {
    pub(super) is_read: bool,
    /// The values that it is compared with.
    pub(super) named: BTreeSet<Cell>,
    /// It is also used in a way that may tell any two values apart.
    pub(super) needs_all: bool,
}

#[derive(Default)]
pub(super) struct Samples {
    /// These are sorted.
    pub(super) cells: Vec<Cell>,
    pub(super) stand_for_all: bool,
}

impl Samples {
    pub(super) fn new(mut cells: Vec<Cell>, stand_for_all: bool) -> Self {
        cells.sort_unstable();
        cells.dedup();
        Self { cells, stand_for_all }
    }

    /// The kind must not be that of a container.
    pub(super) fn of(model: &Model, kind: &Kind, uses: &Uses) -> Self {
        match kind {
            Kind::Bool | Kind::Enum(_) => {
                Self::new(model.few_values(kind).unwrap_or_default(), true)
            }
            Kind::Ref(ty) => {
                let entities =
                    EntityId::all(model).filter(|&id| ty.is_none_or(|ty| model[id].ty == ty));
                Self::new(entities.map(Cell::Entity).collect(), true)
            }
            Kind::Number(range) => numbers(*range, uses),
            Kind::Text | Kind::List(_) | Kind::Loose | Kind::Container => {
                let taken = ConstantId::all(model)
                    .filter(|&id| model.accept(kind, &model[id]).is_some())
                    .map(Cell::Constant);
                let mut others = taken.filter(|cell| !uses.named.contains(cell)).peekable();
                let stand_for_all = others.peek().is_some() && !uses.needs_all;
                let others = others.take(if uses.needs_all { 16 } else { 1 });
                Self::new(uses.named.iter().copied().chain(others).collect(), stand_for_all)
            }
        }
    }
}

fn numbers(range: NumberRange, uses: &Uses) -> Samples {
    if let NumberRange::Whole { min, max } = range
        && uses.needs_all
        && max.abs_diff(min) < MAX_VALUES as u64
    {
        return Samples::new((min..=max).map(Cell::Integer).collect(), true);
    }
    let mut marks: Vec<_> = uses.named.iter().filter_map(|cell| cell.number()).collect();
    if uses.needs_all || marks.is_empty() {
        marks.extend([-1000, 0, 10, 100, 1000, 1_000_000].map(Number::Integer));
    }
    marks.sort_by(|a, b| a.compare(*b));

    // One at each mark, one between each two, and one beyond each end.
    let one = Number::Integer(1);
    let mut numbers: Vec<_> =
        marks.iter().flat_map(|&mark| [mark.minus(one), mark, mark.plus(one)]).collect();
    if let NumberRange::Fractional { .. } = range {
        numbers.extend(
            marks
                .windows(2)
                .map(|pair| Number::Decimal(pair[0].as_f64().midpoint(pair[1].as_f64()))),
        );
    }
    Samples::new(
        numbers.into_iter().map(|number| range.clamp(number).into()).collect(),
        !uses.needs_all,
    )
}
