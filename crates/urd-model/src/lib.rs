//! The meaning of one file, which knows no other: lowering, the model and its source maps.
//! Internal to `urd-compiler`: any release may change it. `docs/architecture.md` has the map.

mod blocks;
mod declared;
mod excerpt;
mod file_tree;
mod lower;
mod lowered;
mod mentions;
mod namespace;
mod ordered_map;
mod outer_cues;
mod outline;
mod piece;
mod settle;
mod site;
mod slug;
mod source;
mod spelling;
mod types;
pub mod wording;

pub use crate::{
    blocks::*,
    declared::{Declarations, Declared, What, hash},
    excerpt::Excerpt,
    file_tree::{FileAst, Flow, Onward, PlacedBlock, file_ast},
    lower::{JumpWarning, Positioned, lower_line, offer_escape, offer_tag},
    lowered::{LoweredPiece, declarations, front_pieces, lower_piece, piece_model},
    mentions::{Mention, Mentions},
    namespace::{Namespace, PerNamespace},
    ordered_map::OrderedMap,
    outline::{BlockId, ExitOutline, ExitRef, Outline, TagRef, Word},
    piece::PieceModel,
    settle::{Meanings, Settled, Typing, settle},
    site::Site,
    slug::{normalize, slugify, speaker_key, with_accents},
    source::{PieceSource, import_ranges},
    spelling::Speller,
    types::{Bounds, Property, PropertyType, Trait, Type, Visibility},
};
