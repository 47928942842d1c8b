//! Every name that is unique in a world, and where it is declared.

use std::sync::Arc;

use indexmap::map::Entry;
use smol_str::SmolStr;
use urd_db::{Code, Db, SourceFile, World};

use crate::{
    Namespace, OrderedMap, PerNamespace,
    finding::{Anchor, Finding, Phrase, Spot},
    import::{ImportGraph, import_graph},
    source::file_ast,
    spelling::Speller,
    types::Type,
};

/// All that other files can know of a file. It holds no positions.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Declarations {
    /// Each ID, and whether its line has an error.
    names: PerNamespace<Vec<(SmolStr, bool)>>,
    types: Vec<Arc<Type>>,
    entity_types: Vec<SmolStr>,
}

#[salsa::tracked]
pub(crate) fn declarations(db: &dyn Db, file: SourceFile) -> Declarations {
    let ast = file_ast(db, file);
    Declarations {
        names: PerNamespace::from_fn(|kind| {
            ast.declared[kind].iter().map(|it| (it.id.clone(), it.damaged)).collect()
        }),
        types: ast.front.types.iter().map(|def| def.ty.clone()).collect(),
        entity_types: ast.front.entities.iter().map(|def| def.type_name.clone()).collect(),
    }
}

/// A declaration, by its index in [`FileAst::declared`](crate::ast::FileAst::declared).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    pub file: SourceFile,
    pub ordinal: u32,
}

impl Site {
    pub(crate) fn anchor(self, namespace: Namespace) -> Anchor {
        Spot::Declared(namespace, self.ordinal as usize).in_file(self.file)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    /// The declaration that counts.
    pub site: Site,
    /// Those in earlier layers that it stands in for, oldest first.
    pub replaces: Vec<Site>,
    /// Of a type, and of an entity whose file sees its type: an index into [`SymbolTable::types`].
    pub(crate) ty: Option<u32>,
    damaged: bool,
}

impl Definition {
    pub fn sites(&self) -> impl Iterator<Item = Site> {
        self.replaces.iter().copied().chain([self.site])
    }

    pub fn files(&self) -> impl Iterator<Item = SourceFile> {
        self.sites().map(|site| site.file)
    }

    /// The file to import in order to see it.
    pub fn home(&self) -> SourceFile {
        self.replaces.first().unwrap_or(&self.site).file
    }

    /// A replacement is seen by all who see what it replaces.
    pub fn is_visible(&self, graph: &ImportGraph, from: SourceFile) -> bool {
        self.files().any(|file| graph.sees(from, file))
    }
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct SymbolTable {
    /// In link order, then source order. A replacement has the place of what it replaces.
    pub names: PerNamespace<OrderedMap<SmolStr, Definition>>,
    pub(crate) types: Vec<Arc<Type>>,
    pub(crate) findings: Vec<Finding>,
}

#[salsa::tracked]
pub fn symbol_table(db: &dyn Db, world: World) -> SymbolTable {
    let graph = import_graph(db, world);
    let files: Vec<_> = graph.linked().map(|file| (file, declarations(db, file))).collect();
    let mut table = SymbolTable::default();
    for namespace in Namespace::ALL {
        table.names[namespace]
            .reserve(files.iter().map(|(_, declared)| declared.names[namespace].len()).sum());
        for &(file, declared) in &files {
            for (ordinal, (id, damaged)) in declared.names[namespace].iter().enumerate() {
                let ty = match namespace {
                    Namespace::Type => {
                        table.types.push(declared.types[ordinal].clone());
                        Some(table.types.len() as u32 - 1)
                    }
                    Namespace::Entity => table.names[Namespace::Type]
                        .get(&declared.entity_types[ordinal])
                        .and_then(|ty| ty.ty.filter(|_| ty.is_visible(graph, file))),
                    _ => None,
                };
                let site = Site { file, ordinal: ordinal as u32 };
                table.declare(
                    graph,
                    namespace,
                    id,
                    Definition { site, replaces: Vec::new(), ty, damaged: *damaged },
                );
            }
        }
    }
    table
}

impl SymbolTable {
    fn declare(
        &mut self,
        graph: &ImportGraph,
        namespace: Namespace,
        id: &SmolStr,
        new: Definition,
    ) {
        let old = match self.names[namespace].entry(id.clone()) {
            Entry::Vacant(slot) => {
                slot.insert(new);
                return;
            }
            Entry::Occupied(slot) => slot.into_mut(),
        };
        if graph.files[&old.site.file].layer < graph.files[&new.site.file].layer {
            *old = Definition { replaces: old.sites().collect(), ..new };
        } else if old.damaged && !new.damaged {
            *old = Definition { replaces: std::mem::take(&mut old.replaces), ..new };
        } else if !new.damaged {
            // A line with an error is only a guess at a declaration, and clashes with nothing.
            self.findings.push(duplicate(
                namespace,
                id,
                old.site.anchor(namespace),
                new.site.anchor(namespace),
            ));
        }
    }

    /// The type itself, or that of an entity.
    pub fn type_of(&self, definition: &Definition) -> Option<&Type> {
        definition.ty.map(|index| &*self.types[index as usize])
    }
}

fn duplicate(namespace: Namespace, id: &str, first: Anchor, later: Anchor) -> Finding {
    let by_line = |code, what: &str| {
        Finding::new(
            code,
            later.clone(),
            format!("Duplicate {what} '{}' declared in ", namespace.spell(id)),
        )
        .and(Phrase::Line(first.clone()))
        .and(" and ")
        .and(Phrase::Line(later.clone()))
        .and(".")
    };
    let by_title = |code| {
        let noun = namespace.noun();
        Finding::new(code, later.clone(), format!("Duplicate {noun} ID '{id}' — {noun}s '"))
            .and(Phrase::Quote(first.clone()))
            .and("' and '")
            .and(Phrase::Quote(later.clone()))
            .and(format!("' both slugify to '{id}'."))
    };
    let finding = match namespace {
        Namespace::Type => by_line(Code::DuplicateType, "type name"),
        Namespace::Entity => by_line(Code::DuplicateEntity, "entity ID"),
        Namespace::Rule => by_line(Code::DuplicateEntity, "rule name"),
        Namespace::Location => by_title(Code::DuplicateLocation),
        Namespace::Sequence => by_title(Code::DuplicateSequence),
    };
    finding.related(first, "first declared here").help("Rename one of them.")
}

/// The headings of a file's locations or sequences, by ordinal. A query of its own, so that reading
/// one does not make a file depend on another's prose.
#[salsa::tracked(returns(deref))]
pub(crate) fn titles(db: &dyn Db, file: SourceFile, namespace: Namespace) -> Vec<SmolStr> {
    let ast = file_ast(db, file);
    ast.declared[namespace].iter().map(|it| ast[it.block].head.title.text.clone()).collect()
}

/// Its indices are those of [`SymbolTable::names`]. Only a world with errors builds one.
#[salsa::tracked(no_eq)]
pub(crate) fn speller(db: &dyn Db, world: World, namespace: Namespace) -> Speller {
    Speller::new(symbol_table(db, world).names[namespace].keys().cloned())
}
