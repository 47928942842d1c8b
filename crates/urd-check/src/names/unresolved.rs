//! Says why a name did not resolve, what was probably meant, and how to mend it.

mod cues;
mod sections;
mod variables;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_db::{Action, Code, Db, Declaration, Diagnostic, Severity, SourceFile, WorldId};
use urd_link::{
    Definition, LocatedBlock, Miss, Problem, ResolvedPiece, import_graph, import_path,
    symbol_table, trigger,
};
use urd_model::{
    BlockId, Fill, Loc, Namespace, RefId, Role, Speller, Type, Value, ValueKind, offer_escape,
    wording::shorten,
};
use urd_schema::{Function, Number, TriggerKind};
use urd_syntax::{EFFECT_FORMS, NameKind, TextRange};

use self::variables::{DECLARE_ALL, Guess};

/// A diagnostic for each name of a piece that stands for nothing. Ranges count from the start of the piece.
#[salsa::tracked(returns(deref))]
pub fn unresolved_in<'db>(db: &'db dyn Db, piece: ResolvedPiece<'db>) -> Vec<Diagnostic> {
    let linked = piece.linked(db);
    let mut explainer = NameExplainer {
        db,
        world: linked.world,
        file: linked.file(),
        spellers: FxHashMap::default(),
        nearest: FxHashMap::default(),
        unimportable: None,
        guesses: None,
        literals: None,
    };
    let mut last_fill = None;
    let explained = linked.resolution.problems.iter().filter_map(|(block, id, problem)| {
        let block = linked.block(*block).with_text();
        let usage = Use {
            block,
            id: *id,
            name: block.name(*id),
            role: block[*id].role,
            range: block.range(block[*id].loc),
        };
        if !block.keeps_text(usage.range.start()) {
            return None;
        }
        let Some(fill) = block.block.fill_around(*id) else {
            return Some(explainer.explain(&usage, problem));
        };
        // A fill gets one warning, however many of its names are unknown.
        if last_fill == Some(fill.loc) || !explainer.is_meant_as_fill(&usage, fill, problem) {
            return None;
        }
        last_fill = Some(fill.loc);
        Some(usage.soften(fill, explainer.explain(&usage, problem)))
    });
    explained.collect()
}

/// The reference that has the problem.
struct Use<'db> {
    block: LocatedBlock<'db>,
    id: RefId,
    name: &'db SmolStr,
    role: Role,
    range: TextRange,
}

impl Use<'_> {
    fn loc(&self) -> Loc {
        self.block[self.id].loc
    }

    fn typed(&self) -> &str {
        self.block.source.quote(self.loc())
    }

    fn error(&self, code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, self.range, message)
    }

    /// If only `marker` stands before the name on its line, the line may be meant as prose.
    fn offer_escape(&self, diagnostic: Diagnostic, marker: &str) -> Diagnostic {
        let Some(start) = self.block.source.opened_by(marker, self.loc()) else {
            return diagnostic;
        };
        let first = if marker.is_empty() { self.typed() } else { marker };
        offer_escape(diagnostic, start, first.get(..1).unwrap_or_default())
    }

    /// Makes a warning of an error in a fill, since that then simply stays text.
    fn soften(&self, fill: &Fill, error: Diagnostic) -> Diagnostic {
        let message = format!(
            "{} The player will see '{}' as it stands.",
            error.message,
            shorten(self.block.source.quote(fill.loc))
        );
        let brace = TextRange::empty(self.block.range(fill.loc).start());
        Diagnostic { code: Code::KeptAsText, severity: Severity::Warning, message, ..error }
            .help("For braces that are meant as text, write '\\{'.")
            .fix("Keep it as text", brace, "\\")
    }

    /// Whether it is the subject of a property with this name.
    fn is_before(&self, property: &str) -> bool {
        let next = self.block.references.get(self.id.index() + 1);
        next.is_some_and(|next| next.role == Role::Property(self.id) && next.name == property)
    }
}

/// A set of names among which a misspelt one is looked for.
#[derive(PartialEq, Eq, Hash)]
enum NameGroup {
    Properties(SmolStr),
    Causes(TriggerKind),
    Exits(BlockId),
    Files,
}

