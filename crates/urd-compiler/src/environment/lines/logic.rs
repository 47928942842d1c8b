//! What conditions and effects say.

use urd_link::Target;
use urd_model::{ConditionId, EffectId, Expr, PlaceRef, PropertyType, Receiver, ValueKind};
use urd_schema::{ArithmeticOp, Number};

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
                Change::Move { subject: self.name(*thing), to: self.operand(None, to) }
            }
            urd_model::Change::Reveal(access) => {
                let (subject, property) = self.access(*access);
                Change::Reveal { subject, property }
            }
            change @ urd_model::Change::Cue { cue, .. } => Change::Cue {
                name: self.name(*cue),
                values: change
                    .arguments()
                    .map(|(receiver, value)| self.operand(Some(receiver), value))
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

    pub(super) fn operand(&self, receiver: Option<Receiver>, expr: &Expr) -> Operand {
        match expr {
            Expr::Value(literal) => {
                value(receiver.and_then(|receiver| self.block.receiver_type(receiver)), literal)
            }
            Expr::Place(PlaceRef::Here) => Operand::Here,
            &Expr::Place(PlaceRef::Named(id)) if self.block.target(id) == Target::Location => {
                Operand::Location(self.block[id].location_id().into())
            }
            Expr::Place(PlaceRef::Named(id)) => Operand::Entity(self.name(*id)),
            Expr::Property(access, _) => {
                let (subject, property) = self.access(*access);
                Operand::Property { subject, property }
            }
            Expr::Visits(counted, _) => Operand::Visits(self.name(*counted)),
            Expr::Random(ends, _) => {
                Operand::Random(Box::new(ends.each_ref().map(|end| value(None, end))))
            }
            Expr::Arithmetic(arithmetic, _) => {
                let mut terms = vec![(WriteOp::Add, self.operand(None, &arithmetic.first))];
                for (op, operand) in &arithmetic.rest {
                    let sign = match op {
                        ArithmeticOp::Add => WriteOp::Add,
                        ArithmeticOp::Subtract => WriteOp::Sub,
                    };
                    terms.push((sign, self.operand(None, operand)));
                }
                Operand::Sum(terms)
            }
            Expr::Ambiguous(_) => self.operand(receiver, self.block.reading(expr)),
        }
    }
}

pub(super) fn value(ty: Option<&PropertyType>, literal: &urd_model::Value) -> Operand {
    if let Some(variant) = ty.and_then(|ty| ty.variant(&literal.text)) {
        return Operand::Text(variant.to_string());
    }
    match &literal.kind {
        ValueKind::Bool(truth) => Operand::Bool(*truth),
        ValueKind::Number(typed) => number(*typed),
        ValueKind::Bare | ValueKind::Quoted => Operand::Text(literal.text.to_string()),
        ValueKind::Entity(_) => Operand::Entity(literal.text.to_string()),
        ValueKind::List(items) => {
            let element = ty.and_then(PropertyType::element);
            Operand::List(items.iter().map(|item| value(element, item)).collect())
        }
    }
}

pub(super) fn number(number: Number) -> Operand {
    match number {
        Number::Integer(whole) => Operand::Integer(whole),
        Number::Decimal(decimal) => Operand::Decimal(decimal),
    }
}
