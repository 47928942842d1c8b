//! Says where play goes on by a gather.

use smol_str::SmolStr;
use urd_model::{Choice, Onward};

use super::LinkedBlock;

impl<'db> LinkedBlock<'db> {
    /// The block's name in its file. A gather has one even if the writer has given it none.
    pub fn own_name(&self) -> &'db SmolStr {
        &self.placed.own.name
    }

    pub fn is_unnamed_gather(&self) -> bool {
        self.placed.own.is_unnamed_gather()
    }

    /// If the block is a gather, the name of the section that it goes on from.
    pub fn gather_of(&self) -> Option<&'db SmolStr> {
        self.placed.flow.as_ref().filter(|_| self.head.gather.is_some())?.root.as_ref()
    }

    /// Where play continues when the section's menu is empty.
    pub fn onward(&self) -> Option<Onward<&'db SmolStr>> {
        // A named inner gather outlives a section that an overlay replaces, and its neighbours do not.
        let flow = self
            .placed
            .flow
            .as_ref()
            .filter(|flow| !self.piece.replaced().has_section(&flow.anchor))?;
        Some(match flow.onward.as_ref()? {
            Onward::Gather(name) => Onward::Gather(name),
            Onward::Menu(name) => Onward::Menu(name),
        })
    }

    /// The name of the inner gather that a choice goes on at.
    pub fn inner_gather_after(&self, choice: &Choice) -> Option<&'db SmolStr> {
        let gather = self.piece.block(choice.gather? as usize);
        (gather.is_live() || !gather.is_unnamed_gather()).then(|| gather.own_name())
    }

    /// Where play continues after this choice's body, or when its own menu is empty.
    #[inline]
    pub fn onward_from(&self, choice: &Choice) -> Option<Onward<&'db SmolStr>> {
        self.inner_gather_after(choice).map(Onward::Gather).or_else(|| self.onward())
    }
}
