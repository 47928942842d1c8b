//! The loaded model and the interpreter. Internal to `urd-runtime`: any release may change it.
//!
//! [`Loader`] turns a compiled world into a [`Model`], in which every body is lowered to the blocks of
//! one flow graph. An [`Engine`] plays that graph, a turn at a time. Start with `flow.rs`.

mod cell;
mod convert;
mod direction;
mod draws;
mod engine;
mod error;
mod event;
mod expr;
mod flow;
mod ids;
mod item;
mod load;
mod logic;
mod model;
mod offer;
mod query;
mod reads;
mod replay;
mod routing;
mod save;
mod scene;
pub mod sets;
mod shown;
mod spell;
mod state;
mod text;
mod trace;
mod transcript;
mod turn;
mod whereabouts;

pub use crate::{
    cell::{Cell, Kind},
    direction::stage_direction,
    draws::{Draws, Seeded},
    engine::{Engine, Listing, Place},
    error::{LoadError, PlayError, Played},
    event::{Beat, CueValues, Event, cue_line},
    expr::*,
    flow::*,
    ids::*,
    item::{Item, Owner},
    load::Loader,
    logic::*,
    model::*,
    offer::{Offered, Pick},
    query::Query,
    reads::{Read, Write},
    replay::{Opening, Replay, Surroundings},
    routing::{Candidates, OpenMenu},
    save::{Misfit, MisfitKind},
    shown::speaker_line,
    state::*,
    text::{Line, Text, TextPart, Voice},
    trace::Trace,
    transcript::{LineKind, TranscriptLine},
    turn::Journal,
};
