//! The loaded model and the interpreter. Internal to `urd-runtime`: any release may change it.
//!
//! [`Loader`] turns a compiled world into a [`Model`], in which every body is lowered to the blocks of
//! one flow graph. An [`Engine`] plays that graph, a turn or a beat at a time. Start with `flow.rs`.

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
mod interface;
mod item;
mod load;
mod model;
mod offer;
mod outline;
mod pause;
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
mod step;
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
    interface::{EntityDeclaration, Interface, Signature, Type as DeclaredType, Typed},
    item::{Item, Owner},
    load::{FromModel, Loader},
    model::*,
    offer::{Offered, Pick},
    pause::Pause,
    query::Query,
    reads::{Read, Write, reads_of_words},
    replay::{
        ANSWER_PREFIX, ASIDE_PREFIX, Opening, Replay, ShownLine, ShownOption, ShownQuestion,
        ShownTurn, SourcePlace, Surroundings, answer_line,
    },
    routing::{Candidates, InCall, OpenMenu},
    save::{Misfit, MisfitKind, save_costs},
    shown::speaker_line,
    state::*,
    step::{Pace, Question, Step},
    trace::Trace,
    transcript::{LineKind, TranscriptLine},
    turn::Journal,
    variants::VariantSet,
};
