//! The names that a piece has to look up outside itself, each once.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use crate::blocks::{Block, BlockKind, RefId, Role};

#[derive(Debug, PartialEq, Eq)]
pub struct Mention {
    pub name: SmolStr,
    pub role: Role,
    /// For a jump, the first block of the piece that stands in the same location.
    pub block: u32,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Mentions {
    pub distinct: Vec<Mention>,
    /// For each reference, block after block, an index into `distinct` if it needs one.
    of_references: Vec<Option<u32>>,
    /// Where each block's references start.
    pub starts: Vec<u32>,
}

impl Mentions {
    pub(crate) fn of<'a>(blocks: &'a [Block]) -> Self {
        let mut out = Self::default();
        let mut distinct = IndexSet::with_capacity_and_hasher(64, FxBuildHasher);
        out.of_references.reserve_exact(blocks.iter().map(|block| block.references.len()).sum());
        let mut location = 0;
        let mut latest_entity = 0;
        for (index, block) in (0..).zip(blocks) {
            if block.kind == BlockKind::Location {
                location = index;
            }
            let start = out.of_references.len();
            out.starts.push(start as u32);
            for reference in &block.references {
                let mut mention = |name: &'a SmolStr, role, block| {
                    let key = (role, block, name.as_str());
                    if role != Role::Entity {
                        return Some(distinct.insert_full(key).0 as u32);
                    }
                    // Lines in a row tend to be about one entity.
                    if distinct.get_index(latest_entity) != Some(&key) {
                        latest_entity = distinct.insert_full(key).0;
                    }
                    Some(latest_entity as u32)
                };
                let found = match reference.role {
                    // Only for its properties does it matter whether the player is declared.
                    Role::Property(subject) if block[subject].role == Role::Player => {
                        out.of_references[start + subject.0 as usize] =
                            mention(&block[subject].name, Role::Player, 0);
                        None
                    }
                    Role::Property(_)
                    | Role::TriggerProperty(_)
                    | Role::Target(_)
                    | Role::Selected(_) => None,
                    Role::Player | Role::Container | Role::Here | Role::Unbound | Role::NoType => {
                        None
                    }
                    Role::ChoiceTail(_) => {
                        mention(&reference.name, Role::ChoiceTail(None), location)
                    }
                    role @ (Role::Jump | Role::ExitJump) => {
                        mention(&reference.name, role, location)
                    }
                    role => mention(&reference.name, role, 0),
                };
                out.of_references.push(found);
            }
        }
        let distinct =
            distinct.iter().map(|&(role, block, name)| Mention { name: name.into(), role, block });
        Self { distinct: distinct.collect(), ..out }
    }

    /// The index in `distinct` of a reference, if it must be looked up outside the piece.
    #[inline]
    pub fn of_reference(&self, block: usize, id: RefId) -> Option<usize> {
        self.of_references[(self.starts[block] + id.0) as usize].map(|index| index as usize)
    }
}
