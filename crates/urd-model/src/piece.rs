//! The model of one piece.

use crate::{blocks::Block, mentions::Mentions};

#[derive(Debug, PartialEq, Eq)]
pub struct PieceModel {
    pub blocks: Vec<Block>,
    pub mentions: Mentions,
}
