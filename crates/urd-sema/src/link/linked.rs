//! The model together with its resolution: what checks, facts, output and the editor all read.

use std::{ops::Deref, sync::Arc};

use smol_str::SmolStr;
use urd_db::{Db, SourceFile, World};
use urd_syntax::TextSize;

use super::{ExitRef, Replaced, Resolution, Target, resolve_file};
use crate::{
    Namespace,
    ast::{
        BlockId, BlockKind, Choice, EntityDef, Exit, FileAst, PlacedBlock, RefId, Rule, Trigger,
        TypeDef, join_id,
    },
    source::file_ast,
    trigger::TriggerKind,
    types::{Property, Type},
};

#[derive(Clone, Copy)]
pub struct LinkedFile<'db> {
    pub db: &'db dyn Db,
    pub world: World,
    pub file: SourceFile,
    pub ast: &'db FileAst,
    pub(crate) resolution: &'db Resolution,
}

/// `file` must be [linked](crate::ImportGraph::linked) in `world`.
pub fn linked_file(db: &dyn Db, world: World, file: SourceFile) -> LinkedFile<'_> {
    LinkedFile {
        db,
        world,
        file,
        ast: file_ast(db, file),
        resolution: resolve_file(db, world, file),
    }
}

impl<'db> LinkedFile<'db> {
    pub fn stem(&self) -> &'db SmolStr {
        &self.resolution.stem
    }

    pub fn replaced(&self) -> &'db Replaced {
        &self.resolution.replaced
    }

    pub fn block(&self, id: BlockId) -> LinkedBlock<'db> {
        let block = &self.ast[id];
        let targets = &self.resolution.targets[self.resolution.starts[id.index()] as usize..]
            [..block.references.len()];
        LinkedBlock { file: *self, block, targets }
    }

    pub fn blocks(&self) -> impl Iterator<Item = LinkedBlock<'db>> + Clone + use<'db> {
        let file = *self;
        file.ast.blocks.iter().map(move |block| file.block(block.id))
    }

    /// The choices that reach the output.
    pub(crate) fn live_choices(
        &self,
    ) -> impl Iterator<Item = (LinkedBlock<'db>, &'db Choice)> + use<'db> {
        let choices = |block: LinkedBlock<'db>| {
            block.owned_choices().map(move |choice| (block, &block.block[choice]))
        };
        self.blocks().filter(LinkedBlock::is_live).flat_map(choices)
    }

    pub(crate) fn live_types(&self) -> impl Iterator<Item = &'db TypeDef> + use<'db> {
        let replaced = self.replaced();
        self.ast.front.types.iter().filter(|def| !replaced.has(Namespace::Type, &def.name.text))
    }

    pub(crate) fn live_entities(&self) -> impl Iterator<Item = &'db EntityDef> + use<'db> {
        let replaced = self.replaced();
        self.ast
            .front
            .entities
            .iter()
            .filter(|def| !replaced.has(Namespace::Entity, &def.name.text))
    }
}

#[derive(Clone, Copy)]
pub struct LinkedBlock<'db> {
    pub file: LinkedFile<'db>,
    /// What this derefs to, for when the borrow must outlive `self`.
    pub block: &'db PlacedBlock,
    targets: &'db [Target],
}

impl Deref for LinkedBlock<'_> {
    type Target = PlacedBlock;

    fn deref(&self) -> &PlacedBlock {
        self.block
    }
}

impl<'db> LinkedBlock<'db> {
    pub fn target(&self, id: RefId) -> Target {
        self.targets[id.0 as usize]
    }

