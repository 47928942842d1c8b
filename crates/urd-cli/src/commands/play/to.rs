//! `urd play --to`: finds the picks that lead to a line.

use std::{
    path::PathBuf,
    sync::{Arc, atomic::AtomicBool},
    time::{Duration, Instant},
};

use urd_engine::Model;
use urd_playtest::{Act, Goals, Item, Limits, Path, SourceMap, Verdict};

use crate::{
    failure::{Failure, Outcome},
    output::plain,
    playable,
};

const TIME: Duration = Duration::from_secs(10);

/// Gives the seed, and the picks. The last may be a blocked one.
pub(super) fn path_to(
    workspace: &urd_compiler::Workspace,
    sources: &urd_compiler::World<'_>,
    world: &Arc<Model>,
    place: &(PathBuf, u32),
    seed: Option<u64>,
) -> Outcome<(u64, Vec<Act>)> {
    let goal =
        playable::goal_at(workspace, sources, world, &SourceMap::new(sources, world), place)?;
    let what = format!("{}, at {}:{}", goal.describe(world), place.0.display(), place.1);
    let hint = explore(world, goal.anchor(world), &what)?;
    let seed = seed.unwrap_or(hint.seed);
    match urd_playtest::seek(world, seed, &hint.acts(), goal, Instant::now() + TIME) {
        Some(picks) => Ok((seed, picks)),
        None if seed == hint.seed => Err(not_found(&what, "")),
        None => Err(not_found(&what, &format!(" with the seed {seed}. Try without '--seed'"))),
    }
}

fn explore(world: &Arc<Model>, item: Item, what: &str) -> Outcome<Path> {
    let limits = Limits {
        time: TIME,
        stop: &AtomicBool::new(false),
        only: Some(item),
        goals: Goals::Endings,
        time_for_traps: Duration::ZERO,
    };
    let report = urd_playtest::explore(world, &limits, drop);
    match report.items.into_iter().find(|(it, _)| *it == item).map(|(_, verdict)| verdict) {
        Some(Verdict::Reached(path)) => Ok(path),
        Some(Verdict::Never(reason)) => {
            Err(Failure::message(plain(&format!("no player can reach {what}. {reason}"))))
        }
        Some(Verdict::Unknown) | None => Err(not_found(what, "")),
    }
}

fn not_found(what: &str, more: &str) -> Failure {
    Failure::message(plain(&format!("found no way to {what}, in {} seconds{more}", TIME.as_secs())))
}
