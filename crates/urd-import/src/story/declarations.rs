//! The variables, cues and speakers of a story, under names that Urd takes.

use rustc_hash::FxHashMap;
use urd_syntax::NameKind;

use super::{CueId, VariableId, expr::Expr};
use crate::originals::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct EntityId(pub(crate) usize);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    Bool,
    Int,
    Num,
    String,
    Enum(Vec<String>),
}

impl Type {
    /// What a variable of this type holds if nothing else is said. An enum then holds nothing.
    pub(crate) fn zero(&self) -> Option<Expr> {
        match self {
            Self::Bool => Some(Expr::Bool(false)),
            Self::Int | Self::Num => Some(Expr::Int(0)),
            Self::String => Some(Expr::Text(String::new())),
            Self::Enum(_) => None,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) ty: Type,
    /// This is a literal.
    pub(crate) initial: Option<Expr>,
    pub(crate) is_hosted: bool,
    /// While it is true, each line is joined to the next. A rule clears it at the end of each turn but the first.
    pub(crate) joins_lines: bool,
    pub(crate) comments: Vec<String>,
    pub(crate) place: Place,
}

#[derive(Debug, Default)]
pub(crate) struct Cue {
    pub(crate) name: String,
    pub(crate) parameters: Vec<Parameter>,
    /// A cue that has this is a question.
    pub(crate) result: Option<Type>,
    /// It stands for a tag, and so belongs to a line.
    pub(crate) is_tag: bool,
    pub(crate) comments: Vec<String>,
    pub(crate) place: Place,
}

#[derive(Debug)]
pub(crate) struct Parameter {
    pub(crate) name: String,
    pub(crate) ty: Type,
    pub(crate) is_optional: bool,
}

#[derive(Debug)]
pub(crate) struct Entity {
    pub(crate) name: String,
    /// What the player sees.
    pub(crate) shown: String,
}

#[derive(Debug, Default)]
pub(crate) struct Declarations {
    pub(crate) variables: Vec<Variable>,
    pub(crate) cues: Vec<Cue>,
    pub(crate) entities: Vec<Entity>,
    /// Variables and cues share their names. Each has how often it has been asked for.
    value_names: FxHashMap<String, usize>,
    entity_names: FxHashMap<String, usize>,
    entities_by_shown: FxHashMap<String, EntityId>,
    tags: FxHashMap<String, CueId>,
    never: Option<VariableId>,
}

impl Declarations {
    pub(crate) fn add_variable(&mut self, wanted: &str, ty: Type, place: Place) -> VariableId {
        let name = unique(urd_name(wanted), &mut self.value_names);
        self.variables.push(Variable {
            name,
            initial: ty.zero(),
            ty,
            is_hosted: false,
            joins_lines: false,
            comments: Vec::new(),
            place,
        });
        VariableId(self.variables.len() - 1)
    }

    /// A variable that is never true. It stands for each condition that was not carried.
    pub(crate) fn never(&mut self, place: Place) -> Expr {
        let variable = match self.never {
            Some(variable) => variable,
            None => self.add_variable("not_carried", Type::Bool, place),
        };
        self.never = Some(variable);
        Expr::Variable(variable)
    }

    /// A type that can hold the value of an expression. For any calculation, that is `num`.
    pub(crate) fn type_of(&self, expr: &Expr) -> Type {
        match expr {
            Expr::Variable(variable) => self.variables[variable.0].ty.clone(),
            Expr::Ask(call) => self.cues[call.cue.0].result.clone().unwrap_or(Type::Num),
            Expr::Text(_) => Type::String,
            Expr::Bool(_) | Expr::Not(_) => Type::Bool,
            Expr::Binary(operator, ..) if operator.is_comparison() || operator.is_logical() => {
                Type::Bool
            }
            Expr::Binary(_, left, _) if self.type_of(left) == Type::String => Type::String,
            _ => Type::Num,
        }
    }

    pub(crate) fn has_value_named(&self, name: &str) -> bool {
        self.value_names.contains_key(&urd_name(name))
    }