    pub fn name(&self, id: RefId) -> &'db SmolStr {
        &self.block[id].name
    }

    /// The types that a subject may have, or that have a property. None if they are unknown.
    #[inline]
    pub fn types(&self, id: RefId) -> &'db [Arc<Type>] {
        let target = self.target(id);
        let types =
            if let Target::Property(owners, _) = target { Some(owners) } else { target.types() };
        self.file.resolution.slice(types.unwrap_or_default())
    }

    /// The declarations of a property: one, unless the subject is a select variable or has no type.
    #[inline]
    pub fn properties(
        &self,
        id: RefId,
    ) -> impl Iterator<Item = (&'db Type, &'db Property)> + use<'db> {
        let (name, mut known) = (
            self.name(id),
            if let Target::Property(_, index) = self.target(id) { Some(index) } else { None },
        );
        self.types(id).iter().filter_map(move |ty| match known.take() {
            Some(index) => Some((&**ty, &ty.properties[index as usize])),
            None => Some((&**ty, ty.properties.get(name)?)),
        })
    }

    pub fn exit(&self, exit: ExitRef) -> (LinkedBlock<'db>, &'db Exit) {
        let file = if exit.file == self.file.file {
            self.file
        } else {
            linked_file(self.file.db, self.file.world, exit.file)
        };
        (file.block(exit.block), &file.ast[exit.block][exit.exit])
    }

    /// The exits that a jump in this block may name.
    pub fn reachable_exits(
        &self,
    ) -> impl Iterator<Item = (&'db PlacedBlock, &'db Exit)> + use<'db> {
        let exits = |(ast, location): (&'db FileAst, BlockId)| ast.blocks_under(location);
        self.effective_location()
            .into_iter()
            .flat_map(exits)
            .flat_map(|block| block.exits.iter().map(move |exit| (block, exit)))
    }

    pub fn has_exit(&self, name: &SmolStr) -> bool {
        self.effective_location()
            .is_some_and(|(ast, location)| ast.exits.contains_key(&(location, name.clone())))
    }

    fn effective_location(&self) -> Option<(&'db FileAst, BlockId)> {
        let LinkedFile { db, file, ast, .. } = self.file;
        let (_, ast, location) = self.file.replaced().location(db, file, ast, self.location?);
        Some((ast, location))
    }

    /// What ends the nearest choice around `offset` that has an entity or a type as its target.
    pub fn target_at(&self, offset: TextSize) -> Option<RefId> {
        let around = self
            .choices
            .iter()
            .rev()
            .filter(|choice| self.in_file(choice.range).contains_inclusive(offset));
        around
            .filter_map(|choice| choice.target)
            .find(|&id| matches!(self.target(id), Target::Entity(_) | Target::Type(_)))
    }

    pub fn location_id(&self) -> Option<&'db SmolStr> {
        Some(&self.file.ast[self.location?].head.id)
    }

    /// The ID with which those of the block's choices begin.
    pub fn owner_id(&self) -> String {
        owner_id(self.file.stem(), self.file.ast, self.block)
    }

    /// The ID of the section `name` of this file.
    pub fn section_id(&self, name: &str) -> String {
        join_id(self.file.stem(), name)
    }

    /// The rule's own trigger, or else the one that its place gives it.
    pub fn trigger(&self, rule: &Rule) -> String {
        match (&rule.trigger, self.phase) {
            (Some(Trigger { kind, reference: None, .. }), _) => kind.name().to_owned(),
            (Some(Trigger { kind, word, reference: Some(id) }), _) => {
                let is_id = matches!(kind, TriggerKind::Enter | TriggerKind::PhaseIs)
                    && self.target(*id) != Target::Unresolved;
                format!("{} {}", kind.name(), if is_id { self.name(*id) } else { word })
            }
            (None, Some(phase)) => format!("phase_is {}", self.file.ast[phase].head.id),
            (None, None) => "always".to_owned(),
        }
    }

    /// Whether the block's own text and choices count: no overlay replaces them.
    pub fn is_live(&self) -> bool {
        self.file.replaced().keeps_body(self.file.ast, self.block)
    }

    /// Whether the block's exits and entity lists count.
    pub fn has_live_furniture(&self) -> bool {
        self.file.replaced().keeps_furniture(self.file.ast, self.block)
    }

    pub fn is_live_rule(&self, rule: &Rule) -> bool {
        !self.file.replaced().has(Namespace::Rule, &rule.name.text)
    }
}

pub(crate) fn owner_id(stem: &str, ast: &FileAst, block: &PlacedBlock) -> String {
    match (block.kind, block.sequence) {
        (BlockKind::Section, _) => join_id(stem, &block.head.id),
        (BlockKind::Phase, Some(sequence)) => join_id(&ast[sequence].head.id, &block.head.id),
        _ => block.head.id.to_string(),
    }
}
