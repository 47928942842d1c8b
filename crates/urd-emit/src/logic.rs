//! Conditions, effects and values in the words of the output, which both schemas and tests share.
#![deny(clippy::wildcard_enum_match_arm)]

use smol_str::{SmolStr, format_smolstr};
use urd_db::Schema;
use urd_link::{LinkedBlock, Target};
use urd_model::{
    Access, Block, Change, ConditionId, Operand, PlaceRef, PropertyType, RefId, Requirement, Test,
    ValueKind,
};
use urd_schema::{
    CONTAINER, HERE, SpeltTest, Value, WriteOp,
    full::{self, GateItem},
    quote,
};

/// What the references of a block stand for: by linking in a source, and by the loaded world in a test.
pub trait Names {
    fn block(&self) -> &Block;

    /// A subject or a place, with a mark if it needs one.
    fn subject_or_place(&self, id: RefId) -> SmolStr;

    fn section_id(&self, id: RefId) -> SmolStr;

    /// Nothing if values are to be taken as they look.
    fn property_type(&self, access: Access) -> Option<&PropertyType>;

    /// What a property is given.
    fn assigned(&self, access: Access, literal: &urd_model::Value) -> Value {
        value(self.property_type(access), literal)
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

    fn property_type(&self, access: Access) -> Option<&PropertyType> {
        self.block.properties(access.property?).next().map(|(_, property)| &property.ty)
    }
}

pub fn spell_gate<'a>(
    names: &impl Names,
    all: impl IntoIterator<Item = &'a Requirement>,
) -> full::Gate {
    let block = names.block();
    let condition = |id: ConditionId| GateItem::One(spell_test(names, &block[id].test).to_text());
    let item = |&requirement: &Requirement| match requirement {
        Requirement::One(id) => condition(id),
        Requirement::Any { .. } => GateItem::Any {
            any: requirement.alternatives(block).map(|all| all.map(condition).collect()).collect(),
        },
    };
    all.into_iter().map(item).collect()
}

pub fn spell_test(names: &impl Names, test: &Test) -> SpeltTest {
    match test {
        Test::Compare { access, op, operand, .. } => SpeltTest::Compare {
            subject: names.subject_or_place(access.subject),
            property: property_name(names.block(), *access),
            op: *op,
            operand: spell_operand(names, *access, operand),
        },
        Test::Exhausted(section) => SpeltTest::Exhausted(names.section_id(*section)),
    }
}

pub fn spell_effect(names: &impl Names, change: &Change) -> full::Effect {
    match change {
        Change::Write { access, op, operand, .. } => {
            let set = spell_path(names, *access);
            let to = match op {
                WriteOp::Set => assigned(names, *access, operand),
                WriteOp::Add | WriteOp::Sub => {
                    let amount = spell_operand(names, *access, operand);
                    Value::Text([&set, " ", op.spelling(), " ", &amount].concat())
                }
            };
            full::Effect::Set { set, to }
        }
        Change::Move { thing, to } => full::Effect::Move {
            r#move: names.subject_or_place(*thing),
            to: spell_place(names, *to),
        },
        Change::Reveal(access) => full::Effect::Reveal { reveal: spell_path(names, *access) },
        Change::Destroy(thing) => full::Effect::Destroy { destroy: names.subject_or_place(*thing) },
    }
}

/// What an effect or an override gives a property.
pub(crate) fn assigned(names: &impl Names, access: Access, operand: &Operand) -> Value {
    match operand {
        Operand::Value(literal) if operand.reference().is_none() => names.assigned(access, literal),
        Operand::Value(_) | Operand::Place(_) => {
            Value::Text(spell_operand(names, access, operand).into())
        }
    }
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
    let (subject, property) =
        (names.subject_or_place(access.subject), property_name(names.block(), access));
    SmolStr::from_iter([&*subject, ".", &*property])
}

pub(crate) fn property_name(block: &Block, access: Access) -> SmolStr {
    access.property.map_or(SmolStr::new_static(CONTAINER), |id| block[id].name.clone())
}

fn spell_operand(names: &impl Names, access: Access, operand: &Operand) -> SmolStr {
    match operand {
        Operand::Value(literal) => match operand.reference() {
            Some(entity) => names.subject_or_place(entity),
            None => spell_value(names.property_type(access), literal),
        },
        Operand::Place(place) => spell_place(names, *place),
    }
}

fn spell_place(names: &impl Names, place: PlaceRef) -> SmolStr {
    match place {
        PlaceRef::Here => SmolStr::new_static(HERE),
        PlaceRef::Named(id) => names.subject_or_place(id),
    }
}
