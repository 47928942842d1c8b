//! The things that a player can reach.

use urd_engine::{
    Bits, BranchId, ChoiceId, ExitId, LineId, LocationId, Model, Owner, PhaseId, RuleId, SectionId,
    Trace,
};
use urd_schema::last_part;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Location(LocationId),
    Exit(ExitId),
    Section(SectionId),
    Choice(ChoiceId),
    Branch(BranchId),
    Phase(PhaseId),
    Rule(RuleId),
}

impl Item {
    pub fn all(model: &Model) -> impl Iterator<Item = Self> + Clone + use<> {
        (LocationId::all(model).map(Self::Location))
            .chain(ExitId::all(model).map(Self::Exit))
            .chain(SectionId::all(model).map(Self::Section))
            .chain(ChoiceId::all(model).map(Self::Choice))
            .chain(BranchId::all(model).map(Self::Branch))
            .chain(PhaseId::all(model).map(Self::Phase))
            .chain(RuleId::all(model).map(Self::Rule))
    }

    /// Its place among [`Item::all`].
    #[inline]
    pub(crate) fn index(self, model: &Model) -> usize {
        let exits = model.locations.len();
        let sections = exits + model.exits.len();
        let choices = sections + model.sections.len();
        let branches = choices + model.choices.len();
        let phases = branches + model.branches.len();
        match self {
            Self::Location(id) => id.index(),
            Self::Exit(id) => exits + id.index(),
            Self::Section(id) => sections + id.index(),
            Self::Choice(id) => choices + id.index(),
            Self::Branch(id) => branches + id.index(),
            Self::Phase(id) => phases + id.index(),
            Self::Rule(id) => phases + model.phases.len() + id.index(),
        }
    }

    pub(crate) fn count(model: &Model) -> usize {
        Self::Rule(RuleId(model.rules.len() as u32)).index(model)
    }

    /// What a step of a turn reaches.
    #[inline]
    pub(crate) fn reached_by(trace: Trace) -> Option<Self> {
        Some(match trace {
            Trace::Entered(id) => Self::Location(id),
            Trace::Exit(id) => Self::Exit(id),
            Trace::Section(id) => Self::Section(id),
            Trace::Choice(id) => Self::Choice(id),
            Trace::Branch(id) => Self::Branch(id),
            Trace::Phase(id) => Self::Phase(id),
            Trace::Rule(id) => Self::Rule(id),
            _ => return None,
        })
    }

    /// A sequence is no item.
    pub(crate) fn of_owner(owner: Owner) -> Option<Self> {
        match owner {
            Owner::Location(id) => Some(Self::Location(id)),
            Owner::Phase(id) => Some(Self::Phase(id)),
            Owner::Section(id) => Some(Self::Section(id)),
            Owner::Choice(id) => Some(Self::Choice(id)),
            Owner::Sequence(_) => None,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Location(_) => "location",
            Self::Exit(_) => "exit",
            Self::Section(_) => "section",
            Self::Choice(_) => "choice",
            Self::Branch(_) => "branch",
            Self::Phase(_) => "phase",
            Self::Rule(_) => "rule",
        }
    }

    /// Of a choice or an exit.
    pub(crate) fn blocked_message(self, model: &Model) -> Option<LineId> {
        match self {
            Self::Choice(id) => model[id].blocked,
            Self::Exit(id) => model[id].blocked,
            _ => None,
        }
    }

    /// A branch has none.
    pub fn id(self, model: &Model) -> Option<String> {
        Some(match self {
            Self::Location(id) => model[id].id.to_string(),
            Self::Exit(id) => format!("{}/{}", model[model[id].from].id, model[id].name),
            Self::Section(id) => model[id].id.to_string(),
            Self::Choice(id) => model[id].id.to_string(),
            Self::Branch(_) => return None,
            Self::Phase(id) => model[id].id.to_string(),
            Self::Rule(id) => model[id].name.to_string(),
        })
    }

    /// As a message names it: `the choice 'Knock'`.
    pub fn describe(self, model: &Model) -> String {
        let name: &str = match self {
            Self::Location(id) => &model[id].name,
            Self::Exit(id) => {
                return format!(
                    "the exit '{}' of '{}'",
                    model[id].name, model[model[id].from].name
                );
            }
            Self::Section(id)
                if let (false, Some(root)) = (model[id].is_countable, model[id].gather_of) =>
            {
                return format!("a gather of the section '{}'", last_part(&model[root].id));
            }
            Self::Section(id) => last_part(&model[id].id),
            Self::Choice(id) => &model[id].label.typed,
            Self::Branch(id) => {
                let owner = Self::of_owner(model[id].owner).map(|it| it.describe(model));
                return format!("a branch of {}", owner.unwrap_or_else(|| "a sequence".to_owned()));
            }
            Self::Phase(id) => &model[id].name,
            Self::Rule(id) => &model[id].name,
        };
        format!("the {} '{name}'", self.noun())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ItemSet(Bits);

impl ItemSet {
    pub fn new(model: &Model) -> Self {
        Self(Bits::new(Item::count(model)))
    }

    #[inline]
    pub fn contains(&self, model: &Model, item: Item) -> bool {
        self.0.has(item.index(model))
    }

    /// Returns whether it is new.
    #[inline]
    pub fn insert(&mut self, model: &Model, item: Item) -> bool {
        self.0.set(item.index(model), true)
    }

    /// Adds all that a turn has reached.
    pub fn add_turn(&mut self, model: &Model, trace: &[Trace]) {
        for item in trace.iter().filter_map(|&it| Item::reached_by(it)) {
            _ = self.insert(model, item);
        }
    }
}

/// For a sentence that begins with a description.
pub(crate) fn capitalised(text: &str) -> String {
    let (first, rest) = text.split_at(text.ceil_char_boundary(1));
    first.to_uppercase() + rest
}
