//! Gives each reference in a file its target.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use urd_db::{Db, Diagnostic, ExitScope, SourceFile, World};

use super::{
    overlay::Replaced,
    scope::{Binding, Mentions, Scope, mentions, visible_scope},
    structure,
    unresolved::{Explainer, Problem},
};
use crate::{
    Namespace,
    ast::{BlockId, ExitId, FileAst, PlacedBlock, RefId, Reference, Role, RuleId},
    source::file_ast,
    trigger::{self, TriggerKind},
    types::Type,
};

/// What a reference stands for. Which one of its kind is told by the reference's own name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// An error says why: at this reference, or at what it depends on.
    Unresolved,
    Entity(Types),
    Player(Types),
    /// `target`.
    Bound(Types),
    Variable(Types),
    Type(Types),
    /// With the types that have it, none if the subject's type is unknown, and its index in the first.
    Property(Types, u32),
    Container,
    Here,
    End,
    Location,
    Sequence,
    Section,
    Exit(ExitRef),
    /// The word of a trigger, which may match several choices, phases or properties.
    Cause,
}

impl Target {
    /// The types that a subject may have.
    pub(super) fn types(self) -> Option<Types> {
        match self {
            Self::Entity(types)
            | Self::Player(types)
            | Self::Bound(types)
            | Self::Variable(types)
            | Self::Type(types) => Some(types),
            _ => None,
        }
    }
}

/// A slice of [`Resolution::types`]. Only a select variable has more than one type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Types {
    start: u32,
    len: u32,
}

