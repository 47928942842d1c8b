//! The place where a name is declared.

use urd_db::{Db, SourceFile};

use crate::{
    blocks::Loc, declared::What, lowered::declarations, namespace::Namespace, outline::BlockId,
};

/// A declaration, by its place among those of its piece and namespace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    pub file: SourceFile,
    pub block: BlockId,
    pub namespace: Namespace,
    pub ordinal: u32,
}

impl Site {
    /// The place of the name.
    pub fn loc(self, db: &dyn Db) -> Loc {
        let block = self.block.model(db);
        let ordinal = self.ordinal as usize;
        match declarations(db, self.block.piece).names[self.namespace][ordinal].what {
            What::Type(_) if self.namespace == Namespace::Cue => block.cue_defs()[ordinal].name.loc,
            What::Type(_) if self.namespace == Namespace::Variable => {
                block.variable_defs()[ordinal].name.loc
            }
            What::Type(_) => block.type_defs()[ordinal].name.loc,
            What::Entity { .. } => block.entity_defs()[ordinal].name.loc,
            What::Heading { .. } => block.head.title.loc,
            What::Rule(rule) => block[rule].name.loc,
        }
    }
}
