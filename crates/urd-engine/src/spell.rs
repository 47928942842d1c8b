//! Puts a loaded condition back into words, for messages.
#![deny(clippy::wildcard_enum_match_arm)]

use smol_str::{SmolStr, format_smolstr};
use urd_schema::{CompareOp, HERE, SpeltTest, last_part};

use crate::{
    cell::{Cell, Kind},
    expr::{Access, Counted, Expr},
    ids::{EntityId, PropertyId},
    logic::Condition,
    model::Model,
};

const UNKNOWN_PROPERTY: &str = "a property of its target";

impl Condition {
    /// Spells it as a source would, in single quotes.
    pub fn quoted(&self, model: &Model) -> String {
        match self {
            Self::Compare { left, op, right } => comparison(model, left, *op, right),
            Self::Exhausted(section) => {
                let test = SpeltTest::Exhausted(last_part(&model[*section].id).into());
                format!("'{}'", test.to_source())
            }
            Self::Any(gates) => {
                gates.iter().map(|gate| all_of(model, gate)).collect::<Vec<_>>().join(" or ")
            }
            Self::Not(gate) => format!("the earlier branch {} not to play", all_of(model, gate)),
        }
    }
}

fn all_of(model: &Model, gate: &[Condition]) -> String {
    let mut parts = Vec::new();
    for condition in gate {
        let needs_brackets = gate.len() > 1 && matches!(condition, Condition::Any(_));
        let part = condition.quoted(model);
        parts.push(if needs_brackets { format!("({part})") } else { part });
    }
    parts.join(" and ")
}

fn comparison(model: &Model, left: &Expr, op: CompareOp, right: &Expr) -> String {
    if let Expr::Property(access) = left {
        let Some((subject, property)) = parts(model, access) else {
            return UNKNOWN_PROPERTY.to_owned();
        };
        if let Some(operand) = right.as_written(model, &model[property].kind) {
            let property = (*model[property].name).into();
            let test = SpeltTest::Compare { subject, property, op, operand };
            return format!("'{}'", test.to_source());
        }
    }
    format!("'{} {} {}'", left.to_source(model), op.spelling(), right.to_source(model))
}

impl Expr {
    /// Spells it as a source would.
    pub fn to_source(&self, model: &Model) -> String {
        match *self {
            Self::Constant(cell) => match cell.number() {
                Some(number) => number.to_string(),
                None => model.value(cell).to_string(),
            },
            Self::Bound => "target".to_owned(),
            Self::Property(ref access) => match parts(model, access) {
                Some((subject, property)) => format!("{subject}.{}", model[property].name),
                None => UNKNOWN_PROPERTY.to_owned(),
            },
            Self::Visits(Counted::Here) => "here.visits".to_owned(),
            Self::Visits(Counted::One(counter)) => {
                format!("{}.visits", last_part(model.id_of(model.counted_by(counter))))
            }
            Self::Random { low, count } => {
                format!("random({low}, {})", low.saturating_add_unsigned(count - 1))
            }
            Self::Arithmetic(ref arithmetic) => {
                arithmetic.to_source(|operand| operand.to_source(model))
            }
            Self::ByType(ref alternatives) => {
                alternatives.first().map(|(_, first)| first.to_source(model)).unwrap_or_default()
            }
        }
    }

    /// Spells it as the value for a property of this kind, if it is a value or a place that is written out.
    pub fn as_written(&self, model: &Model, kind: &Kind) -> Option<SmolStr> {
        Some(match *self {
            Self::Constant(Cell::Entity(id)) => entity(model, id),
            Self::Constant(cell) if *kind == Kind::Text => model.value(cell).to_string().into(),
            Self::Constant(cell) => model.value(cell).to_string().trim_matches('"').into(),
            Self::Bound => "target".into(),
            Self::Property(Access::Fixed(slot)) if slot == model[model.player()].container => {
                HERE.into()
            }
            Self::ByType(ref alternatives) => alternatives.first()?.1.as_written(model, kind)?,
            Self::Property(_) | Self::Visits(_) | Self::Random { .. } | Self::Arithmetic(_) => {
                return None;
            }
        })
    }
}

/// The subject and the property of an access. For the bound entity, its first possible type stands for all.
fn parts(model: &Model, access: &Access) -> Option<(SmolStr, PropertyId)> {
    match access {
        Access::Fixed(slot) => Some((entity(model, model[*slot].entity), model[*slot].property)),
        Access::Bound(offsets) => {
            let &(ty, offset) = offsets.first()?;
            Some(("target".into(), model[ty].properties[offset as usize]))
        }
    }
}

fn entity(model: &Model, id: EntityId) -> SmolStr {
    if id == model.player() { "player".into() } else { format_smolstr!("@{}", model[id].name) }
}
