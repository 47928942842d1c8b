//! What a formula may come to.

use urd_engine::{Amount, Bound, Cell, Counted, Formula, Kind, Owner, Relation, SlotId, Term};

use super::{Moment, Possible};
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
                let spans: Vec<_> =
                    cells.iter().map(|cell| cell.number().map(Span::of)).collect::<Option<_>>()?;
                spans.into_iter().reduce(Span::hull)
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
        moment: &dyn Moment,
    ) -> bool {
        let sides = [&relation.left, &relation.right];
        let [left, right] = sides.map(|side| self.outcomes(side, bound, moment));
        match (&left, &right) {
            (Outcomes::None, _) | (_, Outcomes::None) => truth == Truth::Fails,
            (Outcomes::Listed(own_kind, own), Outcomes::Listed(other_kind, others)) => {
                let gives = |own, other| {
                    Truth::of(self.model.relates((own_kind, own), relation.op, (other_kind, other)))
                        == truth
                };
                own.iter().any(|&own| others.iter().any(|&other| gives(own, other)))
            }
            _ => {
                let spans = match (left.span(), right.span()) {
                    (None, Some(right)) => {
                        self.beside_a_number(sides[0], bound, moment).zip(Some(right))
                    }
                    (left, right) => left.zip(right),
                };
                spans.is_none_or(|(left, right)| {
                    left.orderings(right)
                        .any(|ordering| Truth::of(relation.op.accepts(ordering)) == truth)
                })
            }
        }
    }

    /// For a property of an undeclared player that holds only numbers, or is unset and so passes for 0.
    fn beside_a_number(&self, side: &Formula, bound: Bound, moment: &dyn Moment) -> Option<Span> {
        let Formula::Property(access) = side else { return None };
        let (slot, ()) = access.slot(self.model, bound)?;
        let values = self.values_at(slot, moment);
        let is_amount = |&cell: &Cell| cell == Cell::Unset || cell.number().is_some();
        (*self.model.kind(slot) == Kind::Loose
            && !values.is_open
            && values.cells.iter().all(is_amount))
        .then(|| values.amounts())
    }

    pub(in crate::explore::prove) fn outcomes(
        &self,
        formula: &Formula,
        bound: Bound,
        moment: &dyn Moment,
    ) -> Outcomes<'m> {
        match formula {
            Formula::Operand(operand) => {
                Outcomes::Listed(&Kind::Loose, self.operands(*operand, bound, moment))
            }
            Formula::Property(access) => access
                .slot(self.model, bound)
                .map_or(Outcomes::None, |(slot, ())| self.held_by(slot, moment)),
            Formula::Sum(terms) => {
                self.sum(terms, bound, moment).map_or(Outcomes::None, Outcomes::Numbers)
            }
        }
    }

    fn held_by(&self, slot: SlotId, moment: &dyn Moment) -> Outcomes<'m> {
        let (kind, values) = (self.model.kind(slot), self.values_at(slot, moment));
        let has_only_numbers =
            !values.is_open && values.cells.iter().all(|cell| cell.number().is_some());
        match values.is_listed() {
            true => Outcomes::Listed(kind, values.cells.iter().copied().collect()),
            false if has_only_numbers => Outcomes::Numbers(values.amounts()),
            false => Outcomes::Any,
        }
    }

    fn sum(&self, terms: &[Term], bound: Bound, moment: &dyn Moment) -> Option<Span> {
        let mut total = Span::whole(0, 0);
        for Term { is_minus, amount } in terms {
            let span = match *amount {
                Amount::Fixed(number) => Span::of(number),
                Amount::Property(ref access) => {
                    let (slot, ()) = access.slot(self.model, bound)?;
                    self.values_at(slot, moment).amounts()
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
