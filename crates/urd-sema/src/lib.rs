//! The queries that give Urd its meaning: lower, import, link, check, analyse.
//! Internal to `urd-compiler`: any release may change it. `docs/architecture.md` has the map.

pub mod analysis;
pub mod ast;
mod check;
mod collections;
pub mod facts;
mod finding;
mod import;
mod link;
mod lower;
mod outline;
mod report;
mod size;
mod slug;
pub mod source;
mod spelling;
pub mod symbol;
pub mod trigger;
pub mod types;
pub mod v1;
mod warm_up;
pub mod wording;

pub use crate::{
    collections::{Namespace, OrderedMap, PerNamespace},
    import::{
        GraphNode, ImportGraph, MAX_FILES, MAX_IMPORT_DEPTH, clean_path, import_graph, import_path,
        imports, resolve_path, spell_path,
    },
    link::{
        Definition, LinkedBlock, LinkedFile, LinkedPiece, LocatedBlock, Lookup, NameTable,
        Replaced, Site, Target, WorldInfo, file_names, has_world_fields, linked_block, linked_file,
        linked_piece, namesakes, output_order, resolve_file, symbol_table, visible_scope,
        world_info,
    },
    outline::{BlockId, ExitOutline, ExitRef, FileAst, Outline, PlacedBlock, file_ast},
    report::{Wanted, file_diagnostics, is_checkable},
    size::{fits, linked_files},
    slug::{normalize, slugify},
    warm_up::{Interrupted, warm_up, warm_up_output},
};
