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
//! That plays a whole turn at once. A game usually shows one line at a time instead, as [`Game::step`] tells.
//!
//! The crate uses no thread, file or clock, and does not panic on any input. The manual's page
//! `runtime.md` has the rules by which a world plays.
#![deny(missing_docs, missing_debug_implementations)]

mod game;
mod offer;
mod world;

pub use urd_engine::{
    Beat, CueValues, DeclaredType as Type, EntityDeclaration, Event, Interface, LineCue, LoadError,
    Misfit, MisfitKind, Place, PlayError, Question, Signature, Step, Typed,
};
pub use urd_schema::Value;

pub use crate::{game::Game, offer::Offer, world::World};
