//! The places in a file where symbols are declared and used.

use smallvec::{SmallVec, smallvec};
use smol_str::SmolStr;
use urd_syntax::TextRange;

use super::{Builtin, Symbol};
use crate::{
    Namespace,
    ast::{BlockKind, Name, RefId, Role},
    link::{LinkedBlock, Target},
};

#[derive(Clone, Debug)]
pub struct Occurrence {
    pub symbol: Symbol,
    /// Of the name, in the file.
    pub range: TextRange,
    /// Of a declaration: all of its lines in this block. A use has none.
    pub extent: Option<TextRange>,
}

/// In source order.
pub fn declared_in(block: &LinkedBlock<'_>) -> Vec<Occurrence> {
    let mut out = Vec::new();
    let mut add = |symbol: Symbol, range, extent| {
        if !symbol.path().1.is_empty() {
            out.push(Occurrence {
                symbol,
                range: block.in_file(range),
                extent: Some(block.in_file(extent)),
            });
        }
    };
    let global = |namespace, name: &Name| Symbol::Global(namespace, name.text.clone());
    let (ast, name) = (block.file.ast, block.head.id.clone());
    let head = match (block.kind, block.sequence) {
        (BlockKind::Location, _) => Some(Symbol::Global(Namespace::Location, name)),
        (BlockKind::Sequence, _) => Some(Symbol::Global(Namespace::Sequence, name)),
        (BlockKind::Phase, Some(sequence)) => {
            Some(Symbol::Phase { sequence: ast[sequence].head.id.clone(), name })
        }
        (BlockKind::Section, _) => Some(Symbol::Section { stem: block.file.stem().clone(), name }),
        _ => None,
    };
    if let Some(head) = head {
        add(head, block.head.title.range, block.range);
        let owner = SmolStr::from(block.owner_id());
        for choice in block.owned_choices().map(|choice| &block[choice]) {
            add(
                Symbol::Choice { owner: owner.clone(), name: choice.slug.clone() },
                choice.label_range,
                choice.range,
            );
        }
    }
    if block.kind == BlockKind::Frontmatter {
        for def in &ast.front.types {
            add(global(Namespace::Type, &def.name), def.name.range, def.range);
            for it in &def.properties {
                add(
                    Symbol::Property { ty: def.name.text.clone(), name: it.name.text.clone() },
                    it.name.range,
                    it.range,
                );
            }
        }
        ast.front
            .entities
            .iter()
            .for_each(|def| add(global(Namespace::Entity, &def.name), def.name.range, def.range));
    }
    if let Some(location) = block.location_id() {
        for exit in &block.exits {
            add(
                Symbol::Exit { location: location.clone(), name: exit.name.text.clone() },
                exit.name.range,
                exit.range,
            );
        }
    }
    for rule in &block.rules {
        add(global(Namespace::Rule, &rule.name), rule.name.range, rule.range);
        if let Some(Name { text, range }) = rule.select.as_ref().map(|select| &select.variable) {
            add(
                Symbol::Variable { rule: rule.name.text.clone(), name: text.clone() },
                *range,
                *range,
            );
        }
    }
    out.sort_by_key(|occurrence| occurrence.range.start());
    out
}

/// One symbol, as a rule. `target` and a broken reference have none, and the property of a select
/// variable has one for each type. The word of a trigger has all that it matches.
pub fn referred_to(block: &LinkedBlock<'_>, id: RefId) -> SmallVec<[Symbol; 1]> {
    let reference = &block[id];
    let name = reference.name.clone();
    smallvec![match (block.target(id), reference.role) {
        (Target::Entity(_), _) => Symbol::Global(Namespace::Entity, name),
        (Target::Type(_), _) => Symbol::Global(Namespace::Type, name),
        (Target::Location, _) => Symbol::Global(Namespace::Location, reference.location_id()),
        (Target::Sequence, _) => Symbol::Global(Namespace::Sequence, name),
        (Target::Section, _) => Symbol::Section { stem: block.file.stem().clone(), name },
        (Target::Exit(_), _) =>
            Symbol::Exit { location: block.location_id().cloned().unwrap_or_default(), name },
        (Target::Variable(_), Role::Variable(rule)) =>
            Symbol::Variable { rule: block[rule].name.text.clone(), name },
        (Target::Player(_), _) => Symbol::Builtin(Builtin::Player),
        (Target::Here, _) => Symbol::Builtin(Builtin::Here),
        (Target::End, _) => Symbol::Builtin(Builtin::End),
        (Target::Container, _) => Symbol::Builtin(Builtin::Container),
        (Target::Property(..), _) => {
            return block
                .types(id)
                .iter()
                .map(|ty| Symbol::Property { ty: ty.name.clone(), name: name.clone() })
                .collect();
        }
        (Target::Cause, Role::Trigger(kind)) => {
            let symbols = crate::trigger::matches(block.file.db, block.file.world, kind, &name);
            return symbols
                .iter()
                .filter(|it| !matches!(it, Symbol::Builtin(_)))
                .cloned()
                .collect();
        }
        (Target::Unresolved | Target::Bound(_) | Target::Variable(_) | Target::Cause, _) =>
            return SmallVec::new(),
    }]
}

/// The declarations, then the uses.
pub fn occurrences<'db>(block: LinkedBlock<'db>) -> impl Iterator<Item = Occurrence> + use<'db> {
    let uses = RefId::all(&block).flat_map(move |id| {
        let range = block.in_file(block[id].range);
        referred_to(&block, id).into_iter().map(move |symbol| Occurrence {
            symbol,
            range,
            extent: None,
        })
    });
    declared_in(&block).into_iter().chain(uses)
}
