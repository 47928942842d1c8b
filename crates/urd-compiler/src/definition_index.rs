//! An index of where each name is declared.

use indexmap::IndexMap;
use serde::Serialize;
use urd_db::{Db, WorldId};
use urd_link::{LocatedBlock, Symbol, linked_file, symbol_registry};
use urd_model::Namespace;

use crate::{Spans, SymbolKey, span::Span};

/// The declarations of a world, in link order.
///
/// Keys look like `type:Person`, `prop:Person.trust`, `entity:@ada`, `location:mill`,
/// `exit:mill/down`, `section:main/talk`, `choice:main/talk/wave` and `rule:flood`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DefinitionIndex {
    entries: IndexMap<String, DefinitionEntry>,
    /// The symbol key of each entry, in the same order.
    symbol_keys: Vec<SymbolKey>,
}

/// One declaration.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct DefinitionEntry {
    /// The place of the name in its declaration.
    pub span: Span,
    /// What it declares.
    #[serde(rename = "definition")]
    pub kind: DefinitionKind,
}

/// What a [`DefinitionEntry`] declares.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum DefinitionKind {
    /// A type.
    Type,
    /// An entity.
    Entity {
        /// The name of the entity's type.
        type_name: String,
    },
    /// A property of a type.
    Property {
        /// The type that has it.
        type_name: String,
        /// `boolean`, `integer`, `number`, `string`, `enum`, `ref` or `list`.
        property_type: String,
        /// The property's default, as a condition would spell it.
        default_repr: Option<String>,
    },
    /// A dialogue section.
    Section {
        /// The section's name within its file.
        local_name: String,
        /// The name of its file, without `.urd.md`.
        file_stem: String,
    },
    /// A location.
    Location {
        /// The location's heading, as it is typed.
        display_name: String,
    },
    /// An exit.
    Exit {
        /// The ID of the location that has it.
        from_location: String,
        /// The ID of the location that it leads to.
        destination: String,
    },
    /// A choice.
    Choice {
        /// The ID of its section, phase or location.
        section_id: String,
        /// The choice's label.
        label: String,
    },
    /// A rule.
    Rule,
}

impl DefinitionIndex {
    pub(crate) fn new(db: &dyn Db, world: WorldId) -> Self {
        let mut entries = IndexMap::new();
        let mut symbol_keys = Vec::new();
        for (symbol, registered) in symbol_registry(db, world).iter() {
            let Some(entry) = registered.place.and_then(|place| entry(db, world, symbol, place))
            else {
                continue;
            };
            let symbol_key = SymbolKey(registered.key.clone());
            // If two symbols have the same qualified name, the later one takes the place of the earlier.
            match entries.insert_full(symbol.qualified_name(), entry) {
                (index, Some(_)) => symbol_keys[index] = symbol_key,
                (_, None) => symbol_keys.push(symbol_key),
            }
        }
        Self { entries, symbol_keys }
    }

    /// The symbol key of the declaration with this key.
    pub fn symbol_key(&self, key: &str) -> Option<&SymbolKey> {
        self.symbol_keys.get(self.entries.get_index_of(key)?)
    }

    /// The declaration with this key.
    pub fn get(&self, key: &str) -> Option<&DefinitionEntry> {
        self.entries.get(key)
    }

    /// Each key with its declaration.
    pub fn iter(&self) -> impl Iterator<Item = (&String, &DefinitionEntry)> {
        self.entries.iter()
    }

