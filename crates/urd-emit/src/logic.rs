//! Conditions, effects and values, which both schemas write alike.

use smol_str::SmolStr;
use urd_db::Schema;
use urd_link::{LinkedBlock, Target};
use urd_model::{
    Access, Change, ConditionId, EffectId, Operand, PlaceRef, PropertyType, RefId, Test, ValueKind,
};
use urd_schema::{Number, WriteOp};

use crate::json::JsonWriter;

pub(crate) fn number(json: &mut JsonWriter, number: Number) {
    match number {
        Number::Integer(number) => json.scalar(number),
        Number::Decimal(number) => json.scalar(number),
    }
}

/// Typed by its property, or else by how it looks.
pub(crate) fn value(json: &mut JsonWriter, ty: Option<&PropertyType>, it: &urd_model::Value) {
    match (ty.and_then(|ty| ty.variant(&it.text)), &it.kind) {
        (Some(variant), _) => json.text(variant),
        (_, ValueKind::Bool(it)) => json.scalar(*it),
        (_, ValueKind::Number(it)) => number(json, *it),
        (_, ValueKind::Bare | ValueKind::Quoted | ValueKind::Entity(_)) => json.text(&it.text),
        (_, ValueKind::List(items)) => {
            json.array_of(items, |json, item| value(json, ty.and_then(PropertyType::element), item))
        }
    }
}

/// The conditions and effects of one block, in one schema.
#[derive(Clone, Copy)]
pub(crate) struct Logic<'a, 'db> {
    pub(crate) block: &'a LinkedBlock<'db>,
    pub(crate) schema: Schema,
}

impl<'db> Logic<'_, 'db> {
    pub(crate) fn operand(self, json: &mut JsonWriter, access: Access, operand: &Operand) {
        match operand {
            Operand::Value(it) if operand.reference().is_none() => {
                value(json, self.type_of(access), it)
            }
            _ => json.text_of(|out| self.spell_operand(out, access, operand)),
        }
    }

    pub(crate) fn condition(self, json: &mut JsonWriter, id: ConditionId) {
        json.text_of(|out| self.spell_condition(out, id));
    }

    pub(crate) fn effect(self, json: &mut JsonWriter, id: EffectId) {
        json.object(|json| match &self.block[id].change {
            Change::Write { access, op, operand, .. } => {
                json.field("set").text_of(|out| self.path(out, *access));
                match op {
                    WriteOp::Set => self.operand(json.field("to"), *access, operand),
                    _ => json
                        .field("to")
                        .text_of(|out| self.expression(out, *access, op.spelling(), operand)),
                }
            }
            Change::Move { thing, to } => {
                json.field("move").text_of(|out| self.name(out, *thing));
                json.field("to").text_of(|out| self.place(out, *to));
            }
            Change::Reveal(access) => json.field("reveal").text_of(|out| self.path(out, *access)),
            Change::Destroy(thing) => json.field("destroy").text_of(|out| self.name(out, *thing)),
        });
    }

    /// A member that is left out if there are none.
    pub(crate) fn effects(self, json: &mut JsonWriter, key: &'static str, ids: &[EffectId]) {
        json.list(key, ids, |json, &id| self.effect(json, id));
    }

    /// A choice's `target` or `target_type`.
    pub(crate) fn choice_target(self, json: &mut JsonWriter, choice: &urd_model::Choice) {
        match choice.target.map(|id| (self.block.target(id), self.block.name(id))) {
            Some((Target::Entity(_), name)) => json.field("target").text(name),
            Some((Target::Type(_), name)) => json.field("target_type").text(name),
            _ => {}
        }
    }

    pub(crate) fn spell_condition(self, out: &mut Vec<u8>, id: ConditionId) {
        match &self.block[id].test {
            Test::Compare { access, op, operand, .. } => {
                self.expression(out, *access, op.spelling(), operand)
            }
            Test::Exhausted(section) => {
                push(out, [self.block.piece.stem(), "/", self.block.name(*section), ".exhausted"])
            }
        }
    }

    fn type_of(self, access: Access) -> Option<&'db PropertyType> {
        self.block.properties(access.property?).next().map(|(_, property)| &property.ty)
    }

    /// `subject.property OP operand`
    fn expression(self, out: &mut Vec<u8>, access: Access, op: &str, operand: &Operand) {
        self.path(out, access);
        push(out, [" ", op, " "]);
        self.spell_operand(out, access, operand);
    }

    fn spell_operand(self, out: &mut Vec<u8>, access: Access, operand: &Operand) {
        match operand {
            &Operand::Value(urd_model::Value { kind: ValueKind::Entity(id), .. }) => {
                self.name(out, id)
            }
            Operand::Value(value) => push(out, [&spell_value(self.type_of(access), value)]),
            Operand::Place(place) => self.place(out, *place),
        }
    }

    /// `subject.property`
    fn path(self, out: &mut Vec<u8>, access: Access) {
        self.name(out, access.subject);
        push(out, [".", access.property.map_or("container", |it| self.block.name(it))]);
    }

    fn place(self, out: &mut Vec<u8>, place: PlaceRef) {
        match place {
            PlaceRef::Here => push(out, ["player.container"]),
            PlaceRef::Named(id) => self.name(out, id),
        }
    }

    /// A subject or a place, with its mark if it needs one and the schema has marks.
    fn name(self, out: &mut Vec<u8>, id: RefId) {
        if self.schema == Schema::Full {
            out.extend(self.block.mark(id).map(|mark| mark as u8));
        }
        match self.block.target(id) {
            Target::Location => push(out, [&self.block[id].location_id()]),
            _ => push(out, [self.block.name(id)]),
        }
    }
}

#[inline(always)]
pub(crate) fn push<const N: usize>(out: &mut Vec<u8>, texts: [&str; N]) {
    for text in texts {
        out.extend_from_slice(text.as_bytes());
    }
}

/// A value as a condition string has it.
pub fn spell_value(ty: Option<&PropertyType>, value: &urd_model::Value) -> SmolStr {
    match (ty.and_then(|ty| ty.variant(&value.text)), &value.kind) {
        (Some(variant), _) => variant.clone(),
        (_, ValueKind::Quoted) => smol_str::format_smolstr!(
            "\"{}\"",
            value.text.replace('\\', "\\\\").replace('"', "\\\"")
        ),
        (_, ValueKind::List(items)) => {
            let items: Vec<_> = items
                .iter()
                .map(|item| spell_value(ty.and_then(PropertyType::element), item))
                .collect();
            smol_str::format_smolstr!("[{}]", items.join(", "))
        }
        _ => value.text.clone(),
    }
}
