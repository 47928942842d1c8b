//! The model together with its resolution: what checks, facts, output and the editor all read.

mod ambiguity;
mod excerpt;
mod flow;

use std::{ops::Deref, sync::Arc};

use smol_str::SmolStr;
use urd_db::{Db, Piece, SourceFile, WorldId};
use urd_model::{
    Block, BlockId, EntityDef, Exit, ExitOutline, ExitRef, FileAst, Fill, Gather, Loc, Namespace,
    PieceModel, PieceSource, PlacedBlock, Property, PropertyType, Receiver, RefId, Rule, TagRef,
    Trigger, Type, TypeDef, file_ast, join_id,
};
use urd_schema::TriggerKind;
use urd_syntax::{TextRange, TextSize};

pub use self::excerpt::LinkedExcerpt;
use crate::{
    overlay::Replaced,
    resolve::{Resolution, ResolvedPiece, resolve_file, resolve_piece},
    scope::VisibleScope,
    target::Target,
};

#[derive(Clone, Copy)]
pub struct LinkedPiece<'db> {
    pub db: &'db dyn Db,
    pub world: WorldId,
    pub id: Piece,
    model: &'db PieceModel,
    pub(crate) scope: &'db VisibleScope,
    pub resolution: &'db Resolution,
}

impl<'db> ResolvedPiece<'db> {
    pub fn linked(self, db: &'db dyn Db) -> LinkedPiece<'db> {
        let resolution = self.resolution(db);
        let model = &*resolution.model;
        let scope = &*resolution.scope;
        LinkedPiece { db, world: self.world(db), id: self.piece(db), model, scope, resolution }
    }
}

/// A piece with its resolution. Its file must be [linked](crate::linked_files) in `world`.
pub fn linked_piece(db: &dyn Db, world: WorldId, id: Piece) -> LinkedPiece<'_> {
    resolve_piece(db, world, id).linked(db)
}

/// The blocks of a file, which must be linked.
pub fn linked_blocks(
    db: &dyn Db,
    world: WorldId,
    file: SourceFile,
) -> impl Iterator<Item = LinkedBlock<'_>> {
    resolve_file(db, world, file).iter().flat_map(move |piece| piece.linked(db).blocks())
}

pub fn linked_block(db: &dyn Db, world: WorldId, id: BlockId) -> LinkedBlock<'_> {
    linked_piece(db, world, id.piece).block(id.index())
}

impl<'db> LinkedPiece<'db> {
    pub fn file(&self) -> SourceFile {
        self.id.file(self.db)
    }

    pub fn stem(&self) -> &'db SmolStr {
        &self.scope.stem
    }

    pub fn replaced(&self) -> &'db Replaced {
        &self.scope.replaced
    }

    pub fn block(&self, index: usize) -> LinkedBlock<'db> {
        let targets = &self.resolution.targets[self.model.mentions.starts[index] as usize..];
        LinkedBlock {
            piece: *self,
            block: self.resolution.block(index),
            placed: &self.scope.blocks[index],
            targets,
        }
    }

    pub fn blocks(&self) -> impl Iterator<Item = LinkedBlock<'db>> + Clone + use<'db> {
        let piece = *self;
        (0..piece.scope.blocks.len()).map(move |index| piece.block(index))
    }

    /// The blocks, with ranges as `source` counts them.
    pub fn located(
        &self,
        source: PieceSource<'db>,
    ) -> impl Iterator<Item = LocatedBlock<'db>> + Clone + use<'db> {
        self.blocks().map(move |linked| LocatedBlock { linked, source })
    }
}

/// A block, with what each of its names stands for. It gives no position and no prose, so a query that reads
/// only this does not run again when prose is typed.
#[derive(Clone, Copy)]
pub struct LinkedBlock<'db> {
    pub piece: LinkedPiece<'db>,
    /// This is what `self` derefs to. Use the field where the borrow must outlive `self`.
    pub block: &'db Block,
    pub placed: &'db PlacedBlock,
    targets: &'db [Target],
}

impl Deref for LinkedBlock<'_> {
    type Target = Block;

    fn deref(&self) -> &Block {
        self.block
    }
}

impl<'db> LinkedBlock<'db> {
    pub fn id(&self) -> BlockId {
        self.placed.own.id
    }

