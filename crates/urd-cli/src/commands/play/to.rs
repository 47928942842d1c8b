//! `urd play --to`: finds the picks that lead to a line.

use std::{
    path::PathBuf,
    sync::{Arc, atomic::AtomicBool},
};

use urd_engine::Model;
use urd_explore::Act;
use urd_playtest::SourceMap;
use urd_workspace::WorldInside;

use crate::text::shown;
use crate::{
    failure::{Failure, Outcome},
    playable,
    text::plain,
};

/// Gives the seed, and the picks. The last may be a blocked one.
pub(super) fn path_to(
    workspace: &urd_compiler::Workspace,
    sources: &urd_compiler::World<'_>,
    world: &Arc<Model>,
    place: &(PathBuf, u32),
    seed: Option<u64>,
) -> Outcome<(u64, Vec<Act>)> {
    let goal =
        playable::goal_at(workspace, sources, &SourceMap::new(sources.linked(), world), place)?;
    let what = format!("{}, at {}:{}", goal.describe(world), shown(&place.0), place.1);
    urd_explore::way_to(world, goal, seed, &AtomicBool::new(false))
        .map_err(|why| Failure::message(plain(&why.explain(what))))
}