    /// The names in `cue` are changed where Urd needs that.
    pub(crate) fn add_cue(&mut self, mut cue: Cue) -> CueId {
        cue.name = unique(urd_name(&cue.name), &mut self.value_names);
        // Every entity has a container, so no value may have that name.
        let mut taken = FxHashMap::from_iter([("container".to_owned(), 1)]);
        for parameter in &mut cue.parameters {
            parameter.name = unique(urd_name(&parameter.name), &mut taken);
        }
        self.cues.push(cue);
        CueId(self.cues.len() - 1)
    }

    /// The cue for a tag, and what it is given. `mood: sad` is the cue `mood` with "sad", and `two words` the cue `tag`.
    pub(crate) fn tag<'t>(&mut self, tag: &'t str) -> (CueId, &'t str) {
        let (key, value) = tag.split_once(':').unwrap_or((tag, ""));
        let is_named =
            key.starts_with(char::is_alphabetic) && key.trim_end().chars().all(is_word_char);
        let (name, value) =
            if is_named { (key.trim_end(), value.trim_start()) } else { ("tag", tag) };
        if let Some(&cue) = self.tags.get(name) {
            return (cue, value);
        }
        let parameters =
            vec![Parameter { name: "value".to_owned(), ty: Type::String, is_optional: true }];
        let cue =
            self.add_cue(Cue { name: name.to_owned(), parameters, is_tag: true, ..Cue::default() });
        self.tags.insert(name.to_owned(), cue);
        (cue, value)
    }

    pub(crate) fn speaker(&mut self, shown: &str) -> EntityId {
        if let Some(&id) = self.entities_by_shown.get(shown) {
            return id;
        }
        let name = unique(urd_name(&shown.to_lowercase()), &mut self.entity_names);
        let id = EntityId(self.entities.len());
        self.entities.push(Entity { name, shown: shown.to_owned() });
        self.entities_by_shown.insert(shown.to_owned(), id);
        id
    }
}

pub(crate) fn is_word_char(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Puts a `_` in place of each character that no name can have.
pub(crate) fn as_word(name: &str) -> String {
    name.replace(|character| !is_word_char(character), "_")
}

/// The nearest name that Urd takes for a variable, a cue or an entity.
fn urd_name(wanted: &str) -> String {
    if NameKind::Variable.allows(wanted) {
        return wanted.to_owned();
    }
    let words: Vec<_> = wanted
        .split(|character| !is_word_char(character))
        .filter(|word| !word.is_empty())
        .collect();
    let joined = words.join("_");
    let joined = joined.trim_start_matches('_');
    let mut characters = joined.chars();
    // `PlaySound` becomes `playSound`, and `MAX_GOLD` becomes `max_gold`.
    let lowered = match characters.next() {
        Some(first) if joined.contains(char::is_lowercase) => {
            first.to_lowercase().chain(characters).collect()
        }
        _ => joined.to_lowercase(),
    };
    // Urd's names keep to one script.
    let ascii: String = lowered.chars().filter(char::is_ascii).collect();
    let candidates =
        [lowered.clone(), format!("{lowered}_"), format!("the_{lowered}"), format!("the_{ascii}")];
    for name in candidates {
        if NameKind::Variable.allows(&name) {
            return name;
        }
    }
    "unnamed".to_owned()
}

fn unique(wanted: String, taken: &mut FxHashMap<String, usize>) -> String {
    let mut name = wanted.clone();
    while taken.contains_key(&name) {
        let count = taken.entry(wanted.clone()).or_default();
        *count += 1;
        name = format!("{wanted}_{count}");
    }
    taken.insert(name.clone(), 1);
    name
}

/// Two labels or names that Urd would give one ID have the same key. Its IDs drop letter case, punctuation and accented
/// Latin letters.
pub(crate) fn name_key(text: &str) -> String {
    let is_accented_latin =
        |character: char| matches!(character, '\u{80}'..='\u{36f}' | '\u{1e00}'..='\u{1eff}');
    text.to_lowercase()
        .chars()
        .filter(|&character| character.is_alphanumeric() && !is_accented_latin(character))
        .collect()
}
