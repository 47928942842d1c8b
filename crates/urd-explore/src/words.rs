//! What a report's warnings say, to a terminal and to an editor alike.

use std::collections::BTreeMap;

use urd_engine::{Item, Model, Pick, PlayError};

use super::report::{DeadEnd, DeadRegion, FailedJump, Path, Report, Trap, Verdict};
use crate::{act::Act, goal::Goals};

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

impl Report {
    /// Why an item can never be reached. This is empty for any other item.
    pub fn reason(&self, item: Item) -> &str {
        let found = self.items.binary_search_by_key(&item, |(item, _)| *item);
        match found.map(|at| &self.items[at].1) {
            Ok(Verdict::Never(reason)) => reason,
            _ => "",
        }
    }

    /// Each dead end once, with a way there.
    pub fn dead_ends(&self) -> BTreeMap<DeadEnd, &Path> {
        let mut found = BTreeMap::new();
        for (ending, path) in &self.endings {
            if let Some(dead_end) = ending.dead_end {
                found.entry(dead_end).or_insert(path);
            }
        }
        found
    }

    pub fn never_count(&self) -> usize {
        self.dead_regions.iter().map(|region| region.size).sum()
    }

    pub fn unknown_count(&self) -> usize {
        self.unknown_regions.iter().map(|region| region.size).sum()
    }

    pub fn totals(&self) -> String {
        let never = self.never_count();
        let unknown = self.unknown_count();
        let is_division =
            |(_, error): &&(_, PlayError)| matches!(error, PlayError::DivisionByZero { .. });
        let divisions = self.endless.iter().filter(is_division).count();
        let mut refused = count(self.endless.len() - divisions, "endless turn");
        if divisions > 0 {
            refused += &format!(", {} by zero", count(divisions, "division"));
        }
        let meant = self.endings.iter().filter(|(ending, _)| ending.dead_end.is_none());
        let mut endings = count(meant.count(), "ending");
        if let dead_ends @ 1.. = self.dead_ends().len() {
            endings += &format!(", {}", count(dead_ends, "dead end"));
        }
        format!(
            "{} reached, {never} never, {unknown} unknown; {endings}, {}, {refused}.",
            self.items.len() - never - unknown,
            count(self.traps.len(), "trap"),
        )
    }
}

impl DeadRegion {
    pub fn headline(&self, model: &Model) -> String {
        format!("No player can reach {}.", self.cause.describe(model))
    }

    pub fn notes(&self, report: &Report) -> Vec<String> {
        let mut notes = vec![report.reason(self.cause).to_owned()];
        if !self.circle.is_empty() {
            notes.push("Each of these waits for the next, so none can come first.".to_owned());
        }
        if self.size > 1 {
            notes.push(format!(
                "{} can never be reached because of this.",
                count(self.size - 1, "other thing")
            ));
        }
        notes
    }
}

impl DeadEnd {
    pub fn headline(self, model: &Model) -> String {
        let site = self.site().describe(model);
        match self {
            Self::AllShut(_) => format!(
                "A dead end. The story stops in {site}, because the gate of each option that is left fails."
            ),
            Self::RunsOut(_) => format!(
                "A dead end. The story runs out in {site}, although other ways end with '-> end'."
            ),
        }
    }

    pub fn advice(self) -> &'static str {
        match self {
            Self::AllShut(Item::Section(_)) => {
                "Add a choice that is always there, or some lines after the last choice. If the story is meant to end here, make those '-> end'."
            }
            Self::AllShut(_) => {
                "Add a choice or an exit that is always there. If the story is meant to end here, put '-> end' after its last line."
            }
            Self::RunsOut(_) => {
                "Add a jump to what comes next, or '-> end' if the story is meant to end here."
            }
        }
    }
}

impl FailedJump {
    pub fn headline(self, model: &Model) -> String {
        format!(
            "The story ends because a jump to {} meets its gate, which fails.",
            self.to.describe(model)
        )
    }
}

impl Trap {
    /// If the writer has set no goals, those are the world's own.
    pub fn headline(&self, model: &Model, has_own_goals: bool) -> String {
        let verb = match self.path.last_acts(1)[..] {
            [Act::Pick(Pick::Leave)] => "leaving ",
            [Act::Pick(Pick::Continue)] => "going on from ",
            [Act::Pick(Pick::Talk(_))] if model.is_hosted => "the game has opened ",
            [Act::Answer(..)] => "an answer of the game in ",
            _ => "",
        };
        let luck = if self.is_bad_luck { "With bad luck, after" } else { "After" };
        let outcome = match (self.ends_story, has_own_goals) {
            (true, _) => "the story simply ends",
            (false, true) => "no goal can be reached",
            (false, false) if !Goals::of_world(model).stay_met() => {
                "the conversation can never end"
            }
            (false, false) => "the story can never end",
        };
        format!("A trap. {luck} {verb}{}, {outcome}.", self.site.describe(model))
    }
}
