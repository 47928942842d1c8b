//! Conditions, effects, values and texts in the words of the output, which both schemas and tests share.
#![deny(clippy::wildcard_enum_match_arm)]

mod expr;
mod text;

use smol_str::{SmolStr, format_smolstr};
use urd_db::Schema;
use urd_lines::Edition;
use urd_link::{LinkedBlock, Target};
use urd_model::{
    Access, Block, Change, ConditionId, CueLine, Expr, PropertyType, Receiver, RefId, Requirement,
    Test, ValueKind, join_id,
};
use urd_schema::{
    CONTAINER, CompareOp, SpeltTest, Value, WriteOp,
    full::{self, GateItem},
    quote,
};

pub(crate) use self::{
    expr::spell_expr,
    text::{label, manner, message, words},
};
use self::{expr::spell_place, text::cue_line};
use crate::worded::WordedBlock;

/// What the references of a block stand for: by linking in a source, and by the loaded world in a test.
pub trait Names {
    fn block(&self) -> &Block;

    /// A subject or a place, with a mark if it needs one.
    fn subject_or_place(&self, id: RefId) -> SmolStr;

    fn section_id(&self, id: RefId) -> SmolStr;

    /// Returns `None` if values are to be taken as they look.
    fn property_type(&self, receiver: Receiver) -> Option<&PropertyType>;

    /// A line that a cue is given.
    fn line(&self, line: &CueLine) -> full::Expr;

    /// The count of the section or choice that stands before `.visits`.
    fn counted(&self, id: RefId) -> full::Expr;

    fn parameter_name(&self, cue: RefId, index: usize) -> SmolStr;

    /// Whether the conditions that are being spelt decide what a menu offers.
    fn is_for_menu(&self) -> bool {
        false
    }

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
    pub(crate) edition: Edition,
    pub(crate) is_for_menu: bool,
}

impl<'a, 'db> LinkedNames<'a, 'db> {
    pub(crate) fn full(block: &'a LinkedBlock<'db>, edition: Edition) -> Self {
        Self { block, schema: Schema::Full, edition, is_for_menu: false }
    }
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

    fn line(&self, line: &CueLine) -> full::Expr {
        full::Expr::Line(Box::new(cue_line(
            &WordedBlock::new(self.block.with_text(), self.edition),
            line,
        )))
    }

    fn counted(&self, id: RefId) -> full::Expr {
        let Target::Choice(tag) = self.block.target(id) else {
            return full::Expr::SectionVisits(self.section_id(id));
        };
        let (owner, slug) = self.block.tagged(tag);
        full::Expr::ChoiceVisits(join_id(&owner, slug).into())
    }

    fn is_for_menu(&self) -> bool {
        self.is_for_menu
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
    let mut gate = full::Gate::new();
    for &requirement in all {
        match requirement {
            Requirement::One(id) => add_test(names, &block[id].test, &mut gate),
            Requirement::Any { .. } => {
                let any = requirement.alternatives(block).map(|all| spell_all(names, all));
                // An alternative is empty if the first condition of its line stands for it.
                gate.push(GateItem::Any { any: any.filter(|all| !all.is_empty()).collect() });
            }
        }
    }
    gate
}

fn spell_all(names: &impl Names, all: impl Iterator<Item = ConditionId>) -> full::Gate {
    let mut gate = full::Gate::new();
    for id in all {
        add_test(names, &names.block()[id].test, &mut gate);
    }
    gate
}

pub(crate) fn spell_test_as_gate(names: &impl Names, test: &Test) -> full::Gate {
    let mut gate = full::Gate::new();
    add_test(names, test, &mut gate);
    gate
}

#[inline]
fn add_test(names: &impl Names, test: &Test, gate: &mut full::Gate) {
    match spell_test(names, test) {
        Condition::Plain(test) => gate.push(GateItem::One(test.to_text())),
        Condition::Computed(items) => gate.extend(items),
    }
}

pub(crate) enum Condition {
    /// Both schemas have it as a string.
    Plain(SpeltTest),
    Computed(full::Gate),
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
            if !access.is_variable()
                && let Some(operand) = spell_fixed(names, access, operand)
            {
                let subject = names.subject_or_place(access.subject);
                let property = property_name(names.block(), access);
                return Condition::Plain(SpeltTest::Compare { subject, property, op, operand });
            }
            let with = assigned(names, Receiver::Property(access), operand).into_expr();
            (full::Expr::Property(spell_path(names, access)), op, with)
        }
        Test::Relation { ref sides, op, .. } => {
            let [left, right] = &**sides;
            let with = match left.question() {
                Some(question) => assigned(names, Receiver::Answer(question), right).into_expr(),
                None => spell_expr(names, right),
            };
            (spell_expr(names, left), op, with)
        }
        Test::Flag(ref flag) => {
            (spell_expr(names, flag), CompareOp::Eq, full::Expr::Value(Value::Bool(true)))
        }
        Test::Not(ref inner) => {
            return Condition::Computed(vec![GateItem::Not {
                not: spell_test_as_gate(names, inner),
            }]);
        }
        Test::All(ref parts) => {
            return Condition::Computed(
                parts.iter().flat_map(|part| spell_test_as_gate(names, part)).collect(),
            );
        }
        Test::Any(ref parts) => {
            let any = parts.iter().map(|part| spell_test_as_gate(names, part)).collect();
            return Condition::Computed(vec![GateItem::Any { any }]);
        }
        Test::Absorbed => return Condition::Computed(Vec::new()),
    };
    Condition::Computed(vec![GateItem::Compare { compare, op: op.spelling().into(), with }])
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
        Change::Cue { .. } => {
            let (cue, with) = spell_arguments(names, change).unwrap_or_default();
            full::Effect::Cue { cue, with }
        }
    }
}

