//! From a loaded condition back to words, for messages.
#![deny(clippy::wildcard_enum_match_arm)]

use smol_str::{SmolStr, format_smolstr};
use urd_schema::{CompareOp, HERE, SpeltTest, last_part};

use crate::{
    cell::{Cell, Kind},
    formula::{Access, Amount, Counted, Formula, Operand, Term},
    ids::{EntityId, PropertyId},
    logic::Condition,
    model::Model,
};

impl Condition {
    /// As a source would have it, in single quotes.
    pub fn quoted(&self, model: &Model) -> String {
        match self {
            Self::Compare { access, op } => match comparison(model, access, *op) {
                Some(test) => format!("'{}'", test.to_source()),
                None => "a property of its target".to_owned(),
            },
            Self::Exhausted(section) => {
                format!(
                    "'{}'",
                    SpeltTest::Exhausted(last_part(&model[*section].id).into()).to_source()
                )
            }
            Self::Any(gates) => {
                gates.iter().map(|gate| all_of(model, gate)).collect::<Vec<_>>().join(" or ")
            }
            Self::Not(gate) => format!("the earlier branch {} not to play", all_of(model, gate)),
            Self::Relation(it) => format!(
                "'{} {} {}'",
                it.left.to_source(model),
                it.op.spelling(),
                it.right.to_source(model)
            ),
        }
    }
}

fn all_of(model: &Model, gate: &[Condition]) -> String {
    let part = |condition: &Condition| match condition {
        Condition::Any(_) if gate.len() > 1 => format!("({})", condition.quoted(model)),
        Condition::Any(_)
        | Condition::Compare { .. }
        | Condition::Exhausted(_)
        | Condition::Not(_)
        | Condition::Relation(_) => condition.quoted(model),
    };
    gate.iter().map(part).collect::<Vec<_>>().join(" and ")
}

impl Formula {
    /// As a source would have it.
    pub fn to_source(&self, model: &Model) -> String {
        match self {
            Self::Operand(Operand::Fixed(cell)) => model.value(*cell).to_string(),
            Self::Operand(Operand::Bound) => "target".to_owned(),
            Self::Operand(Operand::Here) => "here".to_owned(),
            Self::Property(access) => path(model, access),
            Self::Sum(terms) => {
                let mut text = String::new();
                for Term { is_minus, amount: own } in terms {
                    let sign = if *is_minus { " - " } else { " + " };
                    text.extend([if text.is_empty() { "" } else { sign }, &amount(model, own)]);
                }
                text
            }
        }
    }
}

fn amount(model: &Model, amount: &Amount) -> String {
    match *amount {
        Amount::Fixed(number) => number.to_string(),
        Amount::Property(ref access) => path(model, access),
        Amount::Visits(Counted::Here) => "here.visits".to_owned(),
        Amount::Visits(Counted::One(counter)) => {
            format!("{}.visits", last_part(model.id_of(model.counted_by(counter))))
        }
        Amount::Random { low, count } => {
            format!("random({low}, {})", low.saturating_add_unsigned(count - 1))
        }
    }
}

fn path(model: &Model, access: &Access<()>) -> String {
    match parts(model, access) {
        Some((subject, property, ())) => format!("{subject}.{}", model[property].name),
        None => "a property of its target".to_owned(),
    }
}

/// The subject, the property and what goes with it.
fn parts<T: Copy>(model: &Model, access: &Access<T>) -> Option<(SmolStr, PropertyId, T)> {
    Some(match access {
        Access::Fixed(slot, with) => {
            (entity(model, model[*slot].entity), model[*slot].property, *with)
        }
        Access::Bound(by_type) => {
            let first = by_type.first()?;
            ("target".into(), model[first.ty].properties[first.offset as usize], first.with)
        }
    })
}

fn comparison(model: &Model, access: &Access<Operand>, op: CompareOp) -> Option<SpeltTest> {
    let (subject, property, operand) = parts(model, access)?;
    let operand = match operand {
        Operand::Here => HERE.into(),
        Operand::Bound => "target".into(),
        Operand::Fixed(Cell::Entity(id)) => entity(model, id),
        Operand::Fixed(cell) if model[property].kind == Kind::Text => {
            model.value(cell).to_string().into()
        }
        Operand::Fixed(cell) => model.value(cell).to_string().trim_matches('"').into(),
    };
    Some(SpeltTest::Compare { subject, property: (*model[property].name).into(), op, operand })
}

fn entity(model: &Model, id: EntityId) -> SmolStr {
    if id == model.player() { "player".into() } else { format_smolstr!("@{}", model[id].name) }
}
