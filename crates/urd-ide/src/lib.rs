//! Questions about a position, answered in plain data.
//! Internal to `urd-compiler`, which publishes a part of it.
#![deny(missing_docs)]

mod completion;
mod diagnostics;
mod document;
mod explain;
mod fixes;
mod highlight;
mod hover;
mod matching;
mod moves;
mod navigation;
mod outline;
mod rename;
mod signature;
mod span;
mod story_links;
mod uses;
mod variants;

pub use crate::{
    completion::{Completion, CompletionKind, Completions},
    diagnostics::{Diagnostic, RelatedInfo, diagnostics, with_spans},
    document::{Document, Edit, Place, Tests, document, new_edit},
    explain::explanation,
    fixes::{FixFinder, QuickFix, SpannedEdit, SpannedFix, import_edit, mending_fixes},
    highlight::{Highlight, HighlightKind, highlights_digest},
    hover::Hover,
    moves::{move_entries, move_files},
    navigation::{ImportLink, Occurrence},
    outline::{OutlineItem, SymbolMatch, search_symbols},
    rename::{RenameError, Renameable, rename_in_sources},
    signature::{CueSignature, cue_signature},
    span::{Span, Spans},
    story_links::{Link, LinkKind, Node, SectionWays, StoryGraph, section_ways, story_graph},
    uses::{NamedSymbol, UseKind, symbols_named, uses_of},
};
