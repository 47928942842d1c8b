//! The report for a writer.

use std::{cmp::Reverse, collections::BTreeSet, path::Path as FilePath, time::Duration};

use urd_compiler::{
    Workspace,
    diagnostics::{Diagnostic, RelatedInfo, Severity},
    span::Span,
};
use urd_engine::{Item, Model, Voice, speaker_line, stage_direction};
use urd_explore::{DeadEnd, DeadRegion, Ending, FailedJump, Path, Report, Trap};
use urd_playtest::SourceMap;

use super::unknowns;
use crate::{failure::Outcome, report::Reporter, snippet, text::plain};

/// A warning points at no more than this many other places. Unless all are asked for, no more endings are listed.
const MAX_LISTED: usize = 10;

/// A report shows at most this many picks of a path.
const MAX_PICKS: usize = 12;

pub(super) struct HumanReport<'a> {
    pub(super) report: &'a Report,
    pub(super) model: &'a Model,
    pub(super) map: &'a SourceMap,
    pub(super) workspace: &'a Workspace,
    pub(super) root: &'a FilePath,
    pub(super) reporter: &'a Reporter,
    pub(super) has_own_goals: bool,
    pub(super) lists_all: bool,
}

impl HumanReport<'_> {
    pub(super) fn print(&self, elapsed: Duration) -> Outcome {
        let mut regions: Vec<_> = self.report.dead_regions.iter().collect();
        regions.sort_by_key(|region| {
            (
                Reverse(region.size),
                self.map.span(region.cause).map(|span| (&span.file, span.start_line)),
            )
        });
        for region in regions {
            self.dead_region(region)?;
        }
        let mut warned = BTreeSet::new();
        for (ending, path) in &self.report.endings {
            if let Some(jump) = ending.failed_jump
                && warned.insert(jump)
            {
                self.failed_jump(jump, path)?;
            }
        }
        for (dead_end, path) in self.report.dead_ends() {
            self.dead_end(dead_end, path)?;
        }
        for trap in super::traps_in_order(self.report, self.map) {
            self.trap(trap)?;
        }
        for line in
            [self.unknowns(), self.endings(), self.endless_turns(), Vec::from_iter(self.on_traps())]
                .concat()
        {
            self.reporter.summary(format_args!("{}", plain(&line)))?;
        }
        self.totals(elapsed)
    }

    fn warn(
        &self,
        at: Item,
        message: &str,
        related: Vec<(Item, &str)>,
        notes: &[String],
    ) -> Outcome {
        let Some(span) = self.map.span(at) else { return Ok(()) };
        let related = related.into_iter().filter_map(|(item, message)| {
            Some(RelatedInfo { message: plain(message).into(), span: self.map.span(item)?.clone() })
        });
        let diagnostic = Diagnostic {
            severity: Severity::Warning,
            code: String::new(),
            message: plain(message).into(),
            span: span.clone(),
            suggestion: None,
            related: related.take(MAX_LISTED).collect(),
        };
        self.reporter
            .write(&(snippet::render(self.workspace, self.root, &diagnostic, notes) + "\n\n"))
    }

    fn dead_region(&self, region: &DeadRegion) -> Outcome {
        let circle = region.circle.iter().map(|&item| (item, self.report.reason(item)));
        let related =
            circle.chain(region.alike.iter().map(|&item| (item, "This needs it too."))).collect();
        self.warn(region.cause, &region.headline(self.model), related, &region.notes(self.report))
    }

    fn failed_jump(&self, jump @ FailedJump { to, from }: FailedJump, path: &Path) -> Outcome {
        let message = jump.headline(self.model);
        let notes = [self.way(path), "If the gate is meant as a branch, write it with '? if'. If not, test it before the jump.".to_owned()];
        self.warn(
            to,
            &message,
            Vec::from_iter(from.map(|item| (item, "The jump comes from here."))),
            &notes,
        )
    }

    fn dead_end(&self, dead_end: DeadEnd, path: &Path) -> Outcome {
        let mut notes = Vec::new();
        let mut endings = self.report.endings.iter().map(|(ending, _)| *ending);
        let ending = endings.find(|ending| ending.dead_end == Some(dead_end));
        if let Some(words) = ending.and_then(|ending| self.last_words(ending)) {
            notes.push(format!("The last line before that is: {words}"));
        }
        notes.extend([self.way(path), dead_end.advice().to_owned()]);
        self.warn(dead_end.site(), &dead_end.headline(self.model), Vec::new(), &notes)
    }

    fn trap(&self, trap: &Trap) -> Outcome {
        let message = trap.headline(self.model, self.has_own_goals);
        let mut notes = Vec::new();
        if !trap.ends_story {
            notes.push(trap.loss.clone());
        }
        notes.push(self.way(&trap.path));
        self.warn(trap.site, &message, Vec::new(), &notes)
    }

    fn way(&self, path: &Path) -> String {
        let picks: Vec<_> = path
            .last_acts(MAX_PICKS)
            .into_iter()
            .map(|act| format!("'{}'", act.caption(self.model)))
            .collect();
        match path.count() {
            0 => format!("It happens at the start, with seed {}.", path.seed),
            1..=MAX_PICKS => format!("A way there, with seed {}: {}.", path.seed, picks.join(", ")),
            count => format!(
                "A way there, with seed {}, has {count} picks, which '--format json' lists. It ends: {}.",
                path.seed,
                picks.join(", ")
            ),
        }
    }

    fn unknowns(&self) -> Vec<String> {
        let line_at = |span: &Span| snippet::first_line(self.workspace, self.root, span);
        unknowns::list(self.report, self.map, &line_at, self.lists_all)
    }

    fn endings(&self) -> Vec<String> {
        let mut endings: Vec<_> = self.report.endings.iter().map(|(ending, _)| *ending).collect();
        endings.retain(|ending| ending.dead_end.is_none());
        let span = |ending: &Ending| self.map.line_span(ending.last_line?);
        endings.sort_by_key(|ending| span(ending).map(|span| (&span.file, span.start_line)));
        let lines = endings.iter().map(|ending| {
            let place = ending
                .location
                .map(|id| format!(" in '{}'", self.model[id].name))
                .unwrap_or_default();
            match span(ending).zip(self.last_words(*ending)) {
                Some((span, words)) => format!("{span}: an ending{place}: {words}"),
                None => format!("An ending{place}, before any text"),
            }
        });
        let mut lines: Vec<_> = lines.collect();
        if !self.lists_all && lines.len() > MAX_LISTED + 1 {
            let more = lines.split_off(MAX_LISTED).len();
            lines.push(format!("… and {more} more endings, which '--all' lists"));
        }
        lines
    }

    fn last_words(&self, ending: Ending) -> Option<String> {
        let model = self.model;
        let line = &self.model[ending.last_line?];
        let words = match line.voice {
            Voice::Speaker(id) => speaker_line(&model[id].readable, None) + &line.text.typed,
            Voice::Actor(id) => stage_direction(&model[id].readable, &line.text.typed),
            Voice::Narrator | Voice::Blocked => line.text.typed.to_string(),
        };
        Some(unknowns::shortened(&words))
    }

    fn endless_turns(&self) -> Vec<String> {
        let lines =
            self.report.endless.iter().map(|(path, error)| match path.ids(self.model).join(", ") {
                picks if picks.is_empty() => {
                    format!("error: {error}. It happens at the start, with seed {}", path.seed)
                }
                picks => format!("error: {error}. It happens with seed {}: {picks}", path.seed),
            });
        lines.collect()
    }

    /// A note for when the count of traps alone would mislead, such as after a search that did not finish.
    fn on_traps(&self) -> Option<String> {
        let note = match (self.report.can_win, self.report.traps_are_complete, self.has_own_goals) {
            (true, true, _) => return None,
            (true, false, _) => {
                "There may be more traps: not every state was tried. A higher '--seconds' looks further."
            }
            (false, true, true) => "No goal can be reached at all, so no pick is a trap.",
            (false, true, false) => return None,
            (false, false, true) => "No way to a goal was found, so nothing is known of traps.",
            (false, false, false) => {
                "No ending was found, so nothing is known of traps. '--goal' names another aim."
            }
        };
        Some(note.to_owned())
    }

    fn totals(&self, elapsed: Duration) -> Outcome {
        let totals = self.report.totals();
        let states = self.report.states;
        self.reporter.summary(format_args!(
            "{totals} Tried {states} states in {:.1} s.",
            elapsed.as_secs_f64()
        ))
    }
}
