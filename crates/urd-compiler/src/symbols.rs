//! Every symbol of a world, with its key and its uses.

use std::{fmt, sync::Arc};

use serde::{Serialize, Serializer};
use urd_db::{Db, FileRange, WorldId};
use urd_link::{symbol_keys, symbol_registry, symbol_uses};

use crate::{Spans, SymbolKind, span::Span};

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
    /// The name as the [`DefinitionIndex`](crate::definition_index::DefinitionIndex) has it, such as `entity:@miller`.
    #[serde(rename = "qualifiedName")]
    pub qualified_name: String,
    /// What it is.
    #[serde(serialize_with = "kind_name")]
    pub kind: SymbolKind,
    /// The name in its declaration. A built-in name has none, so this is its first use.
    pub span: Span,
    /// The symbol's uses, in link order.
    pub references: Vec<Span>,
}

fn kind_name<S: Serializer>(kind: &SymbolKind, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(kind.name())
}

pub(crate) fn list(db: &dyn Db, world: WorldId) -> Vec<Symbol> {
    (0..symbol_registry(db, world).len()).filter_map(|index| nth(db, world, index)).collect()
}

pub(crate) fn find(db: &dyn Db, world: WorldId, key: &str) -> Option<Symbol> {
    nth(db, world, *symbol_keys(db, world).get(key)?)
}

/// Returns `None` for a built-in name that is not used.
fn nth(db: &dyn Db, world: WorldId, index: usize) -> Option<Symbol> {
    let (symbol, registered) = symbol_registry(db, world).get_index(index)?;
    let mut references = Vec::new();
    for in_file in symbol_uses(db, world)[index].chunk_by(|left, right| left.file == right.file) {
        let spans = Spans::new(db, world, in_file[0].file);
        references.extend(in_file.iter().map(|reference| spans.of(reference.range)));
    }
    let declared =
        registered.place.map(|FileRange { file, range }| Spans::new(db, world, file).of(range));
    Some(Symbol {
        key: SymbolKey(registered.key.clone()),
        qualified_name: symbol.qualified_name(),
        kind: symbol.kind(),
        span: declared.or_else(|| references.first().cloned())?,
        references,
    })
}
