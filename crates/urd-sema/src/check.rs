//! Checks of a resolved file: that values suit their properties, and that the story can play.

mod accents;
mod declarations;
mod logic;
mod story;
mod value;

use rustc_hash::FxHashMap;
use urd_db::{Db, Diagnostic, Severity, SourceFile, World};
use urd_syntax::TextRange;

use crate::{
    ast::{BlockId, ConditionId, EffectId},
    link::{LinkedBlock, linked_file},
    spelling::Speller,
    types::PropertyType,
};

#[derive(Debug, PartialEq, Eq)]
pub struct Checked {
    /// With those of resolution, by position.
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Checked {
    pub(crate) fn has_error_in(&self, range: TextRange) -> bool {
        let from = self.diagnostics.partition_point(|it| it.range.start() < range.start());
        let mut inside =
            self.diagnostics[from..].iter().take_while(|it| it.range.start() < range.end());
        inside.any(|it| it.severity == Severity::Error)
    }
}

#[salsa::tracked]
pub fn check_file(db: &dyn Db, world: World, file: SourceFile) -> Checked {
    db.count_check();
    let linked = linked_file(db, world, file);
    let mut checker = Checker {
        block: linked.block(BlockId::FRONTMATTER),
        out: Vec::new(),
        spellers: FxHashMap::default(),
    };
    checker.declarations();
    for block in linked.blocks() {
        checker.block = block;
        ConditionId::all(&block).for_each(|condition| checker.condition(condition));
        EffectId::all(&block).for_each(|effect| checker.effect(effect));
        checker.story();
        checker.accents();
    }
    let mut diagnostics = checker.out;
    diagnostics
        .retain(|diagnostic| linked.replaced().keeps_text(linked.ast, diagnostic.range.start()));
    diagnostics.extend_from_slice(&linked.resolution.diagnostics);
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    Checked { diagnostics }
}

struct Checker<'db> {
    block: LinkedBlock<'db>,
    out: Vec<Diagnostic>,
    /// For the values of each enum that has been misspelt, by the enum's address.
    spellers: FxHashMap<*const PropertyType, Speller>,
}

impl Checker<'_> {
    /// The diagnostic's ranges are those of the current block.
    fn report(&mut self, diagnostic: Diagnostic) {
        self.out.push(diagnostic.shifted(self.block.offset()));
    }
}
