//! What conditions and effects say.

use urd_link::Target;
use urd_model::{Amount, ConditionId, EffectId, Formula, PropertyType, Receiver, ValueKind};
use urd_schema::Number;

use super::Lines;
use crate::{
    environment::{Change, Index, NodeData, Operand, Test},
    facts::{CompareOp, WriteOp},
};

impl Lines<'_, '_> {
    pub(super) fn condition(&mut self, parent: Index, id: ConditionId) -> Index {
        let test = match &self.block[id].test {
            urd_model::Test::Exhausted(section) => Test::Exhausted(self.name(*section)),
            urd_model::Test::Visits { counted, op, operand, .. } => Test::Visits {
                name: self.name(*counted),
                operator: CompareOp::of(*op),
                operand: self.operand(None, operand),
            },
            urd_model::Test::Compare { access, op, operand, .. } => {
                let (subject, property) = self.access(*access);
                Test::Compare {
                    subject,
                    property,
                    operator: CompareOp::of(*op),
                    operand: self.operand(Some(Receiver::Property(*access)), operand),
                }
            }
        };
        self.line(parent, self.block[id].loc, NodeData::Condition(test))
    }

    pub(super) fn effect(&mut self, parent: Index, id: EffectId) -> Index {
        let change = match &self.block[id].change {
            urd_model::Change::Write { access, op, operand, .. } => {
                let (subject, property) = self.access(*access);
                Change::Write {
                    subject,
                    property,
                    operator: WriteOp::of(*op),
                    operand: self.operand(Some(Receiver::Property(*access)), operand),
                }
            }
            urd_model::Change::Move { thing, to } => {
                Change::Move { subject: self.name(*thing), to: self.place(*to) }
            }
            urd_model::Change::Reveal(access) => {
                let (subject, property) = self.access(*access);
                Change::Reveal { subject, property }
            }
            change @ urd_model::Change::Cue { cue, .. } => Change::Cue {
                name: self.name(*cue),
                values: change
                    .arguments()
                    .map(|(receiver, it)| self.operand(Some(receiver), it))
                    .collect(),
            },
            urd_model::Change::Destroy(thing) => Change::Destroy(self.name(*thing)),
        };
        self.line(parent, self.block[id].loc, NodeData::Effect(change))
    }

    pub(super) fn access(&self, access: urd_model::Access) -> (String, String) {
        (
            self.name(access.subject),
            access.property.map_or("container".to_owned(), |id| self.name(id)),
        )
    }

    pub(super) fn operand(
        &self,
        receiver: Option<Receiver>,
        operand: &urd_model::Operand,
    ) -> Operand {
        match self.block.reading(operand) {
            urd_model::Operand::Value(it) => {
                value(receiver.and_then(|it| self.block.receiver_type(it)), it)
            }
            urd_model::Operand::Place(it) => self.place(*it),
            urd_model::Operand::Formula(it) => self.formula(it),
        }
    }

    fn place(&self, place: urd_model::PlaceRef) -> Operand {
        match place {
            urd_model::PlaceRef::Held(access) => self.property(access),
            urd_model::PlaceRef::Here => Operand::Here,
            urd_model::PlaceRef::Named(id) if self.block.target(id) == Target::Location => {
                Operand::Location(self.block[id].location_id().into())
            }
            urd_model::PlaceRef::Named(id) => Operand::Entity(self.name(id)),
        }
    }

    fn formula(&self, formula: &Formula) -> Operand {
        let sign = |is_minus| if is_minus { WriteOp::Sub } else { WriteOp::Add };
        match &formula.terms[..] {
            [only] => self.amount(&only.amount),
            terms => Operand::Sum(
                terms.iter().map(|it| (sign(it.is_minus), self.amount(&it.amount))).collect(),
            ),
        }
    }

    fn amount(&self, amount: &Amount) -> Operand {
        match amount {
            Amount::Number(it) => value(None, it),
            Amount::Property(access) => self.property(*access),
            Amount::Visits(counted) => Operand::Visits(self.name(*counted)),
            Amount::Random(ends) => {
                Operand::Random(Box::new(ends.each_ref().map(|end| value(None, end))))
            }
        }
    }

    fn property(&self, access: urd_model::Access) -> Operand {
        let (subject, property) = self.access(access);
        Operand::Property { subject, property }
    }
}

pub(super) fn value(ty: Option<&PropertyType>, it: &urd_model::Value) -> Operand {
    match (ty.and_then(|ty| ty.variant(&it.text)), &it.kind) {
        (Some(variant), _) => Operand::Text(variant.to_string()),
        (_, ValueKind::Bool(it)) => Operand::Bool(*it),
        (_, ValueKind::Number(it)) => number(*it),
        (_, ValueKind::Bare | ValueKind::Quoted) => Operand::Text(it.text.to_string()),
        (_, ValueKind::Entity(_)) => Operand::Entity(it.text.to_string()),
        (_, ValueKind::List(items)) => Operand::List(
            items.iter().map(|it| value(ty.and_then(PropertyType::element), it)).collect(),
        ),
    }
}

pub(super) fn number(number: Number) -> Operand {
    match number {
        Number::Integer(it) => Operand::Integer(it),
        Number::Decimal(it) => Operand::Decimal(it),
    }
}
