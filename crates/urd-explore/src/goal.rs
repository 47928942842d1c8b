//! What it takes for one line of a source to play.

use urd_engine::{Engine, Item, LineId, Menu, Model, Offered, Pick};

/// What a line of a source takes to play.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Reach(Item),
    /// A line of text in this item.
    Line(Item, LineId),
    /// The `!` message of this choice or exit.
    Refusal(Item),
}

impl Goal {
    /// What a player must reach first.
    pub fn anchor(self, model: &Model) -> Item {
        match self {
            Self::Refusal(Item::Exit(exit)) => Item::Location(model[exit].from),
            Self::Refusal(item @ Item::Choice(choice)) => {
                Item::of_owner(model[choice].parent).unwrap_or(item)
            }
            Self::Reach(item) | Self::Line(item, _) | Self::Refusal(item) => item,
        }
    }

    pub fn describe(self, model: &Model) -> String {
        match self {
            Self::Reach(item) => item.describe(model),
            Self::Line(item, _) => format!("a line of {}", item.describe(model)),

            Self::Refusal(item) => format!("the '!' message of {}", item.describe(model)),
        }
    }

    /// Whether the last turn has met it.
    pub(crate) fn is_met(self, game: &Engine) -> bool {
        let model = game.model();
        match self {
            Self::Reach(item) => game.trace().iter().any(|step| step.item() == Some(item)),
            Self::Line(_, id) => game.lines().any(|line| line == id),
            Self::Refusal(item) => {
                game.lines().any(|line| Some(line) == item.blocked_message(model))
            }
        }
    }

    /// The blocked option that would meet it.
    pub(crate) fn blocked_offer(self, game: &Engine) -> Option<Offered> {
        let is_own = |offered: &&Offered| match offered.pick {
            Pick::Choice(id, _) => self == Self::Refusal(Item::Choice(id)),
            Pick::Exit(id) => self == Self::Refusal(Item::Exit(id)),
            Pick::Talk(_) | Pick::Leave | Pick::Continue => false,
        };
        game.offers().iter().filter(|offered| offered.is_blocked).find(is_own).copied()
    }
}

/// What a player should always be able to get to. Any one of them will do.
#[derive(Clone, Copy)]
pub enum Goals<'a> {
    Endings,
    /// A moment at which no conversation is open. Unlike the others, this has to be met again and again.
    EndsOfConversations,
    Lines(&'a [Goal]),
}

impl Goals<'_> {
    /// The goals of a world whose writer has named none. A hosted world without locations has no end of its own, and
    /// no `Leave` either.
    pub fn of_world(model: &Model) -> Self {
        if model.is_hosted && model.locations.is_empty() {
            Self::EndsOfConversations
        } else {
            Self::Endings
        }
    }

    /// Whether nothing can be lost any more once one has been met.
    pub(crate) fn stay_met(self) -> bool {
        !matches!(self, Self::EndsOfConversations)
    }

    /// Whether the last turn has met one. A `!` message counts as soon as its option is listed.
    pub(crate) fn are_met(self, game: &Engine) -> bool {
        match self {
            Self::Endings => game.has_ended(),
            Self::EndsOfConversations => {
                !game.is_in_turn() && game.state().position.menu == Menu::Closed
            }
            Self::Lines(goals) => {
                goals.iter().any(|goal| goal.is_met(game) || goal.blocked_offer(game).is_some())
            }
        }
    }

    /// Whether one of the goals is this item, or a line in it.
    pub(crate) fn lie_in(self, item: Item) -> bool {
        let Self::Lines(goals) = self else { return false };
        goals
            .iter()
            .any(|goal| matches!(*goal, Goal::Reach(own) | Goal::Line(own, _) if own == item))
    }
}
