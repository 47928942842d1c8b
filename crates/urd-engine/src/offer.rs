//! The options of a turn.

use std::borrow::Cow;

use crate::{
    ids::{ChoiceId, EntityId, ExitId, LineId, SectionId},
    model::{Model, Target},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Pick {
    /// A choice, with the entity that `target` stands for.
    Choice(ChoiceId, Option<EntityId>),
    Talk(SectionId),
    Exit(ExitId),
    Leave,
    Continue,
}

impl Pick {
    /// The entity that tells this from the choice's other listings.
    pub fn listed_for(self, model: &Model) -> Option<EntityId> {
        match self {
            Self::Choice(choice, bound)
                if matches!(model[choice].target, Some(Target::Type(_))) =>
            {
                bound
            }
            _ => None,
        }
    }

    /// What `target` stands for in it.
    pub(crate) fn bound(self) -> Option<EntityId> {
        if let Self::Choice(_, bound) = self { bound } else { None }
    }

    pub fn id(self, model: &Model) -> Cow<'_, str> {
        match (self, self.listed_for(model)) {
            (Self::Choice(choice, _), Some(entity)) => {
                format!("{} @{}", model[choice].id, model[entity].name).into()
            }
            (Self::Choice(choice, _), None) => Cow::Borrowed(&model[choice].id),
            (Self::Talk(section), _) => format!("talk:{}", model[section].id).into(),
            (Self::Exit(exit), _) => format!("exit:{}", model[exit].name).into(),
            (Self::Leave, _) => "leave".into(),
            (Self::Continue, _) => "continue".into(),
        }
    }

    pub(crate) fn blocked_message(self, model: &Model) -> Option<LineId> {
        match self {
            Self::Choice(choice, _) => model[choice].blocked,
            Self::Exit(exit) => model[exit].blocked,
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Offered {
    pub pick: Pick,
    pub is_blocked: bool,
}

impl Offered {
    pub fn open(pick: Pick) -> Self {
        Self { pick, is_blocked: false }
    }
}
