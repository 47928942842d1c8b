//! All that one piece needs to know of its file and its world.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_db::{Db, ExitScope, Piece, SourceFile, WorldId};
use urd_model::{
    FileAst, Mention, Namespace, PieceModel, PlacedBlock, Role, TagRef, Type, file_ast,
    piece_model, slugify,
};
use urd_schema::TriggerKind;

use crate::{
    copies::Copies,
    lookup::Lookup,
    overlay::{Replaced, replaced},
    sections::{files_named, section_names},
    table::Definition,
    target::{Miss, Problem, Target, Types},
    trigger,
};

/// What each name that a piece mentions stands for. It holds nothing else of the world. So it stays equal, and
/// the piece is not resolved again, unless something changes that the piece uses.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct VisibleScope {
    pub(crate) stem: SmolStr,
    pub(crate) blocks: Vec<PlacedBlock>,
    /// One for each of the piece's distinct mentions.
    pub(crate) answers: Vec<Answer>,
    pub(crate) types: Vec<Arc<Type>>,
    /// The IDs of the locations that are used as places here, and that an entity has too.
    pub(crate) namesakes_of_entities: FxHashSet<SmolStr>,
    pub(crate) replaced: Arc<Replaced>,
    pub(crate) copies: Copies,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Answer {
    pub(crate) target: Target,
    pub(crate) problem: Option<Problem>,
}

/// A new name in a file makes all of its pieces look their names up again. They do so this many in one query,
/// because running a query costs as much as one piece's look-ups.
const BATCH: usize = 8;

#[salsa::tracked]
pub fn visible_scope(db: &dyn Db, world: WorldId, piece: Piece) -> Arc<VisibleScope> {
    let file = piece.file(db);
    let pieces = file.readable_pieces(db);
    match pieces.iter().position(|&other| other == piece) {
        // Salsa may come to check this for a piece that an edit has taken out of its file.
        None => Arc::default(),
        Some(_) if pieces.len() <= BATCH => Surroundings::new(db, world, file).scope(piece),
        Some(index) => batch_scopes(db, world, file, index / BATCH)[index % BATCH].clone(),
    }
}

#[salsa::tracked(returns(deref))]
fn batch_scopes(
    db: &dyn Db,
    world: WorldId,
    file: SourceFile,
    batch: usize,
) -> Vec<Arc<VisibleScope>> {
    let pieces = file.readable_pieces(db).chunks(BATCH).nth(batch).unwrap_or_default();
    let surroundings = Surroundings::new(db, world, file);
    pieces.iter().map(|&piece| surroundings.scope(piece)).collect()
}

/// What the pieces of one file have in common.
struct Surroundings<'db> {
    db: &'db dyn Db,
    world: WorldId,
    ast: &'db FileAst,
    replaced: &'db Arc<Replaced>,
    lookup: Lookup<'db>,
}

impl<'db> Surroundings<'db> {
    fn new(db: &'db dyn Db, world: WorldId, file: SourceFile) -> Self {
        let ast = file_ast(db, file);
        let replaced = replaced(db, world, file);
        Self { db, world, ast, replaced, lookup: Lookup::new(db, world, file) }
    }

    fn scope(&self, piece: Piece) -> Arc<VisibleScope> {
        let model = piece_model(self.db, piece);
        let scope = self.answer(self.ast.blocks_of(piece).unwrap_or_default().to_vec(), model);
        Arc::new(VisibleScope { copies: scope.copies_in(model), ..scope })
    }

    fn answer(&self, blocks: Vec<PlacedBlock>, model: &PieceModel) -> VisibleScope {
        let &Self { db, world, ast, replaced, ref lookup } = self;
        let scope = VisibleScope {
            stem: ast.stem.clone(),
            blocks,
            replaced: replaced.clone(),
            ..VisibleScope::default()
        };
        let mut finder =
            Finder { db, world, ast, lookup, known_types: FxHashMap::default(), scope };
        let answers =
            model.mentions.distinct.iter().map(|mention| finder.answer(mention)).collect();
        VisibleScope { answers, ..finder.scope }
    }
}

/// Looks up the names of a text that stands in no source, as if it stood in this block of `file`.
pub(crate) fn excerpt_scope(
    db: &dyn Db,
    world: WorldId,
    file: SourceFile,
    placed: &PlacedBlock,
    model: &PieceModel,
) -> VisibleScope {
    Surroundings::new(db, world, file).answer(vec![placed.clone()], model)
}

impl VisibleScope {
    fn copies_in(&self, model: &PieceModel) -> Copies {
        let mut copies = Copies::default();
        for (index, (block, placed)) in model.blocks.iter().zip(&self.blocks).enumerate() {
            let type_of = |entity| {
                self.answers[model.mentions.of_reference(index, entity)?].target.types()?.first()
            };
            copies.add_block(block, placed, type_of);
        }
        copies
    }
}

