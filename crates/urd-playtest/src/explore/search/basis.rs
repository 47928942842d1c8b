//! What the searches of all threads share.

use super::Leads;
use crate::{
    explore::{
        prove::{Demands, Hosted, Keys},
        results::Results,
    },
    items::Item,
};

#[derive(Clone, Copy)]
pub(crate) struct SearchBasis<'a> {
    pub(crate) demands: &'a Demands<'a>,
    pub(crate) leads: &'a Leads<'a>,
    pub(crate) keys: Keys<'a>,
    pub(crate) hosted: &'a Hosted,
    pub(crate) results: &'a Results<'a>,
    /// All items, most of them after one that leads to them.
    pub(crate) order: &'a [Item],
}
