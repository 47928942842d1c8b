//! `urd play --to`: finds the picks that lead to a line.

use std::{
    path::PathBuf,
    sync::{Arc, atomic::AtomicBool},
    time::Duration,
};

use urd_engine::Model;
use urd_playtest::{Limits, Path, SourceMap, Verdict};

use crate::{
    failure::{Failure, Outcome},
    output::{here, plain},
};

const TIME: Duration = Duration::from_secs(10);

/// `file` counts from the working directory, or else from the entry's.
pub(super) fn path_to(
    sources: &urd_compiler::World<'_>,
    world: &Arc<Model>,
    (file, line): &(PathBuf, u32),
) -> Outcome<Path> {
    let place = format!("{}:{line}", file.display());
    let wanted = [here(), sources.root()].map(|dir| dir.join(file).canonicalize().ok());
    let found = wanted.iter().flatten().find_map(|wanted| {
        sources.files().into_iter().find(|it| it.canonicalize().is_ok_and(|it| it == *wanted))
    });
    let found = found.ok_or_else(|| {
        Failure::message(format_args!("'{}' is no file of this world", file.display()))
    })?;
    let item = SourceMap::new(sources, world).item_at(
        |name| sources.root().join(name).canonicalize().ok() == found.canonicalize().ok(),
        *line,
    );
    let item = item.ok_or_else(|| {
        Failure::message(format_args!(
            "{place} is in no location, exit, section, choice, phase or rule"
        ))
    })?;

    let report = urd_playtest::explore(
        world,
        &Limits { time: TIME, stop: &AtomicBool::new(false), only: Some(item) },
        drop,
    );
    let what = item.describe(world);
    match report.items.into_iter().find(|(it, _)| *it == item).map(|(_, verdict)| verdict) {
        Some(Verdict::Reached(path)) => Ok(Path::clone(&path)),
        Some(Verdict::Never(reason)) => Err(Failure::message(plain(&format!(
            "no player can reach {what}, at {place}. {reason}"
        )))),
        _ => Err(Failure::message(plain(&format!(
            "no way to {what}, at {place}, was found in {} seconds",
            TIME.as_secs()
        )))),
    }
}
