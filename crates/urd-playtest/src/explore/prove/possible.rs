//! All that may ever be so, and whether a condition may hold in it.

mod formulas;

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use urd_engine::{
    Bound, Cell, ChoiceId, Condition, EntityId, LocationId, Model, Operand, SectionId, SlotId,
};

pub(super) use self::formulas::Outcomes;
use super::{
    demands::{Demand, Truth},
    values::ValueSet,
};
use crate::items::{Item, ItemSet};

/// The slots whose value is known exactly.
pub(super) type Exact<'a> = &'a dyn Fn(SlotId) -> Option<Cell>;

pub(crate) const NOTHING_EXACT: Exact<'static> = &|_| None;

/// It knows each slot by itself, so it allows any mixture of their values.
pub struct Possible<'m> {
    pub(super) model: &'m Model,
    /// By slot.
    pub(super) values: Vec<ValueSet>,
    pub(super) items: ItemSet,
    /// What an open container may hold.
    everywhere: BTreeSet<Cell>,
}

impl<'m> Possible<'m> {
    /// What is so before the start.
    pub(super) fn new(model: &'m Model) -> Self {
        let values = model.initial.cells.iter().copied().map(ValueSet::new).collect();
        let places = LocationId::all(model)
            .map(Cell::Location)
            .chain(EntityId::all(model).map(Cell::Entity));
        let everywhere = places.chain([Cell::Unset, Cell::Destroyed]).collect();
        Self { model, values, items: ItemSet::new(model), everywhere }
    }

    pub(super) fn has(&self, item: Item) -> bool {
        self.items.contains(self.model, item)
    }

    pub(super) fn may_meet_all(
        &self,
        demands: &[Demand<'_>],
        bound: Bound,
        exact: Exact<'_>,
    ) -> bool {
        demands.iter().all(|&demand| self.may_meet(demand, bound, exact))
    }

    pub fn may_meet(
        &self,
        Demand { gate, truth }: Demand<'_>,
        bound: Bound,
        exact: Exact<'_>,
    ) -> bool {
        let may_be = |condition| self.may_be(condition, truth, bound, exact);
        match truth {
            Truth::Holds => gate.iter().all(may_be),
            Truth::Fails => gate.iter().any(may_be),
        }
    }

    fn may_be(&self, condition: &Condition, truth: Truth, bound: Bound, exact: Exact<'_>) -> bool {
        match condition {
            Condition::Compare { access, op } => {
                let Some((slot, &operand)) = access.slot(self.model, bound) else {
                    return truth == Truth::Fails;
                };
                let gives =
                    |own, other| Truth::of(self.model.kind(slot).passes(own, *op, other)) == truth;
                self.operands(operand, bound, exact).any(|other| match exact(slot) {
                    Some(own) => gives(own, other),
                    None if self.values[slot.index()].is_open => true,
                    None => self.values[slot.index()].samples(other).any(|own| gives(own, other)),
                })
            }
            Condition::Any(gates) => {
                let mut demands = gates.iter().map(|gate| Demand { gate, truth });
                match truth {
                    Truth::Holds => demands.any(|demand| self.may_meet(demand, bound, exact)),
                    Truth::Fails => demands.all(|demand| self.may_meet(demand, bound, exact)),
                }
            }
            Condition::Not(gate) => {
                self.may_meet(Demand { gate, truth: truth.opposite() }, bound, exact)
            }
            Condition::Relation(relation) => self.may_relate(relation, truth, bound, exact),
            Condition::Exhausted(section) => {
                truth == Truth::Fails || self.may_be_exhausted(*section, exact)
            }
        }
    }

    pub(super) fn may_be_exhausted(&self, section: SectionId, exact: Exact<'_>) -> bool {
        self.may_run_out(&self.model[section].body.choices, None, exact)
    }

    /// Whether a menu may have no choice to offer.
    pub(super) fn may_run_out(&self, choices: &[ChoiceId], bound: Bound, exact: Exact<'_>) -> bool {
        choices.iter().all(|&id| {
            let choice = &self.model[id];
            let may_be_used = !choice.is_sticky && self.has(Item::Choice(id));
            // A target may be destroyed, or not at hand.
            may_be_used
                || choice.target.is_some()
                || bound.is_some()
                || self.may_meet(Demand::fails(&choice.body.gate), None, exact)
        })
    }

    /// Each value that an operand may have.
    pub(super) fn operands(
        &self,
        operand: Operand,
        bound: Bound,
        exact: Exact<'_>,
    ) -> impl Iterator<Item = Cell> {
        let player = self.model.player();
        let (one, many) = match operand {
            Operand::Fixed(_) | Operand::Bound => (operand.fixed(bound), None),
            Operand::Here => match exact(self.model[player].container) {
                Some(cell) => (Some(cell), None),
                None => (None, Some(self.containers(player))),
            },
        };
        one.into_iter().chain(many.into_iter().flatten().copied())
    }

    /// Each place in which a move may put something.
    pub(super) fn destinations(&self, to: Operand, bound: Bound, exact: Exact<'_>) -> Vec<Cell> {
        self.operands(to, bound, exact).map(Cell::as_destination).collect()
    }

    fn containers(&self, entity: EntityId) -> &BTreeSet<Cell> {
        let values = &self.values[self.model[entity].container.index()];
        if values.is_open { &self.everywhere } else { &values.cells }
    }

    /// All that an entity may be in, at any depth.
    fn holders(&self, entity: EntityId) -> Vec<Cell> {
        let (mut found, mut open) = (Vec::new(), vec![entity]);
        let mut seen = FxHashSet::from_iter([entity]);
        while let Some(inner) = open.pop() {
            for &cell in self.containers(inner) {
                found.push(cell);
                if let Cell::Entity(outer) = cell
                    && seen.insert(outer)
                {
                    open.push(outer);
                }
            }
        }
        found
    }

    /// Each location that an entity may be in, at any depth.
    pub(super) fn locations_of(
        &self,
        entity: EntityId,
    ) -> impl Iterator<Item = LocationId> + use<> {
        self.holders(entity).into_iter().filter_map(Cell::location)
    }

    /// Whether `inner` may be `outer`, or inside it.
    pub(super) fn may_hold(&self, outer: EntityId, inner: EntityId) -> bool {
        // Entities sort before locations, of which a player may have thousands.
        let entities = Cell::Entity(EntityId(0))..Cell::Location(LocationId(0));
        let may_be_held = self.containers(inner).range(entities).next().is_some();
        outer == inner || (may_be_held && self.holders(inner).contains(&Cell::Entity(outer)))
    }

    pub(super) fn may_be_at_hand(&self, entity: EntityId) -> bool {
        let player = self.model.player();
        let is_near = |place: &Cell| {
            *place == Cell::Entity(player) || self.containers(player).contains(place)
        };
        self.containers(entity).iter().any(is_near)
    }
}
