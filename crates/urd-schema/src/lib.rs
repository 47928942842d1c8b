//! What the compiler and the engine must agree on: the types of a compiled world, and the rules for
//! first values, comparing, clamping and triggers. Internal: any release may change it.

pub mod full;
mod number;
pub mod object;
mod operator;
mod plural;
mod shown;
mod test;
mod trigger;
mod value;

pub use crate::{
    number::{Number, NumberRange},
    operator::{Arithmetic, ArithmeticOp, CompareOp, DecisionKind, Function, VariantKind, WriteOp},
    plural::{OTHER, PLURAL_CATEGORIES, PluralRelation, PluralRule, plural_category},
    shown::{CONTINUE_LABEL, JumpsIn, LEAVE_LABEL, NAME, SectionPlace, readable},
    test::{CONTAINER, HERE, SpeltTest, quote},
    trigger::{TriggerKind, action_key, action_words, last_part},
    value::{Value, ValueType},
};
