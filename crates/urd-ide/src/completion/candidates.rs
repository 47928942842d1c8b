//! The names that suit what the grammar expects.

use std::borrow::Cow;

use urd_link::{
    Builtin, Definition, LocatedBlock, Lookup, SymbolKind, import_graph, import_path, namesakes,
    spell_path, symbol_table, trigger,
};
use urd_model::{BlockKind, Namespace, PropertyType, Select, Trait, Type, file_ast, import_ranges};
use urd_schema::TriggerKind;
use urd_syntax::{Expected, PropertyOwner, TextSize};

use super::{Candidate, CompletionKind};
use crate::{Document, hover::property_type};

/// Whether a name must be in the file's scope.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Anywhere,
    /// In scope, or brought there by an import.
    Importable,
}

impl Reach {
    fn anywhere_if(anywhere: bool) -> Self {
        if anywhere { Self::Anywhere } else { Self::Importable }
    }
}

#[derive(Clone, Copy)]
enum Way {
    InScope,
    Import(urd_db::SourceFile),
    OutOfReach,
}

pub(super) struct Candidates<'a, 'db> {
    document: &'a Document<'db>,
    lookup: Lookup<'db>,
    /// Nothing if the file is left out of its world.
    block: Option<LocatedBlock<'db>>,
    /// Where the text of the line starts, which is inside whatever holds the line.
    at: TextSize,
    found: Vec<Candidate<'db>>,
}

