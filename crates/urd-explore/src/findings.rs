//! The faults of a report as one flat list, for programs that show each at its line.

use std::{collections::BTreeSet, sync::Arc};

use serde::Serialize;
use urd_engine::{Engine, Item, Model};

use crate::report::{Path, Report};

/// What sort of fault exploring has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FindingKind {
    /// After this pick, the player can no longer reach an ending.
    Trap,
    /// The story ends because a jump meets a gate that fails.
    FailedJump,
    /// The story stops, although nothing says that it should.
    DeadEnd,
    /// A turn never ends, or divides by zero.
    BrokenTurn,
    /// No player can reach this.
    Unreachable,
}

pub struct Finding<'r> {
    pub kind: FindingKind,
    pub site: Item,
    /// What is wrong, in sentences.
    pub message: String,
    /// A game that runs into the fault. There is none to what is unreachable.
    pub path: Option<&'r Path>,
}

impl Report {
    /// `has_own_goals` says whether the writer has named lines in place of the world's endings.
    pub fn findings(&self, model: &Arc<Model>, has_own_goals: bool) -> Vec<Finding<'_>> {
        let mut findings = Vec::new();
        let mut add = |kind, site, message: String, path| {
            findings.push(Finding { kind, site, message: message.trim_end().to_owned(), path });
        };
        for trap in &self.traps {
            let loss = if trap.ends_story { "" } else { &trap.loss };
            let message = format!("{} {loss}", trap.headline(model, has_own_goals));
            add(FindingKind::Trap, trap.site, message, Some(&trap.path));
        }
        let mut jumps = BTreeSet::new();
        for (ending, path) in &self.endings {
            if let Some(jump) = ending.failed_jump
                && jumps.insert(jump)
            {
                add(FindingKind::FailedJump, jump.to, jump.headline(model), Some(path));
            }
        }
        for (dead_end, path) in self.dead_ends() {
            let message = format!("{} {}", dead_end.headline(model), dead_end.advice());
            add(FindingKind::DeadEnd, dead_end.site(), message, Some(path));
        }
        for (path, error) in &self.endless {
            let last_act = path.last_acts(1).pop();
            let site =
                last_act.and_then(|act| act.site(&Engine::new(model, model.initial.clone())));
            if let Some(site) = site.or(Item::all(model).next()) {
                add(FindingKind::BrokenTurn, site, format!("After this, {error}."), Some(path));
            }
        }
        for region in &self.dead_regions {
            let message = format!("{} {}", region.headline(model), region.notes(self).join(" "));
            add(FindingKind::Unreachable, region.cause, message, None);
        }
        findings
    }
}
