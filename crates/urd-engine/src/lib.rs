//! The loaded model and the interpreter. Internal to `urd-runtime`: any release may change it.

mod cell;
mod convert;
mod direction;
mod draws;
mod engine;
mod error;
mod event;
mod formula;
mod ids;
mod load;
mod logic;
mod model;
mod offer;
mod query;
mod save;
mod scene;
mod shown;
mod spell;
mod state;
mod text;
mod trace;
mod turn;
mod whereabouts;

pub use crate::{
    cell::{Cell, Kind},
    direction::stage_direction,
    draws::{Draws, Seeded},
    engine::{Engine, Listing, Place},
    error::{LoadError, PlayError, Played},
    event::{Beat, CueValues, Event, cue_line},
    formula::*,
    ids::*,
    load::Loader,
    logic::*,
    model::*,
    offer::{Offered, Pick},
    query::{Query, Read},
    save::{Misfit, MisfitKind},
    shown::speaker_line,
    state::*,
    text::{Line, Text, TextPart, Voice},
    trace::Trace,
    turn::{Journal, Write},
};