struct Finder<'a, 'db> {
    db: &'db dyn Db,
    world: WorldId,
    ast: &'db FileAst,
    lookup: &'a Lookup<'db>,
    /// The types that are known, by the file that names one, the namespace of the type, and its name.
    known_types: FxHashMap<(SourceFile, Namespace, &'db SmolStr), Types>,
    scope: VisibleScope,
}

impl<'db> Finder<'_, 'db> {
    fn answer(&mut self, mention: &Mention) -> Answer {
        let name = &mention.name;
        let is_jump = matches!(mention.role, Role::Jump | Role::ChoiceTail(_));
        let target = match self.target(mention) {
            Ok(target) => target,
            Err(problem) => return Answer { target: Target::Unresolved, problem: Some(problem) },
        };
        let problem = match target {
            Target::End if self.has_section(name) => Some(Problem::ShadowedEnd),
            Target::Section if is_jump && matches!(self.exit(mention), Ok(Target::Exit(_))) => {
                Some(Problem::ShadowedExit)
            }
            _ => None,
        };
        Answer { target, problem }
    }

    fn types(&mut self, definition: Definition<'db>) -> Types {
        let name = definition.type_name().unwrap_or(definition.id());
        if name.is_empty() && definition.is_damaged() {
            return Types::default();
        }
        let namespace = if definition.type_name().is_some() {
            Namespace::Type
        } else {
            definition.site.namespace
        };
        let key = (definition.site.file, namespace, name);
        *self.known_types.entry(key).or_insert_with(|| {
            let Some(ty) = self.lookup.type_of(definition) else { return Types::default() };
            let known = &mut self.scope.types;
            if let Some(index) = known.iter().position(|other| Arc::ptr_eq(other, ty)) {
                return Types::one(index);
            }
            known.push(ty.clone());
            Types::one(known.len() - 1)
        })
    }

    fn anywhere(&mut self, namespace: Namespace, name: &str) -> Result<Target, Miss> {
        let found = self.lookup.anywhere(namespace, name).ok_or(Miss::Unknown(namespace))?;
        Ok(self.target_of(found))
    }

    fn visible(&mut self, namespace: Namespace, name: &str) -> Result<Target, Miss> {
        let found = self.lookup.visible(namespace, name)?;
        Ok(self.target_of(found))
    }

    fn target_of(&mut self, definition: Definition<'db>) -> Target {
        match definition.site.namespace {
            Namespace::Type => Target::Type(self.types(definition)),
            Namespace::Entity => Target::Entity(self.types(definition)),
            Namespace::Location => Target::Location,
            Namespace::Sequence => Target::Sequence,
            Namespace::Cue => Target::Cue(self.types(definition)),
            Namespace::Variable => Target::Property(self.types(definition), 0),
            Namespace::Rule => Target::Unresolved,
        }
    }

    fn target(&mut self, mention: &Mention) -> Result<Target, Problem> {
        use Namespace::{Entity, Location, Sequence, Type};
        let name = &mention.name;
        Ok(match mention.role {
            Role::Entity => self.visible(Entity, name)?,
            Role::EntityValue => self.anywhere(Entity, name)?,
            Role::EntityType | Role::TargetType => self.visible(Type, name)?,
            Role::Cue | Role::Question => self.visible(Namespace::Cue, name)?,
            Role::Variable => self.visible(Namespace::Variable, name)?,
            Role::Word => match self.lookup.if_visible(Namespace::Variable, name) {
                Some(variable) => self.target_of(variable),
                None => Target::Text,
            },
            Role::RefType => self.anywhere(Type, name)?,
            Role::Player => Target::Player(
                self.anywhere(Entity, name).ok().and_then(Target::types).unwrap_or_default(),
            ),
            Role::Place => self.place(name)?,
            Role::AtPlace => self.at_place(name, Self::visible)?,
            Role::StartPlace => self.at_place(name, Self::anywhere)?,
            Role::Trigger(TriggerKind::Enter) => {
                self.anywhere(Location, name).or(Err(Problem::NoCause))?
            }
            Role::Trigger(TriggerKind::StateChange) if name == "container" => Target::Container,
            Role::Trigger(kind) if trigger::matches(self.db, self.world, kind, name).is_empty() => {
                return Err(Problem::NoCause);
            }
            Role::Trigger(_) => Target::Cause,
            Role::TriggerEntity => match self.anywhere(Entity, name) {
                Err(_) if name == "player" => Target::Player(Types::default()),
                found => found.or(Err(Problem::NoCause))?,
            },
            Role::Destination if self.world.settings(self.db).exits == ExitScope::World => {
                self.anywhere(Location, name)?
            }
            Role::Destination => self.visible(Location, name)?,
            Role::WorldLocation => self.anywhere(Location, name).unwrap_or(Target::Unresolved),
            Role::WorldSequence => self.anywhere(Sequence, name).unwrap_or(Target::Unresolved),
            Role::Jump | Role::Call | Role::ChoiceTail(_) | Role::Exhausted | Role::Visits
                if let Some((stem, name)) = name.rsplit_once('/') =>
            {
                self.foreign_section(stem, name)?
            }
            Role::Visits => match (self.has_section(name), &self.tagged(name)[..]) {
                (true, []) => Target::Section,
                (false, &[tag]) => Target::Choice(tag),
                (false, []) => return Err(Problem::UnknownSection),
                _ => return Err(Problem::AmbiguousVisits),
            },
            Role::Exhausted | Role::Call if self.has_section(name) => Target::Section,
            Role::Exhausted | Role::Call => return Err(Problem::UnknownSection),
            Role::ExitJump => self.exit(mention)?,
            Role::Jump | Role::ChoiceTail(_) if name == "end" => Target::End,
            Role::Jump | Role::ChoiceTail(_) if self.has_section(name) => Target::Section,
            Role::Jump => self.exit(mention).or(Err(Problem::UnknownJump))?,
            Role::ChoiceTail(_) => match self.exit(mention).or_else(|_| self.visible(Entity, name))
            {
                Err(Miss::Unknown(_)) => return Err(Problem::UnknownJump),
                found => found?,
            },
            // These are no mentions: the piece alone tells what they stand for.
            Role::Property(_)
            | Role::TriggerProperty(_)
            | Role::Target(_)
            | Role::Selected(_)
            | Role::Container
            | Role::Here
            | Role::NoType
            | Role::Unbound => Target::Unresolved,
        })
    }

