//! Finds a writer's picks again after an edit has changed their IDs.
//!
//! ```text
//! was offered          is offered
//! main/bar/wait        inn/bar/wait       the same by the last part of its ID, since the file was renamed
//! main/bar/wave        inn/bar/salute     the same by its place between the other two, since it was reworded
//! main/bar/leave       inn/bar/leave
//! ```
//!
//! A pick whose ID the world still has is never taken for another. If it is not offered, then the story has gone
//! another way, and the writer must be told.

use urd_engine::{Engine, Listing, Model};
use urd_schema::last_part;

use super::playthrough::{Playthrough, SeenMenu, SeenOption};
use crate::host_step::HostSteps;

/// A hosted world may offer thousands of conversations, so a pick remembers only this many options on each side.
const MAX_NEIGHBOURS: usize = 8;

/// The playthrough with the IDs and the menus that its picks have now. `game` must be at its start. A pick that
/// cannot be made stays as it is, with all after it, since another edit may bring it back.
pub(super) fn mended(mut game: Engine, played: &Playthrough) -> Playthrough {
    let mut mended = played.clone();
    mended.menus.resize_with(mended.picks.len(), SeenMenu::default);
    for (id, menu) in mended.picks.iter_mut().zip(&mut mended.menus) {
        if game.find_offer(id).is_err()
            && let Some(successor) = successor_of(id, menu, &game)
        {
            *id = successor;
        }
        if let Some(present) = menu_around(id, &game) {
            *menu = present;
        }
        if game.replay_step(id, &HostSteps).is_err() {
            break;
        }
    }
    mended
}

fn menu_around(id: &str, game: &Engine) -> Option<SeenMenu> {
    let index = game.options().position(|option| option.id() == id)?;
    let near =
        game.options().take(index + MAX_NEIGHBOURS + 1).skip(index.saturating_sub(MAX_NEIGHBOURS));
    Some(SeenMenu {
        location: game.location().map(str::to_owned),
        options: near.map(seen).collect(),
    })
}

fn seen(option: Listing<'_>) -> SeenOption {
    SeenOption {
        id: option.id().into_owned(),
        label: option.label().into_owned(),
        line: option.line().map(str::to_owned),
    }
}

/// The ID of the option that `id` has become.
fn successor_of(id: &str, menu: &SeenMenu, game: &Engine) -> Option<String> {
    let index = menu.options.iter().position(|option| option.id == id)?;
    if is_still_in_world(id, game.model()) || has_gone_elsewhere(menu, game) {
        return None;
    }
    let present: Vec<_> = game.options().map(seen).collect();
    let matches: Vec<_> =
        menu.options.iter().map(|old| find(old, &menu.options, &present)).collect();
    if let Some(found) = matches[index] {
        return Some(present[found].id.clone());
    }

    // The options between the nearest two that are still there must be as many as they were.
    let before = (0..index).rev().find_map(|old| Some((old + 1, matches[old]? + 1)));
    let after = (index + 1..matches.len()).find_map(|old| Some((old, matches[old]?)));
    let (old_start, new_start) = before.unwrap_or((0, 0));
    let (old_end, new_end) = after.unwrap_or((matches.len(), present.len()));
    if new_start + (old_end - old_start) != new_end {
        return None;
    }
    let found = new_start + (index - old_start);
    let reworded = &present[found];
    let is_same_menu =
        before.is_some() || after.is_some() || section_of(&reworded.id) == section_of(id);
    let is_new = !matches.contains(&Some(found));
    (is_same_menu && is_new && sort_of(&reworded.id) == sort_of(id)).then(|| reworded.id.clone())
}

fn is_still_in_world(id: &str, model: &Model) -> bool {
    match id.strip_prefix("talk:") {
        Some(section) => model.section_ids.contains_key(section),
        None => model.choice_ids.contains_key(id.split(" @").next().unwrap_or(id)),
    }
}

/// Whether the player is in another location than they were, and not in the same one under a new name.
fn has_gone_elsewhere(menu: &SeenMenu, game: &Engine) -> bool {
    let Some(was) = menu.location.as_deref() else { return false };
    game.location() != Some(was) && game.model().location_ids.contains_key(was)
}

/// The index in `present` of an option that has kept its ID, its line ID, the end of its ID or its label.
fn find(old: &SeenOption, old_menu: &[SeenOption], present: &[SeenOption]) -> Option<usize> {
    if let Some(found) = present.iter().position(|new| new.id == old.id) {
        return Some(found);
    }
    let is_free = |new: &SeenOption| {
        sort_of(&new.id) == sort_of(&old.id) && old_menu.iter().all(|other| other.id != new.id)
    };
    let find_by = |is_same: &dyn Fn(&SeenOption) -> bool| {
        present.iter().position(|new| is_free(new) && is_same(new))
    };
    find_by(&|new| old.line.is_some() && new.line == old.line)
        .or_else(|| find_by(&|new| last_part(&new.id) == last_part(&old.id)))
        .or_else(|| find_by(&|new| new.label == old.label))
}

/// What no rewording changes: whether an option is an exit or a conversation, and the entity that it is listed for.
fn sort_of(id: &str) -> (Option<&str>, Option<&str>) {
    let prefix = ["exit:", "talk:"].into_iter().find(|prefix| id.starts_with(prefix));
    (prefix, id.split_once(" @").map(|(_, entity)| entity))
}

/// The ID of what a choice stands in. A gather without a name counts as the section above it, because it is called
/// after its own first label, as in `gate--yes`.
fn section_of(id: &str) -> &str {
    let owner = id.rsplit_once('/').map_or("", |(owner, _)| owner);
    owner.split("--").next().unwrap_or(owner)
}
