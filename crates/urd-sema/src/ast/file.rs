//! The blocks of one file in a row, with what they mean to each other.

use std::{ops::Deref, sync::Arc};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use urd_db::{Diagnostic, Fix};
use urd_syntax::{TextRange, TextSize};

use super::{Block, BlockKind, ExitId, Frontmatter, RefId, RuleId};
use crate::{Namespace, PerNamespace, lower::Lowered};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockId(pub(crate) u32);

impl BlockId {
    pub const FRONTMATTER: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug, Default)]
pub struct FileAst {
    pub front: Arc<Frontmatter>,
    /// The first is the frontmatter's, even if the file has none.
    pub blocks: Vec<PlacedBlock>,
    /// The index of a declaration here is its *ordinal*, by which position-free results name it.
    pub declared: PerNamespace<Vec<Declared>>,
    /// The first section of each name.
    pub sections: FxHashMap<SmolStr, BlockId>,
    /// The first exit of each name in each location.
    pub(crate) exits: FxHashMap<(BlockId, SmolStr), (BlockId, ExitId)>,
    /// The entities in all `[@…]` lists.
    pub(crate) listed: Vec<(BlockId, RefId)>,
    /// What parsing and lowering found.
    pub(crate) diagnostics: Vec<Diagnostic>,
}

#[derive(Debug)]
pub struct PlacedBlock {
    pub id: BlockId,
    offset: TextSize,
    block: Arc<Block>,
    /// The latest location, which may be this block.
    pub location: Option<BlockId>,
    /// The latest sequence, which may be this block.
    pub sequence: Option<BlockId>,
    /// The phase that this block is, or is a section in.
    pub phase: Option<BlockId>,
}

impl Deref for PlacedBlock {
    type Target = Block;

    fn deref(&self) -> &Block {
        &self.block
    }
}

impl PlacedBlock {
    /// Turns a range of the block into one of the file.
    pub fn in_file(&self, range: TextRange) -> TextRange {
        range + self.offset
    }

    pub(crate) fn offset(&self) -> TextSize {
        self.offset
    }
}

#[derive(Clone, Debug)]
pub struct Declared {
    pub id: SmolStr,
    /// Of the name, in the file.
    pub range: TextRange,
    pub block: BlockId,
    pub rule: Option<RuleId>,
    pub(crate) damaged: bool,
}

impl std::ops::Index<BlockId> for FileAst {
    type Output = PlacedBlock;

    fn index(&self, id: BlockId) -> &PlacedBlock {
        &self.blocks[id.index()]
    }
}

impl FileAst {
    pub(crate) fn push_piece(&mut self, offset: TextSize, piece: &Lowered) {
        if let Some(front) = &piece.front {
            self.front = front.clone();
            let types = front.types.iter().map(|ty| (Namespace::Type, &ty.name, ty.ty.damaged));
            let entities =
                front.entities.iter().map(|it| (Namespace::Entity, &it.name, it.damaged));
            for (namespace, name, damaged) in types.chain(entities) {
                let (id, range, block) = (name.text.clone(), name.range, BlockId::FRONTMATTER);
                self.declared[namespace].push(Declared { id, range, block, rule: None, damaged });
            }
        }
        self.diagnostics.extend(piece.diagnostics.iter().map(|it| it.clone().shifted(offset)));
        for block in &piece.blocks {
            self.push_block(offset, block.clone());
        }
    }

    fn push_block(&mut self, offset: TextSize, block: Arc<Block>) {
        let id = BlockId(self.blocks.len() as u32);
        let (mut location, mut sequence, phase) = self
            .blocks
            .last()
            .map(|last| (last.location, last.sequence, last.phase))
            .unwrap_or_default();
        let head = &block.head;
        let mut declare = |namespace, name: &SmolStr, range: TextRange, rule: Option<RuleId>| {
            let damaged = rule.is_none() && head.damaged;
            if !name.is_empty() {
                self.declared[namespace].push(Declared {
                    id: name.clone(),
                    range: range + offset,
                    block: id,
                    rule,
                    damaged,
                });
            }
        };
        match block.kind {
            BlockKind::Location => {
                location = Some(id);
                declare(Namespace::Location, &head.id, head.title.range, None);
            }
            BlockKind::Sequence => {
                sequence = Some(id);
                declare(Namespace::Sequence, &head.id, head.title.range, None);
            }
            BlockKind::Section if !head.id.is_empty() => {
                _ = self.sections.entry(head.id.clone()).or_insert(id)
            }
            _ => {}
        }
        for rule in RuleId::all(&block) {
            declare(Namespace::Rule, &block[rule].name.text, block[rule].name.range, Some(rule));
        }
        if let Some(location) = location {
            for exit in ExitId::all(&block) {
                self.exits.entry((location, block[exit].name.text.clone())).or_insert((id, exit));
            }
            self.listed.extend(
                block.contents.iter().flat_map(|list| &list.entities).map(|&entity| (id, entity)),
            );
        }
        let phase = match block.kind {
            BlockKind::Phase => Some(id),
            BlockKind::Section => phase,
            _ => None,
        };
        self.blocks.push(PlacedBlock { id, offset, block, location, sequence, phase });
    }

    /// The block `head` and those after it for which it is still the latest of its kind.
    pub fn blocks_under(&self, head: BlockId) -> impl Iterator<Item = &PlacedBlock> + Clone {
        let is_under = move |block: &&PlacedBlock| {
            block.id == head || [block.location, block.sequence, block.phase].contains(&Some(head))
        };
        self.blocks[head.index()..].iter().take_while(is_under)
    }

    pub fn phases(&self, sequence: BlockId) -> impl Iterator<Item = &PlacedBlock> + Clone {
        self.blocks_under(sequence).filter(|block| block.kind == BlockKind::Phase)
    }

    /// The last block that starts at or before `offset`.
    pub fn block_at(&self, offset: TextSize) -> &PlacedBlock {
        let after =
            self.blocks.partition_point(|block| block.in_file(block.range).start() <= offset);
        &self.blocks[after.saturating_sub(1)]
    }

    /// The edit that adds `import: path`.
    pub(crate) fn import_fix(&self, text: &str, path: &str) -> Fix {
        let line = format!("import: {}", crate::import::spell_path(path));
        let (offset, text) = match &self.front.import_after {
            Some(slot) => (slot.offset, format!("\n{:indent$}{line}", "", indent = slot.indent)),
            None => {
                let mark = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
                (TextSize::new(mark as u32), format!("---\n{line}\n---\n\n"))
            }
        };
        Fix { title: format!("Import {path}"), range: TextRange::empty(offset), text }
    }
}
