//! The options of a turn.

use std::{borrow::Cow, fmt};

use serde::{Serialize, Serializer};

use crate::{
    Game,
    ids::{ChoiceId, EntityId, ExitId, LineId, SectionId},
    model::{Model, Target, last_part},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Pick {
    /// With what `target` stands for.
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
    pub(crate) fn open(pick: Pick) -> Self {
        Self { pick, is_blocked: false }
    }
}

/// One of the options that the player has.
///
/// It serialises as an object with `id` and `label`, and with `target` and `blocked` if it has them.
#[derive(Clone, Copy)]
pub struct Offer<'g> {
    pub(crate) game: &'g Game,
    pub(crate) offered: Offered,
}

impl<'g> Offer<'g> {
    /// What to give to [`Game::pick`]: a choice's ID, followed by ` @entity` if the choice is listed
    /// for each entity of a type; `talk:` and a section's ID; `exit:` and a name; `leave`; or `continue`.
    pub fn id(&self) -> Cow<'g, str> {
        self.offered.pick.id(self.game.model())
    }

    /// A choice's label, an exit's name, or the name of a section's first speaker or else its own.
    /// A choice that is listed for each entity of a type has that entity's name after it, in brackets.
    pub fn label(&self) -> Cow<'g, str> {
        let (game, model) = (self.game, self.game.model());
        match (self.offered.pick, self.target()) {
            (Pick::Choice(choice, _), Some(target)) => {
                format!("{} ({})", model[choice].label, game.display_name(target)).into()
            }
            (Pick::Choice(choice, _), None) => Cow::Borrowed(&model[choice].label),
            (Pick::Talk(section), _) => match model[section].first_speaker {
                Some(speaker) => game.display_name(&model[speaker].name),
                None => last_part(&model[section].id).into(),
            },
            (Pick::Exit(exit), _) => Cow::Borrowed(&model[exit].name),
            (Pick::Leave | Pick::Continue, _) => self.id(),
        }
    }

    /// The entity that this listing of a `-> any Type` choice is for.
    pub fn target(&self) -> Option<&'g str> {
        let model = self.game.model();
        self.offered.pick.listed_for(model).map(|entity| &*model[entity].name)
    }

    /// To pick a blocked option only plays its message.
    pub fn is_blocked(&self) -> bool {
        self.offered.is_blocked
    }
}

impl fmt::Debug for Offer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Offer")
            .field("id", &self.id())
            .field("is_blocked", &self.is_blocked())
            .finish()
    }
}

impl Serialize for Offer<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Json<'a> {
            id: Cow<'a, str>,
            label: Cow<'a, str>,
            #[serde(skip_serializing_if = "Option::is_none")]
            target: Option<&'a str>,
            #[serde(skip_serializing_if = "std::ops::Not::not")]
            blocked: bool,
        }
        Json {
            id: self.id(),
            label: self.label(),
            target: self.target(),
            blocked: self.is_blocked(),
        }
        .serialize(serializer)
    }
}