/// The name of a cue and its values. Returns `None` for any other effect.
pub(crate) fn spell_arguments(
    names: &impl Names,
    change: &Change,
) -> Option<(SmolStr, full::Members<full::Expr>)> {
    let &Change::Cue { cue, .. } = change else { return None };
    let mut with = full::Members::default();
    for (index, (receiver, operand)) in change.arguments().enumerate() {
        with.push(names.parameter_name(cue, index), assigned(names, receiver, operand).into_expr());
    }
    Some((names.block()[cue].name.clone(), with))
}

#[inline]
fn spell_write(names: &impl Names, access: Access, op: WriteOp, operand: &Expr) -> full::Effect {
    let set = spell_path(names, access);
    let is_number = operand.literal().is_some_and(|amount| amount.number().is_some());
    let given = match op.arithmetic() {
        None => assigned(names, Receiver::Property(access), operand),
        // The first version of the schema has such a sum as text.
        Some(op)
            if is_number
                && !access.is_variable()
                && let Some(amount) = spell_fixed(names, access, operand) =>
        {
            Spelt::Fixed(Value::Text([&set, " ", op.spelling(), " ", &amount].concat()))
        }
        Some(op) => Spelt::Computed(expr::changed_by(names, set.clone(), op, operand)),
    };
    match given {
        Spelt::Fixed(to) => full::Effect::Set { set, to },
        Spelt::Computed(from) => full::Effect::Compute { set, from },
    }
}

/// The right side of an operator.
pub(crate) enum Spelt {
    Fixed(Value),
    Computed(full::Expr),
}

impl Spelt {
    fn into_expr(self) -> full::Expr {
        match self {
            Self::Fixed(value) => full::Expr::Value(value),
            Self::Computed(computed) => computed,
        }
    }
}

/// What an effect or an override gives a property, or a cue a parameter.
pub(crate) fn assigned(names: &impl Names, receiver: Receiver, operand: &Expr) -> Spelt {
    if let Some(name) = spell_name(names, operand) {
        return Spelt::Fixed(Value::Text(name.into()));
    }
    match operand.literal() {
        Some(literal) => Spelt::Fixed(names.assigned(receiver, literal)),
        None => Spelt::Computed(spell_expr(names, operand)),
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

/// `subject.property`, or the name of a variable.
pub fn spell_path(names: &impl Names, access: Access) -> SmolStr {
    if access.is_variable() {
        return property_name(names.block(), access);
    }
    let subject = names.subject_or_place(access.subject);
    let property = property_name(names.block(), access);
    SmolStr::from_iter([&*subject, ".", &*property])
}

pub(crate) fn property_name(block: &Block, access: Access) -> SmolStr {
    access.property.map_or(SmolStr::new_static(CONTAINER), |id| block[id].name.clone())
}

/// An operand as the text of a condition has it, unless it is worked out during play.
#[inline]
fn spell_fixed(names: &impl Names, access: Access, operand: &Expr) -> Option<SmolStr> {
    let as_value =
        || Some(spell_value(names.property_type(Receiver::Property(access)), operand.literal()?));
    spell_name(names, operand).or_else(as_value)
}
