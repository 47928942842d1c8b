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
    check::check_file,
    collections::{Namespace, OrderedMap, PerNamespace},
    import::{GraphNode, ImportGraph, clean_path, import_graph, import_path, imports, spell_path},
    link::{
        Definition, ExitRef, LinkedBlock, LinkedFile, Replaced, Resolution, Site, SymbolTable,
        Target, WorldInfo, import_fix, linked_file, namesakes, output_order, resolve_file,
        symbol_table, visible_scope, world_info,
    },
    report::{Wanted, file_diagnostics, is_checkable},
    size::{fits, linked_files},
    slug::{normalize, slugify},
    source::file_ast,
    warm_up::warm_up,
};
