//! The parts of a story that each have an outline of their own.

use crate::{
    ids::{BlockId, LocationId, PhaseId, RuleId, SectionId, SequenceId},
    item::{Item, Owner},
    model::Model,
};

/// The blocks of a unit follow each other in the flow graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unit {
    /// The routine of a game's first turn.
    Start,
    /// A location with its exits.
    Location(LocationId),
    Rule(RuleId),
    Sequence(SequenceId),
    Phase(PhaseId),
    /// A section with the gathers that follow it.
    Section(SectionId),
}

impl Unit {
    pub(crate) fn all(model: &Model) -> Vec<Self> {
        let mut units = vec![Self::Start];
        units.extend(LocationId::all(model).map(Self::Location));
        units.extend(RuleId::all(model).map(Self::Rule));
        units.extend(SequenceId::all(model).map(Self::Sequence));
        units.extend(PhaseId::all(model).map(Self::Phase));
        units.extend(SectionId::all(model).filter(|&id| !is_gather(model, id)).map(Self::Section));
        units
    }

    pub(crate) fn of_owner(model: &Model, owner: Owner) -> Self {
        match owner {
            Owner::Location(id) => Self::Location(id),
            Owner::Sequence(id) => Self::Sequence(id),
            Owner::Phase(id) => Self::Phase(id),
            Owner::Choice(id) => Self::of_owner(model, model[id].parent),
            Owner::Section(mut id) => {
                while is_gather(model, id) {
                    id.0 -= 1;
                }
                Self::Section(id)
            }
        }
    }

    pub(crate) fn of_block(model: &Model, block: BlockId) -> Self {
        match (model[block].owner, model[block].item) {
            (Some(owner), _) => Self::of_owner(model, owner),
            (None, Some(Item::Exit(id))) => Self::Location(model[id].from),
            (None, Some(Item::Rule(id))) => Self::Rule(id),
            (None, _) => Self::Start,
        }
    }

    pub(super) fn blocks(self, model: &Model) -> impl Iterator<Item = BlockId> {
        let first = match self {
            Self::Start => model.start,
            Self::Location(id) => {
                model[id].exits.first().map_or(model[id].body.entry, |&(_, exit)| model[exit].entry)
            }
            Self::Rule(id) => model[id].entry,
            Self::Sequence(id) => model[id].body.entry,
            Self::Phase(id) => model[id].body.entry,
            Self::Section(id) => model[id].body.entry,
        };
        let is_inside = move |block: &BlockId| match (self, model[*block].owner) {
            // To look for the section above each of a thousand gathers would take too long.
            (Self::Section(root), Some(Owner::Section(id))) => id == root || is_gather(model, id),
            (Self::Section(_), Some(Owner::Choice(_))) => true,
            _ => Self::of_block(model, *block) == self,
        };
        (first.0..model.blocks.len() as u32).map(BlockId).take_while(is_inside)
    }

    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Location(_) => "location",
            Self::Rule(_) => "rule",
            Self::Sequence(_) => "sequence",
            Self::Phase(_) => "phase",
            Self::Section(_) => "section",
        }
    }

    pub(crate) fn id(self, model: &Model) -> &str {
        match self {
            Self::Start => "",
            Self::Location(id) => &model[id].id,
            Self::Rule(id) => &model[id].name,
            Self::Sequence(id) => &model[id].id,
            Self::Phase(id) => &model[id].id,
            Self::Section(id) => &model[id].id,
        }
    }

    /// The unit that has this [noun](Self::noun) and [ID](Self::id). A section may have become a gather.
    pub(crate) fn named(model: &Model, noun: &str, id: &str) -> Option<Self> {
        match noun {
            "start" => Some(Self::Start),
            "location" => model.location_ids.get(id).copied().map(Self::Location),
            "rule" => model.rule_named(id).map(Self::Rule),
            "sequence" => model.sequence_ids.get(id).copied().map(Self::Sequence),
            "phase" => PhaseId::all(model).find(|&phase| *model[phase].id == *id).map(Self::Phase),
            "section" => Some(Self::of_owner(model, Owner::Section(*model.section_ids.get(id)?))),
            _ => None,
        }
    }
}

fn is_gather(model: &Model, section: SectionId) -> bool {
    section.0 > 0 && model[section].gather_of.is_some()
}