struct NameExplainer<'db> {
    db: &'db dyn Db,
    world: WorldId,
    file: SourceFile,
    spellers: FxHashMap<NameGroup, Speller>,
    nearest: FxHashMap<(Namespace, SmolStr), Option<Definition<'db>>>,
    unimportable: Option<FxHashSet<SourceFile>>,
    /// What each variable of the piece seems to hold.
    guesses: Option<FxHashMap<SmolStr, Guess>>,
    /// For the latest block with an unknown property, the value that each property is given or compared with.
    literals: Option<(BlockId, FxHashMap<RefId, &'db Value>)>,
}

impl<'db> NameExplainer<'db> {
    fn explain(&mut self, usage: &Use<'db>, problem: &Problem) -> Diagnostic {
        let name = usage.name;
        let among = |words: [&'static str; 2]| Speller::new(words).nearest(name).map(str::to_owned);
        match problem {
            Problem::Missing(Miss::Unknown(Namespace::Cue)) if usage.role == Role::Question => self.unknown_question(usage),
            Problem::Missing(Miss::Unknown(Namespace::Cue)) => self.unknown_cue(usage),
            Problem::Missing(Miss::Unknown(Namespace::Variable)) => self.unknown_variable(usage),
            Problem::Missing(Miss::Unknown(namespace)) => self.unknown(usage, *namespace),
            Problem::Missing(Miss::NotImported(namespace)) => self.not_imported(usage, *namespace),
            Problem::UnknownPlace => {
                let entity = self.nearest(Namespace::Entity, name).map(spell);
                let mut location =
                    || self.nearest(Namespace::Location, &usage.block[usage.id].location_id());
                let nearest =
                    entity.or_else(|| location().map(|location| location.id().to_string()));
                usage
                    .error(Code::Unresolved, format!("No entity or location is called '{name}'."))
                    .did_you_mean(nearest.or_else(|| among(["player", "here"])))
            }
            Problem::NoProperty(ty) => self.no_property(usage, ty),
            Problem::Unbound if name == "target" => usage
                .error(Code::Unbound, "'target' stands for nothing here.")
                .help("It needs a choice around it that ends in '-> @entity' or '-> any Type'."),
            Problem::Unbound if usage.is_before("visits") => usage
                .error(Code::Unbound, "A count of visits cannot be changed, nor hold a place.")
                .help("It rises by itself. For a count that the story can reset, use a property."),
            Problem::Unbound => usage
                .error(Code::Unbound, format!("'{name}' stands for no entity."))
                .did_you_mean(
                    self.nearest(Namespace::Entity, name)
                        .map(spell)
                        .or_else(|| among(["player", "target"])),
                )
                .help("An entity is written with '@'. Without it, only 'player', 'target' and the variable of a rule's 'selects' can stand here."),
            Problem::UnknownSection => self.unknown_section(usage),
            Problem::UnknownJump => self.unknown_jump(usage),
            Problem::UnknownFile => self.unknown_file(usage),
            Problem::UnknownForeignSection => self.unknown_foreign_section(usage),
            Problem::AmbiguousVisits => sections::ambiguous_visits(usage),
            Problem::UnknownExit => {
                let message = format!("This location has no exit called '{name}'.");
                usage.error(Code::UnknownExit, message).did_you_mean(self.nearest_exit(usage))
            }
            Problem::NoLocation => super::no_location(usage.range),
            Problem::NoCause => self.no_cause(usage),
            Problem::ShadowedExit => {
                let message = format!(
                    "A section and an exit are both called '{name}', and this jump goes to the section. To take the exit, write '-> exit:{name}'."
                );
                usage.error(Code::ShadowedJump, message).fix(
                    "Jump to the exit",
                    usage.range,
                    format!("exit:{name}"),
                )
            }
            Problem::ShadowedEnd => usage
                .error(
                    Code::ShadowedEnd,
                    "'-> end' ends the dialogue. It does not go to the section named 'end'.",
                )
                .help("Rename the section."),
        }
    }

    fn unknown(&mut self, usage: &Use<'db>, namespace: Namespace) -> Diagnostic {
        let name = usage.name;
        let nearest = self.nearest(namespace, usage.name);
        let diagnostic = unresolved(usage, namespace)
            .did_you_mean(nearest.filter(|_| name != "player").map(spell));
        match namespace {
            Namespace::Entity if name == "player" => diagnostic
                .help("Write 'player' without '@', or declare '@player' under 'entities:'."),
            Namespace::Entity if nearest.is_none() => usage.offer_escape(
                self.offer_entity(
                    diagnostic.help("Declare it under 'entities:' in the frontmatter."),
                    name,
                ),
                "",
            ),
            Namespace::Entity => self.offer_entity(diagnostic, name),
            Namespace::Type => diagnostic.offer(
                format!("Declare the type '{name}'"),
                Action::Declare(Declaration::Type(name.to_string())),
            ),
            _ if usage.role == Role::Destination && !name.is_empty() => diagnostic.offer(
                format!("Create the location '{}'", usage.typed()),
                Action::Append(format!("# {}\n", usage.typed())),
            ),
            _ => diagnostic,
        }
    }

    /// The name may also be a mistyped function.
    fn unknown_question(&mut self, usage: &Use<'db>) -> Diagnostic {
        let name = usage.name;
        let functions = Function::ALL.map(Function::name);
        let question = self.nearest(Namespace::Cue, name).map(spell);
        let speller = Speller::new(functions);
        let error = unresolved(usage, Namespace::Cue).help(format!(
            "The functions are {}. A question to the game is declared under 'cues:', as '{name} -> bool:'.",
            functions.join(", ")
        ));
        error.did_you_mean(question.as_deref().or_else(|| speller.nearest(name)))
    }

    /// The line may also be a mistyped effect, or a quotation as Markdown writes one.
    fn unknown_cue(&mut self, usage: &Use<'db>) -> Diagnostic {
        let name = usage.name;
        if symbol_table(self.db, self.world, Namespace::Variable).get(name).is_some() {
            return usage
                .error(
                    Code::BodyLine,
                    format!("'{name}' is a variable, so an operator and a value must follow it."),
                )
                .help(format!(
                    "Write '> {name} = …', or '> {name} + 1' with a space on each side of the '+'."
                ));
        }
        let cue = self.nearest(Namespace::Cue, name).map(spell);
        let keywords = Speller::new(["move", "reveal", "destroy"]);
        let error = match symbol_table(self.db, self.world, Namespace::Cue).iter().next() {
            Some(_) => unresolved(usage, Namespace::Cue),
            None if usage.block.fill_around(usage.id).is_some() => {
                unresolved(usage, Namespace::Cue)
            }
            None => usage
                .error(Code::BodyLine, format!("Expected an effect, but found '{name}'."))
                .help(EFFECT_FORMS),
        };
        match cue.as_deref().or_else(|| keywords.nearest(name)) {
            None => {
                let error = error.help("A cue is declared under 'cues:' in the frontmatter.");
                let declare = Action::Declare(cues::declaration(usage.block.piece, name));
                usage.offer_escape(error, ">").offer(format!("Declare the cue '{name}'"), declare)
            }
            nearest => error.did_you_mean(nearest),
        }
    }

    /// The first few types that the file can see, for a fix to offer.
    fn some_visible_types(&self) -> Vec<String> {
        const MAX_TYPES: usize = 4;
        let graph = import_graph(self.db, self.world);
        let types = symbol_table(self.db, self.world, Namespace::Type).iter().take(16 * MAX_TYPES);
        let visible = types.filter(|definition| definition.is_visible(graph, self.file));
        visible.take(MAX_TYPES).map(|definition| definition.id().to_string()).collect()
    }

    /// Offers to declare the entity without a type, and with each of the first few types that the file can see.
    fn offer_entity(&self, mut diagnostic: Diagnostic, name: &str) -> Diagnostic {
        for ty in std::iter::once(None).chain(self.some_visible_types().into_iter().map(Some)) {
            let title = match &ty {
                Some(ty) => format!("Declare '@{name}: {ty}'"),
                None => format!("Declare '@{name}'"),
            };
            diagnostic = diagnostic
                .offer(title, Action::Declare(Declaration::Entity { name: name.to_owned(), ty }))
                .certain();
        }
        diagnostic.offer(DECLARE_ALL, Action::DeclareAll)
    }

    /// Offers to give an entity a type. If the file sees none, a new one is named, which the next fix declares.
    fn offer_type(&self, mut diagnostic: Diagnostic, entity: &str) -> Diagnostic {
        let mut types = self.some_visible_types();
        if types.is_empty() {
            types.push("Thing".to_owned());
        }
        for ty in types {
            let title = format!("Give '@{}' the type {}", shorten(entity), shorten(&ty));
            diagnostic =
                diagnostic.offer(title, Action::GiveType { entity: entity.to_owned(), ty });
        }
        diagnostic
    }

    /// The value that a property is given or compared with.
    fn value_of(&mut self, property: &Use<'db>) -> Option<&'db Value> {
        let id = property.block.id();
        self.literals.take_if(|(block, _)| *block != id);
        let find_all = || (id, property.block.block.literals().into_iter().collect());
        self.literals.get_or_insert_with(find_all).1.get(&property.id).copied()
    }

    fn no_property(&mut self, usage: &Use<'db>, ty: &Type) -> Diagnostic {
        let name = usage.name;
        let owner = shorten(&ty.name);
        let names = || ty.properties.keys().map(SmolStr::as_str).chain(["container"]).collect();
        let code = if matches!(usage.role, Role::TriggerProperty(_)) {
            Code::IdleTrigger
        } else {
            Code::UnknownProperty
        };
        if ty.is_untyped() {
            let message =
                format!("This entity has no type, so it has only a 'name', and no '{name}'.");
            let diagnostic = usage.error(code, message).help(format!(
                "Declare a type that has '{name}' under 'types:', and give the entity that type. For a value that belongs to no entity, declare a variable."
            ));
            let Role::Property(subject) = usage.role else { return diagnostic };
            if usage.block[subject].role != Role::Entity {
                return diagnostic;
            }
            return self.offer_type(diagnostic, usage.block.name(subject));
        }
        let diagnostic = usage
            .error(code, format!("Property '{name}' does not exist on type '{owner}'."))
            .did_you_mean(self.among(NameGroup::Properties(ty.name.clone()), name, names));
        let spelling = match self.value_of(usage).map(|value| &value.kind) {
            _ if !NameKind::Property.allows(name) => return diagnostic,
            None | Some(ValueKind::Bool(_)) => "bool = false",
            Some(ValueKind::Number(Number::Integer(_))) => "int = 0",
            Some(ValueKind::Number(Number::Decimal(_))) => "num = 0",
            Some(ValueKind::Bare | ValueKind::Quoted) => "string",
            Some(ValueKind::Entity(_)) => "ref",
            Some(ValueKind::List(_)) => "list",
        };
        let declaration = Declaration::Property {
            ty: ty.name.to_string(),
            name: name.to_string(),
            spelling: spelling.to_owned(),
        };
        diagnostic.offer(
            format!("Add '{name}: {spelling}' to the type {owner}"),
            Action::Declare(declaration),
        )
    }

    /// Warns of a trigger whose word matches nothing.
    fn no_cause(&mut self, usage: &Use<'db>) -> Diagnostic {
        let db = self.db;
        let world = self.world;
        let name = usage.name;
        let (noun, nearest) = match usage.role {
            Role::Trigger(TriggerKind::Enter) => (
                "location",
                self.nearest(Namespace::Location, name).map(|location| location.id().to_string()),
            ),
            Role::Trigger(kind) => {
                let (noun, word) = match kind {
                    TriggerKind::Action => ("choice", name.to_lowercase().replace('_', "-")),
                    TriggerKind::PhaseIs => ("phase", name.to_string()),
                    _ => ("property", name.to_string()),
                };
                let words = || trigger::all_words(db, world, kind).map(SmolStr::as_str).collect();
                (noun, self.among(NameGroup::Causes(kind), &word, words))
            }
            _ => (
                "entity",
                self.nearest(Namespace::Entity, name).map(|entity| entity.id().to_string()),
            ),
        };
        let message = format!(
            "No {noun} is called '{}', so nothing in the story sets this rule off.",
            usage.typed()
        );
        let warning = usage.error(Code::IdleTrigger, message).did_you_mean(nearest);
        match usage.role {
            Role::Trigger(TriggerKind::Action) => warning.help(
                "Write the last part of a choice's ID, as in 'ring-the-bell'. If the game raises this action itself, allow URD322.",
            ),
            _ => warning,
        }
    }

    fn not_imported(&mut self, usage: &Use<'db>, namespace: Namespace) -> Diagnostic {
        let db = self.db;
        let world = self.world;
        let id = if namespace == Namespace::Location {
            usage.block[usage.id].location_id()
        } else {
            usage.name.clone()
        };
        let code = match namespace {
            Namespace::Type | Namespace::Variable => Code::Unresolved,
            _ => unresolved(usage, namespace).code,
        };
        let message =
            format!("This file cannot see the {} '{}'.", namespace.noun(), namespace.spell(&id));
        let diagnostic = usage.error(code, message);
        let Some(home) = symbol_table(db, world, namespace).get(&id).map(Definition::home) else {
            return diagnostic;
        };
        let theirs = world.path_of(db, home);
        let ours = world.path_of(db, self.file);
        let diagnostic = diagnostic.help(format!(
            "'{}' is declared in {theirs} but {theirs} is not imported by {ours}.",
            namespace.spell(&id)
        ));
        if !self
            .unimportable
            .get_or_insert_with(|| import_graph(db, world).unimportable(self.file))
            .contains(&home)
        {
            let path = import_path(self.file.path(db), home.path(db));
            return diagnostic
                .offer(format!("Import {path}"), Action::Import { into: self.file, other: home })
                .certain();
        }
        diagnostic.help(match usage.role {
            Role::Destination => "To import it would make a circle of imports. Set exits = \"world\" in urd.toml to let exits lead to any location.",
            _ => "To import it would make a circle of imports, so move the declaration to a file that both can import.",
        })
    }

    fn nearest(&mut self, namespace: Namespace, name: &SmolStr) -> Option<Definition<'db>> {
        let slips = self.nearest.len();
        let find = || urd_link::nearest(self.db, self.world, self.file, namespace, name, slips);
        *self.nearest.entry((namespace, name.clone())).or_insert_with(find)
    }

    fn among<'a>(
        &mut self,
        candidates: NameGroup,
        name: &str,
        names: impl FnOnce() -> Vec<&'a str>,
    ) -> Option<String> {
        self.spellers
            .entry(candidates)
            .or_insert_with(|| Speller::new(names()))
            .nearest(name)
            .map(str::to_owned)
    }