/// An overlay can put a location's exits in another file than the jumps to them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExitRef {
    pub file: SourceFile,
    pub block: BlockId,
    pub exit: ExitId,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Resolution {
    /// One for each reference, block after block.
    pub(super) targets: Vec<Target>,
    /// Where each block's targets start.
    pub(super) starts: Vec<u32>,
    pub(super) types: Vec<Arc<Type>>,
    /// The IDs of the locations that are used as places here, and that an entity has too.
    pub(super) namesakes_of_entities: FxHashSet<SmolStr>,
    pub(super) stem: SmolStr,
    pub(super) replaced: Replaced,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Resolution {
    pub(super) fn slice(&self, types: Types) -> &[Arc<Type>] {
        &self.types[types.start as usize..][..types.len as usize]
    }
}

#[salsa::tracked]
pub fn resolve_file(db: &dyn Db, world: World, file: SourceFile) -> Resolution {
    let (ast, scope) = (file_ast(db, file), visible_scope(db, world, file));
    let stem = crate::slug::normalize(&urd_db::path::stem(file.path(db)));
    let mut out = Resolution {
        types: scope.types.clone(),
        replaced: scope.replaced.clone(),
        stem,
        ..Resolution::default()
    };
    out.targets.reserve(ast.blocks.iter().map(|block| block.references.len()).sum());
    let explainer = Explainer::new(db, world, file);
    let mut resolver = Resolver {
        db,
        world,
        file,
        ast,
        mentions: mentions(db, file),
        scope,
        exits: world.exits(db),
        explainer,
        start: 0,
        variable: None,
        last_entity: None,
        out,
    };
    for block in &ast.blocks {
        resolver.block(block);
    }
    let mut out = resolver.out;
    out.diagnostics.retain(|diagnostic| out.replaced.keeps_text(ast, diagnostic.range.start()));
    structure::check(db, world, file, &mut out.diagnostics);
    out
}

struct Resolver<'db> {
    db: &'db dyn Db,
    world: World,
    file: SourceFile,
    ast: &'db FileAst,
    mentions: &'db Mentions,
    scope: &'db Scope,
    exits: ExitScope,
    explainer: Explainer<'db>,
    /// Where the current block's targets start.
    start: usize,
    /// The latest select variable of the current block.
    variable: Option<(RuleId, Target)>,
    /// Most lines name the entity that the line before did.
    last_entity: Option<(&'db SmolStr, Target)>,
    out: Resolution,
}

impl<'db> Resolver<'db> {
    fn block(&mut self, block: &'db PlacedBlock) {
        (self.start, self.variable) = (self.out.targets.len(), None);
        self.out.starts.push(self.start as u32);
        for reference in &block.references {
            let target = self.resolve(block, reference).unwrap_or_else(|problem| {
                self.report(block, reference, problem);
                Target::Unresolved
            });
            self.out.targets.push(target);
        }
    }

    #[cold]
    fn report(&mut self, block: &'db PlacedBlock, reference: &Reference, problem: Problem<'db>) {
        self.out.diagnostics.push(self.explainer.explain(block, reference, problem));
    }

    fn target(&self, id: RefId) -> Target {
        self.out.targets[self.start + id.0 as usize]
    }

    fn binding(&self, namespace: Namespace, name: &SmolStr) -> Option<Binding> {
        self.scope.bindings[namespace][self.mentions[namespace].get_index_of(name)?]
    }

    fn anywhere(&self, namespace: Namespace, name: &SmolStr) -> Option<Types> {
        let binding = self.binding(namespace, name)?;
        Some(binding.ty.map_or(Types::default(), |start| Types { start, len: 1 }))
    }

    fn visible(&self, namespace: Namespace, name: &SmolStr) -> Result<Types, Problem<'db>> {
        match self.binding(namespace, name) {
            Some(Binding { visible: true, ty }) => {
                Ok(ty.map_or(Types::default(), |start| Types { start, len: 1 }))
            }
            Some(_) => Err(Problem::NotImported(namespace)),
            None => Err(Problem::Unknown(namespace)),
        }
    }

    fn resolve(
        &mut self,
        block: &'db PlacedBlock,
        reference: &'db Reference,
    ) -> Result<Target, Problem<'db>> {
        use Namespace::{Entity, Location, Sequence, Type};
        let name = &reference.name;
        match reference.role {
            Role::Entity => match self.last_entity {
                Some((last, target)) if last == name => Ok(target),
                _ => self
                    .visible(Entity, name)
                    .map(|types| self.last_entity.insert((name, Target::Entity(types))).1),
            },
            Role::EntityValue => {
                self.anywhere(Entity, name).map(Target::Entity).ok_or(Problem::Unknown(Entity))
            }
            Role::EntityType(_) | Role::TargetType => self.visible(Type, name).map(Target::Type),
            Role::RefType => {
                self.anywhere(Type, name).map(Target::Type).ok_or(Problem::Unknown(Type))
            }
            Role::Property(subject) => self.property(self.target(subject), name),
            Role::Container => Ok(Target::Container),
            Role::Player => Ok(Target::Player(self.anywhere(Entity, name).unwrap_or_default())),
            Role::Here => Ok(Target::Here),
            Role::Target(tail) => self.bound(block, tail),
            Role::Variable(rule) => Ok(self.variable(block, rule)),
            Role::Unbound => Err(Problem::Unbound),
            Role::Place => self.place(reference),
            Role::AtPlace | Role::StartPlace => self.at_place(reference),
            Role::Trigger(TriggerKind::Enter) => {
                self.anywhere(Location, name).map(|_| Target::Location).ok_or(Problem::NoCause)
            }
            Role::Trigger(TriggerKind::StateChange) if name == "container" => Ok(Target::Container),
            Role::Trigger(kind) => match trigger::matches(self.db, self.world, kind, name) {
                [] => Err(Problem::NoCause),
                _ => Ok(Target::Cause),
            },
            Role::TriggerEntity => match self.anywhere(Entity, name) {
                Some(types) => Ok(Target::Entity(types)),
                None if name == "player" => Ok(Target::Player(Types::default())),
                None => Err(Problem::NoCause),
            },
            Role::TriggerProperty(_) if name == "container" => Ok(Target::Container),
            Role::TriggerProperty(subject) => self.property(self.target(subject), name),
            Role::Destination if self.exits == ExitScope::World => self
                .anywhere(Location, name)
                .map(|_| Target::Location)
                .ok_or(Problem::Unknown(Location)),
            Role::Destination => self.visible(Location, name).map(|_| Target::Location),
            Role::WorldLocation => {
                Ok(self.anywhere(Location, name).map_or(Target::Unresolved, |_| Target::Location))
            }
            Role::WorldSequence => {
                Ok(self.anywhere(Sequence, name).map_or(Target::Unresolved, |_| Target::Sequence))
            }
            Role::Exhausted if self.has_section(name) => Ok(Target::Section),
            Role::Exhausted => Err(Problem::UnknownSection),
            Role::ExitJump => self.exit(block, name),
            Role::Jump => self.jump(block, reference),
            Role::ChoiceTail(_) => {
                self.jump(block, reference).or_else(|problem| match self.visible(Entity, name) {
                    Err(Problem::Unknown(_)) => Err(problem),
                    entity => entity.map(Target::Entity),
                })
            }
        }
    }

    fn property(&self, subject: Target, name: &SmolStr) -> Result<Target, Problem<'db>> {
        let Some(types) = subject.types() else { return Ok(Target::Unresolved) };
        let mut first = None;
        for ty in self.out.slice(types) {
            first.get_or_insert(
                ty.properties.position(name).ok_or_else(|| Problem::NoProperty(ty.clone()))?,
            );
        }
        Ok(Target::Property(types, first.unwrap_or_default() as u32))
    }

    /// A bare name that ends a choice may have turned out to be a jump. Then the next one out counts.
    fn bound(&self, block: &PlacedBlock, mut tail: Option<RefId>) -> Result<Target, Problem<'db>> {
        while let Some(id) = tail {
            tail = match (self.target(id), block[id].role) {
                (Target::Entity(types) | Target::Type(types), _) => {
                    return Ok(Target::Bound(types));
                }
                (Target::Unresolved, _) => return Ok(Target::Unresolved),
                (_, Role::ChoiceTail(outer)) => outer,
                _ => None,
            };
        }
        Err(Problem::Unbound)
    }

    fn variable(&mut self, block: &PlacedBlock, rule: RuleId) -> Target {
        if let Some((_, target)) = self.variable.filter(|&(latest, _)| latest == rule) {
            return target;
        }
        let from = block[rule].select.iter().flat_map(|select| &select.from);
        let mut seen = FxHashSet::default();
        let types = from
            .filter_map(|&entity| self.target(entity).types())
            .filter(|types| types.len > 0 && seen.insert(types.start));
        let types: Vec<_> =
            types.map(|types| self.out.types[types.start as usize].clone()).collect();
        let target =
            Target::Variable(Types { start: self.out.types.len() as u32, len: types.len() as u32 });
        self.out.types.extend(types);
        self.variable = Some((rule, target));
        target
    }

    fn at_place(&self, Reference { name, role, .. }: &Reference) -> Result<Target, Problem<'db>> {
        let find = |namespace| match role {
            Role::StartPlace => self.anywhere(namespace, name).ok_or(Problem::Unknown(namespace)),
            _ => self.visible(namespace, name),
        };
        match find(Namespace::Entity) {
            Ok(types) => Ok(Target::Entity(types)),
            Err(_) if name == "player" => {
                Ok(Target::Player(self.anywhere(Namespace::Entity, name).unwrap_or_default()))
            }
            Err(Problem::Unknown(_)) if self.binding(Namespace::Location, name).is_some() => {
                find(Namespace::Location).map(|_| Target::Location)
            }
            Err(problem) => Err(problem),
        }
    }

    fn place(&mut self, reference: &Reference) -> Result<Target, Problem<'db>> {
        let id = reference.location_id();
        if self.binding(Namespace::Entity, &id).is_some() {
            self.out.namesakes_of_entities.insert(id.clone());
        }
        let location = || self.visible(Namespace::Location, &id);
        self.visible(Namespace::Entity, &reference.name).map(Target::Entity).or_else(|problem| {
            match location() {
                Ok(_) => Ok(Target::Location),
                Err(Problem::Unknown(_)) if matches!(problem, Problem::Unknown(_)) => {
                    Err(Problem::UnknownPlace)
                }
                Err(Problem::Unknown(_)) => Err(problem),
                Err(other) => Err(other),
            }
        })
    }

    fn has_section(&self, name: &SmolStr) -> bool {
        self.ast.sections.contains_key(name) || self.scope.replaced.shared_sections.contains(name)
    }

    fn jump(
        &mut self,
        block: &'db PlacedBlock,
        reference: &Reference,
    ) -> Result<Target, Problem<'db>> {
        let (is_section, exit) =
            (self.has_section(&reference.name), self.exit(block, &reference.name));
        if reference.name == "end" {
            if is_section {
                self.report(block, reference, Problem::ShadowedEnd);
            }
            return Ok(Target::End);
        }
        match exit {
            Ok(Target::Exit(_)) if is_section => {
                self.report(block, reference, Problem::ShadowedExit)
            }
            _ if is_section => {}
            Ok(target) => return Ok(target),
            Err(Problem::UnknownExit(location)) => {
                return Err(Problem::UnknownJump(Some(location)));
            }
            Err(_) => return Err(Problem::UnknownJump(None)),
        }
        Ok(Target::Section)
    }

    fn exit(&self, block: &PlacedBlock, name: &SmolStr) -> Result<Target, Problem<'db>> {
        let own = block.location.ok_or(Problem::NoLocation)?;
        let (file, ast, location) = self.scope.replaced.location(self.db, self.file, self.ast, own);
        match ast.exits.get(&(location, name.clone())) {
            Some(&(block, exit)) => Ok(Target::Exit(ExitRef { file, block, exit })),
            // The line may not have been meant as a heading, and then the exits above still count.
            None if ast[location].head.damaged => Ok(Target::Unresolved),
            None => Err(Problem::UnknownExit((ast, location))),
        }
    }
}
