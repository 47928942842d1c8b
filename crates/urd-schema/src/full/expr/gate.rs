//! Reads the items of a gate.

use std::fmt;

use serde::{
    Deserialize, Deserializer,
    de::{self, MapAccess, Visitor},
};
use smol_str::SmolStr;

use super::{
    Expr, Gate, GateItem,
    terms::{self, Term},
};
use crate::object::ObjectVisitor;

#[derive(Default)]
struct GateKeys {
    any: Option<Vec<Gate>>,
    not: Option<Gate>,
    compare: Option<Term<Expr>>,
    op: Option<SmolStr>,
    with: Option<Expr>,
}

crate::object!(GateKeys { ; any, not, compare, op, with });

// This is written by hand. To try each variant in turn, serde's derive would compile a second copy of the
// readers of all that is inside.
impl<'de> Deserialize<'de> for GateItem {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(ItemVisitor)
    }
}

struct ItemVisitor;

const EXPECTED: &str = "a condition, or an object with 'any', 'not' or 'compare'";

impl<'de> Visitor<'de> for ItemVisitor {
    type Value = GateItem;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(EXPECTED)
    }

    fn visit_str<E>(self, test: &str) -> Result<GateItem, E> {
        Ok(GateItem::One(test.into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, members: A) -> Result<GateItem, A::Error> {
        match ObjectVisitor::default().visit_map(members)? {
            GateKeys { any: Some(any), .. } => Ok(GateItem::Any { any }),
            GateKeys { not: Some(not), .. } => Ok(GateItem::Not { not }),
            GateKeys { compare: Some(compare), op: Some(op), with: Some(with), .. } => {
                Ok(GateItem::Compare { compare: terms::joined(vec![compare]), op, with })
            }
            _ => Err(de::Error::custom(format_args!("expected {EXPECTED}"))),
        }
    }
}