    /// The declarations by key.
    pub fn entries(&self) -> &IndexMap<String, DefinitionEntry> {
        &self.entries
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// `{"definitions": [{"key", "symbolKey", "span", "definition"}], "count"}`
    pub fn to_json(&self) -> serde_json::Value {
        serde_json::json!(self)
    }
}

/// It serialises to the form of [`DefinitionIndex::to_json`].
impl Serialize for DefinitionIndex {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Keyed<'a> {
            key: &'a str,
            #[serde(rename = "symbolKey")]
            symbol_key: &'a SymbolKey,
            span: &'a Span,
            definition: Definition<'a>,
        }
        #[derive(Serialize)]
        struct Definition<'a> {
            #[serde(flatten)]
            kind: &'a DefinitionKind,
            #[serde(flatten)]
            property: Option<Property<'a>>,
        }
        #[derive(Serialize)]
        struct Property<'a> {
            default: Option<&'a str>,
        }
        #[derive(Serialize)]
        struct Index<'a> {
            definitions: Vec<Keyed<'a>>,
            count: usize,
        }
        let definitions = self.iter().zip(&self.symbol_keys).map(
            |((key, DefinitionEntry { span, kind }), symbol_key)| {
                let property = match kind {
                    DefinitionKind::Property { default_repr, .. } => {
                        Some(Property { default: default_repr.as_deref() })
                    }
                    _ => None,
                };
                Keyed { key, symbol_key, span, definition: Definition { kind, property } }
            },
        );
        Index { definitions: definitions.collect(), count: self.len() }.serialize(serializer)
    }
}

fn entry(
    db: &dyn Db,
    world: WorldId,
    symbol: &Symbol,
    place: urd_db::FileRange,
) -> Option<DefinitionEntry> {
    let block = linked_file(db, world, place.file).block_at(place.range.start())?;
    let span = Spans::new(db, world, place.file).of(place.range);
    Some(DefinitionEntry { span, kind: kind(symbol, &block, place.range)? })
}

/// Says what a symbol declares. `name` is the range of its name in the file. Returns `None` for the kinds that
/// the index leaves out, such as sequences and phases.
fn kind(
    symbol: &Symbol,
    block: &LocatedBlock<'_>,
    name: text_size::TextRange,
) -> Option<DefinitionKind> {
    // The declaration that holds the name is the last one that starts at or before it.
    fn last_from<T>(items: &[T], starts_by: impl FnMut(&T) -> bool) -> Option<&T> {
        items[..items.partition_point(starts_by)].last()
    }
    let starts_by = |loc| block.range(loc).start() <= name.start();
    Some(match symbol {
        Symbol::Global(Namespace::Type, _) => DefinitionKind::Type,
        Symbol::Global(Namespace::Rule, _) => DefinitionKind::Rule,
        Symbol::Global(Namespace::Entity, _) => DefinitionKind::Entity {
            type_name: last_from(block.entity_defs(), |entity| starts_by(entity.loc))?
                .type_name
                .to_string(),
        },
        Symbol::Global(Namespace::Location, _) => {
            DefinitionKind::Location { display_name: block.head.title.text.to_string() }
        }
        Symbol::Property { ty, name } => {
            let def = last_from(block.type_defs(), |ty| starts_by(ty.loc))?;
            let (index, _, property) = def.ty.properties.get_full(name)?;
            let default_repr = def.properties[index]
                .default
                .as_ref()
                .map(|default| urd_emit::spell_value(Some(&property.ty), default).into());
            DefinitionKind::Property {
                type_name: ty.to_string(),
                property_type: property.ty.name().to_owned(),
                default_repr,
            }
        }
        Symbol::Section { stem, name } => {
            DefinitionKind::Section { local_name: name.to_string(), file_stem: stem.to_string() }
        }
        Symbol::Exit { location, .. } => {
            let destination = last_from(&block.exits, |exit| starts_by(exit.loc))?
                .destination
                .map_or("", |id| block.name(id));
            DefinitionKind::Exit {
                from_location: location.to_string(),
                destination: destination.to_owned(),
            }
        }
        Symbol::Choice { owner, .. } => DefinitionKind::Choice {
            section_id: owner.to_string(),
            label: block
                .source
                .label(last_from(&block.choices, |choice| starts_by(choice.loc))?)
                .into_owned(),
        },
        _ => return None,
    })
}
