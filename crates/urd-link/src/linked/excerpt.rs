//! Links a text that stands in no source, such as a translation.

use std::sync::Arc;

use urd_model::{Excerpt, Loc, Reference, Role, TextRole};

use super::{LinkedPiece, LocatedBlock};
use crate::{
    resolve::{Resolution, resolve},
    scope::excerpt_scope,
    target::Target,
};

/// A text whose names are looked up as if it stood in place of one in a source.
pub struct LinkedExcerpt {
    loc: Loc,
    resolution: Resolution,
}

impl LinkedExcerpt {
    /// Links `text` in place of the text at `loc` in `home`.
    pub fn new(home: &LocatedBlock<'_>, loc: Loc, text: &str, role: TextRole) -> Self {
        let target = home.target_at(home.range(loc).start()).map(|id| {
            let role = if matches!(home.target(id), Target::Type(_)) {
                Role::TargetType
            } else {
                Role::Entity
            };
            Reference { role, ..home[id].clone() }
        });
        let excerpt = Excerpt::new(text, role, target.as_ref());
        let piece = home.piece;
        let scope = excerpt_scope(piece.db, piece.world, piece.file(), home.placed, &excerpt.model);
        let mut resolution = resolve(piece.db, piece.world, &excerpt.model, &Arc::new(scope));
        let loc = excerpt.loc;
        resolution.excerpt = Some(Box::new(excerpt));
        Self { loc, resolution }
    }

    /// The place of the whole text in [its block](Self::block).
    pub fn loc(&self) -> Loc {
        self.loc
    }

    /// The block that holds the text's fills and names. `home` is the block that it was linked in.
    pub fn block<'a>(&'a self, home: &LocatedBlock<'a>) -> LocatedBlock<'a> {
        let resolution = &self.resolution;
        let piece = LinkedPiece {
            model: &resolution.model,
            scope: &resolution.scope,
            resolution,
            ..home.piece
        };
        piece.block(0).with_text()
    }
}
