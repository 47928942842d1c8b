//! Says why a name did not resolve, and what was probably meant.
//!
//! Only this error path reads the whole world's table, so only a file with errors depends on it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_db::{Code, Db, Diagnostic, Fix, SourceFile, World};
use urd_syntax::{NameKind, TextRange, TextSize};

use super::table::{speller, symbol_table, titles};
use crate::{
    Namespace,
    ast::{BlockId, FileAst, PlacedBlock, Reference, Role},
    import::{import_graph, import_path},
    lower::offer_escape,
    source::file_ast,
    spelling::Speller,
    trigger::{self, TriggerKind},
    types::Type,
    wording::shorten,
};

const JUMP_FORMS: &str = "A jump goes to a section of this file, an exit of this location, or 'end'. \
    To reach another location, make an exit: '-> name: Location'.";

type Location<'db> = (&'db FileAst, BlockId);

pub(super) enum Problem<'db> {
    Unknown(Namespace),
    NotImported(Namespace),
    UnknownPlace,
    NoProperty(Arc<Type>),
    Unbound,
    UnknownSection,
    UnknownJump(Option<Location<'db>>),
    UnknownExit(Location<'db>),
    NoLocation,
    /// The word of a trigger matches nothing.
    NoCause,
    ShadowedExit,
    ShadowedEnd,
}

/// The names among which a slip is looked for.
#[derive(PartialEq, Eq, Hash)]
enum Candidates {
    Properties(SmolStr),
    Sections,
    Causes(TriggerKind),
    /// Of the location that this block of the file opens.
    Exits(Option<BlockId>),
}

pub(super) struct Explainer<'db> {
    db: &'db dyn Db,
    world: World,
    file: SourceFile,
    spellers: FxHashMap<Candidates, Speller>,
    nearest: FxHashMap<(Namespace, SmolStr), Option<SmolStr>>,
    unimportable: Option<FxHashSet<SourceFile>>,
}

impl<'db> Explainer<'db> {
    pub(super) fn new(db: &'db dyn Db, world: World, file: SourceFile) -> Self {
        Self {
            db,
            world,
            file,
            spellers: FxHashMap::default(),
            nearest: FxHashMap::default(),
            unimportable: None,
        }
    }

    pub(super) fn explain(
        &mut self,
        block: &PlacedBlock,
        reference: &Reference,
        problem: Problem<'_>,
    ) -> Diagnostic {
        let (name, range) = (&reference.name, block.in_file(reference.range));
        let new = |code, message: String| Diagnostic::new(code, range, message);
        match problem {
            Problem::Unknown(namespace) => {
                let nearest =
                    self.nearest(namespace, name).map(|nearest| self.spell(namespace, &nearest));
                let diagnostic = self.unknown(namespace, reference, range);
                match namespace {
                    Namespace::Entity if name == "player" => diagnostic.help(
                        "Write 'player' without '@', or declare '@player' under 'entities:'.",
                    ),
                    Namespace::Entity if nearest.is_none() => {
                        let help = "Declare it under 'entities:' in the frontmatter.";
                        self.offer_escape(diagnostic.help(help), "")
                    }
                    _ => diagnostic.did_you_mean(nearest),
                }
            }
            Problem::NotImported(namespace) => self.not_imported(namespace, reference, range),
            Problem::UnknownPlace => {
                let entity =
                    self.nearest(Namespace::Entity, name).map(|it| Namespace::Entity.spell(&it));
                let builtin = || Speller::new(["player", "here"]).nearest(name).map(str::to_owned);
                let nearest = entity.or_else(|| {
                    self.nearest(Namespace::Location, &reference.location_id()).map(Into::into)
                });
                new(
                    Code::Unresolved,
                    format!("Unresolved place '{name}'. No entity or location has this name."),
                )
                .did_you_mean(nearest.or_else(builtin))
            }
            Problem::NoProperty(ty) => {
                let names =
                    || ty.properties.keys().map(SmolStr::as_str).chain(["container"]).collect();
                let code = match reference.role {
                    Role::TriggerProperty(_) => Code::IdleTrigger,
                    _ => Code::UnknownProperty,
                };
                new(
                    code,
                    format!("Property '{name}' does not exist on type '{}'.", shorten(&ty.name)),
                )
                .did_you_mean(self.among(
                    Candidates::Properties(ty.name.clone()),
                    name,
                    names,
                ))
            }
            Problem::Unbound if name == "target" => {
                new(Code::Unbound, "'target' stands for nothing here.".into())
                    .help("It needs a choice around it that ends in '-> @entity' or '-> any Type'.")
            }
            Problem::Unbound => {
                let entity =
                    self.nearest(Namespace::Entity, name).map(|it| Namespace::Entity.spell(&it));
                new(Code::Unbound, format!("Unknown variable '{name}'."))
                    .did_you_mean(entity.or_else(|| {
                        Speller::new(["player", "target"]).nearest(name).map(str::to_owned)
                    }))
                    .help(
                        "An entity is written with '@'. A variable comes from 'selects' in a rule.",
                    )
            }
            Problem::UnknownSection => {
                let message = format!(
                    "Unresolved section '{name}'. No section with this name exists in this file."
                );
                let nearest = self.nearest_section(name);
                self.offer_section(new(Code::UnknownJump, message).did_you_mean(nearest), name)
            }
            Problem::UnknownJump(location) => {
                let message = format!(
                    "Unresolved jump target '{name}'. No section or exit with this name exists in scope."
                );
                let nearest = self
                    .nearest_section(name)
                    .or_else(|| self.nearest_exit(block, location?, name));
                let nearest =
                    nearest.or_else(|| name.eq_ignore_ascii_case("end").then(|| "end".to_owned()));
                let diagnostic = match nearest {
                    None if name.contains(' ') => {
                        self.offer_escape(new(Code::UnknownJump, message).help(JUMP_FORMS), "->")
                    }
                    None => new(Code::UnknownJump, message).help(JUMP_FORMS),
                    nearest => new(Code::UnknownJump, message).did_you_mean(nearest),
                };
                self.offer_section(diagnostic, name)
            }
            Problem::UnknownExit(location) => {
                let message = format!(
                    "Unresolved exit reference 'exit:{name}'. No exit with this name exists in the current location."
                );
                new(Code::UnknownExit, message)
                    .did_you_mean(self.nearest_exit(block, location, name))
            }
            Problem::NoLocation => super::structure::no_location(range),
            Problem::NoCause => self.no_cause(reference, range),
            Problem::ShadowedExit => {
                let message = format!(
                    "Section '{name}' shadows exit '{name}' in this location. Use -> exit:{name} to target the exit."
                );
                new(Code::ShadowedJump, message).fix(
                    "Jump to the exit",
                    range,
                    format!("exit:{name}"),
                )
            }
            Problem::ShadowedEnd => new(
                Code::ShadowedEnd,
                "'-> end' ends the dialogue. It does not go to the section named 'end'.".into(),
            )
            .help("Rename the section."),
        }
    }

