//! Runs the proofs that start from a fixed point, until they find nothing more.
//!
//! Which of them runs, and with how much room, depends neither on the clock nor on what a search has found. So each run
//! that has the time for them rules out the same items.

use std::mem;

use urd_engine::Item;

use crate::{
    prove::{ControlGraph, FixedPoint, Flow, MAX_EFFORT, Preconditions, refute_by_projection},
    search::SearchBasis,
    traps::may_win,
};

/// In a world with more locations than this, the flow analysis takes seconds, since each place leads back to all others.
const MANY_LOCATIONS: usize = 300;

/// Finds a fixed point, and rules out what that shows to be impossible.
pub(crate) fn find_fixed_point<'m>(
    basis: SearchBasis<'_>,
    preconditions: &'m Preconditions<'m>,
) -> Option<FixedPoint<'m>> {
    let results = basis.results;
    let is_out_of_time = || results.is_out_of_time();
    let found =
        FixedPoint::find(preconditions, basis.hosted, &results.ruled_out(), &is_out_of_time)?;
    results.rule_out(found.impossible());
    Some(found)
}

pub(crate) struct Refuter<'a, 'm> {
    basis: SearchBasis<'a>,
    preconditions: &'m Preconditions<'m>,
    first: Option<&'a FixedPoint<'m>>,
    tighter: Option<FixedPoint<'m>>,
    control: Option<&'a ControlGraph<'m>>,
    /// The flow analysis has not run since some other proof ruled something out.
    is_flow_due: bool,
}

impl<'a, 'm> Refuter<'a, 'm> {
    pub(crate) fn new(
        basis: SearchBasis<'a>,
        preconditions: &'m Preconditions<'m>,
        first: Option<&'a FixedPoint<'m>>,
        control: Option<&'a ControlGraph<'m>>,
    ) -> Self {
        Self { basis, preconditions, first, tighter: None, control, is_flow_due: true }
    }

    /// A fixed point that is tighter than the first, if there is one.
    pub(crate) fn into_tightest(self) -> Option<FixedPoint<'m>> {
        self.tighter
    }

    /// The effort at which the flow analysis joins in. In a story it is the quickest proof, and so comes first.
    pub(crate) fn effort_of_flow(&self) -> u32 {
        if self.basis.results.model.locations.len() > MANY_LOCATIONS { MAX_EFFORT } else { 0 }
    }

    fn known(&self) -> Option<&FixedPoint<'m>> {
        self.tighter.as_ref().or(self.first)
    }

    /// Rules the items out, and returns whether any of them was new. Each refuted item makes the next fixed
    /// point tighter, and that helps the next proofs.
    pub(crate) fn rule_out(&mut self, mut items: Vec<Item>) -> bool {
        items.retain(|&item| !self.basis.results.is_ruled_out(item));
        if items.is_empty() {
            return false;
        }
        self.basis.results.rule_out(items);
        self.tighter = find_fixed_point(self.basis, self.preconditions).or(self.tighter.take());
        true
    }

    /// Makes the proofs that take this much effort. Returns `false` if no proof takes so much.
    pub(crate) fn round(&mut self, effort: u32) -> bool {
        let results = self.basis.results;
        let give_up = || results.is_over() || results.is_decided();
        if effort > MAX_EFFORT {
            return false;
        }
        loop {
            if effort >= self.effort_of_flow() && mem::take(&mut self.is_flow_due) {
                let refuted = self.by_flow().unwrap_or_default();
                self.rule_out(refuted);
            }
            let Some(known) = self.known() else { return false };
            let refuted =
                refute_by_projection(known, effort, &|item| results.is_open(item), &give_up);
            if !self.rule_out(refuted) {
                return true;
            }
            self.is_flow_due = true;
        }
    }

    fn by_flow(&self) -> Option<Vec<Item>> {
        let SearchBasis { results, keys, .. } = self.basis;
        let known = self.known()?;
        let control = self.control?;
        let give_up = || results.is_over();
        // To tell chapters apart may take too much room, and then it is done without.
        let by_chapters = Flow::of_everything(known, control).by_chapters();
        let ahead = by_chapters
            .and_then(|flow| flow.ahead(None, &give_up))
            .or_else(|| Flow::of_everything(known, control).ahead(None, &give_up))?;
        if !may_win(keys.goals, results.model, &ahead) {
            results.complete_traps();
        }
        let is_new = |&item: &Item| {
            !results.is_ruled_out(item) && !ahead.items.contains(results.model, item)
        };
        Some(Item::all(results.model).filter(is_new).collect())
    }
}
