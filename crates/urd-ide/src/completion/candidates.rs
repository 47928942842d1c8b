//! The names that suit what the grammar expects.

mod sections;

use std::borrow::Cow;

use urd_link::{
    Builtin, Definition, LocatedBlock, Lookup, SymbolKind, import_graph, import_path, spell_path,
    symbol_table, trigger,
};
use urd_model::{Namespace, PropertyType, Select, Trait, Type, import_ranges, wording};
use urd_schema::{Function, OTHER, TriggerKind, VariantKind};
use urd_syntax::{Expected, PropertyOwner, TextSize};

use super::{Candidate, CompletionKind};
use crate::{Document, hover::property_type};

/// Whether a name must be in the file's scope.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Anywhere,
    /// The names that are in scope, or that an import would bring there.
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
    /// This is `None` if the file is left out of its world.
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
                self.words(CompletionKind::Keyword, keywords.iter().copied());
                self.variables(|_| true);
                self.subjects();
                self.sections(".exhausted");
                self.counts();
                self.questions(|_| true);
                self.words(CompletionKind::Keyword, ["not"]);
            }
            Expected::Effect => {
                self.words(CompletionKind::Keyword, ["move", "reveal", "destroy"]);
                self.variables(|_| true);
                self.cues();
                self.subjects();
            }
            Expected::Cue => self.cues(),
            Expected::Span => {
                self.variables(|_| true);
                self.questions(|_| true);
                self.entities("@", Reach::Importable, |_| true);
                let kinds = VariantKind::ALL.into_iter().filter(|&kind| kind != VariantKind::Once);
                self.words(CompletionKind::Keyword, kinds.map(|kind| format!("{}:", kind.name())));
            }
            Expected::Case => self.words(CompletionKind::Keyword, [OTHER]),
            Expected::CaseOf(owner, property) => self.cases(owner, property),
            Expected::Subject => self.subjects(),
            Expected::Term { may_draw } => {
                self.variables(|ty| ty.is_numeric() || *ty == PropertyType::String);
                self.questions(|ty| ty.is_numeric() || *ty == PropertyType::String);
                self.words(CompletionKind::Keyword, may_draw.then_some("random(1, 6)"));
                self.subjects();
                self.counts();
                let functions =
                    Function::ALL.into_iter().filter(|&function| function != Function::Random);
                self.words(
                    CompletionKind::Keyword,
                    functions.map(|function| function.name().to_owned()),
                );
            }
            Expected::Shown => {
                self.bound_subjects();
                let bound = self.found.len();
                self.entities("", Reach::Importable, |_| true);
                // A declared player is among both.
                if let Some(again) =
                    self.found[bound..].iter().position(|candidate| candidate.name == "player")
                {
                    self.found.remove(bound + again);
                }
            }
            Expected::Argument { cue, index } => {
                let cue = self.lookup.anywhere(Namespace::Cue, cue).and_then(Definition::as_type);
                if let Some((_, parameter)) = cue.and_then(|cue| cue.properties.get_index(*index)) {
                    self.values_of(&parameter.ty, Reach::Importable);
                    self.variables(|ty| ty.fits(&parameter.ty));
                }
            }
            Expected::Answer(question) => {
                let question =
                    self.lookup.anywhere(Namespace::Cue, question).and_then(Definition::as_type);
                if let Some(result) = question.and_then(|question| question.result.as_ref()) {
                    self.values_of(result, Reach::Importable);
                    self.variables(|ty| ty.fits(result));
                }
            }
            Expected::SectionOf { file, is_jump } => self.sections_of(file, *is_jump),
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
                self.files();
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
            self.found
                .extend(describe(definition).map(|candidate| Candidate { import, ..candidate }));
        }
    }

    fn causes(&mut self, trigger: TriggerKind, kind: SymbolKind) {
        let words = trigger::all_words(self.document.db, self.document.world, trigger);
        self.words(CompletionKind::Symbol(kind), words.map(|word| word.as_str()));
    }

    fn globals(&mut self, namespace: Namespace, kind: SymbolKind, reach: Reach) {
        self.each(namespace, reach, |definition| Some(symbol(kind, definition.id(), None)));
    }

    fn entities(
        &mut self,
        sigil: &'static str,
        reach: Reach,
        suits: impl Fn(Option<&Type>) -> bool,
    ) {
        let types = symbol_table(self.document.db, self.document.world, Namespace::Type);
        self.each(Namespace::Entity, reach, |definition| {
            let name = definition.id();
            let ty = match definition.type_name()?.as_str() {
                "" => Some(&**Type::untyped()),
                name => types.get(name).and_then(|ty| Some(&**ty.as_type()?)),
            };
            suits(ty).then(|| Candidate {
                sigil,
                ..symbol(SymbolKind::Entity, name, ty.map(|ty| ty.name.as_str()))
            })
        });
    }

    /// Offers the locations by their titles, as writers type them in exits.
    fn destinations(&mut self) {
        let Document { db, world, .. } = *self.document;
        self.each(
            Namespace::Location,
            Reach::anywhere_if(world.settings(db).exits == urd_db::ExitScope::World),
            |definition| {
                Some(symbol(SymbolKind::Location, definition.title(), Some(definition.id())))
            },
        );
    }

    fn subjects(&mut self) {
        self.bound_subjects();
        self.entities("@", Reach::Importable, |_| true);
    }

    fn variables(&mut self, suits: impl Fn(&PropertyType) -> bool) {
        self.each(Namespace::Variable, Reach::Importable, |variable| {
            let ty = &variable.as_type()?.properties.get(variable.id())?.ty;
            let detail = Some(property_type(ty).into());
            suits(ty)
                .then(|| Candidate { detail, ..symbol(SymbolKind::Variable, variable.id(), None) })
        });
    }

    /// Adds each question whose answer `suits`.
    fn questions(&mut self, suits: impl Fn(&PropertyType) -> bool) {
        self.each(Namespace::Cue, Reach::Importable, |cue| {
            let result = cue.as_type()?.result.as_ref().filter(|result| suits(result))?;
            let values = wording::list(cue.as_type()?.properties.keys(), ", ");
            let detail = Some(format!("question ({values}) -> {}", property_type(result)).into());
            Some(Candidate { detail, ..symbol(SymbolKind::Cue, cue.id(), None) })
        });
    }

    fn cues(&mut self) {
        self.each(Namespace::Cue, Reach::Importable, |cue| {
            let values = wording::list(cue.as_type()?.properties.keys(), ", ");
            let detail = Some(format!("cue {values}").trim_end().to_owned().into());
            Some(Candidate { detail, ..symbol(SymbolKind::Cue, cue.id(), None) })
        });
    }

    fn bound_subjects(&mut self) {
        let target = self.block.and_then(|block| block.target_at(self.at)).map(|_| "target");
        let variable = self.select().map(|select| select.variable.text.as_str());
        self.words(CompletionKind::Symbol(SymbolKind::Variable), variable.or(target));
        self.words(CompletionKind::Keyword, [Builtin::Player.name()]);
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
            PropertyOwner::Nobody => return Vec::new(),
            PropertyOwner::Type(name) if name.is_empty() => return vec![Type::untyped()],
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
        self.questions_about(subject);
        if !types.is_empty() || subject.trim_start_matches('@') == "player" {
            self.add(
                CompletionKind::Symbol(SymbolKind::Property),
                Builtin::Container.name(),
                Some("Place".into()),
            );
        }
    }

    fn type_of(&self, owner: &PropertyOwner, property: &str) -> Option<&'db PropertyType> {
        let holder = match owner {
            PropertyOwner::Nobody => {
                self.lookup.anywhere(Namespace::Variable, property)?.as_type()?
            }
            _ => *self.types(owner).first()?,
        };
        Some(&holder.properties.get(property)?.ty)
    }

    fn values(&mut self, owner: &PropertyOwner, property: &str) {
        let Some(ty) = self.type_of(owner, property) else { return };
        let is_in_frontmatter = matches!(owner, PropertyOwner::Type(_));
        self.values_of(ty, Reach::anywhere_if(is_in_frontmatter));
        if !is_in_frontmatter {
            self.variables(|own| own.fits(ty));
        }
    }

    /// Offers what a part of a span may be for, if that goes by this property.
    fn cases(&mut self, owner: &PropertyOwner, property: &str) {
        let Document { db, world, .. } = *self.document;
        match self.type_of(owner, property) {
            Some(ty) if !ty.is_numeric() => {
                self.values_of(ty, Reach::Importable);
                self.words(CompletionKind::Keyword, [OTHER]);
            }
            _ => {
                let categories = urd_check::plural_examples(world.settings(db).source_language());
                self.words(
                    CompletionKind::Keyword,
                    categories.into_iter().map(|(category, _)| category),
                );
            }
        }
    }

    fn values_of(&mut self, ty: &'db PropertyType, reach: Reach) {
        match ty {
            PropertyType::Boolean => self.words(CompletionKind::Value, ["true", "false"]),
            PropertyType::Ref(wanted) => {
                let suits = |ty: Option<&Type>| {
                    wanted.as_ref().is_none_or(|wanted| ty.is_some_and(|ty| ty.name == *wanted))
                };
                self.entities("@", reach, suits);
            }
            ty => self.words(CompletionKind::Value, ty.variants().map(|variant| variant.as_str())),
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
