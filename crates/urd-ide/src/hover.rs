//! Describes the name under the pointer: what it is, and how the world uses it.

use std::ops::Range;

use urd_check::{
    accesses,
    facts::{TypeProperty, piece_facts},
    listed_in,
};
use urd_db::{FileRange, Piece};
use urd_link::{
    Builtin, LinkedBlock, LocatedBlock, Lookup, Symbol, Target, find_declaration, import_graph,
    linked_file, namesakes, resolve_piece,
};
use urd_model::{
    Loc, Namespace, Onward, Property, PropertyDef, PropertyType, Type, TypeDef, piece_model,
    wording::{list, shorten},
};
use urd_syntax::TextRange;

use crate::Document;

/// A description of a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The name.
    pub range: Range<usize>,
    /// Plain text, the headline first.
    pub lines: Vec<String>,
}

impl Hover {
    /// The lines as Markdown, in which nothing that a writer typed is markup.
    pub fn to_markdown(&self) -> String {
        let lines: Vec<_> = self.lines.iter().map(|line| escape(line)).collect();
        lines.join("  \n")
    }
}

/// Puts a backslash before each character that Markdown would read as markup.
fn escape(line: &str) -> String {
    let mut escaped = String::with_capacity(line.len());
    for (at, c) in line.char_indices() {
        // An underscore inside a word is never emphasis.
        let in_word = || {
            line[..at].ends_with(char::is_alphanumeric)
                && line[at + 1..].starts_with(char::is_alphanumeric)
        };
        if "\\`*[]<>&~$".contains(c) || (c == '_' && !in_word()) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// A symbol's declaration.
struct SymbolDeclaration<'db> {
    block: LocatedBlock<'db>,
    /// The range of the name, in the file.
    range: TextRange,
}

impl<'db> SymbolDeclaration<'db> {
    /// The source text at `loc`, cut short if it is long.
    fn quote(&self, loc: Loc) -> String {
        shorten(self.block.source.quote(loc)).into_owned()
    }

    /// Finds the one among `items` that this declaration is. `name` gives the place of an item's name.
    fn find<T>(&self, items: &'db [T], name: impl Fn(&T) -> Loc) -> Option<&'db T> {
        items.iter().find(|item| self.block.range(name(item)) == self.range)
    }
}

impl<'db> Document<'db> {
    /// Describes the name at `offset`.
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let name = self.name_at(offset)?;
        let mut lines: Vec<_> =
            name.symbols.iter().filter_map(|symbol| self.describe(symbol)).flatten().collect();
        if name.is_unnamed_gather() {
            lines = self.section(&name.block);
        }
        if let Some(id) =
            name.reference.filter(|&id| matches!(name.block.target(id), Target::Bound(..)))
        {
            let types = list(name.block.types(id).iter().map(|ty| &ty.name), " | ");
            lines = vec![
                format!("target: {types}"),
                "What the choice around this line acts on.".to_owned(),
            ];
        }
        (!lines.is_empty()).then(|| Hover { range: name.range.into(), lines })
    }

    fn declared(&self, symbol: &Symbol) -> Option<SymbolDeclaration<'db>> {
        let FileRange { file, range } = find_declaration(self.db, self.world, self.file, symbol)?;
        Some(SymbolDeclaration {
            block: linked_file(self.db, self.world, file).block_at(range.start())?,
            range,
        })
    }

    fn describe(&self, symbol: &Symbol) -> Option<Vec<String>> {
        let Some(found) = self.declared(symbol) else {
            return if let Symbol::Builtin(builtin) = symbol {
                Some(vec![describe_builtin(*builtin).to_owned()])
            } else {
                None
            };
        };
        let block = found.block;
        let id = symbol.id();
        let ast = block.ast();
        let title = shorten(&block.linked.block.head.title.text);
        Some(match symbol {
            Symbol::Global(Namespace::Entity, _) | Symbol::Builtin(_) => self.entity(&found)?,
            Symbol::Global(Namespace::Type, _) => {
                let def = found.find(block.linked.block.type_defs(), |def| def.name.loc)?;
                let traits =
                    labelled("Traits", def.ty.traits.iter().map(|own_trait| own_trait.name()));
                [
                    Some(format!("Type: {id}")),
                    traits,
                    labelled("Properties", properties(&found, def)),
                ]
                .into_iter()
                .flatten()
                .collect()
            }
            Symbol::Property { ty, name } => {
                self.property(&found, &TypeProperty { ty: ty.clone(), property: name.clone() })?
            }
            Symbol::Global(Namespace::Variable, name) => self.property(
                &found,
                &TypeProperty { ty: Type::VARIABLES.into(), property: name.clone() },
            )?,
            Symbol::Global(Namespace::Cue, _) => {
                let def = found.find(block.linked.block.cue_defs(), |def| def.name.loc)?;
                let values = labelled("Values", properties(&found, def))
                    .unwrap_or_else(|| "It takes no values.".to_owned());
                match &def.ty.result {
                    Some(result) => vec![
                        format!("Question: {id}"),
                        values,
                        format!("Answer: {}", property_type(result)),
                    ],
                    None => vec![format!("Cue: {id}"), values],
                }
            }
            Symbol::Parameter { cue, name } => {
                let def = block.around(block.cue_defs(), found.range.start(), |def| def.loc)?;
                let index = def.ty.properties.get_index_of(name)?;
                vec![format!(
                    "Value {} of the cue {cue}: {}",
                    index + 1,
                    properties(&found, def).nth(index)?
                )]
            }
            Symbol::Global(Namespace::Location, _) => {
                let exits = block.reachable_exits().map(|exit| {
                    format!("{} → {}", exit.name, exit.destination.as_deref().unwrap_or("?"))
                });
                let listed = ast
                    .blocks_under(block.id())
                    .flat_map(|block| &block.own.listed)
                    .map(|name| format!("@{name}"));
                [
                    Some(format!("Location: {title} ({id})")),
                    labelled("Exits", exits),
                    labelled("Contains", listed),
                ]
                .into_iter()
                .flatten()
                .collect()
            }
            Symbol::Exit { .. } => {
                let exit = found.find(&block.linked.block.exits, |exit| exit.name.loc)?;
                let guards = if exit.gate.is_empty() {
                    "no".to_owned()
                } else {
                    format!("yes ({})", count(exit.gate.len(), "guard"))
                };
                vec![
                    format!(
                        "Exit: {} → {}",
                        exit.name.text,
                        exit.destination.map_or("?", |id| block.name(id))
                    ),
                    format!("Conditional: {guards}"),
                ]
            }
            Symbol::Section { .. } => self.section(&block),
            Symbol::Choice { .. } => {
                let choice = found.find(&block.linked.block.choices, |choice| choice.label)?;
                vec![
                    format!("Choice: {id}"),
                    if choice.sticky {
                        "Sticky: it can be picked again."
                    } else {
                        "One-shot: it can be picked once."
                    }
                    .to_owned(),
                ]
            }
            Symbol::Global(Namespace::Sequence, _) => {
                let phases = labelled("Phases", ast.phases(block.id()).map(|phase| &phase.title));
                std::iter::once(format!("Sequence: {title} ({id})")).chain(phases).collect()
            }
            Symbol::Phase { .. } => vec![
                format!("Phase: {title} ({id})"),
                format!("Choices: {}", block.body.choices.len()),
            ],
            Symbol::Global(Namespace::Rule, _) => {
                let rule = found.find(&block.linked.block.rules, |rule| rule.name.loc)?;
                let actor = rule.actor.map(|actor| format!("Actor: @{}", block.name(actor)));
                [
                    Some(format!("Rule: {id}")),
                    actor,
                    Some(format!("Trigger: {}", block.trigger(rule))),
                ]
                .into_iter()
                .flatten()
                .collect()
            }
            Symbol::Selected { rule, name } => {
                let select = block
                    .rules
                    .iter()
                    .filter_map(|rule| rule.select.as_ref())
                    .find(|select| block.range(select.variable.loc) == found.range)?;
                let from = labelled(
                    "Selects from",
                    select.from.iter().map(|&entity| format!("@{}", block.name(entity))),
                );
                std::iter::once(format!("Variable: {name}, in rule {rule}")).chain(from).collect()
            }
        })
    }

    fn entity(&self, found: &SymbolDeclaration<'db>) -> Option<Vec<String>> {
        let db = self.db;
        let world = self.world;
        let def = found.find(found.block.linked.block.entity_defs(), |def| def.name.loc)?;
        let listed = listed_in(db, world, &def.name.text);
        let placed = def
            .overrides
            .iter()
            .find(|given| given.access.property.is_none())
            .map(|given| found.quote(given.loc));
        let container = listed
            .map(|location| location.to_string())
            .or(placed.and_then(|line| Some(line.split_once(':')?.1.trim().to_owned())));

        let lookup = Lookup::new(db, world, self.file);
        let ty = lookup
            .anywhere(Namespace::Entity, &def.name.text)
            .and_then(|entity| lookup.type_of(entity));
        let ty = ty.and_then(|ty| self.declared(&Symbol::Global(Namespace::Type, ty.name.clone())));
        let declared = ty.and_then(|ty| {
            labelled(
                "Properties",
                properties(&ty, ty.find(ty.block.linked.block.type_defs(), |def| def.name.loc)?),
            )
        });
        let head = [
            format!(
                "@{}: {}",
                def.name.text,
                if def.type_name.is_empty() { "an entity without a type" } else { &def.type_name }
            ),
            format!("Container: {}", container.as_deref().unwrap_or("none")),
        ];
        Some(
            head.into_iter()
                .chain(declared)
                .chain(labelled(
                    "Starts with",
                    def.overrides.iter().map(|given| found.quote(given.loc)),
                ))
                .collect(),
        )
    }

    fn property(&self, found: &SymbolDeclaration<'db>, key: &TypeProperty) -> Option<Vec<String>> {
        let defs = if key.ty == Type::VARIABLES {
            found.block.variable_defs()
        } else {
            found.block.type_defs()
        };
        let def = found.block.around(defs, found.range.start(), |def| def.loc)?;
        let (index, _, property) = def.ty.properties.get_full(&key.property)?;
        let ty = property_type(&property.ty);
        let notes = property_notes(found, property, &def.properties[index]);
        let mut reads = 0;
        let mut writes = 0;
        for access in accesses(self.db, self.world, key) {
            reads += access.reads.len() + access.takes.len();
            writes += access.writes.len();
        }
        let status = match (reads, writes) {
            _ if def.ty.is_hosted() => "hosted, so the game's code may read and set it",
            _ if def.ty.joins_lines => "while it is true, each line is joined to the next",
            (0, 0) => "unused",
            (_, 0) => "read but never written",
            (0, _) => "written but never read",
            _ => "balanced ✓",
        };
        Some(vec![
            if notes.is_empty() {
                format!("{key}: {ty}")
            } else {
                format!("{key}: {ty} ({})", notes.join(", "))
            },
            format!("Read by: {} | Written by: {}", count(reads, "site"), count(writes, "site")),
            format!("Status: {status}"),
        ])
    }

    fn section(&self, block: &LinkedBlock<'db>) -> Vec<String> {
        let db = self.db;
        let world = self.world;
        let id = block.owner_id();
        let graph = import_graph(db, world);
        // Files of the same name, such as an overlay, can jump here by the short name. Others need the full ID.
        let same_name: Vec<_> = namesakes(graph, block.piece.file()).collect();
        let may_jump_here = |piece: Piece| {
            same_name.contains(&piece.file(db))
                || piece_model(db, piece).mentions.distinct.iter().any(|mention| mention.name == id)
        };
        let pieces = graph
            .linked()
            .flat_map(|file| file.readable_pieces(db))
            .filter(|&&piece| may_jump_here(piece));
        let jumps =
            pieces.flat_map(|&piece| &piece_facts(db, resolve_piece(db, world, piece)).jumps);
        let incoming = jumps.filter(|jump| {
            let from = block.other(jump.site.block);
            from.target(jump.name) == Target::Section && from.section_id(from.name(jump.name)) == id
        });
        let outgoing = piece_facts(db, resolve_piece(db, world, block.piece.id))
            .jumps
            .iter()
            .filter(|jump| jump.site.block == block.id());
        let all = block.choices.len();
        let sticky = block.choices.iter().filter(|choice| choice.sticky).count();
        let noun = if block.head.gather.is_some() { "Gather" } else { "Section" };
        let mut lines = vec![
            format!("{noun}: {id}"),
            format!("Incoming jumps: {} | Outgoing jumps: {}", incoming.count(), outgoing.count()),
            format!("Choices: {all} ({sticky} sticky, {} one-shot)", all - sticky),
        ];
        lines.extend(block.onward().map(|onward| match onward {
            Onward::Gather(name) => format!("Goes on at the gather {}", block.section_id(name)),
            Onward::Menu(name) => format!("Goes back to the menu of {}", block.section_id(name)),
        }));
        lines
    }
}

