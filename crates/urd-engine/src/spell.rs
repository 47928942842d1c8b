//! Puts a loaded condition or expression back into words, for messages.
#![deny(clippy::wildcard_enum_match_arm)]

use smol_str::{SmolStr, format_smolstr};
use urd_schema::{Arithmetic, CompareOp, HERE, SpeltTest, last_part};

use crate::{
    cell::{Cell, Kind},
    effect::Effect,
    expr::{Access, Argument, Condition, Counted, CueCall, Expr, Subject},
    ids::{EntityId, PropertyId, SlotId},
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
            Self::Not(gate) => format!("{} to fail", all_of(model, gate)),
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
    let is_variable =
        matches!(left, Expr::Property(Access::Fixed(slot)) if model[*slot].entity.is_none());
    let is_flag = is_variable || left.is_question();
    if is_flag && op == CompareOp::Eq && matches!(right, Expr::Constant(Cell::Bool(true))) {
        return format!("'{}'", left.to_source(model));
    }
    if let Expr::Property(access) = left {
        let Some((subject, property)) = parts(model, access) else {
            return UNKNOWN_PROPERTY.to_owned();
        };
        if let Some(operand) = right.as_written(model, &model[property].kind) {
            let property = (*model[property].name).into();
            let Some(subject) = subject else {
                return format!("'{property} {} {operand}'", op.spelling());
            };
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
                Some((Some(subject), property)) => format!("{subject}.{}", model[property].name),
                Some((None, variable)) => model[variable].name.to_string(),
                None => UNKNOWN_PROPERTY.to_owned(),
            },
            Self::Visits(Counted::Here) => "here.visits".to_owned(),
            Self::Visits(Counted::One(counter)) => {
                format!("{}.visits", last_part(model.id_of(model.counted_by(counter))))
            }
            Self::Random { low, count } => {
                format!("random({low}, {})", low.saturating_add_unsigned(count - 1))
            }
            Self::Arithmetic(ref arithmetic) => model.spell_arithmetic(arithmetic),
            Self::Function(function, ref values) => {
                format!("{}({})", function.name(), listed(model, values, ", "))
            }
            Self::Join(ref texts) => listed(model, texts, " + "),
            Self::Ask(ref ask) => model.spell_call(&ask.call),
            Self::Holds(_) => "(a condition)".to_owned(),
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
            Self::Property(_)
            | Self::Visits(_)
            | Self::Random { .. }
            | Self::Arithmetic(_)
            | Self::Function(..)
            | Self::Join(_)
            | Self::Holds(_)
            | Self::Ask(_) => {
                return None;
            }
        })
    }
}

impl Model {
    /// `@entity.property`, or the name of a variable.
    pub fn marked_path(&self, slot: SlotId) -> String {
        [if self[slot].entity.is_some() { "@" } else { "" }, &self[slot].path].concat()
    }

    /// Spells an effect much as a source would, in the same way in every language.
    pub(crate) fn spell_effect(&self, effect: &Effect) -> String {
        let property = |access: &Access| Expr::Property(access.clone()).to_source(self);
        let subject = |thing: &Subject| match *thing {
            Subject::Entity(id) => entity(self, id),
            Subject::Bound => "target".into(),
        };
        match effect {
            Effect::Set { property: access, value } => {
                format!("{} = {}", property(access), value.to_source(self))
            }
            Effect::Move { thing, to } => {
                format!("move {} -> {}", subject(thing), to.to_source(self))
            }
            Effect::Reveal(access) => format!("reveal {}", property(access)),
            Effect::Destroy(thing) => format!("destroy {}", subject(thing)),
            Effect::Cue(call) => self.spell_call(call),
            Effect::Wait(question) => question.to_source(self),
        }
    }

    /// Spells a cue or a question as `name(values)`. Words for the player are left out, since they may be translated.
    pub(crate) fn spell_call(&self, call: &CueCall) -> String {
        let cue = &self[call.cue];
        let mut values = Vec::new();
        for (parameter, argument) in cue.parameters.iter().zip(&call.arguments) {
            values.push(match argument {
                Argument::Value(value) => {
                    match value.as_written(self, &self[parameter.property].kind) {
                        Some(written) => written.into(),
                        None => value.to_source(self),
                    }
                }
                Argument::Line(..) => "…".to_owned(),
            });
        }
        format!("{}({})", cue.name, values.join(", "))
    }

    pub(crate) fn spell_arithmetic(&self, arithmetic: &Arithmetic<Expr>) -> String {
        arithmetic.to_source(|operand| {
            let is_product_in_sum =
                |inner: &Arithmetic<Expr>| arithmetic.is_sum() && !inner.is_sum();
            let spelt = operand.to_source(self);
            if matches!(operand, Expr::Arithmetic(inner) if !is_product_in_sum(inner)) {
                format!("({spelt})")
            } else {
                spelt
            }
        })
    }
}

fn listed(model: &Model, values: &[Expr], separator: &str) -> String {
    let mut list = String::new();
    for value in values {
        list.push_str(if list.is_empty() { "" } else { separator });
        list.push_str(&value.to_source(model));
    }
    list
}

/// The subject and the property of an access. A variable has no subject. For the bound entity, its first possible type stands for all.
fn parts(model: &Model, access: &Access) -> Option<(Option<SmolStr>, PropertyId)> {
    match access {
        Access::Fixed(slot) => {
            Some((model[*slot].entity.map(|id| entity(model, id)), model[*slot].property))
        }
        Access::Bound(offsets) => {
            let &(ty, offset) = offsets.first()?;
            Some((Some("target".into()), model[ty].properties[offset as usize]))
        }
    }
}

fn entity(model: &Model, id: EntityId) -> SmolStr {
    if id == model.player() { "player".into() } else { format_smolstr!("@{}", model[id].name) }
}
