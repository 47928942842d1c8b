//! Values that are worked out during play.

use smol_str::SmolStr;

use crate::{operator::Arithmetic, value::Value};

/// An expression, with everything in it by its name. `terms.rs` has its form in JSON.
#[derive(Clone, Debug)]
pub enum Expr {
    /// A value that is written out, as the `to` of a `set` has it.
    Value(Value),
    /// The value of `subject.property`.
    Property(SmolStr),
    /// How often the section with this ID has played.
    SectionVisits(SmolStr),
    /// How often the choice with this ID has been picked.
    ChoiceVisits(SmolStr),
    /// How often the player has arrived at their present location.
    VisitsHere,
    /// A whole number that is drawn from the first to the second, both included.
    Random([i64; 2]),
    Arithmetic(Box<Arithmetic<Expr>>),
}
