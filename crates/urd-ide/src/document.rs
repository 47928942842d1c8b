//! One file of one world, and how to find what a position in it is about.

use std::{fmt, ops::Range, path::PathBuf};

use urd_check::Wanted;
use urd_db::{Db, FileRange, SourceFile, Text, WorldId};
use urd_link::{
    LinkedFile, LocatedBlock, Symbol, Target, declared_in, linked_file, linked_files, referred_to,
};
use urd_model::RefId;
use urd_syntax::{TextRange, TextSize};

/// A file of a world, as an editor sees it.
///
/// Offsets and ranges count bytes of the file's text. An offset past the end or inside a character
/// gives an empty answer. Every question can be asked of a world that has errors.
#[derive(Clone, Copy)]
pub struct Document<'db> {
    pub(crate) db: &'db dyn Db,
    pub(crate) world: WorldId,
    pub(crate) file: SourceFile,
    pub(crate) wanted: Wanted,
    pub(crate) tests: &'db dyn Tests,
}

/// The tests of the worlds. It takes the engine to read one, so they are known only above this crate.
pub trait Tests {
    /// The edits that keep the tests of a world passing, once those of a rename are made to its sources.
    fn after_rename(&self, world: WorldId, rename: &[Edit]) -> Vec<Edit>;
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Document").field(&self.file.path(self.db)).finish()
    }
}

/// Opens a file for questions. `file` must be one of the world's.
pub fn document<'db>(
    db: &'db dyn Db,
    world: WorldId,
    file: SourceFile,
    wanted: Wanted,
    tests: &'db dyn Tests,
) -> Document<'db> {
    Document { db, world, file, wanted, tests }
}

/// A range of a file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Place {
    /// The file.
    pub path: PathBuf,
    /// The range, in bytes.
    pub range: Range<usize>,
}

impl Place {
    pub(crate) fn new(db: &dyn Db, FileRange { file, range }: FileRange) -> Self {
        Self { path: file.path(db).to_owned(), range: range.into() }
    }
}

/// A change to a file. The ranges of edits that come together all refer to the text before any.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Edit {
    /// What to replace.
    pub place: Place,
    /// What to put there.
    pub text: String,
}

impl Edit {
    pub(crate) fn new(
        db: &dyn Db,
        file: SourceFile,
        range: TextRange,
        text: impl Into<String>,
    ) -> Self {
        Self { place: Place::new(db, FileRange { file, range }), text: text.into() }
    }
}

/// Makes an edit, which a program outside the toolchain cannot.
pub fn new_edit(path: PathBuf, range: Range<usize>, text: String) -> Edit {
    Edit { place: Place { path, range }, text }
}

/// The name at a position.
pub(crate) struct Name<'db> {
    pub(crate) block: LocatedBlock<'db>,
    pub(crate) range: TextRange,
    /// The reference that the name is. It is `None` where the name is being declared.
    pub(crate) reference: Option<RefId>,
    /// What the name stands for. That is one symbol, except for a property of a subject that may have several
    /// types.
    pub(crate) symbols: Vec<Symbol>,
}

impl Name<'_> {
    /// Whether this is the `==>` of a gather that has no name, which stands in for the name.
    pub(crate) fn is_unnamed_gather(&self) -> bool {
        self.block.is_unnamed_gather() && self.range == self.block.range(self.block.head.title.loc)
    }
}

impl<'db> Document<'db> {
    pub(crate) fn text(&self) -> Text<'db> {
        self.file.text(self.db)
    }

    /// Returns `None` if the file is left out of its world.
    pub(crate) fn linked(&self) -> Option<LinkedFile<'db>> {
        let Self { db, world, file, .. } = *self;
        linked_files(db, world)
            .find(|&linked| linked == file)
            .map(|file| linked_file(db, world, file))
    }

    pub(crate) fn all_files(&self) -> impl Iterator<Item = LinkedFile<'db>> + use<'db> {
        let Self { db, world, .. } = *self;
        linked_files(db, world).map(move |file| linked_file(db, world, file))
    }

    /// Checks an offset from outside. Returns `None` if it is past the end or inside a character, or if the
    /// file cannot be read.
    pub(crate) fn offset(&self, offset: usize) -> Option<TextSize> {
        if self.file.problem(self.db).is_some() {
            return None;
        }
        let offset = TextSize::try_from(offset).ok()?;
        self.text().get(TextRange::empty(offset)).is_some().then_some(offset)
    }

    pub(crate) fn block_at(&self, offset: TextSize) -> Option<LocatedBlock<'db>> {
        self.linked()?.block_at(offset)
    }

    pub(crate) fn quote(&self, FileRange { file, range }: FileRange) -> &'db str {
        file.text(self.db).get(range).unwrap_or_default()
    }

    /// The name that `offset` is in, or else the one that ends there.
    pub(crate) fn name_at(&self, offset: usize) -> Option<Name<'db>> {
        let offset = self.offset(offset)?;
        let block = self.block_at(offset)?;
        let range_of = |id: RefId| block.range(block[id].loc);
        let is_name = |id: RefId| block.target(id) != Target::Text && !block.name(id).is_empty();
        if let Some(id) = RefId::all(&block)
            .filter(|&id| is_name(id) && range_of(id).contains_inclusive(offset))
            .max_by_key(|&id| range_of(id).start())
        {
            return Some(Name {
                block,
                range: range_of(id),
                reference: Some(id),
                symbols: referred_to(&block, id).into_vec(),
            });
        }
        let declared = declared_in(&block)
            .into_iter()
            .find(|declared| declared.range.contains_inclusive(offset))?;
        Some(Name { block, range: declared.range, reference: None, symbols: vec![declared.symbol] })
    }
}
