//! What `target` or a select variable may stand for where a line is loaded.

use crate::ids::TypeId;

#[derive(Clone, Default)]
pub(super) struct Binding<'a> {
    /// This is `target`, or a select variable.
    pub(super) variable: Option<&'a str>,
    /// The types that it may have, sorted.
    pub(super) types: Vec<TypeId>,
}