    /// If only `marker` stands before the diagnostic's name on its line, the line may be meant as prose.
    fn offer_escape(&self, diagnostic: Diagnostic, marker: &str) -> Diagnostic {
        let text = self.file.text(self.db);
        let before = text[..diagnostic.range.start().into()].trim_end_matches(' ');
        let Some(indent) = before
            .strip_suffix(marker)
            .filter(|it| it.trim_end_matches(' ').ends_with(['\n', '\r']))
        else {
            return diagnostic;
        };
        let start = if marker.is_empty() { diagnostic.range.start() } else { TextSize::of(indent) };
        offer_escape(diagnostic, start, &text[start.into()..][..1])
    }

    fn no_cause(
        &mut self,
        Reference { name, role, .. }: &Reference,
        range: TextRange,
    ) -> Diagnostic {
        let (db, world, typed) = (self.db, self.world, &self.file.text(self.db)[range]);
        let (noun, nearest) = match *role {
            Role::Trigger(TriggerKind::Enter) => {
                ("location", self.nearest(Namespace::Location, name).map(Into::into))
            }
            Role::Trigger(kind) => {
                let (noun, word) = match kind {
                    TriggerKind::Action => ("choice", name.to_lowercase().replace('_', "-")),
                    TriggerKind::PhaseIs => ("phase", name.to_string()),
                    _ => ("property", name.to_string()),
                };
                let words = || trigger::all_words(db, world, kind).map(SmolStr::as_str).collect();
                (noun, self.among(Candidates::Causes(kind), &word, words))
            }
            _ => ("entity", self.nearest(Namespace::Entity, name).map(Into::into)),
        };
        let message =
            format!("No {noun} is called '{typed}', so nothing in the story sets this rule off.");
        let warning = Diagnostic::new(Code::IdleTrigger, range, message).did_you_mean(nearest);
        match role {
            Role::Trigger(TriggerKind::Action) => warning.help(
                "Write the last part of a choice's ID, as in 'ring-the-bell'. If the game raises this action itself, allow URD322.",
            ),
            _ => warning,
        }
    }

