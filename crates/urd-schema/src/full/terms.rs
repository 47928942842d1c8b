//! How the released versions write an expression: as a list of terms, to be added up from left to right.
#![deny(clippy::wildcard_enum_match_arm)]

use serde::{
    Deserialize, Deserializer, Serialize, Serializer, de,
    ser::{self, SerializeMap},
};
use smol_str::SmolStr;

use super::expr::Expr;
use crate::{
    operator::{Arithmetic, ArithmeticOp},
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
            Expr::SectionVisits(id) => object.serialize_entry("section_visits", id)?,
            Expr::ChoiceVisits(id) => object.serialize_entry("choice_visits", id)?,
            Expr::VisitsHere => object.serialize_entry("visits_here", &true)?,
            Expr::Random(ends) => object.serialize_entry("random", ends)?,
            Expr::Arithmetic(_) => return Err(ser::Error::custom("a term cannot hold a sum")),
        }
        match self.op {
            ArithmeticOp::Add => {}
            ArithmeticOp::Subtract => object.serialize_entry("minus", &true)?,
        }
        object.end()
    }
}

#[derive(Default)]
struct TermKeys {
    value: Option<Value>,
    property: Option<SmolStr>,
    section_visits: Option<SmolStr>,
    choice_visits: Option<SmolStr>,
    visits_here: bool,
    random: Option<[i64; 2]>,
    minus: bool,
}

crate::object!(TermKeys {
    ;
    value, property, section_visits, choice_visits, visits_here, random, minus
});

impl<'de> Deserialize<'de> for Term<Expr> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let keys = TermKeys::deserialize(input)?;
        let op = if keys.minus { ArithmeticOp::Subtract } else { ArithmeticOp::Add };
        let expr = match keys {
            TermKeys { value: Some(value), .. } => Expr::Value(value),
            TermKeys { property: Some(path), .. } => Expr::Property(path),
            TermKeys { section_visits: Some(id), .. } => Expr::SectionVisits(id),
            TermKeys { choice_visits: Some(id), .. } => Expr::ChoiceVisits(id),
            TermKeys { visits_here: true, .. } => Expr::VisitsHere,
            TermKeys { random: Some(ends), .. } => Expr::Random(ends),
            TermKeys { .. } => return Err(de::Error::custom("a term of no known form")),
        };
        Ok(Self { op, expr })
    }
}

impl<'de> Deserialize<'de> for Expr {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Vec::deserialize(input).map(sum_of)
    }
}

/// Turns a list of terms into an expression. If the list is empty or starts with a minus, the sum starts from
/// 0.
pub(super) fn sum_of(terms: Vec<Term<Expr>>) -> Expr {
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
