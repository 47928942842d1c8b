//! Has a game's compiler check the names that the game shares with its story.
//!
//! [`bindings`] writes a world's opening sections, entities, hosted values, cues and questions as constants and types.
//! A rename in the story then breaks the game's build, and not the game. `urd bindings` does the same from a terminal.
//!
//! A Rust game calls [`compile`] from its `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), urd_build::BuildError> {
//!     urd_build::compile("story/main.urd.md", "story")
//! }
//! ```
//!
//! It then has the bindings, and the compiled world as `story::JSON`:
//!
//! ```text
//! mod story {
//!     include!(concat!(env!("OUT_DIR"), "/story.rs"));
//! }
//! ```
#![deny(missing_docs, missing_debug_implementations)]

mod csharp;
mod enums;
mod identifiers;
mod rust;
mod script;
mod source;
mod typescript;

pub use crate::{
    script::{BuildError, compile},
    source::{Language, bindings},
};
