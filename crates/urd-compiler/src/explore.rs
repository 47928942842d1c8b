//! What a player can and cannot reach. Start at [`World::explore`].

use std::{sync::atomic::AtomicBool, time::Duration};

use urd_playtest::Rehearsal;

pub use urd_explore::FindingKind;

use crate::{World, WorldError, span::Span};

/// What exploring has found out. It counts locations, exits, sections, choices, branches, closing lines, phases
/// and rules.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exploration {
    /// How many of those a game has been played to.
    pub reached: usize,
    /// How many it is proved that no player can reach.
    pub never: usize,
    /// How many were still undecided when the time was over.
    pub unknown: usize,
    /// The faults.
    pub findings: Vec<Finding>,
}

/// A fault of a story. Each is proved, but a search may miss some.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What sort of fault it is.
    pub kind: FindingKind,
    /// What is wrong, in sentences.
    pub message: String,
    /// The line that has the fault.
    pub span: Span,
    /// A game that runs into it. There is none to what is unreachable.
    pub way: Option<Way>,
}

/// A game from its start.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Way {
    /// The seed that decides its draws.
    pub seed: u64,
    /// The IDs of the options to pick. In a hosted world, the answers and steps of the game's code are among them, as
    /// `urd play --json` reads them.
    pub picks: Vec<String>,
}

impl World<'_> {
    /// Explores the world as `urd explore` does, on two threads and for at most `time`.
    ///
    /// ```
    /// use std::time::Duration;
    /// use urd_compiler::{Project, Workspace, explore::FindingKind};
    ///
    /// let mut workspace = Workspace::in_memory();
    /// workspace.set_file("isle.urd.md", "# Beach\nSand.\n# Cave\nGold.\n");
    /// let found = workspace.world(&Project::new("isle.urd.md")).explore(Duration::from_secs(10))?;
    ///
    /// assert_eq!((found.reached, found.never), (1, 1));
    /// assert_eq!(found.findings[0].kind, FindingKind::Unreachable);
    /// assert_eq!(found.findings[0].span.start_line, 3);
    /// # Ok::<(), urd_compiler::WorldError>(())
    /// ```
    pub fn explore(&self, time: Duration) -> Result<Exploration, WorldError> {
        let rehearsal = Rehearsal::new(self)?.ok_or_else(|| self.errors_of_full_schema())?;
        let model = rehearsal.model();
        let report = rehearsal.report(time, &[], &AtomicBool::new(false), drop);
        let mut findings = Vec::new();
        for finding in report.findings(model, false) {
            let Some(span) = rehearsal.map().span(finding.site) else { continue };
            let way = finding.path.map(|path| Way { seed: path.seed, picks: path.ids(model) });
            findings.push(Finding {
                kind: finding.kind,
                message: finding.message,
                span: span.clone(),
                way,
            });
        }
        let never = report.never_count();
        let unknown = report.unknown_count();
        Ok(Exploration { reached: report.items.len() - never - unknown, never, unknown, findings })
    }
}
