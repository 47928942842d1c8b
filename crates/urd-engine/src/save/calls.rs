//! The calls that are open in a save.
//!
//! A call is known by the body that it stands in and by the section that it plays. So lines can be added and
//! removed around it.

use serde::Serialize;

use super::menu::SavedMenu;
use crate::{
    flow::Terminator,
    ids::{BlockId, SectionId},
    item::Owner,
    model::Model,
    state::Frame,
};

#[derive(Default, Serialize)]
pub(super) struct SavedCall {
    /// Where play comes back to. A call that an edit has taken away has only its menu.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) site: Option<SavedSite>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) target: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) arrived: bool,
    /// The caller's menu.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) menu: Option<SavedMenu>,
}

urd_schema::object!(closed SavedCall { ; site, target, arrived, menu });

#[derive(Default, Serialize)]
pub(super) struct SavedSite {
    /// The ID of the section that is called.
    pub(super) section: String,
    /// The ID of the section or the choice that the call stands in.
    pub(super) from: String,
    /// It is the call with this number, counting from 1, out of this many that its body has of the section.
    number: u32,
    of: u32,
}

urd_schema::object!(closed SavedSite { section, from, number, of; });

impl SavedCall {
    pub(super) fn of(model: &Model, frame: &Frame) -> Self {
        Self {
            site: SavedSite::of(model, frame.next),
            target: frame.bound.map(|entity| model[entity].name.to_string()),
            arrived: frame.has_arrived,
            menu: SavedMenu::of(model, frame.menu),
        }
    }
}

impl SavedSite {
    /// The call that comes back to `block`.
    fn of(model: &Model, block: BlockId) -> Option<Self> {
        // The block after a call is always the next one to be written.
        let caller = model.blocks.get(block.index().checked_sub(1)?)?;
        let Terminator::Call { section, .. } = caller.terminator else { return None };
        let alike = blocks_after_calls(model, caller.owner?, section);
        Some(Self {
            section: model[section].id.to_string(),
            from: model.id_of(caller.owner?).to_owned(),
            number: alike.iter().position(|&next| next == block)? as u32 + 1,
            of: alike.len() as u32,
        })
    }

    /// The block to come back to. There is none if the call is gone, or can no longer be told from its like.
    pub(super) fn block(&self, model: &Model) -> Option<BlockId> {
        let section = *model.section_ids.get(self.section.as_str())?;
        let as_section = model.section_ids.get(self.from.as_str()).copied().map(Owner::Section);
        let owner =
            as_section.or(model.choice_ids.get(self.from.as_str()).copied().map(Owner::Choice))?;
        let alike = blocks_after_calls(model, owner, section);
        alike
            .get(self.number.checked_sub(1)? as usize)
            .copied()
            .filter(|_| alike.len() == self.of as usize)
    }
}

/// The block after each call of a section in one body, in the order in which they are written.
fn blocks_after_calls(model: &Model, owner: Owner, called: SectionId) -> Vec<BlockId> {
    let mut found = Vec::new();
    for block in &model.blocks {
        if let Terminator::Call { section, next } = block.terminator
            && section == called
            && block.owner == Some(owner)
        {
            found.push(next);
        }
    }
    found
}