    fn unknown(&self, namespace: Namespace, reference: &Reference, range: TextRange) -> Diagnostic {
        let (name, typed) = (&reference.name, &self.file.text(self.db)[range]);
        let (code, message) = match (reference.role, namespace) {
            (Role::EntityType(index), _) => {
                let entity = &file_ast(self.db, self.file).front.entities[index as usize].name.text;
                (Code::UnknownType, format!("Unknown type '{name}' for entity '@{entity}'."))
            }
            (Role::TargetType, _) => {
                (Code::UnknownType, format!("Unknown type '{name}' for this choice's target."))
            }
            (Role::RefType, _) => {
                (Code::UnknownRefType, format!("This ref names the unknown type '{name}'."))
            }
            (Role::Destination, _) => (
                Code::UnknownDestination,
                format!("Exit destination '{typed}' does not resolve to any known location."),
            ),
            (_, Namespace::Location) => {
                (Code::Unresolved, format!("Unresolved location '{name}'."))
            }
            _ => (Code::Unresolved, format!("Unresolved entity reference '@{name}'.")),
        };
        Diagnostic::new(code, range, message)
    }

    fn not_imported(
        &mut self,
        namespace: Namespace,
        reference: &Reference,
        range: TextRange,
    ) -> Diagnostic {
        let (db, world) = (self.db, self.world);
        let id = if namespace == Namespace::Location {
            reference.location_id()
        } else {
            reference.name.clone()
        };
        let graph = import_graph(db, world);
        let home = symbol_table(db, world).names[namespace][&id].home();
        let (theirs, ours) = (&graph.files[&home].path, &graph.files[&self.file].path);
        let mut diagnostic = match namespace {
            Namespace::Type => Diagnostic::new(
                Code::Unresolved,
                range,
                format!("Unresolved type reference '{id}'."),
            ),
            _ => self.unknown(namespace, reference, range),
        }
        .help(format!(
            "'{}' is declared in {theirs} but {theirs} is not imported by {ours}.",
            namespace.spell(&id)
        ));
        if !self.unimportable.get_or_insert_with(|| graph.unimportable(self.file)).contains(&home) {
            diagnostic.fixes.push(import_fix(db, self.file, home));
            return diagnostic;
        }
        diagnostic.help(match reference.role {
            Role::Destination => "Importing it would close a cycle. Set exits = \"world\" in urd.toml to let exits lead to any location.",
            _ => "Importing it would close a cycle, so move the declaration to a file that both can import.",
        })
    }

    /// Among equally near names, one that the file can see comes first.
    fn nearest(&mut self, namespace: Namespace, name: &SmolStr) -> Option<SmolStr> {
        let (db, world, file) = (self.db, self.world, self.file);
        let find = || {
            let (graph, names) =
                (import_graph(db, world), &symbol_table(db, world).names[namespace]);
            let index = speller(db, world, namespace)
                .nearest_index(name, |index| names[index].is_visible(graph, file))?;
            names.get_index(index).map(|(name, _)| name.clone())
        };
        self.nearest.entry((namespace, name.clone())).or_insert_with(find).clone()
    }

    /// A location goes by its title, as in the exits that writers type.
    fn spell(&self, namespace: Namespace, id: &SmolStr) -> String {
        if namespace != Namespace::Location {
            return namespace.spell(id);
        }
        let site = symbol_table(self.db, self.world).names[namespace][id].site;
        let title = &titles(self.db, site.file, namespace)[site.ordinal as usize];
        if shorten(title) == title.as_str() { title } else { id }.to_string()
    }

    fn among<'a>(
        &mut self,
        candidates: Candidates,
        name: &str,
        names: impl FnOnce() -> Vec<&'a str>,
    ) -> Option<String> {
        self.spellers
            .entry(candidates)
            .or_insert_with(|| Speller::new(names()))
            .nearest(name)
            .map(str::to_owned)
    }

    fn nearest_section(&mut self, name: &str) -> Option<String> {
        let ast = file_ast(self.db, self.file);
        let sections =
            ast.blocks.iter().filter(|block| ast.sections.get(&block.head.id) == Some(&block.id));
        self.among(Candidates::Sections, name, || {
            sections.map(|block| block.head.id.as_str()).collect()
        })
    }

    fn nearest_exit(
        &mut self,
        from: &PlacedBlock,
        (ast, location): Location<'_>,
        name: &str,
    ) -> Option<String> {
        let exits = ast.blocks_under(location).flat_map(|block| &block.exits);
        self.among(Candidates::Exits(from.location), name, || {
            exits.map(|exit| exit.name.text.as_str()).collect()
        })
    }

    fn offer_section(&self, diagnostic: Diagnostic, name: &str) -> Diagnostic {
        if !NameKind::Section.allows(name) {
            return diagnostic;
        }
        let text = self.file.text(self.db);
        let gap = if text.ends_with(['\n', '\r']) { "\n" } else { "\n\n" };
        diagnostic.fix(
            format!("Create the section '{name}'"),
            TextRange::empty(TextSize::of(text)),
            format!("{gap}== {name}\n"),
        )
    }
}

/// The edit that makes `file` import `other`.
pub fn import_fix(db: &dyn Db, file: SourceFile, other: SourceFile) -> Fix {
    file_ast(db, file).import_fix(file.text(db), &import_path(file.path(db), other.path(db)))
}
