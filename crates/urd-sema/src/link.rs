//! From names to what they stand for.
//!
//! [`declarations`] of all files make the [`symbol_table`]. [`visible_scope`] takes from it what
//! one file mentions, and [`resolve_file`] gives each reference its [`Target`].

mod ambiguity;
mod fields;
mod linked;
mod overlay;
mod resolve;
mod scope;
mod structure;
mod table;
mod unresolved;

pub use self::{
    fields::{WorldInfo, world_info},
    linked::{LinkedBlock, LinkedFile, linked_file},
    overlay::{Replaced, namesakes, output_order},
    resolve::{ExitRef, Resolution, Target, resolve_file},
    scope::visible_scope,
    table::{Definition, Site, SymbolTable, symbol_table},
    unresolved::import_fix,
};
pub(crate) use self::{
    linked::owner_id,
    overlay::replaced,
    scope::{entity_type, mentions},
    table::{declarations, speller, titles},
};
