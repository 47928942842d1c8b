//! The loaded model and the interpreter. Internal to `urd-runtime`: any release may change it.

mod convert;
mod error;
mod event;
mod game;
mod host;
mod ids;
mod load;
mod logic;
mod model;
mod offer;
mod query;
mod save;
mod state;
mod trace;
mod turn;
mod value;
mod whereabouts;
mod world;

pub use crate::{
    error::{LoadError, PlayError},
    event::Event,
    game::{Engine, Game},
    host::Place,
    ids::*,
    load::Loader,
    logic::*,
    model::*,
    offer::{Offer, Offered, Pick},
    query::Query,
    save::Misfit,
    state::*,
    trace::Trace,
    turn::Journal,
    value::{Cell, Kind, Value},
    world::{World, readable},
};
