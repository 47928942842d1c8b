//! Urd text to a lossless rowan tree. Internal to `urd-compiler`: any release may change it.
//!
//! Parsing never fails, and a tree prints back to its text. Recovery is line by line: a line that
//! goes wrong keeps its kind and the tokens read so far, and ends in a [`SyntaxKind::Error`] token.
//!
//! A file is parsed in [`pieces`] that do not depend on each other, so that an edit parses one.

pub mod ast;
mod body;
mod builder;
mod cursor;
mod error;
mod foreign_marks;
mod front;
mod kind;
mod lines;
mod names;
mod parser;
mod pieces;
mod text_parts;
mod tree;
mod value;

pub use rowan::{TextRange, TextSize};

pub use crate::{
    body::{EFFECT_FORMS, ESCAPE_FIX, RANDOM_TEST, ROLL_FIRST, escape_help},
    cursor::{Cursor, Expected, PropertyOwner, expected_at},
    error::{ErrorKind, Repair, SyntaxError},
    front::{TOP_KEYS, WORLD_KEYS},
    kind::SyntaxKind,
    lines::{is_indent, is_marker_space, is_space, strip_comment},
    names::NameKind,
    pieces::{Cut, PieceKind, pieces, recut},
    text_parts::{FillSpan, TextPart, has_values, text_parts},
    tree::{Element, Node, Parse, Token},
    value::unquote,
};

/// Choices and branches nest no deeper than this, which bounds every recursion over a tree.
pub const MAX_NESTING: usize = 64;

/// Parses the text of one piece. Ranges in the result count from the start of `text`.
pub fn parse(kind: PieceKind, text: &str) -> Parse {
    match kind {
        PieceKind::Frontmatter => front::parse(text, None),
        PieceKind::Types => front::parse(text, Some(SyntaxKind::Types)),
        PieceKind::Entities => front::parse(text, Some(SyntaxKind::Entities)),
        PieceKind::Unclosed => front::parse_unclosed(text),
        PieceKind::Body => body::parse(text),
    }
}
