//! The places in a file where symbols are declared and used.

use smallvec::{SmallVec, smallvec};
use smol_str::SmolStr;
use urd_model::{BlockKind, Name, Namespace, RefId, Role};
use urd_syntax::TextRange;

use crate::{
    linked::{LinkedBlock, LocatedBlock},
    symbol::{Builtin, Symbol},
    target::Target,
    trigger,
};

#[derive(Clone, Debug)]
pub struct Occurrence {
    pub symbol: Symbol,
    /// The range of the name.
    pub range: TextRange,
    /// All the lines that a declaration has in this block. A use has none.
    pub extent: Option<TextRange>,
}

/// The declarations of a block, in source order.
pub fn declared_in(block: &LocatedBlock<'_>) -> Vec<Occurrence> {
    let mut out = Vec::new();
    let mut add = |symbol: Symbol, range, extent| {
        if !symbol.path().1.is_empty() {
            out.push(Occurrence {
                symbol,
                range: block.range(range),
                extent: Some(block.range(extent)),
            });
        }
    };
    let global = |namespace, name: &Name| Symbol::Global(namespace, name.text.clone());
    let name = block.own_name().clone();
    let head = match (block.kind, &block.placed.sequence) {
        (BlockKind::Location, _) => Some(Symbol::Global(Namespace::Location, name)),
        (BlockKind::Sequence, _) => Some(Symbol::Global(Namespace::Sequence, name)),
        (BlockKind::Phase, Some(sequence)) => {
            Some(Symbol::Phase { sequence: sequence.name.clone(), name })
        }
        (BlockKind::Section, _) => Some(Symbol::Section { stem: block.piece.stem().clone(), name }),
        _ => None,
    };
    if let Some(head) = head {
        add(head, block.head.title.loc, block.loc);
        let owner = SmolStr::from(block.owner_id());
        for choice in block.owned_choices().map(|choice| &block[choice]) {
            add(
                Symbol::Choice { owner: owner.clone(), name: choice.slug.clone() },
                choice.label,
                choice.loc,
            );
        }
    }
    for def in block.type_defs() {
        add(global(Namespace::Type, &def.name), def.name.loc, def.loc);
        for property in &def.properties {
            add(
                Symbol::Property { ty: def.name.text.clone(), name: property.name.text.clone() },
                property.name.loc,
                property.loc,
            );
        }
    }
    for def in block.cue_defs() {
        add(global(Namespace::Cue, &def.name), def.name.loc, def.loc);
        for property in &def.properties {
            add(
                Symbol::Parameter { cue: def.name.text.clone(), name: property.name.text.clone() },
                property.name.loc,
                property.loc,
            );
        }
    }
    for def in block.variable_defs() {
        add(global(Namespace::Variable, &def.name), def.name.loc, def.loc);
    }
    for def in block.entity_defs() {
        add(global(Namespace::Entity, &def.name), def.name.loc, def.loc);
    }
    if let Some(location) = block.location_id() {
        for exit in &block.exits {
            add(
                Symbol::Exit { location: location.clone(), name: exit.name.text.clone() },
                exit.name.loc,
                exit.loc,
            );
        }
    }
    for rule in &block.rules {
        add(global(Namespace::Rule, &rule.name), rule.name.loc, rule.loc);
        if let Some(Name { text, loc }) = rule.select.as_ref().map(|select| &select.variable) {
            add(Symbol::Selected { rule: rule.name.text.clone(), name: text.clone() }, *loc, *loc);
        }
    }
    out.sort_by_key(|occurrence| occurrence.range.start());
    out
}

/// The symbols that a reference stands for. Mostly that is one. `target` and a broken reference have none, the
/// property of a select variable has one for each type, and the word of a trigger has all that it matches.
pub fn referred_to(block: &LinkedBlock<'_>, id: RefId) -> SmallVec<[Symbol; 1]> {
    let reference = &block[id];
    let name = reference.name.clone();
    smallvec![match (block.target(id), reference.role) {
        (Target::Entity(_), _) => Symbol::Global(Namespace::Entity, name),
        (_, Role::NoType) => return SmallVec::new(),
        (Target::Type(_), _) => Symbol::Global(Namespace::Type, name),
        (Target::Cue(_), _) => Symbol::Global(Namespace::Cue, name),
        (Target::Location, _) => Symbol::Global(Namespace::Location, reference.location_id()),
        (Target::Sequence, _) => Symbol::Global(Namespace::Sequence, name),
        (Target::Section, _) => {
            let (stem, name) = block.section_path(&name);
            Symbol::Section { stem: stem.into(), name: name.into() }
        }
        (Target::Choice(tag), _) => {
            let (owner, slug) = block.tagged(tag);
            Symbol::Choice { owner: owner.into(), name: slug.clone() }
        }
        (Target::Exit(_), _) =>
            Symbol::Exit { location: block.location_id().cloned().unwrap_or_default(), name },
        (Target::Selected(_), Role::Selected(rule)) =>
            Symbol::Selected { rule: block[rule].name.text.clone(), name },
        (Target::Player(_), _) => Symbol::Builtin(Builtin::Player),
        (Target::Here, _) => Symbol::Builtin(Builtin::Here),
        (Target::End, _) => Symbol::Builtin(Builtin::End),
        (Target::Container, _) => Symbol::Builtin(Builtin::Container),
        (Target::Property(..), _) => {
            return block
                .types(id)
                .iter()
                .filter_map(|ty| Symbol::of_property(ty, &name))
                .collect();
        }
        (Target::Cause, Role::Trigger(kind)) => {
            let symbols = trigger::matches(block.piece.db, block.piece.world, kind, &name);
            return symbols
                .iter()
                .filter(|symbol| !matches!(symbol, Symbol::Builtin(_)))
                .cloned()
                .collect();
        }
        (
            Target::Unresolved
            | Target::Text
            | Target::Bound(..)
            | Target::Selected(_)
            | Target::Cause,
            _,
        ) => return SmallVec::new(),
    }]
}

/// The declarations of a block, and then its uses of names.
pub fn occurrences<'db>(block: LocatedBlock<'db>) -> impl Iterator<Item = Occurrence> + use<'db> {
    let uses = RefId::all(&block).flat_map(move |id| {
        let range = block.range(block[id].loc);
        referred_to(&block, id).into_iter().map(move |symbol| Occurrence {
            symbol,
            range,
            extent: None,
        })
    });
    declared_in(&block).into_iter().chain(uses)
}
