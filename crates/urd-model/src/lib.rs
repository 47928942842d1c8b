//! The meaning of one file, which knows no other: lowering, the model and its source maps.
//! Internal to `urd-compiler`: any release may change it. `docs/architecture.md` has the map.

mod blocks;
mod declared;
mod lower;
mod mentions;
mod namespace;
mod ordered_map;
mod outline;
mod piece;
mod slug;
mod source;
mod spelling;
mod types;
pub mod wording;

pub use crate::{
    blocks::*,
    declared::{Declarations, Declared, Site, What, declarations, hash},
    lower::{Lowered, lower_line, offer_escape, offer_tag},
    mentions::{Mention, Mentions},
    namespace::{Namespace, PerNamespace},
    ordered_map::OrderedMap,
    outline::{BlockId, ExitOutline, ExitRef, FileAst, Outline, PlacedBlock, Word, file_ast},
    piece::PieceModel,
    slug::{normalize, slugify, with_accents},
    source::{PieceSource, front_pieces, import_ranges, lower_piece, piece_model},
    spelling::Speller,
    types::{Bounds, Property, PropertyType, Trait, Type, Visibility},
};
