//! What exploring finds, as an editor's list of problems.

use std::{collections::BTreeSet, sync::atomic::AtomicBool};

use serde::Serialize;
use urd_engine::{Engine, Item};
use urd_explore::{Goals, Limits, Path, Progress, explore};

use super::{Playthrough, Rehearsal, SourcePlace};

/// Only this many problems come with a way to them, since each way may have thousands of picks.
const MAX_WAYS: usize = 200;

#[derive(Debug, Serialize)]
pub struct Explored {
    summary: String,
    problems: Vec<Problem>,
}

#[derive(Debug, Serialize)]
struct Problem {
    place: SourcePlace,
    message: String,
    /// A playthrough that leads to the problem.
    #[serde(skip_serializing_if = "Option::is_none")]
    way: Option<Playthrough>,
}

impl Rehearsal {
    /// Explores the world. If it is stopped, it gives what it has proved so far.
    pub fn explore(&self, stop: &AtomicBool, progress: impl FnMut(Progress)) -> Explored {
        let limits = Limits {
            time: Limits::TIME,
            stop,
            only: None,
            goals: Goals::of_world(&self.model),
            time_for_faults: Limits::TIME,
        };
        let model = &*self.model;
        let report = explore(&self.model, &limits, progress);

        let mut with_ways: Vec<(Item, String, &Path)> = Vec::new();
        for trap in &report.traps {
            let loss = if trap.ends_story { "" } else { &trap.loss };
            with_ways.push((
                trap.site,
                format!("{} {loss}", trap.headline(model, false)),
                &trap.path,
            ));
        }
        let mut jumps = BTreeSet::new();
        for (ending, path) in &report.endings {
            if let Some(jump) = ending.failed_jump
                && jumps.insert(jump)
            {
                with_ways.push((jump.to, jump.headline(model), path));
            }
        }
        for (dead_end, path) in report.dead_ends() {
            with_ways.push((
                dead_end.site(),
                format!("{} {}", dead_end.headline(model), dead_end.advice()),
                path,
            ));
        }
        for (path, error) in &report.endless {
            let site = path
                .last_acts(1)
                .first()
                .and_then(|act| act.site(&Engine::new(&self.model, model.initial.clone())))
                .or(Item::all(model).next());
            if let Some(site) = site {
                with_ways.push((site, format!("After this, {error}."), path));
            }
        }

        let mut problems = Vec::new();
        let mut add = |item, message: String, way| {
            if let Some(place) = self.place_of(item) {
                problems.push(Problem { place, message: message.trim_end().to_owned(), way });
            }
        };
        for (index, (item, message, path)) in with_ways.into_iter().enumerate() {
            add(
                item,
                message,
                (index < MAX_WAYS).then(|| Playthrough::exactly(model, path.seed, &path.acts())),
            );
        }
        for region in &report.dead_regions {
            add(
                region.cause,
                format!("{} {}", region.headline(model), region.notes(&report).join(" ")),
                None,
            );
        }
        let doubt = if report.can_win && !report.traps_are_complete {
            " There may be more traps."
        } else {
            ""
        };
        Explored { summary: report.totals() + doubt, problems }
    }
}
