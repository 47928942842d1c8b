//! From a loaded condition back to words, for messages.
#![deny(clippy::wildcard_enum_match_arm)]

use smol_str::{SmolStr, format_smolstr};
use urd_schema::{CompareOp, HERE, SpeltTest, last_part};

use crate::{
    cell::{Cell, Kind},
    ids::EntityId,
    logic::{Access, Condition, Operand},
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
                let all_of = |gate: &[Self]| {
                    gate.iter().map(|it| it.quoted(model)).collect::<Vec<_>>().join(" and ")
                };
                gates.iter().map(|gate| all_of(gate)).collect::<Vec<_>>().join(" or ")
            }
        }
    }
}

fn comparison(model: &Model, access: &Access<Operand>, op: CompareOp) -> Option<SpeltTest> {
    let (subject, property, operand) = match access {
        Access::Fixed(slot, operand) => {
            (entity(model, model[*slot].entity), model[*slot].property, *operand)
        }
        Access::Bound(by_type) => {
            let first = by_type.first()?;
            ("target".into(), model[first.ty].properties[first.offset as usize], first.with)
        }
    };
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
