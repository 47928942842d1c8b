//! Works out expressions in many states at once, for the explorer's proofs. A game carries none of this.
//!
//! If `@a.n` may be 1 or 2, then `@a.n + 1` may be 2 or 3, and `@a.n + 1 > 3` cannot hold. The proofs
//! are sound only if each answer here covers what the interpreter gives in every one of those states.
//! `urd-playtest/tests/it/value_sets.rs` tests that on random expressions.

mod evaluate;
mod span;
mod value_set;

pub use self::{
    evaluate::{Assigned, Outcomes, States},
    span::Span,
    value_set::{Drift, ValueSet},
};
