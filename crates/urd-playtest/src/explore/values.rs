//! All that one property may ever hold.

use std::collections::BTreeSet;

use urd_engine::{Cell, Kind};
use urd_schema::Number;

pub(super) struct Values {
    pub(super) cells: BTreeSet<Cell>,
    /// Also any number from the first to the second.
    pub(super) range: Option<(Cell, Cell)>,
}

fn is_below(a: Cell, b: Cell) -> bool {
    a.compare(b).is_some_and(|it| it.is_lt())
}

impl Values {
    pub(super) fn new(first: Cell) -> Self {
        Self { cells: BTreeSet::from([first]), range: None }
    }

    /// Lets the number rise, or else fall, any number of times. Returns whether that is new.
    pub(super) fn widen(&mut self, kind: &Kind, rises: bool) -> bool {
        let numbers = self.cells.iter().map(|it| Cell::from(it.amount()));
        let numbers = numbers.chain(self.range.into_iter().flat_map(<[Cell; 2]>::from));
        let limit = kind.clamp(Number::Decimal(if rises { f64::MAX } else { f64::MIN }).into());
        let range =
            numbers.flat_map(|it| [it, kind.clamp(it)]).fold((limit, limit), |(low, high), it| {
                (
                    if is_below(it, low) { it } else { low },
                    if is_below(high, it) { it } else { high },
                )
            });
        self.range.replace(range) != Some(range)
    }

    /// Values that give each result that any of them would give in a comparison with `other`.
    pub(super) fn samples(&self, other: Cell) -> impl Iterator<Item = Cell> {
        let is_inside = |&(low, high): &(Cell, Cell)| {
            other.number().map(Number::as_f64).is_some()
                && !is_below(other, low)
                && !is_below(high, other)
        };
        let ends = self.range.into_iter().flat_map(<[Cell; 2]>::from);
        self.cells.iter().copied().chain(ends).chain(self.range.filter(is_inside).map(|_| other))
    }

    pub(super) fn can_change(&self) -> bool {
        self.cells.len() > 1 || self.range.is_some()
    }
}
