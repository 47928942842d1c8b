//! How an expression is written: as a list of terms, to be worked out from left to right.
//!
//! `a - b * 2` is `[a, {"group": [b, {"value": 2, "op": "*"}], "minus": true}]`.
#![deny(clippy::wildcard_enum_match_arm)]

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser::SerializeMap};
use smol_str::SmolStr;

use super::{Ask, CueLine, Expr, Gate, Members, Text};
use crate::{
    operator::{Arithmetic, ArithmeticOp, Function},
    value::Value,
};

/// One object of the list. `op` says how it joins the terms before it.
pub(super) struct Term<E> {
    op: ArithmeticOp,
    expr: E,
}

impl Serialize for Expr {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self::Arithmetic(arithmetic) = self else {
            return [Term { op: ArithmeticOp::Add, expr: self }].serialize(serializer);
        };
        let first = Term { op: ArithmeticOp::Add, expr: &arithmetic.first };
        let rest = arithmetic.rest.iter().map(|(op, expr)| Term { op: *op, expr });
        serializer.collect_seq(std::iter::once(first).chain(rest))
    }
}

/// The left side of a comparison is one term, without a list around it.
pub(super) fn serialize_one<S: Serializer>(expr: &Expr, serializer: S) -> Result<S::Ok, S::Error> {
    Term { op: ArithmeticOp::Add, expr }.serialize(serializer)
}

impl Serialize for Term<&Expr> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        match self.expr {
            Expr::Value(value) => object.serialize_entry("value", value)?,
            Expr::Property(path) => object.serialize_entry("property", path)?,
            Expr::Entity(subject) => object.serialize_entry("entity", subject)?,
            Expr::SectionVisits(id) => object.serialize_entry("section_visits", id)?,
            Expr::ChoiceVisits(id) => object.serialize_entry("choice_visits", id)?,
            Expr::VisitsHere => object.serialize_entry("visits_here", &true)?,
            Expr::Random(ends) => object.serialize_entry("random", ends)?,
            Expr::Arithmetic(_) => object.serialize_entry("group", self.expr)?,
            Expr::Function(function, values) => {
                object.serialize_entry("function", function.name())?;
                object.serialize_entry("of", values)?;
            }
            Expr::Holds(gate) => object.serialize_entry("holds", gate)?,
            Expr::Line(line) => {
                object.serialize_entry("text", &line.text)?;
                if let Some(id) = &line.line {
                    object.serialize_entry("line", id)?;
                }
            }
            Expr::Ask(ask) => {
                object.serialize_entry("ask", &ask.question)?;
                if !ask.with.is_empty() {
                    object.serialize_entry("with", &ask.with)?;
                }
                if ask.for_menu {
                    object.serialize_entry("for_menu", &true)?;
                }
            }
        }
        match self.op {
            ArithmeticOp::Add => {}
            ArithmeticOp::Subtract => object.serialize_entry("minus", &true)?,
            ArithmeticOp::Multiply | ArithmeticOp::Divide | ArithmeticOp::Remainder => {
                object.serialize_entry("op", self.op.spelling())?;
            }
        }
        object.end()
    }
}

#[derive(Default)]
struct TermKeys {
    value: Option<Value>,
    property: Option<SmolStr>,
    entity: Option<SmolStr>,
    section_visits: Option<SmolStr>,
    choice_visits: Option<SmolStr>,
    visits_here: bool,
    random: Option<[i64; 2]>,
    group: Option<Expr>,
    function: Option<SmolStr>,
    of: Vec<Expr>,
    holds: Option<Gate>,
    text: Option<Text>,
    line: Option<SmolStr>,
    ask: Option<SmolStr>,
    with: Members<Expr>,
    for_menu: bool,
    minus: bool,
    op: Option<SmolStr>,
}

crate::object!(TermKeys {
    ;
    value, property, entity, section_visits, choice_visits, visits_here, random, group, function,
    of, holds, text, line, ask, with, for_menu, minus, op
});

impl TryFrom<TermKeys> for Term<Expr> {
    type Error = &'static str;

    fn try_from(keys: TermKeys) -> Result<Self, Self::Error> {
        let op = match &keys.op {
            Some(spelling) => ArithmeticOp::parse(spelling).ok_or("an unknown operator")?,
            None if keys.minus => ArithmeticOp::Subtract,
            None => ArithmeticOp::Add,
        };
        let expr = match keys {
            TermKeys { value: Some(value), .. } => Expr::Value(value),
            TermKeys { property: Some(path), .. } => Expr::Property(path),
            TermKeys { entity: Some(subject), .. } => Expr::Entity(subject),
            TermKeys { section_visits: Some(id), .. } => Expr::SectionVisits(id),
            TermKeys { choice_visits: Some(id), .. } => Expr::ChoiceVisits(id),
            TermKeys { visits_here: true, .. } => Expr::VisitsHere,
            TermKeys { random: Some(ends), .. } => Expr::Random(ends),
            TermKeys { group: Some(group), .. } => group,
            TermKeys { function: Some(name), of, .. } => {
                let function = Function::parse(&name).filter(|known| known.arity() == of.len());
                Expr::Function(function.ok_or("an unknown function")?, of)
            }
            TermKeys { holds: Some(gate), .. } => Expr::Holds(gate),
            TermKeys { text: Some(text), line, .. } => Expr::Line(Box::new(CueLine { text, line })),
            TermKeys { ask: Some(question), with, for_menu, .. } => {
                Expr::Ask(Box::new(Ask { question, with, for_menu }))
            }
            TermKeys { .. } => return Err("a term of no known form"),
        };
        Ok(Self { op, expr })
    }
}

impl<'de> Deserialize<'de> for Term<Expr> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        TermKeys::deserialize(input)?.try_into().map_err(de::Error::custom)
    }
}

impl<'de> Deserialize<'de> for Expr {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Vec::deserialize(input).map(joined)
    }
}

/// Turns a list of terms into an expression. If the list is empty or starts with an operator, it starts from 0.
pub(super) fn joined(terms: Vec<Term<Expr>>) -> Expr {
    let mut terms = terms.into_iter().peekable();
    let first = match terms.next_if(|term| term.op == ArithmeticOp::Add) {
        Some(term) => term.expr,
        None => Expr::Value(Value::Integer(0)),
    };
    if terms.peek().is_none() {
        return first;
    }
    let rest = terms.map(|term| (term.op, term.expr)).collect();
    Expr::Arithmetic(Box::new(Arithmetic { first, rest }))
}
