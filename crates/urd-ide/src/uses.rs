//! Finds a symbol by a name as a person would type it, and says what each of its uses does.

use rustc_hash::FxHashSet;
use serde::Serialize;
use smol_str::SmolStr;
use urd_db::{Db, FileRange, WorldId};
use urd_link::{
    LocatedBlock, Symbol, SymbolKind, Target, linked_file, linked_files, referred_to,
    symbol_registry, symbol_table,
};
use urd_model::{Namespace, RefId, Role, Write, normalize, slugify};

use crate::{Place, Span, Spans};

/// A symbol that a name stands for.
#[derive(Debug)]
pub struct NamedSymbol {
    /// The symbol's key.
    pub key: String,
    /// What sort of thing it is.
    pub kind: SymbolKind,
    /// The name in its declaration. What is built in has none.
    pub declaration: Option<(Place, Span)>,
    symbol: Symbol,
    /// If it is a property that was asked for as that of one entity, this is the entity.
    entity: Option<SmolStr>,
}

/// What a line does with a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum UseKind {
    /// An effect changes the value, or moves or destroys the entity.
    Written,
    /// An entity's declaration gives the property its first value.
    FirstValue,
    /// A condition, an expression or a text looks at the value, or at a count of visits.
    Read,
    /// Play goes there.
    Jump,
    /// Any other use, such as that of a speaker or of a type.
    Mentioned,
}

/// The symbols that `name` may mean. It is a key, an ID such as `inn/bar` or `Person.trust`, a property of an entity
/// such as `@ada.trust`, or just a name as it is declared.
pub fn symbols_named(db: &dyn Db, world: WorldId, name: &str) -> Vec<NamedSymbol> {
    let typed = normalize(name.trim());
    let bare = typed.trim_start_matches('@');
    let slug = slugify(bare);
    let of_entity = property_of_entity(db, world, bare);
    let mut exact = Vec::new();
    let mut by_last_part = Vec::new();
    for (symbol, registered) in symbol_registry(db, world).iter() {
        let entity =
            of_entity.as_ref().filter(|(_, property)| property == symbol).map(|(entity, _)| entity);
        if typed.starts_with('@') && entity.is_none() && symbol.kind() != SymbolKind::Entity {
            continue;
        }
        let own_name = symbol.path().1;
        let is_slug = matches!(
            symbol.kind(),
            SymbolKind::Location | SymbolKind::Sequence | SymbolKind::Phase | SymbolKind::Choice
        );
        let list = if entity.is_some()
            || *registered.key == *bare
            || (bare.ends_with(own_name) && symbol.id() == bare)
        {
            &mut exact
        } else if own_name == bare || (is_slug && own_name == slug) {
            &mut by_last_part
        } else {
            continue;
        };
        let declaration = registered.place.map(|place| {
            (Place::new(db, place), Spans::new(db, world, place.file).of(place.range))
        });
        list.push(NamedSymbol {
            key: registered.key.to_string(),
            kind: symbol.kind(),
            declaration,
            symbol: symbol.clone(),
            entity: entity.cloned(),
        });
    }
    // A variable `gold` has that as its whole ID, and still a property `gold` may be meant.
    if exact.is_empty() || !bare.contains(['/', '.', ':']) {
        exact.append(&mut by_last_part);
    }
    // Choices outnumber all else, and are seldom what is looked for.
    if exact.iter().any(|found| found.kind != SymbolKind::Choice) {
        exact.retain(|found| found.kind != SymbolKind::Choice);
    }
    exact
}

/// Reads `ada.trust` as the entity `ada`, and the property `trust` of its type.
fn property_of_entity(db: &dyn Db, world: WorldId, path: &str) -> Option<(SmolStr, Symbol)> {
    let (entity, property) = path.split_once('.')?;
    let ty = symbol_table(db, world, Namespace::Entity).get(entity)?.type_name()?.clone();
    Some((entity.into(), Symbol::Property { ty, name: property.into() }))
}

/// Each use of a symbol, in link order and then in source order.
pub fn uses_of(db: &dyn Db, world: WorldId, named: &NamedSymbol) -> Vec<(UseKind, Span)> {
    let mut all = Vec::new();
    for file in linked_files(db, world) {
        let mut found = Vec::new();
        for block in linked_file(db, world, file).blocks() {
            let is_use = |&id: &RefId| {
                referred_to(&block, id).contains(&named.symbol)
                    && named.entity.as_ref().is_none_or(|entity| may_be_of(&block, id, entity))
                    && block.keeps_text(block.range(block[id].loc).start())
            };
            let mut uses = RefId::all(&block).filter(is_use).peekable();
            if uses.peek().is_none() {
                continue;
            }
            let changed = Changed::in_block(&block);
            found.extend(uses.map(|id| {
                (FileRange { file, range: block.range(block[id].loc) }, changed.kind_of(&block, id))
            }));
        }
        found.sort_by_key(|(place, kind)| (place.range.start(), *kind));
        found.dedup_by_key(|(place, _)| *place);
        let spans = Spans::new(db, world, file);
        all.extend(found.into_iter().map(|(place, kind)| (kind, spans.of(place.range))));
    }
    all
}

/// Whether a property may be that of this entity. `target` and the variable of a rule may stand for any.
fn may_be_of(block: &LocatedBlock<'_>, property: RefId, entity: &str) -> bool {
    let mut entities = block.entity_defs().iter();
    let overriding = entities
        .find(|def| def.overrides.iter().any(|given| given.access.property == Some(property)));
    if let Some(def) = overriding {
        return def.name.text == entity;
    }
    let Role::Property(subject) = block[property].role else { return true };
    match block.target(subject) {
        Target::Entity(_) => block.name(subject) == entity,
        Target::Player(_) => entity == "player",
        _ => true,
    }
}

/// The references of a block that are given a value.
struct Changed {
    by_effects: FxHashSet<RefId>,
    by_declarations: FxHashSet<RefId>,
}

impl Changed {
    fn in_block(block: &LocatedBlock<'_>) -> Self {
        let mut by_effects = FxHashSet::default();
        for effect in &block.effects {
            effect.change.writes(&mut |write| match write {
                Write::Property { property: changed, .. }
                | Write::Container { thing: changed, .. } => {
                    by_effects.insert(changed);
                }
                Write::Visibility(access) => by_effects.extend(access.property),
            });
        }
        let overrides = block.entity_defs().iter().flat_map(|entity| &entity.overrides);
        Self {
            by_effects,
            by_declarations: overrides.filter_map(|given| given.access.property).collect(),
        }
    }

    fn kind_of(&self, block: &LocatedBlock<'_>, id: RefId) -> UseKind {
        if self.by_effects.contains(&id) {
            return UseKind::Written;
        }
        if self.by_declarations.contains(&id) {
            return UseKind::FirstValue;
        }
        match (block[id].role, block.target(id)) {
            (Role::Visits | Role::Exhausted, _) | (_, Target::Property(..)) => UseKind::Read,
            (Role::Destination, _) | (_, Target::Section | Target::Exit(_) | Target::End) => {
                UseKind::Jump
            }
            _ => UseKind::Mentioned,
        }
    }
}
