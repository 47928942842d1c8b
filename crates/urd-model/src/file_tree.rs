//! The tree of a file: its blocks, each under the headings that it stands below.
//!
//! A node has the outline of its block, and leads on to the model of its lines. So the tree stays
//! equal while those lines are edited.

mod gathers;

use std::{ops::Range, sync::Arc};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;
use urd_db::{Db, Piece, SourceFile};

pub use self::gathers::{Flow, Onward};
use crate::{
    blocks::{BlockKind, ExitId, join_id},
    lowered::lower_piece,
    outline::{BlockId, ExitRef, Outline, TagRef},
    slug::normalize,
};

/// A block with the headings that it stands under. Each of those may be the block itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlacedBlock {
    pub own: Arc<Outline>,
    pub location: Option<Arc<Outline>>,
    pub sequence: Option<Arc<Outline>>,
    pub phase: Option<Arc<Outline>>,
    /// How play goes on, if the block is a gather or a section that one follows.
    pub flow: Option<Arc<Flow>>,
}

impl PlacedBlock {
    /// Places a block under the headings of the block before it, unless it is a heading of that kind itself.
    fn after(previous: Option<&Self>, own: &Arc<Outline>) -> Self {
        let latest = |kind, of: fn(&Self) -> &Option<Arc<Outline>>| {
            if own.kind == kind {
                Some(own.clone())
            } else {
                previous.and_then(|placed| of(placed).clone())
            }
        };
        let is_in_phase = matches!(own.kind, BlockKind::Phase | BlockKind::Section);
        Self {
            own: own.clone(),
            location: latest(BlockKind::Location, |placed| &placed.location),
            sequence: latest(BlockKind::Sequence, |placed| &placed.sequence),
            phase: latest(BlockKind::Phase, |placed| &placed.phase).filter(|_| is_in_phase),
            flow: None,
        }
    }

    /// The block itself, then its headings.
    pub fn heads(&self) -> impl Iterator<Item = &Arc<Outline>> {
        std::iter::once(&self.own).chain(&self.location).chain(&self.sequence).chain(&self.phase)
    }

    /// The ID with which the IDs of the block's choices begin. `stem` is the name of its file.
    pub fn owner_id(&self, stem: &str) -> String {
        match (self.own.kind, &self.sequence) {
            (BlockKind::Section, _) => join_id(stem, &self.own.name),
            (BlockKind::Phase, Some(sequence)) => join_id(&sequence.name, &self.own.name),
            _ => self.own.name.to_string(),
        }
    }
}

#[derive(Debug, Default)]
pub struct FileAst {
    pub stem: SmolStr,
    pub blocks: Vec<PlacedBlock>,
    pieces: FxHashMap<Piece, Range<usize>>,
    /// The first section of each name that a writer has given.
    pub sections: FxHashMap<SmolStr, BlockId>,
    /// The first exit of each name in each location.
    pub exits: FxHashMap<(BlockId, SmolStr), ExitRef>,
    /// The choices with each tag.
    pub tags: FxHashMap<SmolStr, SmallVec<[TagRef; 1]>>,
}

// This runs again only when an outline has changed. The result then differs, so comparing it would be wasted.
#[salsa::tracked(no_eq)]
pub fn file_ast(db: &dyn Db, file: SourceFile) -> FileAst {
    let stem = normalize(&urd_db::path::stem(file.path(db)));
    let mut ast = FileAst { stem, ..FileAst::default() };
    for &piece in file.readable_pieces(db) {
        let start = ast.blocks.len();
        for outline in lower_piece(db, piece).outline(db) {
            ast.push(outline);
        }
        ast.pieces.insert(piece, start..ast.blocks.len());
    }
    gathers::join(&mut ast);
    ast
}

impl FileAst {
    fn push(&mut self, own: &Arc<Outline>) {
        let placed = PlacedBlock::after(self.blocks.last(), own);
        if own.kind == BlockKind::Section && !own.name.is_empty() {
            self.sections.entry(own.name.clone()).or_insert(own.id);
        }
        for (index, tag) in (0..).zip(&own.tags) {
            self.tags.entry(tag.name.clone()).or_default().push(TagRef { block: own.id, index });
        }
        if let Some(location) = &placed.location {
            for (index, exit) in (0..).zip(&own.exits) {
                let found = ExitRef { block: own.id, exit: ExitId(index) };
                self.exits.entry((location.id, exit.name.clone())).or_insert(found);
            }
        }
        self.blocks.push(placed);
    }

    pub fn blocks_of(&self, piece: Piece) -> Option<&[PlacedBlock]> {
        self.pieces.get(&piece).map(|range| &self.blocks[range.clone()])
    }

    pub fn block(&self, id: BlockId) -> &PlacedBlock {
        &self.blocks_from(id)[0]
    }

    /// The block `first`, and all after it.
    pub fn blocks_from(&self, first: BlockId) -> &[PlacedBlock] {
        &self.blocks[self.pieces[&first.piece].start + first.index()..]
    }

    /// The heading `head`, and the blocks that stand under it.
    pub fn blocks_under(&self, head: BlockId) -> impl Iterator<Item = &PlacedBlock> + Clone {
        self.blocks_from(head)
            .iter()
            .take_while(move |block| block.heads().any(|outer| outer.id == head))
    }

    pub fn phases(&self, sequence: BlockId) -> impl Iterator<Item = &Outline> + Clone {
        self.blocks_under(sequence)
            .map(|placed| &*placed.own)
            .filter(|outline| outline.kind == BlockKind::Phase)
    }

    pub fn outlines(&self) -> impl Iterator<Item = &Outline> + Clone {
        self.blocks.iter().map(|block| &*block.own)
    }
}