    fn nearest_exit(&mut self, usage: &Use<'db>) -> Option<String> {
        let names = || usage.block.reachable_exits().map(|exit| exit.name.as_str()).collect();
        self.among(NameGroup::Exits(usage.block.placed.location.as_ref()?.id), usage.name, names)
    }
}

fn unresolved(usage: &Use<'_>, namespace: Namespace) -> Diagnostic {
    let name = usage.name;
    match (usage.role, namespace) {
        (Role::EntityType, _) => {
            let entity =
                usage.block.around(usage.block.entity_defs(), usage.range.start(), |def| def.loc);
            let entity = entity.map_or("", |def| &def.name.text);
            usage.error(Code::UnknownType, format!("Unknown type '{name}' for entity '@{entity}'."))
        }
        (Role::TargetType, _) => usage
            .error(Code::UnknownType, format!("Unknown type '{name}' for this choice's target.")),
        (Role::RefType, _) => {
            usage.error(Code::UnknownRefType, format!("This ref names the unknown type '{name}'."))
        }
        (Role::Cue, _) => usage.error(Code::UnknownCue, format!("Unknown cue '{name}'.")),
        (Role::Question, _) => usage
            .error(Code::UnknownCue, format!("There is no function or question called '{name}'.")),
        (Role::Destination, _) => usage.error(
            Code::UnknownDestination,
            format!("This exit leads to '{}', but no location has that name.", usage.typed()),
        ),
        (_, Namespace::Location) => {
            usage.error(Code::Unresolved, format!("No location is called '{name}'."))
        }
        _ => usage.error(Code::Unresolved, format!("No entity is called '@{name}'.")),
    }
}

/// A name as a writer would type it. A location goes by its title, as it does in an exit.
fn spell(definition: Definition<'_>) -> String {
    let title = definition.title();
    definition.site.namespace.spell(if shorten(title) == title.as_str() {
        title
    } else {
        definition.id()
    })
}