    /// Looks up `@name` as a place. It is an entity, or else the player, or else a location.
    fn at_place(
        &mut self,
        name: &str,
        find: fn(&mut Self, Namespace, &str) -> Result<Target, Miss>,
    ) -> Result<Target, Miss> {
        match find(self, Namespace::Entity, name) {
            Err(_) if name == "player" => Ok(Target::Player(Types::default())),
            Err(Miss::Unknown(_)) if self.lookup.anywhere(Namespace::Location, name).is_some() => {
                find(self, Namespace::Location, name)
            }
            found => found,
        }
    }

    /// Looks up a bare name as a place. It is an entity, or else a location, or else a variable.
    fn place(&mut self, name: &str) -> Result<Target, Problem> {
        let no_entity = match self.visible(Namespace::Entity, name) {
            Ok(entity) => return Ok(entity),
            Err(miss) => miss,
        };
        let id = slugify(name);
        let location = match (no_entity, self.visible(Namespace::Location, &id)) {
            (_, Ok(location)) => location,
            (Miss::Unknown(_), Err(Miss::Unknown(_))) => {
                return match self.visible(Namespace::Variable, name) {
                    Err(Miss::Unknown(_)) => Err(Problem::UnknownPlace),
                    variable => Ok(variable?),
                };
            }
            (miss, Err(Miss::Unknown(_))) | (_, Err(miss)) => return Err(miss.into()),
        };
        if self.lookup.anywhere(Namespace::Entity, &id).is_some() {
            self.scope.namesakes_of_entities.insert(id);
        }
        Ok(location)
    }

    fn has_section(&self, name: &SmolStr) -> bool {
        self.ast.sections.contains_key(name) || self.scope.replaced.shared_sections.contains(name)
    }

    fn foreign_section(&self, stem: &str, name: &str) -> Result<Target, Problem> {
        match files_named(self.db, self.world, stem) {
            [] => Err(Problem::UnknownFile),
            files if files.iter().any(|&file| section_names(self.db, file).contains(name)) => {
                Ok(Target::Section)
            }
            _ => Err(Problem::UnknownForeignSection),
        }
    }

    /// The first two choices with this tag, in the file and its namesakes, that no overlay replaces.
    fn tagged(&self, name: &SmolStr) -> Vec<TagRef> {
        let Self { db, world, .. } = *self;
        if world.entries(db).len() == 1 {
            return self.ast.tags.get(name).into_iter().flatten().copied().take(2).collect();
        }
        let live = files_named(db, world, &self.ast.stem).iter().flat_map(|&file| {
            let ast = file_ast(db, file);
            let replaced = replaced(db, world, file);
            ast.tags
                .get(name)
                .into_iter()
                .flatten()
                .filter(|tag| replaced.keeps_body(ast.block(tag.block)))
        });
        live.copied().take(2).collect()
    }

    fn exit(&self, mention: &Mention) -> Result<Target, Problem> {
        let own = self.scope.blocks[mention.block as usize]
            .location
            .as_ref()
            .ok_or(Problem::NoLocation)?;
        let (ast, location) = if self.scope.replaced.has(Namespace::Location, &own.name) {
            self.scope.replaced.location(self.db, own)
        } else {
            (self.ast, own.id)
        };
        match ast.exits.get(&(location, mention.name.clone())) {
            Some(&exit) => Ok(Target::Exit(exit)),
            // The line may not have been meant as a heading, and then the exits above still count.
            None if own.damaged => Ok(Target::Unresolved),
            None => Err(Problem::UnknownExit),
        }
    }
}
