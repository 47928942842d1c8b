//! The loaded model and the interpreter. Internal to `urd-runtime`: any release may change it.

mod cell;
mod convert;
mod direction;
mod draws;
mod engine;
mod error;
mod event;
mod ids;
mod load;
mod logic;
mod model;
mod offer;
mod query;
mod save;
mod scene;
mod spell;
mod state;
mod trace;
mod turn;
mod whereabouts;

pub use crate::{
    cell::{Cell, Kind},
    direction::stage_direction,
    draws::{Draws, Seeded},
    engine::{Engine, Listing, Place, readable},
    error::{LoadError, PlayError, Played},
    event::Event,
    ids::*,
    load::Loader,
    logic::*,
    model::*,
    offer::{Offered, Pick},
    query::{Query, Read},
    save::{Misfit, MisfitKind},
    state::*,
    trace::Trace,
    turn::{Journal, Write},
};
