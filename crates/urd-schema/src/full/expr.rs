//! Expressions, gates and texts. Each of the three can stand inside the others.

mod gate;
mod terms;
mod text;

use serde::Serialize;
use smol_str::SmolStr;

pub use self::text::{Case, JoinSide, Text, TextPart};
use super::Members;
use crate::{
    operator::{Arithmetic, Function},
    value::Value,
};

/// An expression, with everything in it by its name. `terms.rs` has its form in JSON.
#[derive(Clone, Debug)]
pub enum Expr {
    /// A value that is written out, as the `to` of a `set` has it.
    Value(Value),
    /// The value of `subject.property`. A variable belongs to no subject, so its path is just its name.
    Property(SmolStr),
    /// A subject, where no property's type says that its name is more than text.
    Entity(SmolStr),
    /// How often the section with this ID has played.
    SectionVisits(SmolStr),
    /// How often the choice with this ID has been picked.
    ChoiceVisits(SmolStr),
    /// How often the player has arrived at their present location.
    VisitsHere,
    /// A whole number that is drawn from the first to the second, both included.
    Random([i64; 2]),
    Arithmetic(Box<Arithmetic<Expr>>),
    Function(Function, Vec<Expr>),
    /// `true` if the gate holds, and else `false`.
    Holds(Gate),
    /// A line for the player, which is the value of a cue.
    Line(Box<CueLine>),
    /// The game's answer to a question.
    Ask(Box<Ask>),
}

impl Expr {
    pub(super) fn is_arithmetic(&self) -> bool {
        matches!(self, Self::Arithmetic(_))
    }
}

#[derive(Clone, Debug)]
pub struct CueLine {
    pub text: Text,
    /// Its line ID.
    pub line: Option<SmolStr>,
}

#[derive(Clone, Debug)]
pub struct Ask {
    /// The name of a cue that has a result.
    pub question: SmolStr,
    pub with: Members<Expr>,
    /// It decides what a menu offers, so its answer holds until the next pick.
    pub for_menu: bool,
}

/// A list of conditions, which must all hold.
pub type Gate = Vec<GateItem>;

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum GateItem {
    /// The text of a [`SpeltTest`](crate::SpeltTest).
    One(SmolStr),
    Any {
        any: Vec<Gate>,
    },
    Not {
        not: Gate,
    },
    Compare {
        #[serde(serialize_with = "terms::serialize_one")]
        compare: Expr,
        op: SmolStr,
        with: Expr,
    },
}
