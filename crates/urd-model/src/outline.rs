//! What the rest of a file, and of a world, can know of a block.
//!
//! It has headings, exits and lists of entities, but none of the lines below them, and no positions.

use std::sync::Arc;

use smol_str::SmolStr;
use urd_db::Piece;
use urd_schema::TriggerKind;

use crate::blocks::{Block, BlockKind, ExitId, Gather, Role, Tag};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BlockId {
    pub piece: Piece,
    pub index: u32,
}

impl BlockId {
    /// The one block of a piece of the frontmatter.
    pub fn first(piece: Piece) -> Self {
        Self { piece, index: 0 }
    }

    pub fn index(self) -> usize {
        self.index as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outline {
    pub id: BlockId,
    pub kind: BlockKind,
    /// See [`Head::id`](crate::Head::id). A file's tree also makes up a name for each gather that has none.
    pub name: SmolStr,
    pub title: SmolStr,
    pub damaged: bool,
    pub gather: Option<Box<GatherOutline>>,
    /// Each tag of a choice, without its braces.
    pub tags: Box<[Tag]>,
    /// The block's exits, in the order of [`Block::exits`].
    pub exits: Box<[ExitOutline]>,
    /// The entities that it lists, in the order of [`Block::listed`].
    pub listed: Box<[SmolStr]>,
    pub triggers: Box<[Word]>,
}

impl Outline {
    pub fn is_unnamed_gather(&self) -> bool {
        self.gather.is_some() && self.title.is_empty()
    }

    pub fn is_inner_gather(&self) -> bool {
        self.gather.as_ref().is_some_and(|gather| gather.place != Gather::Outer)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GatherOutline {
    pub place: Gather,
    /// The slug of its first choice, if there is one.
    pub(crate) first_choice: SmolStr,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExitOutline {
    pub name: SmolStr,
    pub destination: Option<SmolStr>,
}

pub(crate) fn outlines(piece: Piece, blocks: &[Block]) -> Vec<Arc<Outline>> {
    let outline = |(index, block): (u32, &Block)| {
        let exits = block.exits.iter().map(|exit| ExitOutline {
            name: exit.name.text.clone(),
            destination: exit.destination.map(|id| block[id].name.clone()),
        });
        Arc::new(Outline {
            id: BlockId { piece, index },
            kind: block.kind,
            name: block.head.id.clone(),
            title: block.head.title.text.clone(),
            damaged: block.head.damaged,
            gather: block.head.gather.map(|place| {
                let first = block.body.choices.first().map(|&first| block[first].slug.clone());
                Box::new(GatherOutline { place, first_choice: first.unwrap_or_default() })
            }),
            tags: block.tags.iter().filter(|_| !block.body.choices.is_empty()).cloned().collect(),
            exits: exits.collect(),
            listed: block.listed().map(|id| block[id].name.clone()).collect(),
            triggers: words_in(block).collect(),
        })
    };
    (0..).zip(blocks).map(outline).collect()
}

/// A trigger, with its word in the form that is compared.
pub type Word = (TriggerKind, SmolStr);

/// The words that must be looked for in the whole world.
pub(crate) fn words_in(block: &Block) -> impl Iterator<Item = Word> {
    let ids = block.rules.iter().filter_map(|rule| rule.trigger.as_ref()?.reference);
    ids.filter_map(|id| match block[id].role {
        Role::Trigger(kind) if kind != TriggerKind::Enter => {
            Some((kind, kind.key(&block[id].name)))
        }
        _ => None,
    })
}

/// An exit, by the block that it stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExitRef {
    pub block: BlockId,
    pub exit: ExitId,
}

/// A choice, by its place among the [tags](Outline::tags) of its block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TagRef {
    pub block: BlockId,
    pub index: u32,
}
