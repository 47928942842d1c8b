//! Finds picks that play one line with one seed, starting from the explorer's path to what is around it.

use std::{sync::Arc, time::Instant};

use urd_engine::{Engine, LineId, Model, Offered, Pick, Random, SectionId, Trace};
use urd_syntax::is_indent;

use crate::items::{Item, SourceMap};

/// What a line of a source takes to play.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Reach(Item),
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
        let message = message_of(model, item);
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
            Self::Reach(item) | Self::Refusal(item) => item,
        }
    }

    pub fn describe(self, model: &Model) -> String {
        match self {
            Self::Reach(item) => item.describe(model),
            Self::Exhaust(section) => {
                format!("the end of {}", Item::Section(section).describe(model))
            }
            Self::Refusal(item) => format!("the '!' message of {}", item.describe(model)),
        }
    }

    fn is_met(self, game: &Engine) -> bool {
        let model = game.model();
        match self {
            Self::Reach(item) => game.trace().iter().any(|&it| Item::reached_by(it) == Some(item)),
            Self::Exhaust(section) => game.trace().contains(&Trace::Exhausted(section)),
            Self::Refusal(item) => game.lines().any(|line| Some(line) == message_of(model, item)),
        }
    }

    /// The blocked option that would meet it.
    fn blocked_offer(self, game: &Engine) -> Option<Offered> {
        let is_own = |offered: &&Offered| match offered.pick {
            Pick::Choice(id, _) => self == Self::Refusal(Item::Choice(id)),
            Pick::Exit(id) => self == Self::Refusal(Item::Exit(id)),
            Pick::Talk(_) | Pick::Leave | Pick::Continue => false,
        };
        game.offers().iter().filter(|offered| offered.is_blocked).find(is_own).copied()
    }
}

fn message_of(model: &Model, item: Item) -> Option<LineId> {
    match item {
        Item::Choice(id) => model[id].blocked,
        Item::Exit(id) => model[id].blocked,
        _ => None,
    }
}

/// The last pick may be a blocked one. `hint` is followed as far as it is open, and then chance takes over.
pub fn seek(
    model: &Arc<Model>,
    seed: u64,
    hint: &[Pick],
    goal: Goal,
    deadline: Instant,
) -> Option<Vec<Pick>> {
    let start = Engine::started(model, seed).ok()?;
    let mut dice = Random(0);
    let mut found = walk(&start, goal, hint, 0, &mut dice);
    while found.is_none() && Instant::now() < deadline {
        // Most walks set out from the end of the hint, and are short.
        let kept = if dice.below(2) == 0 { hint.len() } else { dice.below(hint.len() + 1) };
        let length = 4 << dice.below(8);
        found = walk(&start, goal, &hint[..kept], length, &mut dice);
    }
    Some(shorten(&start, goal, found?, deadline))
}

/// Makes those of `picks` that are open, then up to `more` by chance, and stops at the goal.
fn walk(
    start: &Engine,
    goal: Goal,
    picks: &[Pick],
    more: usize,
    dice: &mut Random,
) -> Option<Vec<Pick>> {
    let (mut game, mut made) = (start.clone(), Vec::new());
    let mut planned = picks.iter().copied().map(Some).chain(std::iter::repeat_n(None, more));
    while !goal.is_met(&game) {
        let offered = match goal.blocked_offer(&game) {
            Some(blocked) => blocked,
            None => match planned.next()? {
                Some(pick) if game.offers().contains(&Offered::open(pick)) => Offered::open(pick),
                Some(_) => continue,
                None => by_chance(&game, dice)?,
            },
        };
        game.pick(offered).ok()?;
        made.push(offered.pick);
    }
    Some(made)
}

/// A choice that is picked only once moves a story on, so it gets more than its share.
fn by_chance(game: &Engine, dice: &mut Random) -> Option<Offered> {
    let mut open: Vec<_> =
        game.offers().iter().copied().filter(|offered| !offered.is_blocked).collect();
    let is_one_shot = |offered: &Offered| matches!(offered.pick, Pick::Choice(id, _) if !game.model()[id].is_sticky);
    if dice.below(4) > 0 && open.iter().any(is_one_shot) {
        open.retain(is_one_shot);
    }
    open.get(dice.below(open.len().max(1))).copied()
}

/// Leaves out each pick that the goal can do without.
fn shorten(start: &Engine, goal: Goal, mut picks: Vec<Pick>, deadline: Instant) -> Vec<Pick> {
    const MAX_TRIED: usize = 200;
    for index in (0..picks.len()).rev().take(MAX_TRIED) {
        if index < picks.len() && Instant::now() < deadline {
            let fewer = [&picks[..index], &picks[index + 1..]].concat();
            picks = walk(start, goal, &fewer, 0, &mut Random(0))
                .filter(|found| found.len() < picks.len())
                .unwrap_or(picks);
        }
    }
    picks
}
