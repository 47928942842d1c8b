//! The linked world to JSON, in either schema, and to graphs.
//! Internal to `urd-compiler`: any release may change it.

mod declarations;
mod fragments;
mod full;
mod graph;
mod json;
mod logic;
mod v1;
mod world;

pub use crate::{
    fragments::emit_piece,
    graph::{GraphFormat, GraphKind, graph},
    logic::spell_value,
    world::world_json,
};
