//! What it takes for one line of a source to play.

use urd_engine::{Engine, LineId, Model, Offered, Pick, SectionId, Trace};
use urd_syntax::is_indent;

use crate::{act::Act, items::Item, source_map::SourceMap};

/// What a line of a source takes to play.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Reach(Item),
    /// A line of text in this item.
    Line(Item, LineId),
    /// The steps after the section's last choice.
    Exhaust(SectionId),
    /// The `!` message of this choice or exit.
    Refusal(Item),
}

impl Goal {
    /// For the line with this number and text, which is in `item`.
    pub fn of_line(model: &Model, map: &SourceMap, item: Item, line: u32, text: &str) -> Self {
        let is_below =
            |&choice| map.span(Item::Choice(choice)).is_some_and(|span| span.start_line < line);
        let message = item.blocked_message(model);
        match item {
            Item::Section(id)
                if !model[id].exhausted.is_empty()
                    && model[id].body.choices.last().is_some_and(is_below) =>
            {
                Self::Exhaust(id)
            }
            _ if text.trim_start_matches(is_indent).starts_with('!') && message.is_some() => {
                Self::Refusal(item)
            }
            _ if let Some(id) = map.text_at(item, line) => Self::Line(item, id),
            _ => Self::Reach(item),
        }
    }

    /// What a player must reach first.
    pub fn anchor(self, model: &Model) -> Item {
        match self {
            Self::Exhaust(section) => Item::Section(section),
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
            Self::Exhaust(section) => {
                format!("the end of {}", Item::Section(section).describe(model))
            }
            Self::Refusal(item) => format!("the '!' message of {}", item.describe(model)),
        }
    }

    /// By the last turn.
    pub(crate) fn is_met(self, game: &Engine) -> bool {
        let model = game.model();
        match self {
            Self::Reach(item) => game.trace().iter().any(|&it| Item::reached_by(it) == Some(item)),
            Self::Line(_, id) => game.lines().any(|line| line == id),
            Self::Exhaust(section) => game.trace().contains(&Trace::Exhausted(section)),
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
    Lines(&'a [Goal]),
}

impl Goals<'_> {
    /// By the last turn, which `act` began. A message counts once it can be had.
    pub(crate) fn are_met(self, game: &Engine, act: Act) -> bool {
        match self {
            // What the game's code does may leave the player without options for a while, but ends no story.
            Self::Endings => !matches!(act, Act::Host(..)) && game.has_ended(),
            Self::Lines(goals) => {
                goals.iter().any(|goal| goal.is_met(game) || goal.blocked_offer(game).is_some())
            }
        }
    }

    pub(crate) fn lie_in(self, item: Item) -> bool {
        matches!(self, Self::Lines(goals) if goals.iter().any(|goal| matches!(*goal, Goal::Reach(own) | Goal::Line(own, _) if own == item)))
    }
}
