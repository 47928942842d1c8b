//! Runs a writer's tests on the runtime's own steps. Internal to `urd-cli`: any release may change it.

mod items;
mod test;

pub use crate::{
    items::{Item, ItemSet, SourceMap},
    test::{Failure, Suite, record},
};
