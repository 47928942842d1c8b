//! The linked world to JSON, in either schema, and to graphs.
//! Internal to `urd-compiler`: any release may change it.

mod compact;
mod declarations;
mod fragments;
mod full;
mod full_piece;
mod full_world;
mod graph;
mod json;
mod logic;
mod typed;
mod v1;
mod variant_ids;
mod worded;
mod world;

pub use crate::{
    fragments::{Form, Layout, emit_piece},
    full_piece::convert_piece,
    full_world::full_world,
    graph::{GraphFormat, GraphKind, graph},
    logic::{Names, spell_effect, spell_gate, spell_path, spell_value},
    typed::{TypedWorld, typed_world},
    world::world_json,
};
