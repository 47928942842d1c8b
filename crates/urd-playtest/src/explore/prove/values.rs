//! All that one property may ever hold.

use std::{cmp::Ordering, collections::BTreeSet};

use urd_engine::{Cell, Kind};
use urd_schema::Number;

pub(super) struct ValueSet {
    pub(super) cells: BTreeSet<Cell>,
    /// Also any number in it.
    interval: Option<Interval>,
    /// Also anything else that its kind takes.
    pub(super) is_open: bool,
    /// How often [`ValueSet::add_span`] has added something.
    growths: u8,
}

/// The lowest and the highest that a number may be.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub(super) low: Number,
    pub(super) high: Number,
}

impl Span {
    pub(super) const ALL: Self =
        Self { low: Number::Decimal(f64::MIN), high: Number::Decimal(f64::MAX) };

    pub(super) fn of(number: Number) -> Self {
        Self { low: number, high: number }
    }

    pub(super) fn whole(low: i64, high: i64) -> Self {
        Self { low: Number::Integer(low), high: Number::Integer(high) }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self { low: self.low.plus(other.low), high: self.high.plus(other.high) }
    }

    pub(super) fn minus(self, other: Self) -> Self {
        Self { low: self.low.minus(other.high), high: self.high.minus(other.low) }
    }

    /// Each way in which a number of this span may compare with one of the other.
    pub(super) fn orderings(self, other: Self) -> impl Iterator<Item = Ordering> {
        let (least, most) = (self.low.compare(other.high), self.high.compare(other.low));
        [Ordering::Less, Ordering::Equal, Ordering::Greater]
            .into_iter()
            .filter(move |it| (least..=most).contains(it))
    }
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
        Self { cells: BTreeSet::from([first]), interval: None, is_open: false, growths: 0 }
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

    /// Adds the numbers of `span`. Returns whether any is new.
    ///
    /// A sum that feeds itself would add a few with each pass, so it is soon taken to the limit.
    pub(super) fn add_span(&mut self, kind: &Kind, span: Span) -> bool {
        const MAX_GROWTHS: u8 = 4;
        let [low, high] = [span.low, span.high].map(|end| kind.clamp(end.into()));
        let before = self.interval;
        let interval = self.interval.get_or_insert(Interval { low, high });
        interval.cover(low);
        interval.cover(high);
        let Some(before) = before else { return true };
        let (has_fallen, has_risen) = (interval.low != before.low, interval.high != before.high);
        self.growths = self.growths.saturating_add(u8::from(has_fallen || has_risen));
        for (has_drifted, drift) in [(has_fallen, Drift::Down), (has_risen, Drift::Up)] {
            if has_drifted && self.growths > MAX_GROWTHS {
                self.widen(kind, drift);
            }
        }
        has_fallen || has_risen
    }

    /// Lets it hold anything. Returns whether that is new.
    pub(super) fn open(&mut self, kind: &Kind) -> bool {
        if matches!(kind, Kind::Number(_)) {
            return self.widen(kind, Drift::Down) | self.widen(kind, Drift::Up);
        }
        !std::mem::replace(&mut self.is_open, true)
    }

    /// Whether `cells` has all of it.
    pub(super) fn is_listed(&self) -> bool {
        self.interval.is_none() && !self.is_open
    }

    /// Of a property that holds only numbers.
    pub(super) fn span(&self) -> Span {
        let first = self.cells.first().copied().unwrap_or(Cell::Integer(0));
        let mut all = self.interval.unwrap_or(Interval { low: first, high: first });
        for &cell in &self.cells {
            all.cover(cell);
        }
        Span { low: all.low.amount(), high: all.high.amount() }
    }

    /// Values that give each result that any of them would give in a comparison with `other`.
    pub(super) fn samples(&self, other: Cell) -> impl Iterator<Item = Cell> {
        let ends = self.interval.into_iter().flat_map(|interval| [interval.low, interval.high]);
        let equal = self.interval.is_some_and(|interval| interval.contains(other)).then_some(other);
        self.cells.iter().copied().chain(ends).chain(equal)
    }

    pub(super) fn can_change(&self) -> bool {
        self.cells.len() > 1 || !self.is_listed()
    }
}
