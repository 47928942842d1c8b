//! Conditions, effects and values in the words of the output, which both schemas and tests share.
#![deny(clippy::wildcard_enum_match_arm)]

mod formula;

use smol_str::{SmolStr, format_smolstr};
use urd_db::Schema;
use urd_link::{LinkedBlock, Target};
use urd_model::{
    Access, Block, Change, ConditionId, Operand, PlaceRef, PropertyType, Receiver, RefId,
    Requirement, Test, ValueKind, join_id,
};
use urd_schema::{
    CONTAINER, HERE, SpeltTest, Value, WriteOp,
    full::{self, GateItem, TermSource},
    quote,
};

/// What the references of a block stand for: by linking in a source, and by the loaded world in a test.
pub trait Names {
    fn block(&self) -> &Block;

    /// A subject or a place, with a mark if it needs one.
    fn subject_or_place(&self, id: RefId) -> SmolStr;

    fn section_id(&self, id: RefId) -> SmolStr;

    /// Nothing if values are to be taken as they look.
    fn property_type(&self, receiver: Receiver) -> Option<&PropertyType>;
    /// What an operand has turned out to be: some formulas are text.
    fn reading<'a>(&self, receiver: Receiver, operand: &'a Operand) -> &'a Operand;
    /// The section or choice before `.visits`.
    fn counted(&self, id: RefId) -> TermSource;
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
    fn reading<'a>(&self, _: Receiver, operand: &'a Operand) -> &'a Operand {
        self.block.reading(operand)
    }

    fn counted(&self, id: RefId) -> TermSource {
        let Target::Choice(tag) = self.block.target(id) else {
            return TermSource::SectionVisits(self.section_id(id));
        };
        let (owner, slug) = self.block.tagged(tag);
        TermSource::ChoiceVisits(join_id(&owner, slug).into())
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
            (formula::visits(names, counted), op, formula::number(names, operand))
        }
        Test::Compare { access, op, ref operand, .. } => {
            match spell_operand(names, access, operand) {
                Spelt::Fixed(operand) => {
                    let (subject, property) = (
                        names.subject_or_place(access.subject),
                        property_name(names.block(), access),
                    );
                    return Condition::Plain(SpeltTest::Compare { subject, property, op, operand });
                }
                Spelt::Computed(terms) => {
                    (TermSource::Property(spell_path(names, access)), op, terms)
                }
            }
        }
    };
    Condition::Computed(Box::new(GateItem::Compare {
        compare: compare.into(),
        op: op.spelling().into(),
        with,
    }))
}

pub fn spell_effect(names: &impl Names, change: &Change) -> full::Effect {
    match change {
        Change::Write { access, op, operand, .. } => spell_write(names, *access, *op, operand),
        Change::Move { thing, to } => match spell_place(names, *to) {
            Spelt::Fixed(to) => full::Effect::Move { r#move: names.subject_or_place(*thing), to },
            Spelt::Computed(from) => full::Effect::Compute {
                set: spell_path(names, Access { subject: *thing, property: None }),
                from,
            },
        },
        Change::Reveal(access) => full::Effect::Reveal { reveal: spell_path(names, *access) },
        Change::Destroy(thing) => full::Effect::Destroy { destroy: names.subject_or_place(*thing) },
        Change::Cue { cue, .. } => {
            let mut with = full::Members::default();
            for (index, (receiver, operand)) in change.arguments().enumerate() {
                let terms = match assigned(names, receiver, operand) {
                    Spelt::Fixed(value) => vec![TermSource::Value(value).into()],
                    Spelt::Computed(terms) => terms,
                };
                with.push(names.parameter_name(*cue, index), terms);
            }
            full::Effect::Cue { cue: names.block()[*cue].name.clone(), with }
        }
    }
}

#[inline]
fn spell_write(names: &impl Names, access: Access, op: WriteOp, operand: &Operand) -> full::Effect {
    let set = spell_path(names, access);
    let given = match op {
        WriteOp::Set => assigned(names, Receiver::Property(access), operand),
        WriteOp::Add | WriteOp::Sub => match spell_operand(names, access, operand) {
            Spelt::Fixed(amount) => {
                Spelt::Fixed(Value::Text([&set, " ", op.spelling(), " ", &amount].concat()))
            }
            Spelt::Computed(mut terms) => {
                terms[0].minus = op == WriteOp::Sub;
                terms.insert(0, TermSource::Property(set.clone()).into());
                Spelt::Computed(terms)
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
    /// It has at least one term.
    Computed(full::Formula),
}

/// What an effect or an override gives a property, or a cue a parameter.
pub(crate) fn assigned(names: &impl Names, receiver: Receiver, operand: &Operand) -> Spelt<Value> {
    let text = |name: SmolStr| Spelt::Fixed(Value::Text(name.into()));
    match names.reading(receiver, operand) {
        Operand::Value(literal) => match operand.reference() {
            Some(entity) => text(names.subject_or_place(entity)),
            None => Spelt::Fixed(names.assigned(receiver, literal)),
        },
        Operand::Formula(own) => Spelt::Computed(formula::terms(names, own)),
        Operand::Place(place) => match spell_place(names, *place) {
            Spelt::Fixed(place) => text(place),
            Spelt::Computed(terms) => Spelt::Computed(terms),
        },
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

#[inline]
fn spell_operand(names: &impl Names, access: Access, operand: &Operand) -> Spelt<SmolStr> {
    let receiver = Receiver::Property(access);
    match names.reading(receiver, operand) {
        Operand::Value(literal) => Spelt::Fixed(match operand.reference() {
            Some(entity) => names.subject_or_place(entity),
            None => spell_value(names.property_type(receiver), literal),
        }),
        Operand::Place(place) => spell_place(names, *place),
        Operand::Formula(own) => Spelt::Computed(formula::terms(names, own)),
    }
}

fn spell_place(names: &impl Names, place: PlaceRef) -> Spelt<SmolStr> {
    match place {
        PlaceRef::Here => Spelt::Fixed(SmolStr::new_static(HERE)),
        PlaceRef::Named(id) => Spelt::Fixed(names.subject_or_place(id)),
        PlaceRef::Held(access) => {
            Spelt::Computed(vec![TermSource::Property(spell_path(names, access)).into()])
        }
    }
}
