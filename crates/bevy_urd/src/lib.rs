//! Plays Urd stories inside a Bevy game.
//!
//! Add [`UrdPlugin`], and spawn a [`Conversation`] with a [`Story`]. Each step of the story is then an event on that
//! entity: [`Said`], [`Cued`], [`Asked`], [`MenuOpened`] or [`Finished`]. The story waits at it until the game lets it go on.
//!
//! ```no_run
//! use bevy::prelude::*;
//! use bevy_urd::{Asked, Conversation, Said, UrdPlugin};
//!
//! fn start(mut commands: Commands, assets: Res<AssetServer>) {
//!     commands
//!         .spawn(Conversation::new(assets.load("inn.urd.md"), 7).opening("inn/greeting"))
//!         .observe(|said: On<Said>| info!("{}", said.text))
//!         .observe(|asked: On<Asked>, mut conversations: Query<&mut Conversation>| -> Result {
//!             Ok(conversations.get_mut(asked.entity)?.answer(true)?)
//!         });
//! }
//!
//! App::new().add_plugins((DefaultPlugins, UrdPlugin)).add_systems(Startup, start).run();
//! ```
//!
//! With Bevy's feature `file_watcher`, a saved edit reaches each running conversation, which goes on at its place.
#![deny(missing_docs, missing_debug_implementations, unsafe_code)]

mod conversation;
mod events;
mod plugin;
#[cfg(feature = "sources")]
mod sources;
mod story;

pub use urd_runtime;

pub use crate::{
    conversation::Conversation,
    events::{Asked, Cued, Failed, Finished, Loaded, MenuOpened, MenuOption, Said, Values},
    plugin::UrdPlugin,
    story::Story,
};
