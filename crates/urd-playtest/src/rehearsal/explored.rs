//! What exploring finds, as an editor's list of problems.

use std::{collections::BTreeMap, sync::atomic::AtomicBool, time::Duration};

use serde::Serialize;
use urd_engine::{Item, SourcePlace};
use urd_explore::{FindingKind, Goal, Goals, Limits, Progress, Report, Verdict, explore};

use super::{Playthrough, Rehearsal};
use crate::story_map::node_around;

/// Only this many problems come with a way to them, since each way may have thousands of picks.
const MAX_WAYS: usize = 200;

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Explored {
    summary: String,
    problems: Vec<Problem>,
    /// What the map of the story shows on its nodes, by their IDs.
    marks: BTreeMap<String, Mark>,
}

/// If several of these fit a node, it gets the latest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) enum Mark {
    /// No player can reach one of its choices, branches or exits.
    PartlyNever,
    /// It has a trap, a dead end or a turn that cannot be played.
    Trap,
    Never,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub(crate) struct Problem {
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
        let mut marks = BTreeMap::new();
        let mut add_mark = |item: Item, mark: Mark| {
            if let Some(node) = node_around(&self.model, item) {
                // A node is never reached only if that is so of its own heading.
                let mark = if mark == Mark::Never && !node.is_item_itself {
                    Mark::PartlyNever
                } else {
                    mark
                };
                let known = marks.entry(node.id).or_insert(mark);
                *known = mark.max(*known);
            }
        };
        for (item, verdict) in &report.items {
            if let Verdict::Never(_) = verdict {
                add_mark(*item, Mark::Never);
            }
        }
        for (index, finding) in report.findings(&self.model, false).into_iter().enumerate() {
            if finding.kind != FindingKind::Unreachable {
                add_mark(finding.site, Mark::Trap);
            }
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
        Explored { summary: report.totals() + doubt, problems, marks }
    }
}
