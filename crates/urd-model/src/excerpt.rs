//! A text that stands in no source, such as a translation.

use std::sync::Arc;

use urd_syntax::TextRange;

use crate::{
    blocks::{Loc, Reference, TextRole},
    lower::lower_text,
    mentions::Mentions,
    piece::PieceModel,
    source::PieceSource,
};

/// A text that is lowered by itself. Its model has one block, which holds the text's fills and names.
#[derive(Debug)]
pub struct Excerpt {
    text: String,
    ranges: Box<[TextRange]>,
    pub model: Arc<PieceModel>,
    /// The place of the whole text.
    pub loc: Loc,
}

impl Excerpt {
    /// `target` is the entity or the type that the word `target` is to stand for.
    pub fn new(text: &str, role: TextRole, target: Option<&Reference>) -> Self {
        let (block, ranges, loc) = lower_text(text, role, target);
        let blocks = vec![block];
        let model = Arc::new(PieceModel { mentions: Mentions::of(&blocks), blocks });
        Self { text: text.to_owned(), ranges, model, loc }
    }

    pub fn source(&self) -> PieceSource<'_> {
        PieceSource::of_text(&self.text, &self.ranges)
    }
}
