//! What a formula may come to.

use urd_engine::{Amount, Bound, Cell, Counted, Formula, Kind, Owner, Relation, SlotId, Term};

use super::{Exact, Possible};
use crate::{
    explore::prove::{demands::Truth, values::Span},
    items::Item,
};

/// All values that a formula may have.
pub(in crate::explore::prove) enum Outcomes<'m> {
    /// The bound entity lacks a property.
    None,
    /// With the kind of property that holds them.
    Listed(&'m Kind, Vec<Cell>),
    Numbers(Span),
    Any,
}

impl Outcomes<'_> {
    /// Nothing unless all are numbers.
    fn span(&self) -> Option<Span> {
        match self {
            Self::Numbers(span) => Some(*span),
            Self::Listed(_, cells) => {
                let numbers: Vec<_> =
                    cells.iter().map(|cell| cell.number()).collect::<Option<_>>()?;
                let low = numbers.iter().copied().min_by(|a, b| a.compare(*b))?;
                Some(Span { low, high: numbers.into_iter().max_by(|a, b| a.compare(*b))? })
            }
            Self::None | Self::Any => None,
        }
    }
}

impl<'m> Possible<'m> {
    pub(super) fn may_relate(
        &self,
        relation: &Relation,
        truth: Truth,
        bound: Bound,
        exact: Exact<'_>,
    ) -> bool {
        let [left, right] =
            [&relation.left, &relation.right].map(|side| self.outcomes(side, bound, exact));
        match (&left, &right) {
            (Outcomes::None, _) | (_, Outcomes::None) => truth == Truth::Fails,
            (Outcomes::Listed(own_kind, own), Outcomes::Listed(other_kind, others)) => {
                let gives = |own, other| {
                    Truth::of(self.model.relates((own_kind, own), relation.op, (other_kind, other)))
                        == truth
                };
                own.iter().any(|&own| others.iter().any(|&other| gives(own, other)))
            }
            _ => left.span().zip(right.span()).is_none_or(|(left, right)| {
                left.orderings(right)
                    .any(|ordering| Truth::of(relation.op.accepts(ordering)) == truth)
            }),
        }
    }

    pub(in crate::explore::prove) fn outcomes(
        &self,
        formula: &Formula,
        bound: Bound,
        exact: Exact<'_>,
    ) -> Outcomes<'m> {
        match formula {
            Formula::Operand(operand) => {
                Outcomes::Listed(&Kind::Loose, self.operands(*operand, bound, exact).collect())
            }
            Formula::Property(access) => access
                .slot(self.model, bound)
                .map_or(Outcomes::None, |(slot, ())| self.held_by(slot, exact)),
            Formula::Sum(terms) => {
                self.sum(terms, bound, exact).map_or(Outcomes::None, Outcomes::Numbers)
            }
        }
    }

    fn held_by(&self, slot: SlotId, exact: Exact<'_>) -> Outcomes<'m> {
        let (kind, values) = (self.model.kind(slot), &self.values[slot.index()]);
        match exact(slot) {
            Some(cell) => Outcomes::Listed(kind, vec![cell]),
            None if values.is_listed() => {
                Outcomes::Listed(kind, values.cells.iter().copied().collect())
            }
            None if matches!(kind, Kind::Number(_)) => Outcomes::Numbers(values.span()),
            None => Outcomes::Any,
        }
    }

    fn sum(&self, terms: &[Term], bound: Bound, exact: Exact<'_>) -> Option<Span> {
        let mut total = Span::whole(0, 0);
        for Term { is_minus, amount } in terms {
            let span = match *amount {
                Amount::Fixed(number) => Span::of(number),
                Amount::Property(ref access) => {
                    let (slot, ()) = access.slot(self.model, bound)?;
                    self.held_by(slot, exact).span().unwrap_or(Span::ALL)
                }
                Amount::Visits(counted) => Span::whole(0, self.most_visits(counted).into()),
                Amount::Random { low, count } => {
                    Span::whole(low, low.saturating_add_unsigned(count - 1))
                }
            };
            total = if *is_minus { total.minus(span) } else { total.plus(span) };
        }
        Some(total)
    }

    fn most_visits(&self, counted: Counted) -> u32 {
        let Counted::One(counter) = counted else { return u32::MAX };
        let owner = self.model.counted_by(counter);
        if Item::of_owner(owner).is_some_and(|item| !self.has(item)) {
            return 0;
        }
        if matches!(owner, Owner::Choice(id) if !self.model[id].is_sticky) { 1 } else { u32::MAX }
    }
}
