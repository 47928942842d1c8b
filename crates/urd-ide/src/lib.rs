//! Questions about a position, answered in plain data.
//! Internal to `urd-compiler`, which publishes a part of it.
#![deny(missing_docs)]

mod completion;
mod document;
mod fixes;
mod highlight;
mod hover;
mod matching;
mod moves;
mod navigation;
mod outline;
mod rename;

pub use crate::{
    completion::{Completion, CompletionKind, Completions},
    document::{Document, Edit, Place, document},
    fixes::QuickFix,
    highlight::{Highlight, HighlightKind},
    hover::Hover,
    moves::move_files,
    navigation::{ImportLink, Occurrence},
    outline::{OutlineItem, SymbolMatch, search_symbols},
    rename::{RenameError, Renameable},
};
