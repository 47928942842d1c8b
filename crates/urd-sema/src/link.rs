//! From names to what they stand for.
//!
//! A piece's declarations go into the [`file_names`] of its file and the [`symbol_table`] of its
//! world. [`visible_scope`] looks up each name that a piece mentions, once. From those answers,
//! `resolve_piece` gives each reference its [`Target`].

mod ambiguity;
mod declared;
mod duplicates;
mod fields;
mod linked;
mod lookup;
mod mentions;
mod overlay;
mod resolve;
mod scope;
mod structure;
mod suggest;
mod table;
mod unresolved;

pub use self::{
    declared::Site,
    fields::{WorldInfo, has_world_fields, world_info},
    linked::{
        LinkedBlock, LinkedFile, LinkedPiece, LocatedBlock, linked_block, linked_file, linked_piece,
    },
    lookup::Lookup,
    overlay::{Replaced, namesakes, output_order},
    resolve::{Target, resolve_file},
    scope::visible_scope,
    table::{Definition, NameTable, file_names, symbol_table},
};
pub(crate) use self::{
    declared::declarations,
    duplicates::duplicate_findings,
    mentions::Mentions,
    overlay::replaced,
    structure::{no_location, structure_findings},
    suggest::nearest,
    unresolved::unresolved_in,
};
