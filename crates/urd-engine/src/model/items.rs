//! What the model has for each item, whatever its kind.

use urd_schema::last_part;

use super::Model;
use crate::{
    error::PlayError,
    expr::Condition,
    flow::Block,
    ids::{
        BranchId, ChoiceId, ClosingId, CounterId, ExitId, LineId, LocationId, PhaseId, RuleId,
        SectionId, SlotId, TriggerId,
    },
    item::{Item, Owner},
};

impl Model {
    /// A property or a variable, as a source names it.
    pub fn name_of_slot(&self, slot: SlotId) -> String {
        let has_mark = self[slot].entity.is_some_and(|entity| entity != self.player());
        format!("{}{}", if has_mark { "@" } else { "" }, self[slot].path)
    }

    /// Adds to an error that it comes from the gate of this item.
    #[cold]
    pub(crate) fn locate_in_item(&self, error: PlayError, item: Item) -> PlayError {
        error.located(&item.id(self).unwrap_or_default())
    }

    /// Adds to an error that it comes from a line of this block.
    #[cold]
    pub(crate) fn locate_in_block(&self, error: PlayError, block: &Block) -> PlayError {
        match (block.owner, block.item) {
            (Some(owner), _) => error.located(self.id_of(owner)),
            (None, Some(item)) => self.locate_in_item(error, item),
            (None, None) => error,
        }
    }
}

impl Item {
    pub fn all(model: &Model) -> impl Iterator<Item = Self> + Clone + use<> {
        (LocationId::all(model).map(Self::Location))
            .chain(ExitId::all(model).map(Self::Exit))
            .chain(SectionId::all(model).map(Self::Section))
            .chain(ChoiceId::all(model).map(Self::Choice))
            .chain(BranchId::all(model).map(Self::Branch))
            .chain(ClosingId::all(model).map(Self::Closing))
            .chain(PhaseId::all(model).map(Self::Phase))
            .chain(RuleId::all(model).map(Self::Rule))
    }

    /// Its place among [`Item::all`].
    #[inline]
    pub fn index(self, model: &Model) -> usize {
        let exits = model.locations.len();
        let sections = exits + model.exits.len();
        let choices = sections + model.sections.len();
        let branches = choices + model.choices.len();
        let closings = branches + model.branches.len();
        let phases = closings + model.closings.len();
        match self {
            Self::Location(id) => id.index(),
            Self::Exit(id) => exits + id.index(),
            Self::Section(id) => sections + id.index(),
            Self::Choice(id) => choices + id.index(),
            Self::Branch(id) => branches + id.index(),
            Self::Closing(id) => closings + id.index(),
            Self::Phase(id) => phases + id.index(),
            Self::Rule(id) => phases + model.phases.len() + id.index(),
        }
    }

    pub fn count(model: &Model) -> usize {
        Self::Rule(RuleId(model.rules.len() as u32)).index(model)
    }

    /// What must hold for play to reach it. A rule that selects has filters besides.
    #[inline]
    pub fn gate(self, model: &Model) -> &[Condition] {
        match self {
            Self::Location(_) | Self::Closing(_) => &[],
            Self::Exit(id) => &model[id].gate,
            Self::Section(id) => &model[id].body.gate,
            Self::Choice(id) => &model[id].body.gate,
            Self::Branch(id) => &model[id].gate,
            Self::Phase(id) => &model[id].body.gate,
            Self::Rule(id) => &model[id].conditions,
        }
    }

    /// The triggers that are raised when play reaches it.
    #[inline]
    pub fn triggers(self, model: &Model) -> [Option<TriggerId>; 2] {
        match self {
            Self::Location(id) => [model[id].trigger, None],
            Self::Choice(id) => model[id].triggers,
            Self::Phase(id) => [model[id].trigger, None],
            Self::Exit(_)
            | Self::Section(_)
            | Self::Branch(_)
            | Self::Closing(_)
            | Self::Rule(_) => [None; 2],
        }
    }

    /// The count of visits that rises when play reaches it.
    #[inline]
    pub fn counter(self, model: &Model) -> Option<CounterId> {
        match self {
            Self::Location(id) => model.counter(Owner::Location(id)),
            Self::Section(id) if model[id].is_countable => model.counter(Owner::Section(id)),
            Self::Choice(id) => model.counter(Owner::Choice(id)),
            Self::Section(_)
            | Self::Exit(_)
            | Self::Branch(_)
            | Self::Closing(_)
            | Self::Phase(_)
            | Self::Rule(_) => None,
        }
    }

    /// The `!` message of a choice or an exit.
    pub fn blocked_message(self, model: &Model) -> Option<LineId> {
        match self {
            Self::Choice(id) => model[id].blocked,
            Self::Exit(id) => model[id].blocked,
            _ => None,
        }
    }

    /// Its ID in the compiled world. A branch and closing lines have none.
    pub fn id(self, model: &Model) -> Option<String> {
        Some(match self {
            Self::Location(id) => model[id].id.to_string(),
            Self::Exit(id) => format!("{}/{}", model[model[id].from].id, model[id].name),
            Self::Section(id) => model[id].id.to_string(),
            Self::Choice(id) => model[id].id.to_string(),
            Self::Branch(_) | Self::Closing(_) => return None,
            Self::Phase(id) => model[id].id.to_string(),
            Self::Rule(id) => model[id].name.to_string(),
        })
    }

    /// Names it for a message: `the choice 'Knock'`.
    pub fn describe(self, model: &Model) -> String {
        let name: &str = match self {
            Self::Location(id) => &model[id].name,
            Self::Exit(id) => {
                let exit = &model[id];
                return format!("the exit '{}' of '{}'", exit.name, model[exit.from].name);
            }
            Self::Section(id) => match model[id].gather_of {
                Some(root) if !model[id].is_countable => {
                    return format!("a gather of the section '{}'", last_part(&model[root].id));
                }
                _ => last_part(&model[id].id),
            },
            Self::Choice(id) => &model[id].label.typed,
            Self::Branch(id) => {
                let owner = Self::of_owner(model[id].owner);
                let owner = owner.map_or("a sequence".to_owned(), |owner| owner.describe(model));
                return match &*model[id].gate {
                    [condition] => format!("the branch for {} in {owner}", condition.quoted(model)),
                    _ => format!("a branch of {owner}"),
                };
            }
            Self::Closing(id) => {
                return format!(
                    "the closing lines of {}",
                    Self::Section(model[id]).describe(model)
                );
            }
            Self::Phase(id) => &model[id].name,
            Self::Rule(id) => &model[id].name,
        };
        format!("the {} '{name}'", self.noun())
    }
}