impl<'a, 'db> Candidates<'a, 'db> {
    pub(super) fn find(
        document: &'a Document<'db>,
        cursor: TextSize,
        expected: &Expected,
    ) -> Vec<Candidate<'db>> {
        let (piece, start) = document.text().piece_at(cursor);
        let at =
            start + TextSize::of(piece.text(document.db)[..(cursor - start).into()].trim_end());
        let mut this = Self {
            document,
            lookup: Lookup::new(document.db, document.world, document.file),
            block: document.block_at(at),
            at,
            found: Vec::new(),
        };
        this.expected(expected);
        this.found
    }

    fn expected(&mut self, expected: &Expected) {
        match expected {
            Expected::Entity { anywhere } => {
                self.entities("", Reach::anywhere_if(*anywhere), |_| true)
            }
            Expected::Condition { keywords } => {
                self.expected(&Expected::Subject { keywords });
                self.sections(".exhausted");
            }
            Expected::Subject { keywords } => {
                self.words(CompletionKind::Keyword, keywords.iter().copied());
                self.subjects();
            }
            Expected::Property(owner) => self.properties(owner),
            Expected::Value(owner, property) => self.values(owner, property),
            Expected::Place => {
                self.words(
                    CompletionKind::Keyword,
                    [Builtin::Player, Builtin::Here].map(Builtin::name),
                );
                self.entities("@", Reach::Importable, |ty| {
                    ty.is_none_or(|ty| ty.traits.contains(&Trait::Container))
                });
                self.globals(Namespace::Location, SymbolKind::Location, Reach::Importable);
            }
            Expected::Jump { in_choice } => {
                self.sections("");
                self.exits();
                self.words(
                    CompletionKind::Keyword,
                    [Builtin::End.name()].into_iter().chain(in_choice.then_some("any")),
                );
            }
            Expected::Exit => self.exits(),
            Expected::Destination => self.destinations(),
            Expected::LocationId => {
                self.globals(Namespace::Location, SymbolKind::Location, Reach::Anywhere)
            }
            Expected::PhaseId => self.causes(TriggerKind::PhaseIs, SymbolKind::Phase),
            Expected::Action => self.causes(TriggerKind::Action, SymbolKind::Choice),
            Expected::Watched => {
                self.causes(TriggerKind::StateChange, SymbolKind::Property);
                self.words(
                    CompletionKind::Symbol(SymbolKind::Property),
                    [Builtin::Container.name()],
                );
                self.entities("", Reach::Anywhere, |_| true);
            }
            Expected::SequenceId => {
                self.globals(Namespace::Sequence, SymbolKind::Sequence, Reach::Anywhere)
            }
            Expected::Type { anywhere } => {
                self.globals(Namespace::Type, SymbolKind::Type, Reach::anywhere_if(*anywhere))
            }
            Expected::Trait => self.words(CompletionKind::Keyword, Trait::ALL.map(Trait::name)),
            Expected::PropertyType => self.words(CompletionKind::Keyword, PropertyType::SPELLINGS),
            Expected::ImportPath => self.import_paths(),
            Expected::OneOf(words) => self.words(CompletionKind::Keyword, words.iter().cloned()),
        }
    }

    fn add(
        &mut self,
        kind: CompletionKind,
        name: impl Into<Cow<'db, str>>,
        detail: Option<Cow<'db, str>>,
    ) {
        self.found.push(Candidate { sigil: "", name: name.into(), kind, detail, import: None });
    }

    fn words(
        &mut self,
        kind: CompletionKind,
        words: impl IntoIterator<Item = impl Into<Cow<'db, str>>>,
    ) {
        for word in words {
            self.add(kind, word, None);
        }
    }

    /// Adds what `describe` makes of each name that is within `reach`.
    fn each(
        &mut self,
        namespace: Namespace,
        reach: Reach,
        mut describe: impl FnMut(Definition<'db>) -> Option<Candidate<'db>>,
    ) {
        let Document { db, world, file, .. } = *self.document;
        let graph = import_graph(db, world);
        let unimportable = graph.unimportable(file);
        let way_to = |definition: Definition<'_>| match definition.home() {
            _ if reach == Reach::Anywhere || definition.is_visible(graph, file) => Way::InScope,
            home if unimportable.contains(&home) => Way::OutOfReach,
            home => Way::Import(home),
        };
        let mut last = None;
        for definition in symbol_table(db, world, namespace).iter() {
            // Names come file by file, so the way is mostly that of the one before.
            let files = (definition.home(), definition.site.file);
            let known =
                last.filter(|&(before, _)| before == files && definition.replaces.is_empty());
            let import = match last.insert(known.unwrap_or_else(|| (files, way_to(definition)))).1 {
                Way::InScope => None,
                Way::Import(home) => Some(home),
                Way::OutOfReach => continue,
            };
            self.found.extend(describe(definition).map(|it| Candidate { import, ..it }));
        }
    }

    fn causes(&mut self, trigger: TriggerKind, kind: SymbolKind) {
        let words = trigger::all_words(self.document.db, self.document.world, trigger);
        self.words(CompletionKind::Symbol(kind), words.map(|word| word.as_str()));
    }

    fn globals(&mut self, namespace: Namespace, kind: SymbolKind, reach: Reach) {
        self.each(namespace, reach, |it| Some(symbol(kind, it.id(), None)));
    }

    fn entities(
        &mut self,
        sigil: &'static str,
        reach: Reach,
        suits: impl Fn(Option<&Type>) -> bool,
    ) {
        let types = symbol_table(self.document.db, self.document.world, Namespace::Type);
        self.each(Namespace::Entity, reach, |definition| {
            let (name, ty) = (
                definition.id(),
                types.get(definition.type_name()?).and_then(|it| Some(&**it.as_type()?)),
            );
            suits(ty).then(|| Candidate {
                sigil,
                ..symbol(SymbolKind::Entity, name, ty.map(|ty| ty.name.as_str()))
            })
        });
    }

    /// By title, as writers type them in exits.
    fn destinations(&mut self) {
        let Document { db, world, .. } = *self.document;
        self.each(
            Namespace::Location,
            Reach::anywhere_if(world.settings(db).exits == urd_db::ExitScope::World),
            |it| Some(symbol(SymbolKind::Location, it.title(), Some(it.id()))),
        );
    }

    fn subjects(&mut self) {
        let target = self.block.and_then(|block| block.target_at(self.at)).map(|_| "target");
        let variable = self.select().map(|select| select.variable.text.as_str());
        self.words(CompletionKind::Symbol(SymbolKind::Variable), variable.or(target));
        self.words(CompletionKind::Keyword, [Builtin::Player.name()]);
        self.entities("@", Reach::Importable, |_| true);
    }

    fn select(&self) -> Option<&'db Select> {
        let block = self.block?;
        block.around(&block.linked.block.rules, self.at, |rule| rule.loc)?.select.as_ref()
    }

    /// The types that `owner` may have.
    fn types(&self, owner: &PropertyOwner) -> Vec<&'db Type> {
        let global = |namespace: Namespace, name: &str| {
            Some(&**self.lookup.type_of(self.lookup.anywhere(namespace, name)?)?)
        };
        let subject = match owner {
            PropertyOwner::Type(name) => return Vec::from_iter(global(Namespace::Type, name)),
            PropertyOwner::Subject(subject) => subject.as_str(),
        };
        let references = match self.select().filter(|select| select.variable.text == subject) {
            Some(select) => select.from.clone(),
            None if subject == "target" => {
                Vec::from_iter(self.block.and_then(|block| block.target_at(self.at)))
            }
            None if subject == "player" || subject.starts_with('@') => {
                return Vec::from_iter(global(Namespace::Entity, subject.trim_start_matches('@')));
            }
            None => Vec::new(),
        };
        self.block
            .iter()
            .flat_map(|block| references.iter().flat_map(|&id| block.types(id)))
            .map(|ty| &**ty)
            .collect()
    }

    fn properties(&mut self, owner: &PropertyOwner) {
        let types = self.types(owner);
        for (name, property) in types.first().into_iter().flat_map(|ty| ty.properties.iter()) {
            if types.iter().all(|ty| ty.properties.contains_key(name)) {
                self.add(
                    CompletionKind::Symbol(SymbolKind::Property),
                    name.as_str(),
                    Some(property_type(&property.ty).into()),
                );
            }
        }
        let PropertyOwner::Subject(subject) = owner else { return };
        if self.block.is_some_and(|block| block.ast().sections.contains_key(subject.as_str())) {
            self.add(CompletionKind::Keyword, "exhausted", None);
        } else if !types.is_empty() || subject == "player" {
            self.add(
                CompletionKind::Symbol(SymbolKind::Property),
                Builtin::Container.name(),
                Some("Place".into()),
            );
        }
    }

    fn values(&mut self, owner: &PropertyOwner, property: &str) {
        let Some(property) = self.types(owner).first().and_then(|ty| ty.properties.get(property))
        else {
            return;
        };
        match &property.ty {
            PropertyType::Boolean => self.words(CompletionKind::Value, ["true", "false"]),
            PropertyType::Ref(wanted) => {
                let suits = |ty: Option<&Type>| {
                    wanted.as_ref().is_none_or(|wanted| ty.is_some_and(|ty| ty.name == *wanted))
                };
                self.entities(
                    "@",
                    Reach::anywhere_if(matches!(owner, PropertyOwner::Type(_))),
                    suits,
                );
            }
            ty => self.words(CompletionKind::Value, ty.variants().map(|variant| variant.as_str())),
        }
    }

    fn sections(&mut self, suffix: &str) {
        let Document { db, world, file, .. } = *self.document;
        let mut seen = rustc_hash::FxHashSet::default();
        let blocks =
            namesakes(import_graph(db, world), file).flat_map(|file| file_ast(db, file).outlines());
        for section in blocks
            .filter(|it| it.kind == BlockKind::Section && !it.damaged && seen.insert(&it.name))
        {
            let name = if suffix.is_empty() {
                Cow::from(section.name.as_str())
            } else {
                format!("{}{suffix}", section.name).into()
            };
            self.add(CompletionKind::Symbol(SymbolKind::Section), name, Some("section".into()));
        }
    }

    fn exits(&mut self) {
        for exit in self.block.into_iter().flat_map(|block| block.reachable_exits()) {
            let detail = exit.destination.as_ref().map(|to| format!("exit to {to}").into());
            self.add(CompletionKind::Symbol(SymbolKind::Exit), exit.name.as_str(), detail);
        }
    }

    /// The sources of the project that the file does not import yet, and could.
    fn import_paths(&mut self) {
        let Document { db, world, file, .. } = *self.document;
        let graph = import_graph(db, world);
        let this_line = import_ranges(db, file).position(|line| line.contains_inclusive(self.at));
        let lines =
            graph.files.get(&file).into_iter().flat_map(|node| node.lines.iter().enumerate());
        let imported =
            lines.filter(|&(line, _)| Some(line) != this_line).filter_map(|(_, target)| *target);
        let taken: rustc_hash::FxHashSet<_> =
            imported.chain(graph.unimportable(file)).map(|other| other.path(db)).collect();
        let (paths, _) = db.files().sources_below(db, world.root(db));
        let paths = paths.iter().filter(|path| !taken.contains(path.as_path()));
        self.words(
            CompletionKind::File,
            paths.map(|path| spell_path(&import_path(file.path(db), path))),
        );
    }
}

fn symbol<'db>(kind: SymbolKind, name: &'db str, detail: Option<&'db str>) -> Candidate<'db> {
    Candidate {
        sigil: "",
        name: name.into(),
        kind: CompletionKind::Symbol(kind),
        detail: detail.map(Into::into),
        import: None,
    }
}