    /// The tree of the block's file.
    pub fn ast(&self) -> &'db FileAst {
        file_ast(self.piece.db, self.piece.file())
    }

    /// Any block of the same world.
    pub fn other(&self, id: BlockId) -> Self {
        let LinkedPiece { db, world, .. } = self.piece;
        if id.piece == self.piece.id {
            self.piece.block(id.index())
        } else {
            linked_block(db, world, id)
        }
    }

    /// Gives the block its text, with ranges that count from the start of its piece.
    pub fn with_text(self) -> LocatedBlock<'db> {
        let source = match &self.piece.resolution.excerpt {
            Some(excerpt) => excerpt.source(),
            None => PieceSource::alone(self.piece.db, self.piece.id),
        };
        LocatedBlock { linked: self, source }
    }

    /// Gives the block its text, with ranges that count from the start of its file.
    pub fn in_file(self) -> LocatedBlock<'db> {
        LocatedBlock { linked: self, source: PieceSource::in_file(self.piece.db, self.piece.id) }
    }

    pub fn target(&self, id: RefId) -> Target {
        self.targets[id.index()]
    }

    pub fn name(&self, id: RefId) -> &'db SmolStr {
        &self.block[id].name
    }

    /// The types that a subject may have, or that have a property. The list is empty if they are unknown.
    #[inline]
    pub fn types(&self, id: RefId) -> &'db [Arc<Type>] {
        let target = self.target(id);
        let types =
            if let Target::Property(owners, _) = target { Some(owners) } else { target.types() };
        self.piece.resolution.slice(types.unwrap_or_default())
    }

    /// The declarations of a property: one, unless the subject is a select variable or has no type.
    #[inline]
    pub fn properties(
        &self,
        id: RefId,
    ) -> impl Iterator<Item = (&'db Type, &'db Property)> + use<'db> {
        let name = self.name(id);
        let mut known =
            if let Target::Property(_, index) = self.target(id) { Some(index) } else { None };
        self.types(id).iter().filter_map(move |ty| match known.take() {
            Some(index) => Some((&**ty, &ty.properties[index as usize])),
            None => Some((&**ty, ty.properties.get(name)?)),
        })
    }

    /// Whether each name in the head of a fill stands for something. If not, it stays as it is typed.
    pub fn resolves(&self, fill: &Fill) -> bool {
        fill.names().all(|id| self.target(id) != Target::Unresolved)
    }

    /// The name and the declaration of a cue's parameter.
    pub fn parameter(&self, cue: RefId, index: usize) -> Option<(&'db SmolStr, &'db Property)> {
        self.types(cue).first()?.properties.get_index(index)
    }

    /// The type of a property or a parameter. Returns `None` for a container, a name that has an error, and a
    /// property of an undeclared player.
    #[inline]
    pub fn receiver_type(&self, receiver: Receiver) -> Option<&'db PropertyType> {
        let declared = match receiver {
            Receiver::Property(access) => self.properties(access.property?).next()?.1,
            Receiver::Parameter { cue, index } => self.parameter(cue, index)?.1,
            Receiver::Answer(question) => return self.types(question).first()?.result.as_ref(),
        };
        Some(&declared.ty)
    }

    /// Where a [`Step::Jump`](urd_model::Step::Jump) leads. Returns `None` if its name has an error, or has
    /// turned out to be the target of its choice.
    #[inline]
    pub fn jump(&self, name: RefId) -> Option<JumpTo> {
        match self.target(name) {
            Target::Section => Some(JumpTo::Section),
            Target::Exit(exit) => Some(JumpTo::Exit(exit)),
            Target::End => Some(JumpTo::End),
            _ => None,
        }
    }

    /// An exit, with the block that declares it. An overlay can put that in another file than the jump.
    pub fn exit(&self, exit: ExitRef) -> (Self, &'db Exit) {
        let block = self.other(exit.block);
        (block, &block.block[exit.exit])
    }

    /// The exits that a jump in this block may name.
    pub fn reachable_exits(&self) -> impl Iterator<Item = &'db ExitOutline> + use<'db> {
        let location = self
            .placed
            .location
            .as_ref()
            .map(|location| self.piece.replaced().location(self.piece.db, location));
        location
            .into_iter()
            .flat_map(|(ast, location)| ast.blocks_under(location))
            .flat_map(|placed| &placed.own.exits)
    }

    pub fn location_id(&self) -> Option<&'db SmolStr> {
        self.placed.location.as_ref().map(|location| &location.name)
    }

    /// The ID with which those of the block's choices begin.
    pub fn owner_id(&self) -> String {
        self.placed.owner_id(self.piece.stem())
    }

    /// The ID of the section that this file calls `name`.
    pub fn section_id(&self, name: &str) -> String {
        let (stem, name) = self.section_path(name);
        join_id(stem, name)
    }

    /// Splits a section's name into its file's stem, and its name in that file.
    pub fn section_path<'a>(&'a self, name: &'a str) -> (&'a str, &'a str) {
        match name.bytes().rposition(|byte| byte == b'/') {
            Some(slash) => (&name[..slash], &name[slash + 1..]),
            None => (self.piece.stem(), name),
        }
    }

    /// The ID of the choice's owner, and the choice's slug.
    pub fn tagged(&self, tag: TagRef) -> (String, &'db SmolStr) {
        let placed = file_ast(self.piece.db, tag.block.piece.file(self.piece.db)).block(tag.block);
        (placed.owner_id(self.piece.stem()), &placed.own.tags[tag.index as usize].slug)
    }

    /// The rule's own trigger, or else the one that its place gives it.
    pub fn trigger(&self, rule: &Rule) -> String {
        match (&rule.trigger, &self.placed.phase) {
            (Some(Trigger { kind, reference: None, .. }), _) => kind.name().to_owned(),
            (Some(Trigger { kind, word, reference: Some(id) }), _) => {
                let is_id = matches!(kind, TriggerKind::Enter | TriggerKind::PhaseIs)
                    && self.target(*id) != Target::Unresolved;
                format!("{} {}", kind.name(), if is_id { self.name(*id) } else { word })
            }
            (None, Some(phase)) => format!("phase_is {}", phase.name),
            (None, None) => "always".to_owned(),
        }
    }

    /// Whether the block's own text and choices count: no overlay replaces them.
    pub fn is_live(&self) -> bool {
        self.piece.replaced().keeps_body(self.placed)
    }

    /// Whether the block's exits and entity lists count.
    pub fn has_live_location(&self) -> bool {
        self.placed
            .location
            .as_ref()
            .is_some_and(|location| !self.piece.replaced().has(Namespace::Location, &location.name))
    }

    pub fn is_live_rule(&self, rule: &Rule) -> bool {
        !self.piece.replaced().has(Namespace::Rule, &rule.name.text)
    }

    pub fn live_types(&self) -> impl Iterator<Item = &'db TypeDef> + use<'db> {
        let replaced = self.piece.replaced();
        self.block.type_defs().iter().filter(|def| !replaced.has(Namespace::Type, &def.name.text))
    }

    pub fn live_variables(&self) -> impl Iterator<Item = &'db TypeDef> + use<'db> {
        let replaced = self.piece.replaced();
        self.block
            .variable_defs()
            .iter()
            .filter(|def| !replaced.has(Namespace::Variable, &def.name.text))
    }

    pub fn live_entities(&self) -> impl Iterator<Item = &'db EntityDef> + use<'db> {
        let replaced = self.piece.replaced();
        self.block
            .entity_defs()
            .iter()
            .filter(|def| !replaced.has(Namespace::Entity, &def.name.text))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JumpTo {
    Section,
    Exit(ExitRef),
    End,
}

/// A linked block with its text and positions.
#[derive(Clone, Copy)]
pub struct LocatedBlock<'db> {
    pub linked: LinkedBlock<'db>,
    pub source: PieceSource<'db>,
}

