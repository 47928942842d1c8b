//! Every symbol of a world, with its key and its uses.

use std::{fmt, sync::Arc};

use serde::{Serialize, Serializer};
use urd_sema::{
    linked_file,
    symbol::{occurrences, symbol_registry},
};

use crate::{
    SymbolKind, World,
    span::{Span, Spans},
};

/// The name of a symbol across files, edits and processes, such as `mill::entity::miller`.
/// Only a rename changes it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolKey(pub(crate) Arc<str>);

impl SymbolKey {
    /// The key as text.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for SymbolKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Serialize for SymbolKey {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0)
    }
}

/// Something that a world declares, or a built-in name that it uses.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Symbol {
    /// Unique in the world.
    #[serde(rename = "symbolKey")]
    pub key: SymbolKey,
    /// As in the [`DefinitionIndex`](crate::definition_index::DefinitionIndex): `entity:@miller`.
    #[serde(rename = "qualifiedName")]
    pub qualified_name: String,
    /// What it is.
    #[serde(serialize_with = "kind_name")]
    pub kind: SymbolKind,
    /// The name in its declaration. A built-in name has none, so this is its first use.
    pub span: Span,
    /// Its uses, in link order.
    pub references: Vec<Span>,
}

fn kind_name<S: Serializer>(kind: &SymbolKind, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(kind.name())
}

pub(crate) fn list(&World { db, world, .. }: &World<'_>) -> Vec<Symbol> {
    let registry = symbol_registry(db, world);
    let mut uses = vec![Vec::new(); registry.len()];
    for file in urd_sema::linked_files(db, world) {
        let (linked, spans) = (linked_file(db, world, file), Spans::new(db, world, file));
        let mut found: Vec<_> =
            linked.blocks().flat_map(occurrences).filter(|it| it.extent.is_none()).collect();
        found.sort_by_key(|it| it.range.start());
        for it in
            found.iter().filter(|it| linked.replaced().keeps_text(linked.ast, it.range.start()))
        {
            if let Some(index) = registry.get_index_of(&it.symbol) {
                uses[index].push(spans.of(it.range));
            }
        }
    }
    let symbols = registry.iter().zip(uses).filter_map(|((symbol, registered), references)| {
        let declared =
            registered.place.map(|place| Spans::new(db, world, place.file).of(place.range));
        Some(Symbol {
            key: SymbolKey(registered.key.clone()),
            qualified_name: symbol.qualified_name(),
            kind: symbol.kind(),
            span: declared.or_else(|| references.first().cloned())?,
            references,
        })
    });
    symbols.collect()
}
