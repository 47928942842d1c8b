//! Plays a world that Urd's compiler has written in the `full` schema.
//!
//! ```
//! use urd_runtime::{Event, Game, World};
//!
//! let world = World::from_json(r#"{
//!     "world": { "name": "well", "urd": "1-full" },
//!     "locations": {
//!         "garden": { "name": "Garden", "exits": { "down": { "to": "well" } } },
//!         "well": { "name": "Well", "body": [{ "text": "It is dry." }] }
//!     }
//! }"#)?;
//! let mut game = Game::new(&world, 7)?;
//! assert_eq!(game.options().next().unwrap().id(), "exit:down");
//!
//! game.pick("exit:down")?;
//! assert_eq!(game.events().last(), Some(Event::Text { text: "It is dry." }));
//! assert!(game.has_ended());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The crate uses no thread, file or clock, and does not panic on any input. The manual's page
//! `runtime.md` has the rules by which a world plays.
#![deny(missing_debug_implementations)]
#![cfg_attr(
    not(feature = "internals"),
    deny(missing_docs),
    expect(dead_code, unreachable_pub, reason = "the feature shows these to the toolchain")
)]

mod error;
mod event;
mod game;
mod host;
mod load;
mod logic;
mod model;
mod offer;
mod query;
mod save;
mod state;
mod turn;
mod value;
mod world;

pub use crate::{
    error::{LoadError, PlayError},
    event::Event,
    game::Game,
    host::Place,
    offer::Offer,
    save::Misfit,
    value::Value,
    world::World,
};

/// The loaded model and the interpreter's own steps. Any release may change them.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub use crate::{
        event::Trace,
        game::Engine,
        load::Loader,
        logic::*,
        model::*,
        offer::{Offered, Pick},
        query::Query,
        state::*,
        turn::Journal,
        value::{Cell, Kind},
        world::readable,
    };
}
