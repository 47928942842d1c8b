//! What the names in one file stand for in its world.

use std::sync::Arc;

use smol_str::SmolStr;
use urd_db::{Db, SourceFile, World};

use super::{
    overlay::{Replaced, replaced},
    table::symbol_table,
};
use crate::{
    Namespace, OrderedMap, PerNamespace, ast::Role, import::import_graph, source::file_ast,
    trigger::TriggerKind, types::Type,
};

/// The names that a file may have to look up in the world.
pub(crate) type Mentions = PerNamespace<OrderedMap<SmolStr, ()>>;

#[salsa::tracked]
pub(crate) fn mentions(db: &dyn Db, file: SourceFile) -> Mentions {
    let mut names = Mentions::default();
    let mut add = |namespace, name: &SmolStr| {
        if !names[namespace].contains_key(name) {
            names[namespace].insert(name.clone(), ());
        }
    };
    let mut last_entity = None;
    for reference in file_ast(db, file).blocks.iter().flat_map(|block| &block.references) {
        match reference.role {
            Role::Entity if last_entity.replace(&reference.name) == Some(&reference.name) => {}
            Role::Entity
            | Role::EntityValue
            | Role::TriggerEntity
            | Role::Player
            | Role::ChoiceTail(_) => add(Namespace::Entity, &reference.name),
            Role::EntityType(_) | Role::TargetType | Role::RefType => {
                add(Namespace::Type, &reference.name)
            }
            Role::Destination | Role::WorldLocation | Role::Trigger(TriggerKind::Enter) => {
                add(Namespace::Location, &reference.name)
            }
            Role::WorldSequence => add(Namespace::Sequence, &reference.name),
            Role::Place | Role::AtPlace | Role::StartPlace => {
                let location = reference.location_id();
                add(Namespace::Entity, &reference.name);
                add(Namespace::Entity, &location);
                add(Namespace::Location, &location);
            }
            _ => {}
        }
    }
    names
}

/// Holds only what the file mentions. It therefore stays equal, and the file is not resolved
/// again, unless something changes that the file uses.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Scope {
    /// One for each of the file's [`Mentions`]. Nothing if the name is declared nowhere.
    pub(super) bindings: PerNamespace<Vec<Option<Binding>>>,
    pub(super) types: Vec<Arc<Type>>,
    pub(super) replaced: Replaced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Binding {
    /// Declared in this file, or in one that it imports.
    pub(super) visible: bool,
    /// An index into [`Scope::types`].
    pub(super) ty: Option<u32>,
}

#[salsa::tracked]
pub fn visible_scope(db: &dyn Db, world: World, file: SourceFile) -> Scope {
    let (graph, table, mentions) =
        (import_graph(db, world), symbol_table(db, world), mentions(db, file));
    let mut used_types = OrderedMap::<u32, ()>::default();
    let bindings = PerNamespace::from_fn(|namespace| {
        let bind = |name| {
            let definition = table.names[namespace].get(name)?;
            let ty = definition.ty.map(|ty| used_types.insert_full(ty, ()).0 as u32);
            Some(Binding { visible: definition.is_visible(graph, file), ty })
        };
        mentions[namespace].keys().map(bind).collect()
    });
    let types = used_types.keys().map(|&ty| table.types[ty as usize].clone()).collect();
    Scope { bindings, types, replaced: replaced(db, world, file) }
}

/// A number for the type of an entity that `file` mentions, the same for all of that type.
pub(crate) fn entity_type(
    db: &dyn Db,
    world: World,
    file: SourceFile,
    name: &SmolStr,
) -> Option<u32> {
    let index = mentions(db, file)[Namespace::Entity].get_index_of(name)?;
    visible_scope(db, world, file).bindings[Namespace::Entity][index]?.ty
}
