//! What there is to know about a name.

use std::ops::Range;

use urd_db::FileRange;
use urd_sema::{
    LinkedBlock, Namespace, Target,
    analysis::{file_map, property_summary},
    ast::{Exit, Operand, PropertyDef, TypeDef},
    facts::{PropertyKey, file_facts},
    import_graph, linked_file, namesakes,
    symbol::{Builtin, Symbol, find_declaration},
    symbol_table,
    types::{Property, PropertyType},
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
struct Declared<'db> {
    block: LinkedBlock<'db>,
    /// Of the name, in the file.
    range: TextRange,
}

impl<'db> Declared<'db> {
    fn quote(&self, range: TextRange) -> String {
        shorten(&self.block.file.file.text(self.block.file.db)[self.block.in_file(range)])
            .into_owned()
    }

    fn find<T>(&self, items: &'db [T], name: impl Fn(&T) -> TextRange) -> Option<&'db T> {
        items.iter().find(|item| self.block.in_file(name(item)) == self.range)
    }
}

impl<'db> Document<'db> {
    /// Describes the name at `offset`.
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let name = self.name_at(offset)?;
        let mut lines: Vec<_> =
            name.symbols.iter().filter_map(|symbol| self.describe(symbol)).flatten().collect();
        if let Some(id) =
            name.reference.filter(|&id| matches!(name.block.target(id), Target::Bound(_)))
        {
            let types = list(name.block.types(id).iter().map(|ty| &ty.name), " | ");
            lines = vec![
                format!("target: {types}"),
                "What the choice around this line acts on.".to_owned(),
            ];
        }
        (!lines.is_empty()).then(|| Hover { range: name.range.into(), lines })
    }

