//! What a report's warnings say, to a terminal and to an editor alike.

use urd_engine::{Item, Model, Pick, PlayError};

use super::report::{DeadRegion, FailedJump, Report, Trap, Verdict};
use crate::act::Act;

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

    pub fn totals(&self) -> String {
        let never: usize = self.dead_regions.iter().map(|region| region.size).sum();
        let unknown: usize = self.unknown_regions.iter().map(|region| region.size).sum();
        let is_division =
            |(_, error): &&(_, PlayError)| matches!(error, PlayError::DivisionByZero { .. });
        let divisions = self.endless.iter().filter(is_division).count();
        let mut refused = count(self.endless.len() - divisions, "endless turn");
        if divisions > 0 {
            refused += &format!(", {} by zero", count(divisions, "division"));
        }
        format!(
            "{} reached, {never} never, {unknown} unknown; {}, {}, {refused}.",
            self.items.len() - never - unknown,
            count(self.endings.len(), "ending"),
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

impl FailedJump {
    pub fn headline(self, model: &Model) -> String {
        format!(
            "The story ends because a jump to {} meets its gate, which fails.",
            self.to.describe(model)
        )
    }
}

impl Trap {
    /// If the writer has set no goals, the endings are the goals.
    pub fn headline(&self, model: &Model, has_own_goals: bool) -> String {
        let verb = match self.path.last_acts(1)[..] {
            [Act::Pick(Pick::Leave)] => "leaving ",
            [Act::Pick(Pick::Continue)] => "going on from ",
            [Act::Answer(..)] => "an answer of the game in ",
            _ => "",
        };
        let luck = if self.is_bad_luck { "With bad luck, after" } else { "After" };
        let outcome = match (self.ends_story, has_own_goals) {
            (true, _) => "the story simply ends",
            (false, true) => "no goal can be reached",
            (false, false) => "the story can never end",
        };
        format!("A trap. {luck} {verb}{}, {outcome}.", self.site.describe(model))
    }
}
