//! What exploring finds, as an editor's list of problems.

use std::{sync::atomic::AtomicBool, time::Duration};

use serde::Serialize;
use urd_explore::{Goal, Goals, Limits, Progress, Report, explore};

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
    /// Explores the world for at most `time`. With no `goals`, those are its endings. If it is stopped, it gives
    /// what it has proved so far.
    pub fn report(
        &self,
        time: Duration,
        goals: &[Goal],
        stop: &AtomicBool,
        progress: impl FnMut(Progress),
    ) -> Report {
        let goals =
            if goals.is_empty() { Goals::of_world(&self.model) } else { Goals::Lines(goals) };
        explore(
            &self.model,
            &Limits { time, stop, only: None, goals, time_for_faults: time },
            progress,
        )
    }

    pub fn explore(&self, stop: &AtomicBool, progress: impl FnMut(Progress)) -> Explored {
        let report = self.report(Limits::TIME, &[], stop, progress);
        let mut problems = Vec::new();
        for (index, finding) in report.findings(&self.model, false).into_iter().enumerate() {
            let Some(place) = self.place_of(finding.site) else { continue };
            let path = finding.path.filter(|_| index < MAX_WAYS);
            let way = path.map(|path| Playthrough::exactly(&self.model, path.seed, &path.acts()));
            problems.push(Problem { place, message: finding.message, way });
        }
        let doubt = if report.can_win && !report.traps_are_complete {
            " There may be more traps."
        } else {
            ""
        };
        Explored { summary: report.totals() + doubt, problems }
    }
}
