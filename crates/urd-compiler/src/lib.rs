//! An incremental compiler for Urd, a Markdown-like language for interactive worlds.
//!
//! To compile once, call [`compile`] or [`compile_source`]:
//!
//! ```
//! let result = urd_compiler::compile_source("mill.urd.md", "# The Mill\n\nThe wheel turns.\n");
//! assert!(result.success);
//! assert!(result.world.unwrap().contains("The wheel turns."));
//! ```
//!
//! To play a world from its sources, call [`load`].
//!
//! To compile again and again, keep a [`Workspace`]. It redoes only what an edit touches:
//!
//! ```
//! use urd_compiler::{Project, Schema, Workspace};
//!
//! let mut workspace = Workspace::in_memory();
//! let project = Project::new("mill.urd.md");
//!
//! workspace.set_file("mill.urd.md", "# The Mill\n\n-> down: Celler\n\n# Cellar\n");
//! let diagnostics = workspace.world(&project).diagnostics();
//! assert_eq!(diagnostics[0].suggestion.as_deref(), Some("Did you mean 'Cellar'?"));
//!
//! workspace.edit_file("mill.urd.md", 21..27, "Cellar")?;
//! assert!(workspace.world(&project).json(Schema::V1).is_some());
//! # Ok::<(), urd_compiler::EditError>(())
//! ```
//!
//! From a [`World`], go on to its [`Environment`] to walk it, or to a [`Document`](editor::Document)
//! to ask what an editor asks. A [`Watcher`] keeps a workspace in step with the disk.
//!
//! The crate has no global state, never prints, and does not panic on any input.
#![deny(missing_docs, missing_debug_implementations)]

mod codes;
pub mod definition_index;
pub mod diagnostics;
pub mod diff;
pub mod environment;
mod error;
#[cfg(feature = "threads")]
pub mod explore;
pub mod facts;
pub mod import;
mod json;
mod line_updates;
mod one_shot;
mod project;
mod snippet;
mod source;
mod symbols;
#[cfg(feature = "watch")]
mod watch;
mod workspace;
mod world;

/// Places in source files, by line and column.
pub mod span {
    pub use urd_ide::Span;
}

/// The questions that an editor asks, and their answers. Start at [`World::document`].
pub mod editor {
    pub use urd_ide::{
        Completion, CompletionKind, Completions, Document, Edit, Highlight, HighlightKind, Hover,
        ImportLink, Occurrence, OutlineItem, Place, QuickFix, RenameError, Renameable, SymbolMatch,
    };
}

/// What [`World::run_tests`] gives.
pub mod testing {
    pub use urd_playtest::{TestMessage, TestResult};
}

/// Runs the Rust examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/embedding.md")]
struct Manual;

pub use urd_db::{ExitScope, Schema};
pub use urd_emit::{GraphFormat, GraphKind};
pub use urd_link::SymbolKind;

use urd_ide::Spans;

#[cfg(feature = "watch")]
pub use crate::watch::Watcher;
pub use crate::{
    codes::{Code, CodeError},
    environment::Environment,
    error::WorldError,
    json::Json,
    one_shot::{CompilationResult, compile, compile_source, compile_source_with_reader, load},
    project::{Project, ProjectError},
    source::Source,
    symbols::{Symbol, SymbolKey},
    workspace::{EditError, Workspace},
    world::World,
};
