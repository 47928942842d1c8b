//! Conditions, effects and values in the words of the output, which both schemas and tests share.
#![deny(clippy::wildcard_enum_match_arm)]

mod expr;

use smol_str::{SmolStr, format_smolstr};
use urd_db::Schema;
use urd_link::{LinkedBlock, Target};
use urd_model::{
    Access, Block, Change, ConditionId, Expr, PropertyType, Receiver, RefId, Requirement, Test,
    ValueKind, join_id,
};
use urd_schema::{
    CONTAINER, SpeltTest, Value, WriteOp,
    full::{self, GateItem},
    quote,
};

use self::expr::{spell_expr, spell_place};

/// What the references of a block stand for: by linking in a source, and by the loaded world in a test.
pub trait Names {
    fn block(&self) -> &Block;

    /// A subject or a place, with a mark if it needs one.
    fn subject_or_place(&self, id: RefId) -> SmolStr;

    fn section_id(&self, id: RefId) -> SmolStr;

    /// Returns `None` if values are to be taken as they look.
    fn property_type(&self, receiver: Receiver) -> Option<&PropertyType>;

    /// The reading of an ambiguous expression that counts. Any other is returned as it is.
    fn reading<'a>(&self, receiver: Receiver, operand: &'a Expr) -> &'a Expr;

    /// The count of the section or choice that stands before `.visits`.
    fn counted(&self, id: RefId) -> full::Expr;

    fn parameter_name(&self, cue: RefId, index: usize) -> SmolStr;

    /// What a property is given.
    fn assigned(&self, receiver: Receiver, literal: &urd_model::Value) -> Value {
        value(self.property_type(receiver), literal)
    }
}

/// A linked block, in one schema.
#[derive(Clone, Copy)]
pub(crate) struct LinkedNames<'a, 'db> {
    pub(crate) block: &'a LinkedBlock<'db>,
    pub(crate) schema: Schema,
}

impl Names for LinkedNames<'_, '_> {
    fn block(&self) -> &Block {
        self.block
    }

    #[inline]
    fn subject_or_place(&self, id: RefId) -> SmolStr {
        let is_location = self.block.target(id) == Target::Location;
        let name =
            if is_location { self.block[id].location_id() } else { self.block.name(id).clone() };
        let mark = if self.schema == Schema::Full { self.block.mark(id) } else { None };
        match mark {
            Some(mark) => format_smolstr!("{mark}{name}"),
            None => name,
        }
    }

    fn section_id(&self, id: RefId) -> SmolStr {
        self.block.section_id(self.block.name(id)).into()
    }

    #[inline]
    fn property_type(&self, receiver: Receiver) -> Option<&PropertyType> {
        self.block.receiver_type(receiver)
    }

    #[inline]
    fn reading<'a>(&self, _: Receiver, operand: &'a Expr) -> &'a Expr {
        self.block.reading(operand)
    }

    fn counted(&self, id: RefId) -> full::Expr {
        let Target::Choice(tag) = self.block.target(id) else {
            return full::Expr::SectionVisits(self.section_id(id));
        };
        let (owner, slug) = self.block.tagged(tag);
        full::Expr::ChoiceVisits(join_id(&owner, slug).into())
    }

    fn parameter_name(&self, cue: RefId, index: usize) -> SmolStr {
        self.block.parameter(cue, index).map(|(name, _)| name.clone()).unwrap_or_default()
    }
}

pub fn spell_gate<'a>(
    names: &impl Names,
    all: impl IntoIterator<Item = &'a Requirement>,
) -> full::Gate {
    let block = names.block();
    let condition = |id: ConditionId| match spell_test(names, &block[id].test) {
        Condition::Plain(test) => GateItem::One(test.to_text()),
        Condition::Computed(item) => *item,
    };
    let item = |&requirement: &Requirement| match requirement {
        Requirement::One(id) => condition(id),
        Requirement::Any { .. } => GateItem::Any {
            any: requirement.alternatives(block).map(|all| all.map(condition).collect()).collect(),
        },
    };
    all.into_iter().map(item).collect()
}

pub(crate) enum Condition {
    /// Both schemas have it as a string.
    Plain(SpeltTest),
    Computed(Box<GateItem>),
}

#[inline]
pub(crate) fn spell_test(names: &impl Names, test: &Test) -> Condition {
    let (compare, op, with) = match *test {
        Test::Exhausted(section) => {
            return Condition::Plain(SpeltTest::Exhausted(names.section_id(section)));
        }
        Test::Visits { counted, op, ref operand, .. } => {
            (expr::visits(names, counted), op, spell_expr(names, operand))
        }
        Test::Compare { access, op, ref operand, .. } => {
            match spell_operand(names, access, operand) {
                Spelt::Fixed(operand) => {
                    let subject = names.subject_or_place(access.subject);
                    let property = property_name(names.block(), access);
                    return Condition::Plain(SpeltTest::Compare { subject, property, op, operand });
                }
                Spelt::Computed(computed) => {
                    (full::Expr::Property(spell_path(names, access)), op, computed)
                }
            }
        }
    };
    Condition::Computed(Box::new(GateItem::Compare { compare, op: op.spelling().into(), with }))
}

