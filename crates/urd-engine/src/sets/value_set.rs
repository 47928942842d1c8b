//! The values that one property or expression may have.

use std::collections::BTreeSet;

use urd_schema::Number;

use super::Span;
use crate::cell::{Cell, Kind};

/// A set of values, as the union of three parts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ValueSet {
    /// The values that are listed one by one.
    pub cells: BTreeSet<Cell>,
    /// Every number in this span.
    pub span: Option<Span>,
    /// If this is set, every other value that the property takes.
    pub is_open: bool,
}

/// Which way a number keeps moving.
#[derive(Clone, Copy)]
pub enum Drift {
    Up,
    Down,
}

impl FromIterator<Cell> for ValueSet {
    fn from_iter<T: IntoIterator<Item = Cell>>(cells: T) -> Self {
        Self { cells: cells.into_iter().collect(), ..Self::default() }
    }
}

impl From<Span> for ValueSet {
    fn from(span: Span) -> Self {
        Self { span: Some(span), ..Self::default() }
    }
}

impl ValueSet {
    /// [`Cell::Own`] does not say which text it is, so that may be any.
    pub fn of(cell: Cell) -> Self {
        Self {
            is_open: cell == Cell::Own,
            ..Self::from_iter([cell].into_iter().filter(|&cell| cell != Cell::Own))
        }
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty() && self.is_listed()
    }

    /// Whether `cells` has all of it.
    pub fn is_listed(&self) -> bool {
        self.span.is_none() && !self.is_open
    }

    pub fn can_change(&self) -> bool {
        self.cells.len() > 1 || !self.is_listed()
    }

    pub fn has(&self, cell: Cell) -> bool {
        self.is_open || self.cells.contains(&cell) || self.spans(cell)
    }

    fn spans(&self, cell: Cell) -> bool {
        self.span.zip(cell.number()).is_some_and(|(span, number)| span.covers(Span::of(number)))
    }

    pub fn covers(&self, other: &Self) -> bool {
        let covers_span =
            other.span.is_none_or(|other| self.span.is_some_and(|own| own.covers(other)));
        self.is_open
            || (!other.is_open && covers_span && other.cells.iter().all(|&cell| self.has(cell)))
    }

    pub fn absorb(&mut self, other: &Self) {
        self.cells.extend(&other.cells);
        self.span = self.span.into_iter().chain(other.span).reduce(Span::hull);
        self.is_open |= other.is_open;
    }

    /// A span with all that arithmetic takes its values for. Anything but a number counts as 0.
    pub fn amounts(&self) -> Span {
        let listed = self.cells.iter().map(|cell| Span::of(cell.amount()));
        listed.chain(self.span).reduce(Span::hull).filter(|_| !self.is_open).unwrap_or(Span::ALL)
    }

    /// Takes the numbers that are listed into the span.
    pub fn blur(&mut self) {
        let numbers = self.cells.iter().filter_map(|cell| cell.number()).map(Span::of);
        self.span = numbers.chain(self.span).reduce(Span::hull);
        self.cells.retain(|cell| cell.number().is_none());
    }

    /// Lets the number rise or fall any number of times. Returns whether that is new.
    pub fn widen(&mut self, kind: &Kind, drift: Drift) -> bool {
        let limit = match drift {
            Drift::Up => Span::ALL.high,
            Drift::Down => Span::ALL.low,
        };
        let listed = self.cells.iter().flat_map(|cell| {
            // A sum is rounded, which may take it a hair the other way.
            [cell.amount(), cell.amount().plus(Number::Integer(0))]
        });
        let span = listed
            .map(Span::of)
            .chain(self.span)
            .fold(Span { low: limit, high: limit, ..Span::ALL }, Span::hull)
            .clamped(kind);
        self.span.replace(span) != Some(span)
    }

    /// Lets it hold anything. Returns whether that is new.
    pub fn open(&mut self, kind: &Kind) -> bool {
        if matches!(kind, Kind::Number(_)) {
            return self.widen(kind, Drift::Down) | self.widen(kind, Drift::Up);
        }
        !std::mem::replace(&mut self.is_open, true)
    }

    /// Gives a few of its values, which between them give each result that any of its values would
    /// give in a comparison with `other`. The set must not be open.
    pub fn samples(&self, other: Cell) -> impl Iterator<Item = Cell> {
        let ends = self.span.into_iter().flat_map(|span| [span.low, span.high]).map(Cell::from);
        let other = Cell::from(other.amount().canonical());
        let inside = self.spans(other).then_some(other);
        self.cells.iter().copied().chain(ends).chain(inside)
    }

    /// Each value, unless there are more than `most`.
    pub fn list(&self, kind: &Kind, most: usize) -> Option<Vec<Cell>> {
        let mut all: Vec<_> = self.cells.iter().copied().collect();
        match self.span {
            None => {}
            Some(span) if span.low.compare(span.high).is_eq() => {
                all.push(kind.clamp(span.low.into()))
            }
            Some(span) => all.extend(span.whole_numbers()?.take(most + 1).map(Cell::Integer)),
        }
        (!self.is_open && all.len() <= most).then_some(all)
    }
}
