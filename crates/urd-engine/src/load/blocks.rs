//! Adds blocks to the flow graph, in the order in which their lines are written.

use crate::{
    flow::{Block, Statement, Terminator},
    ids::BlockId,
    item::{Item, Owner},
    model::Model,
};

/// An edge that leads to a block which has not been started yet.
#[derive(Clone, Copy)]
pub(super) enum LooseEnd {
    /// Play runs off the end of this block.
    After(BlockId),
    /// This block's terminator tests a gate, which fails. Or it has variants, of which none plays.
    Failing(BlockId),
}

/// Writes one routine. Only the model's last block can take more statements.
///
/// A new block ends in `Return`, and a failing gate returns too, until they are told otherwise.
pub(super) struct BlockWriter {
    /// The block that takes the next statement. There is none after a terminator.
    open: Option<BlockId>,
    /// The edges that lead to the next block. If there are none, that block can never run.
    pub(super) loose_ends: Vec<LooseEnd>,
    /// What new blocks belong to.
    pub(super) item: Option<Item>,
    owner: Option<Owner>,
    /// Some terminator so far may make an arrival.
    pub(super) may_arrive: bool,
}

impl BlockWriter {
    pub(super) fn new(item: Option<Item>, owner: Option<Owner>) -> Self {
        Self { open: None, loose_ends: Vec::new(), item, owner, may_arrive: false }
    }

    pub(super) fn for_owner(owner: Owner) -> Self {
        Self::new(Item::of_owner(owner), Some(owner))
    }

    /// The block that takes the next statement. If none is open, this starts one.
    #[inline]
    pub(super) fn current(&mut self, model: &mut Model) -> BlockId {
        match self.open {
            Some(open) => open,
            None => self.start_block(model),
        }
    }

    /// Starts a block, to which all loose ends then lead.
    fn start_block(&mut self, model: &mut Model) -> BlockId {
        let start = model.statements.len() as u32;
        let block = Block {
            statements: start..start,
            terminator: Terminator::Return,
            item: self.item,
            owner: self.owner,
        };
        let id = BlockId::push(model, block);
        for end in self.loose_ends.drain(..) {
            match end {
                LooseEnd::After(block) => model[block].terminator = Terminator::GoTo(id),
                LooseEnd::Failing(block) => match &mut model[block].terminator {
                    Terminator::Branch { failed, .. } => *failed = id,
                    Terminator::Variants(variants) => variants.otherwise = id,
                    _ => {}
                },
            }
        }
        *self.open.insert(id)
    }

    #[inline]
    pub(super) fn push(&mut self, model: &mut Model, statement: Statement) {
        let block = self.current(model);
        model.statements.push(statement);
        model[block].statements.end += 1;
    }

    /// Closes the current block, whose terminator the caller then sets.
    pub(super) fn close(&mut self, model: &mut Model) -> BlockId {
        let block = self.current(model);
        self.open = None;
        block
    }

    pub(super) fn terminate(&mut self, model: &mut Model, terminator: Terminator) {
        let block = self.close(model);
        model[block].terminator = terminator;
    }

    /// Ends the current block with a terminator that names the next block, and starts that one.
    pub(super) fn go_on_after(
        &mut self,
        model: &mut Model,
        terminator: impl FnOnce(BlockId) -> Terminator,
    ) {
        let block = self.close(model);
        let next = self.current(model);
        model[block].terminator = terminator(next);
    }

    /// Tests an item's gate, and goes on where it has passed. Returns the edge on which it has failed.
    pub(super) fn test_gate(&mut self, model: &mut Model, item: Item) -> LooseEnd {
        let test = self.current(model);
        self.go_on_after(model, |passed| Terminator::Branch {
            item,
            passed,
            failed: BlockId::RETURN,
        });
        LooseEnd::Failing(test)
    }

    /// Takes the edges on which play would go on from here, so that another block can be written first.
    pub(super) fn suspend(&mut self) -> Vec<LooseEnd> {
        let mut ends = std::mem::take(&mut self.loose_ends);
        ends.extend(self.open.take().map(LooseEnd::After));
        ends
    }

    /// Has the next block follow these edges. What was being written before simply returns.
    pub(super) fn resume(&mut self, ends: Vec<LooseEnd>) {
        self.open = None;
        self.loose_ends = ends;
    }
}
