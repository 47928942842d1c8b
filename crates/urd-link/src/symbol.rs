//! Symbols: declared things by name, which is how they cross files, edits and processes.

use smol_str::SmolStr;
use urd_model::{Namespace, Type, join_id};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A type, entity, location, sequence, rule, cue or variable.
    Global(Namespace, SmolStr),
    Property {
        ty: SmolStr,
        name: SmolStr,
    },
    Parameter {
        cue: SmolStr,
        name: SmolStr,
    },
    Exit {
        location: SmolStr,
        name: SmolStr,
    },
    Section {
        stem: SmolStr,
        name: SmolStr,
    },
    Phase {
        sequence: SmolStr,
        name: SmolStr,
    },
    /// `owner` is the ID of its section, phase or location.
    Choice {
        owner: SmolStr,
        name: SmolStr,
    },
    /// The variable of a `selects`. It is local to its rule, and so has no key.
    Selected {
        rule: SmolStr,
        name: SmolStr,
    },
    Builtin(Builtin),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    Player,
    Here,
    End,
    Container,
}

impl Builtin {
    pub const ALL: [Self; 4] = [Self::Player, Self::Here, Self::End, Self::Container];

    pub fn name(self) -> &'static str {
        ["player", "here", "end", "container"][self as usize]
    }
}

/// What sort of thing a symbol is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SymbolKind {
    /// Declared under `types:`.
    Type,
    /// Declared in a type.
    Property,
    /// Declared under `entities:`.
    Entity,
    /// `# Name`
    Location,
    /// `-> name: Destination`
    Exit,
    /// `== name`, or a gather
    Section,
    /// `* Label` or `+ Label`
    Choice,
    /// `## Name`
    Sequence,
    /// `### Name`
    Phase,
    /// `rule name:`
    Rule,
    /// Declared under `variables:`, or by `selects name from …`
    Variable,
    /// `player`, `here`, `end` or `container`.
    Builtin,
    /// Declared under `cues:`.
    Cue,
    /// Declared in a cue.
    Parameter,
}

impl SymbolKind {
    /// The kind's name in lower case, as a symbol key has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Type => "type",
            Self::Property => "property",
            Self::Entity => "entity",
            Self::Location => "location",
            Self::Exit => "exit",
            Self::Section => "section",
            Self::Choice => "choice",
            Self::Sequence => "sequence",
            Self::Phase => "phase",
            Self::Rule => "rule",
            Self::Variable => "variable",
            Self::Builtin => "builtin",
            Self::Cue => "cue",
            Self::Parameter => "parameter",
        }
    }
}

impl Symbol {
    /// The property `name` of a type. The `name` of an entity without a type is declared nowhere, and is no symbol.
    pub fn of_property(owner: &Type, name: &SmolStr) -> Option<Self> {
        if owner.owns_variable() {
            return Some(Self::Global(Namespace::Variable, name.clone()));
        }
        (!owner.is_untyped()).then(|| Self::Property { ty: owner.name.clone(), name: name.clone() })
    }

    pub fn kind(&self) -> SymbolKind {
        match self {
            Self::Global(Namespace::Type, _) => SymbolKind::Type,
            Self::Global(Namespace::Entity, _) => SymbolKind::Entity,
            Self::Global(Namespace::Location, _) => SymbolKind::Location,
            Self::Global(Namespace::Sequence, _) => SymbolKind::Sequence,
            Self::Global(Namespace::Rule, _) => SymbolKind::Rule,
            Self::Global(Namespace::Cue, _) => SymbolKind::Cue,
            Self::Property { .. } => SymbolKind::Property,
            Self::Parameter { .. } => SymbolKind::Parameter,
            Self::Exit { .. } => SymbolKind::Exit,
            Self::Section { .. } => SymbolKind::Section,
            Self::Phase { .. } => SymbolKind::Phase,
            Self::Choice { .. } => SymbolKind::Choice,
            Self::Global(Namespace::Variable, _) | Self::Selected { .. } => SymbolKind::Variable,
            Self::Builtin(_) => SymbolKind::Builtin,
        }
    }

    /// The ID of what holds the symbol, if anything does, and its own name there.
    pub fn path(&self) -> (Option<&str>, &str) {
        match self {
            Self::Global(_, name) => (None, name),
            Self::Builtin(builtin) => (None, builtin.name()),
            Self::Property { ty: owner, name }
            | Self::Parameter { cue: owner, name }
            | Self::Exit { location: owner, name }
            | Self::Section { stem: owner, name }
            | Self::Phase { sequence: owner, name }
            | Self::Choice { owner, name }
            | Self::Selected { rule: owner, name } => (Some(owner), name),
        }
    }

    /// The symbol's ID, as the compiled world has it.
    pub fn id(&self) -> String {
        match (self.path(), self) {
            ((None, name), _) => name.to_owned(),
            ((Some(owner), name), Self::Property { .. } | Self::Parameter { .. }) => {
                format!("{owner}.{name}")
            }
            ((Some(owner), name), _) => join_id(owner, name),
        }
    }

    /// The key in the definition index, such as `entity:@ada`.
    pub fn qualified_name(&self) -> String {
        match self {
            Self::Global(namespace, name) => {
                format!("{}:{}", namespace.noun(), namespace.spell(name))
            }
            Self::Property { .. } => format!("prop:{}", self.id()),
            _ => format!("{}:{}", self.kind().name(), self.id()),
        }
    }

    /// `package` is the world's name, or the stem of the overlay that adds the symbol.
    pub fn key(&self, package: &str) -> String {
        match (self.path(), self) {
            ((_, name), Self::Builtin(_)) => format!("urd::{name}"),
            ((None, name), _) => format!("{package}::{}::{name}", self.kind().name()),
            ((Some(owner), name), _) => {
                format!("{package}::{}::{}::{name}", self.kind().name(), owner.replace('/', "::"))
            }
        }
    }
}
