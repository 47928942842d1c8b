//! `urd play --to`: finds the picks that lead to a line.

use std::{
    path::PathBuf,
    sync::{Arc, atomic::AtomicBool},
    time::{Duration, Instant},
};

use urd_engine::Model;
use urd_playtest::{Goal, Item, Limits, Path, SourceMap, Verdict};

use crate::{
    failure::{Failure, Outcome},
    output::{here, plain},
};

const TIME: Duration = Duration::from_secs(10);

/// `file` counts from the working directory, or else from the entry's.
pub(super) fn path_to(
    workspace: &urd_compiler::Workspace,
    sources: &urd_compiler::World<'_>,
    world: &Arc<Model>,
    (file, line): &(PathBuf, u32),
    seed: Option<u64>,
) -> Outcome<Path> {
    let place = format!("{}:{line}", file.display());
    let wanted = [here(), sources.root()].map(|dir| dir.join(file).canonicalize().ok());
    let found = wanted.iter().flatten().find_map(|wanted| {
        sources.files().into_iter().find(|it| it.canonicalize().is_ok_and(|it| it == *wanted))
    });
    let found = found.ok_or_else(|| {
        Failure::message(format_args!("'{}' is no file of this world", file.display()))
    })?;
    let map = SourceMap::new(sources, world);
    let item = map.item_at(
        |name| sources.root().join(name).canonicalize().ok() == found.canonicalize().ok(),
        *line,
    );
    let item = item.ok_or_else(|| {
        Failure::message(format_args!(
            "{place} is in no location, exit, section, choice, phase or rule"
        ))
    })?;

    let source = workspace.source(found);
    let text =
        source.and_then(|source| Some(&source.text()[source.line(*line)?])).unwrap_or_default();
    let goal = Goal::of_line(world, &map, item, *line, text);
    let what = format!("{}, at {place}", goal.describe(world));
    let hint = explore(world, goal.anchor(world), &what)?;
    let seed = seed.unwrap_or(hint.seed);
    match urd_playtest::seek(world, seed, &hint.picks, goal, Instant::now() + TIME) {
        Some(picks) => Ok(Path { seed, picks }),
        None if seed == hint.seed => Err(not_found(&what, "")),
        None => Err(not_found(&what, &format!(" with the seed {seed}. Try without '--seed'"))),
    }
}

fn explore(world: &Arc<Model>, item: Item, what: &str) -> Outcome<Path> {
    let limits = Limits { time: TIME, stop: &AtomicBool::new(false), only: Some(item) };
    let report = urd_playtest::explore(world, &limits, drop);
    match report.items.into_iter().find(|(it, _)| *it == item).map(|(_, verdict)| verdict) {
        Some(Verdict::Reached(path)) => Ok(Path::clone(&path)),
        Some(Verdict::Never(reason)) => {
            Err(Failure::message(plain(&format!("no player can reach {what}. {reason}"))))
        }
        Some(Verdict::Unknown) | None => Err(not_found(what, "")),
    }
}

fn not_found(what: &str, more: &str) -> Failure {
    Failure::message(plain(&format!(
        "no way to {what}, was found in {} seconds{more}",
        TIME.as_secs()
    )))
}