impl<'db> Deref for LocatedBlock<'db> {
    type Target = LinkedBlock<'db>;

    fn deref(&self) -> &LinkedBlock<'db> {
        &self.linked
    }
}

impl LocatedBlock<'_> {
    pub fn range(&self, loc: Loc) -> TextRange {
        self.source.range(loc)
    }

    /// The block itself, or else the one around it if this is an inner gather that ends before `offset`.
    fn reaching(mut self, offset: TextSize) -> Self {
        while let Some(Gather::Inner { within, .. }) = self.head.gather
            && self.source.line_end(self.loc) < offset
        {
            self.linked = self.piece.block(within as usize);
        }
        self
    }

    /// The one of `items`, which are in source order, that `offset` is in.
    pub fn around<'a, T>(
        &self,
        items: &'a [T],
        offset: TextSize,
        loc: impl Fn(&T) -> Loc,
    ) -> Option<&'a T> {
        let item = items.get(items.partition_point(|item| self.range(loc(item)).end() < offset))?;
        self.range(loc(item)).contains_inclusive(offset).then_some(item)
    }

    /// The reference that `target` stands for at `offset`. That is the entity or type of the nearest choice
    /// around it that has one.
    pub fn target_at(&self, offset: TextSize) -> Option<RefId> {
        let around = self
            .choices
            .iter()
            .rev()
            .filter(|choice| self.range(choice.loc).contains_inclusive(offset));
        around
            .filter_map(|choice| choice.target)
            .find(|&id| matches!(self.target(id), Target::Entity(_) | Target::Type(_)))
    }

    /// Whether the text at `offset` counts, and so whether an error in it is worth reporting.
    pub fn keeps_text(&self, offset: TextSize) -> bool {
        let replaced = self.piece.replaced();
        if let Some(def) = self.around(self.type_defs(), offset, |ty| ty.loc) {
            return !replaced.has(Namespace::Type, &def.name.text);
        }
        if let Some(def) = self.around(self.cue_defs(), offset, |cue| cue.loc) {
            return !replaced.has(Namespace::Cue, &def.name.text);
        }
        if let Some(def) = self.around(self.variable_defs(), offset, |variable| variable.loc) {
            return !replaced.has(Namespace::Variable, &def.name.text);
        }
        if let Some(def) = self.around(self.entity_defs(), offset, |entity| entity.loc) {
            return !replaced.has(Namespace::Entity, &def.name.text);
        }
        if let Some(rule) = self.around(&self.rules, offset, |rule| rule.loc) {
            return self.is_live_rule(rule);
        }
        let is_of_location = self.around(&self.exits, offset, |exit| exit.loc).is_some()
            || self.around(&self.contents, offset, |contents| contents.loc).is_some();
        if is_of_location { self.has_live_location() } else { self.is_live() }
    }
}

