//! What the searches of all threads share.

use urd_engine::Item;

use super::Predecessors;
use crate::{
    prove::{Hosted, Keys, Preconditions},
    results::Results,
};

#[derive(Clone, Copy)]
pub(crate) struct SearchBasis<'a> {
    pub(crate) preconditions: &'a Preconditions<'a>,
    pub(crate) predecessors: &'a Predecessors<'a>,
    pub(crate) keys: Keys<'a>,
    pub(crate) hosted: &'a Hosted,
    pub(crate) results: &'a Results<'a>,
    /// All items, most of them after one that leads to them.
    pub(crate) order: &'a [Item],
}