pub fn spell_effect(names: &impl Names, change: &Change) -> full::Effect {
    match change {
        Change::Write { access, op, operand, .. } => spell_write(names, *access, *op, operand),
        Change::Move { thing, to: Expr::Place(place) } => full::Effect::Move {
            r#move: names.subject_or_place(*thing),
            to: spell_place(names, *place),
        },
        Change::Move { thing, to } => full::Effect::Compute {
            set: spell_path(names, Access { subject: *thing, property: None }),
            from: spell_expr(names, to),
        },
        Change::Reveal(access) => full::Effect::Reveal { reveal: spell_path(names, *access) },
        Change::Destroy(thing) => full::Effect::Destroy { destroy: names.subject_or_place(*thing) },
        Change::Cue { cue, .. } => {
            let mut with = full::Members::default();
            for (index, (receiver, operand)) in change.arguments().enumerate() {
                let computed = match assigned(names, receiver, operand) {
                    Spelt::Fixed(value) => full::Expr::Value(value),
                    Spelt::Computed(computed) => computed,
                };
                with.push(names.parameter_name(*cue, index), computed);
            }
            full::Effect::Cue { cue: names.block()[*cue].name.clone(), with }
        }
    }
}

#[inline]
fn spell_write(names: &impl Names, access: Access, op: WriteOp, operand: &Expr) -> full::Effect {
    let set = spell_path(names, access);
    let given = match op.arithmetic() {
        None => assigned(names, Receiver::Property(access), operand),
        Some(op) => match spell_operand(names, access, operand) {
            Spelt::Fixed(amount) => {
                Spelt::Fixed(Value::Text([&set, " ", op.spelling(), " ", &amount].concat()))
            }
            Spelt::Computed(computed) => {
                Spelt::Computed(expr::changed_by(set.clone(), op, computed))
            }
        },
    };
    match given {
        Spelt::Fixed(to) => full::Effect::Set { set, to },
        Spelt::Computed(from) => full::Effect::Compute { set, from },
    }
}

/// The right side of an operator.
pub(crate) enum Spelt<T> {
    Fixed(T),
    Computed(full::Expr),
}

/// What an effect or an override gives a property, or a cue a parameter.
pub(crate) fn assigned(names: &impl Names, receiver: Receiver, operand: &Expr) -> Spelt<Value> {
    let reading = names.reading(receiver, operand);
    if let Some(name) = spell_name(names, reading) {
        return Spelt::Fixed(Value::Text(name.into()));
    }
    match reading.literal() {
        Some(literal) => Spelt::Fixed(names.assigned(receiver, literal)),
        None => Spelt::Computed(spell_expr(names, reading)),
    }
}

/// The name of an entity or a place, if the expression is just that.
#[inline]
fn spell_name(names: &impl Names, expr: &Expr) -> Option<SmolStr> {
    if let Expr::Place(place) = expr {
        return Some(spell_place(names, *place));
    }
    expr.reference().map(|entity| names.subject_or_place(entity))
}

/// Typed by its property, or else by how it looks.
pub(crate) fn value(ty: Option<&PropertyType>, literal: &urd_model::Value) -> Value {
    if let Some(variant) = ty.and_then(|ty| ty.variant(&literal.text)) {
        return Value::Text(variant.as_str().into());
    }
    match &literal.kind {
        ValueKind::Bool(truth) => Value::Bool(*truth),
        ValueKind::Number(number) => number.to_value(),
        ValueKind::Bare | ValueKind::Quoted | ValueKind::Entity(_) => {
            Value::Text(literal.text.as_str().into())
        }
        ValueKind::List(items) => {
            let element = ty.and_then(PropertyType::element);
            Value::List(items.iter().map(|item| value(element, item)).collect())
        }
    }
}

/// A value as the text of a condition has it.
pub fn spell_value(ty: Option<&PropertyType>, literal: &urd_model::Value) -> SmolStr {
    if let Some(variant) = ty.and_then(|ty| ty.variant(&literal.text)) {
        return variant.clone();
    }
    match &literal.kind {
        ValueKind::Quoted => quote(&literal.text).into(),
        ValueKind::List(items) => {
            let element = ty.and_then(PropertyType::element);
            let items: Vec<_> = items.iter().map(|item| spell_value(element, item)).collect();
            format_smolstr!("[{}]", items.join(", "))
        }
        ValueKind::Bool(_) | ValueKind::Number(_) | ValueKind::Bare | ValueKind::Entity(_) => {
            literal.text.clone()
        }
    }
}

/// `subject.property`
pub fn spell_path(names: &impl Names, access: Access) -> SmolStr {
    let subject = names.subject_or_place(access.subject);
    let property = property_name(names.block(), access);
    SmolStr::from_iter([&*subject, ".", &*property])
}

pub(crate) fn property_name(block: &Block, access: Access) -> SmolStr {
    access.property.map_or(SmolStr::new_static(CONTAINER), |id| block[id].name.clone())
}

#[inline]
fn spell_operand(names: &impl Names, access: Access, operand: &Expr) -> Spelt<SmolStr> {
    let receiver = Receiver::Property(access);
    let reading = names.reading(receiver, operand);
    if let Some(name) = spell_name(names, reading) {
        return Spelt::Fixed(name);
    }
    match reading.literal() {
        Some(literal) => Spelt::Fixed(spell_value(names.property_type(receiver), literal)),
        None => Spelt::Computed(spell_expr(names, reading)),
    }
}
