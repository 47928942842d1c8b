//! The linked world to JSON, in either schema, and to graphs.
//! Internal to `urd-compiler`: any release may change it.

mod declarations;
mod fragments;
mod full;
mod graph;
mod json;
mod logic;
mod typed;
mod v1;
mod variant_ids;
mod worded;
mod world;

pub use crate::{
    fragments::emit_piece,
    graph::{GraphFormat, GraphKind, graph},
    logic::{Names, spell_effect, spell_gate, spell_path, spell_value},
    typed::{TypedWorld, typed_world},
    world::world_json,
};
