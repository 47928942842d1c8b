//! What conditions and effects say.

use urd_lines::SourceText;
use urd_link::Target;
use urd_model::{
    ConditionId, EffectId, Expr, PlaceRef, PropertyType, Receiver, TextRole, ValueKind,
};
use urd_schema::{ArithmeticOp, Number};

use super::Lines;
use crate::{
    environment::{Change, Index, NodeData, Operand, Test},
    facts::{CompareOp, WriteOp},
};

impl Lines<'_, '_> {
    pub(super) fn condition(&mut self, parent: Index, id: ConditionId) -> Index {
        self.line(parent, self.block[id].loc, NodeData::Condition(self.test(&self.block[id].test)))
    }

    fn test(&self, test: &urd_model::Test) -> Test {
        let each = |parts: &[urd_model::Test]| parts.iter().map(|part| self.test(part)).collect();
        match test {
            urd_model::Test::Relation { sides, op, .. } => Test::Relation {
                left: self.operand(None, &sides[0]),
                operator: CompareOp::of(*op),
                right: self.operand(None, &sides[1]),
            },
            urd_model::Test::Flag(flag) => Test::Flag(self.operand(None, flag)),
            urd_model::Test::Not(inner) => Test::Not(Box::new(self.test(inner))),
            urd_model::Test::All(parts) => Test::All(each(parts)),
            urd_model::Test::Any(parts) => Test::Any(each(parts)),
            urd_model::Test::Absorbed => Test::All(Vec::new()),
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
        }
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
            if access.is_variable() { String::new() } else { self.name(access.subject) },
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
            Expr::Arithmetic(sum, _) if sum.is_sum() => {
                let mut terms = vec![(WriteOp::Add, self.operand(None, &sum.first))];
                for (op, term) in &sum.rest {
                    let sign =
                        if *op == ArithmeticOp::Subtract { WriteOp::Sub } else { WriteOp::Add };
                    terms.push((sign, self.operand(None, term)));
                }
                Operand::Sum(terms)
            }
            Expr::Arithmetic(product, _) => {
                let mut factors =
                    vec![(ArithmeticOp::Multiply.spelling(), self.operand(None, &product.first))];
                factors.extend(
                    product
                        .rest
                        .iter()
                        .map(|(op, factor)| (op.spelling(), self.operand(None, factor))),
                );
                Operand::Product(factors)
            }
            Expr::Negative(inner, _) => Operand::Negative(Box::new(self.operand(None, inner))),
            Expr::Brackets(inner, _) => self.operand(receiver, inner),
            Expr::Function(function, values, _) => Operand::Function(
                function.name(),
                values.iter().map(|value| self.operand(None, value)).collect(),
            ),
            Expr::Ask(question, _) => Operand::Question(
                expr.question().map(|name| self.name(name)).unwrap_or_default(),
                question
                    .arguments()
                    .map(|(receiver, value)| self.operand(Some(receiver), value))
                    .collect(),
            ),
            Expr::Truth(test, _) => Operand::Truth(Box::new(self.test(test))),
            Expr::Line(line) => {
                let text = SourceText::of_cue(line, TextRole::Line);
                Operand::Text(
                    (text.unescape)(self.block.source.slice(text.range(&self.block))).into(),
                )
            }
            Expr::Ambiguous(ambiguous) => self.operand(receiver, &ambiguous.computed),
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
