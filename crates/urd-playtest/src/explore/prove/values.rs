//! All that one property may ever hold.

use std::{cmp::Ordering, collections::BTreeSet};

use urd_engine::{Cell, Kind};
use urd_schema::Number;

pub(super) struct ValueSet {
    pub(super) cells: BTreeSet<Cell>,
    /// Also any number in it.
    interval: Option<Interval>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Interval {
    low: Cell,
    high: Cell,
}

impl Interval {
    fn cover(&mut self, number: Cell) {
        if number.compare(self.low) == Some(Ordering::Less) {
            self.low = number;
        }
        if number.compare(self.high) == Some(Ordering::Greater) {
            self.high = number;
        }
    }

    fn contains(self, cell: Cell) -> bool {
        cell.compare(self.low).is_some_and(Ordering::is_ge)
            && cell.compare(self.high).is_some_and(Ordering::is_le)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Drift {
    Up,
    Down,
}

impl ValueSet {
    pub(super) fn new(first: Cell) -> Self {
        Self { cells: BTreeSet::from([first]), interval: None }
    }

    /// Lets the number rise or fall any number of times. Returns whether that is new.
    pub(super) fn widen(&mut self, kind: &Kind, drift: Drift) -> bool {
        let limit = match drift {
            Drift::Up => f64::MAX,
            Drift::Down => f64::MIN,
        };
        let limit = kind.clamp(Number::Decimal(limit).into());
        let mut interval = self.interval.unwrap_or(Interval { low: limit, high: limit });
        interval.cover(limit);
        for cell in &self.cells {
            interval.cover(kind.clamp(cell.amount().into()));
            // A sum is rounded, which may take it a hair the other way.
            interval.cover(kind.clamp(cell.amount().plus(Number::Integer(0)).into()));
        }
        self.interval.replace(interval) != Some(interval)
    }

    /// Values that give each result that any of them would give in a comparison with `other`.
    pub(super) fn samples(&self, other: Cell) -> impl Iterator<Item = Cell> {
        let ends = self.interval.into_iter().flat_map(|interval| [interval.low, interval.high]);
        let equal = self.interval.is_some_and(|interval| interval.contains(other)).then_some(other);
        self.cells.iter().copied().chain(ends).chain(equal)
    }

    pub(super) fn can_change(&self) -> bool {
        self.cells.len() > 1 || self.interval.is_some()
    }
}
