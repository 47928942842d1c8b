//! The loaded model and the interpreter. Internal to `urd-runtime`: any release may change it.
//!
//! [`Loader`] turns a compiled world into a [`Model`], in which every body is lowered to the blocks of
//! one flow graph. An [`Engine`] plays that graph, a turn at a time. Start with `flow.rs`.

mod cell;
mod convert;
mod cue;
mod direction;
mod draws;
mod effect;
mod engine;
mod error;
mod event;
mod expr;
mod flow;
mod ids;
mod item;
mod load;
mod model;
mod offer;
mod query;
mod reads;
mod record;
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
mod variants;
mod whereabouts;
mod wording;

pub use crate::{
    cell::{Cell, Kind},
    cue::{CueValues, LineCue, TextUnit, count_places, cue_line},
    direction::stage_direction,
    draws::{Draws, Seeded},
    effect::Effect,
    engine::{Engine, Listing, Place},
    error::{LoadError, PlayError, Played},
    event::{Beat, Event},
    expr::*,
    flow::*,
    ids::*,
    item::{Item, Owner},
    load::Loader,
    model::*,
    offer::{Offered, Pick},
    query::Query,
    reads::{Read, Write, reads_of_words},
    replay::{Opening, Replay, Surroundings},
    routing::{Candidates, InCall, OpenMenu},
    save::{Misfit, MisfitKind},
    shown::speaker_line,
    state::*,
    text::{Argument, CueCall, Inner, Line, Selection, Text, TextPart, Voice, Worded},
    trace::Trace,
    transcript::{LineKind, TranscriptLine},
    turn::Journal,
    variants::VariantSet,
};