    fn declared(&self, symbol: &Symbol) -> Option<Declared<'db>> {
        let FileRange { file, range } = find_declaration(self.db, self.world, self.file, symbol)?;
        let linked = linked_file(self.db, self.world, file);
        Some(Declared { block: linked.block(linked.ast.block_at(range.start()).id), range })
    }

    fn describe(&self, symbol: &Symbol) -> Option<Vec<String>> {
        let Some(it) = self.declared(symbol) else {
            return if let Symbol::Builtin(builtin) = symbol {
                Some(vec![describe_builtin(*builtin).to_owned()])
            } else {
                None
            };
        };
        let (block, id) = (it.block, symbol.id());
        let (ast, title) = (block.file.ast, shorten(&block.block.head.title.text));
        Some(match symbol {
            Symbol::Global(Namespace::Entity, _) | Symbol::Builtin(_) => self.entity(&it)?,
            Symbol::Global(Namespace::Type, _) => {
                let def = it.find(&ast.front.types, |def| def.name.range)?;
                let traits = labelled("Traits", def.ty.traits.iter().map(|it| it.name()));
                [Some(format!("Type: {id}")), traits, labelled("Properties", properties(&it, def))]
                    .into_iter()
                    .flatten()
                    .collect()
            }
            Symbol::Property { ty, name } => {
                self.property(&it, &PropertyKey { ty: ty.clone(), property: name.clone() })?
            }
            Symbol::Global(Namespace::Location, _) => {
                let exits = block.reachable_exits().map(|(block, exit)| {
                    format!("{} → {}", exit.name.text, destination(block, exit))
                });
                let listed = ast.blocks_under(block.id).flat_map(|block| {
                    block
                        .contents
                        .iter()
                        .flat_map(|list| &list.entities)
                        .map(|&id| format!("@{}", block[id].name))
                });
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
                let exit = it.find(&block.block.exits, |exit| exit.name.range)?;
                let guards = if exit.gate.is_empty() {
                    "no".to_owned()
                } else {
                    format!("yes ({})", count(exit.gate.len(), "guard"))
                };
                vec![
                    format!("Exit: {} → {}", exit.name.text, destination(&block, exit)),
                    format!("Conditional: {guards}"),
                ]
            }
            Symbol::Section { .. } => self.section(&block),
            Symbol::Choice { .. } => {
                let choice = it.find(&block.block.choices, |choice| choice.label_range)?;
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
                let phases =
                    labelled("Phases", ast.phases(block.id).map(|phase| &phase.head.title.text));
                std::iter::once(format!("Sequence: {title} ({id})")).chain(phases).collect()
            }
            Symbol::Phase { .. } => vec![
                format!("Phase: {title} ({id})"),
                format!("Choices: {}", block.body.choices.len()),
            ],
            Symbol::Global(Namespace::Rule, _) => {
                let rule = it.find(&block.block.rules, |rule| rule.name.range)?;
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
            Symbol::Variable { rule, name } => {
                let select = block
                    .rules
                    .iter()
                    .filter_map(|rule| rule.select.as_ref())
                    .find(|select| block.in_file(select.variable.range) == it.range)?;
                let from = labelled(
                    "Selects from",
                    select.from.iter().map(|&entity| format!("@{}", block.name(entity))),
                );
                std::iter::once(format!("Variable: {name}, in rule {rule}")).chain(from).collect()
            }
        })
    }

    fn entity(&self, it: &Declared<'db>) -> Option<Vec<String>> {
        let (db, world) = (self.db, self.world);
        let def = it.find(&it.block.file.ast.front.entities, |def| def.name.range)?;
        let mut locations =
            import_graph(db, world).linked().flat_map(|file| &file_map(db, world, file).locations);
        let listed = locations
            .find(|location| location.contents.iter().any(|(entity, _)| *entity == def.name.text));
        let placed = def
            .overrides
            .iter()
            .find(|it| matches!(it.operand, Operand::Place(_)))
            .map(|own| it.quote(own.range));
        let container = listed
            .map(|location| location.id.to_string())
            .or(placed.and_then(|own| Some(own.split_once(':')?.1.trim().to_owned())));

        let table = symbol_table(db, world);
        let ty = table.names[Namespace::Entity]
            .get(&def.name.text)
            .and_then(|entity| table.type_of(entity));
        let ty = ty.and_then(|ty| self.declared(&Symbol::Global(Namespace::Type, ty.name.clone())));
        let declared = ty.and_then(|ty| {
            labelled(
                "Properties",
                properties(&ty, ty.find(&ty.block.file.ast.front.types, |def| def.name.range)?),
            )
        });
        let head = [
            format!("@{}: {}", def.name.text, def.type_name),
            format!("Container: {}", container.as_deref().unwrap_or("none")),
        ];
        Some(
            head.into_iter()
                .chain(declared)
                .chain(labelled("Starts with", def.overrides.iter().map(|own| it.quote(own.range))))
                .collect(),
        )
    }

    fn property(&self, it: &Declared<'db>, key: &PropertyKey) -> Option<Vec<String>> {
        let def =
            it.block.file.ast.front.types.iter().find(|def| def.range.contains_range(it.range))?;
        let (index, _, property) = def.ty.properties.get_full(&key.property)?;
        let (ty, notes) =
            (property_type(&property.ty), property_notes(it, property, &def.properties[index]));
        let summaries = import_graph(self.db, self.world)
            .linked()
            .filter_map(|file| property_summary(self.db, self.world, file).keys.get(key));
        let (reads, writes) = summaries
            .fold((0, 0), |(reads, writes), it| (reads + it.reads.len(), writes + it.writes.len()));
        let status = match (reads, writes) {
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
        let (db, world, own) = (self.db, self.world, block.file.file);
        let incoming = namesakes(import_graph(db, world), own).flat_map(|file| {
            let linked = linked_file(db, world, file);
            file_facts(db, world, file).jumps.iter().filter(move |jump| {
                let from = linked.block(jump.site.block);
                from.target(jump.name) == Target::Section && *from.name(jump.name) == block.head.id
            })
        });
        let outgoing =
            file_facts(db, world, own).jumps.iter().filter(|jump| jump.site.block == block.id);
        let (all, sticky) =
            (block.choices.len(), block.choices.iter().filter(|choice| choice.sticky).count());
        vec![
            format!("Section: {}", block.owner_id()),
            format!("Incoming jumps: {} | Outgoing jumps: {}", incoming.count(), outgoing.count()),
            format!("Choices: {all} ({sticky} sticky, {} one-shot)", all - sticky),
        ]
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

fn destination<'a>(block: &'a urd_sema::ast::Block, exit: &Exit) -> &'a str {
    exit.destination.map_or("?", |id| &block[id].name)
}

fn properties<'a>(it: &'a Declared<'_>, def: &'a TypeDef) -> impl Iterator<Item = String> {
    def.ty.properties.values().zip(&def.properties).map(|(property, declared)| {
        let notes = std::iter::once(property_type(&property.ty))
            .chain(property_notes(it, property, declared));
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

fn property_notes(it: &Declared<'_>, property: &Property, declared: &PropertyDef) -> Vec<String> {
    let default =
        declared.default.as_ref().map(|value| format!("default: {}", it.quote(value.range)));
    let range = property.ty.bounds().map(|bounds| format!("range: {}–{}", bounds.min, bounds.max));
    [default, range, property.visibility.name().map(str::to_owned)].into_iter().flatten().collect()
}

/// Nothing if there are no items.
fn labelled(label: &str, items: impl Iterator<Item = impl AsRef<str>>) -> Option<String> {
    Some(list(items, ", "))
        .filter(|items| !items.is_empty())
        .map(|items| format!("{label}: {items}"))
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
