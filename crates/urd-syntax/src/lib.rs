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
mod tree;
mod value;

pub use rowan::{TextRange, TextSize};

pub use crate::{
    body::{
        CONDITION_HELP, EFFECT_FORMS, ESCAPE_FIX, Joins, MAX_BRACKETS, MAX_SPAN_DEPTH,
        cannot_be_text, escape_help, is_code_name, parse_formula, parse_text,
    },
    cursor::{Cursor, Expected, PropertyOwner, expected_at},
    error::{ErrorKind, Repair, SyntaxError},
    front::{TOP_KEYS, WORLD_KEYS},
    kind::SyntaxKind,
    lines::{is_indent, is_marker_space, is_space, strip_comment},
    names::{NameKind, RESERVED_WORDS},
    pieces::{Cut, PieceKind, pieces, recut},
    tree::{Element, Node, Parse, Token},
    value::unquote,
};

/// Choices and branches nest no deeper than this, which bounds every recursion over a tree.
pub const MAX_NESTING: usize = 64;

/// Variants nest no deeper than this, and nor do the branches inside one of them.
pub const MAX_VARIANT_NESTING: usize = 8;

/// Parses the text of one piece. Ranges in the result count from the start of `text`.
pub fn parse(kind: PieceKind, text: &str) -> Parse {
    match kind {
        PieceKind::Frontmatter => front::parse(text, None),
        PieceKind::Types => front::parse(text, Some(SyntaxKind::Types)),
        PieceKind::Entities => front::parse(text, Some(SyntaxKind::Entities)),
        PieceKind::Variables => front::parse(text, Some(SyntaxKind::Variables)),
        PieceKind::Unclosed => front::parse_unclosed(text),
        PieceKind::Body => body::parse(text),
    }
}
