//! Links files into a world: from names to what they stand for.
//! Internal to `urd-compiler`: any release may change it. `docs/architecture.md` has the map.
//!
//! A piece's declarations go into the [`file_names`] of its file and the [`symbol_table`] of its
//! world. [`visible_scope`] looks up each name that a piece mentions, once. From those answers,
//! [`resolve_file`] gives each reference its [`Target`].

mod copies;
mod fields;
mod finding;
mod import;
mod linked;
mod lookup;
mod occurrence;
mod order;
mod overlay;
mod registry;
mod resolve;
mod scope;
mod sections;
mod size;
mod suggest;
mod symbol;
mod table;
mod target;
pub mod trigger;

pub use crate::{
    copies::{Copied, Copies, LINE_COST, gate_size},
    fields::{WorldInfo, has_world_fields, world_fields, world_info},
    finding::{Anchor, Finding, Phrase, Spot},
    import::{
        GraphNode, ImportGraph, MAX_IMPORT_DEPTH, clean_path, direct_imports, files_in_order,
        import_graph, import_path, imports, resolve_path, spell_path,
    },
    linked::{
        JumpTo, LinkedBlock, LinkedExcerpt, LinkedFile, LinkedPiece, LocatedBlock, linked_block,
        linked_blocks, linked_file, linked_piece,
    },
    lookup::Lookup,
    occurrence::{Occurrence, declared_in, occurrences, referred_to},
    order::output_order,
    overlay::{Replaced, namesakes, replaced},
    registry::{Registered, Registry, find_declaration, symbol_keys, symbol_registry, symbol_uses},
    resolve::{Resolution, ResolvedPiece, resolve_file, resolve_piece},
    scope::{VisibleScope, visible_scope},
    sections::{files_named, section_homes, section_names},
    size::{linked_files, too_large, too_large_to_resolve},
    suggest::{nearest, section_speller},
    symbol::{Builtin, Symbol, SymbolKind},
    table::{Definition, NameTable, file_names, symbol_table},
    target::{Miss, Problem, Target, Types},
};