/// A file's blocks with their ranges in it, for those who ask by position.
#[derive(Clone, Copy)]
pub struct LinkedFile<'db> {
    pub db: &'db dyn Db,
    pub world: WorldId,
    pub file: SourceFile,
}

/// `file` must be [linked](crate::linked_files) in `world`.
pub fn linked_file(db: &dyn Db, world: WorldId, file: SourceFile) -> LinkedFile<'_> {
    LinkedFile { db, world, file }
}

impl<'db> LinkedFile<'db> {
    /// Each piece with its offset. A file that cannot be read has none.
    pub fn pieces(&self) -> impl Iterator<Item = (Piece, TextSize)> + use<'db> {
        let is_readable = self.file.problem(self.db).is_none();
        self.file.text(self.db).pieces().filter(move |_| is_readable)
    }

    pub fn blocks(&self) -> impl Iterator<Item = LocatedBlock<'db>> + use<'db> {
        let Self { db, world, .. } = *self;
        self.pieces().flat_map(move |(piece, start)| {
            linked_piece(db, world, piece).located(PieceSource::alone(db, piece).starting_at(start))
        })
    }

    /// The innermost block that `offset` is in, or else the last one before it.
    pub fn block_at(&self, offset: TextSize) -> Option<LocatedBlock<'db>> {
        if self.file.problem(self.db).is_some() {
            return None;
        }
        let (piece, start) = self.file.text(self.db).piece_at(offset);
        let linked = linked_piece(self.db, self.world, piece);
        let source = PieceSource::alone(self.db, piece).starting_at(start);
        match linked.model.blocks.partition_point(|block| source.range(block.loc).start() <= offset)
        {
            0 => self.block_at(start.checked_sub(1.into())?),
            after => {
                Some(LocatedBlock { linked: linked.block(after - 1), source }.reaching(offset))
            }
        }
    }
}