fn describe_builtin(builtin: Builtin) -> &'static str {
    match builtin {
        Builtin::Player => {
            "player: the one who plays. Declare '@player' to have its properties checked."
        }
        Builtin::Here => "here: wherever the player is.",
        Builtin::End => "end: ends the dialogue.",
        Builtin::Container => "container: the location or entity that something is in.",
    }
}

fn properties<'a>(
    found: &'a SymbolDeclaration<'_>,
    def: &'a TypeDef,
) -> impl Iterator<Item = String> {
    def.ty.properties.values().zip(&def.properties).map(|(property, declared)| {
        let notes = std::iter::once(property_type(&property.ty))
            .chain(property_notes(found, property, declared));
        format!("{} ({})", declared.name.text, notes.collect::<Vec<_>>().join(", "))
    })
}

pub(crate) fn property_type(ty: &PropertyType) -> String {
    match ty {
        PropertyType::Enum(_) => format!("Enum: {}", list(ty.variants(), "|")),
        PropertyType::Ref(Some(target)) => format!("Ref: {target}"),
        PropertyType::List(Some(element)) => format!("List of {}", property_type(element)),
        _ => ty.title(),
    }
}

fn property_notes(
    found: &SymbolDeclaration<'_>,
    property: &Property,
    declared: &PropertyDef,
) -> Vec<String> {
    let default =
        declared.default.as_ref().map(|value| format!("default: {}", found.quote(value.loc)));
    let range = property.ty.bounds().map(|bounds| format!("range: {}–{}", bounds.min, bounds.max));
    [default, range, property.visibility.name().map(str::to_owned)].into_iter().flatten().collect()
}

/// Writes a line such as `Exits: north, south`. Returns `None` if there are no items.
fn labelled(label: &str, items: impl Iterator<Item = impl AsRef<str>>) -> Option<String> {
    let items = list(items, ", ");
    (!items.is_empty()).then(|| format!("{label}: {items}"))
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
