//! How the two threads share their time among the proofs and the searches.

use std::{
    sync::OnceLock,
    time::{Duration, Instant},
};

use urd_engine::Item;

use super::{
    prove::{
        ControlGraph, Exhaustive, FixedPoint, Flow, Hosted, Keys, Live, Preconditions,
        refute_by_projection,
    },
    search::{SearchBasis, Steering, Witnesses},
    traps::{Prober, TrapFinder, may_win},
};
use crate::goal::Goals;

/// What one thread works out first, and both use. Each is `None` if the world is too large for it.
pub(super) struct FirstProofs<'m> {
    pub(super) fixed_point: OnceLock<Option<FixedPoint<'m>>>,
    pub(super) control: OnceLock<Option<ControlGraph<'m>>>,
}

/// Steers for what is undecided, and looks for traps beside the ways that it finds to a goal.
pub(super) fn search(basis: SearchBasis<'_>, first: &FirstProofs<'_>) {
    const SLICE: Duration = Duration::from_millis(200);
    let results = basis.results;
    let mut steering = Steering::new(basis, 0);
    let mut prober = Prober::new(basis);
    let mut next_probe = Instant::now() + 3 * SLICE;
    while !results.is_over() {
        steering.sweep();
        let is_decided = results.is_decided();
        let (Some(known), Some(control)) = (first.fixed_point.get(), first.control.get()) else {
            continue;
        };
        if !results.wants_traps() || (!is_decided && Instant::now() < next_probe) {
            continue;
        }
        let deadline = Instant::now() + SLICE;
        let is_done = match known.as_ref().zip(control.as_ref()) {
            Some((known, control)) => prober.probe(known, control, &|| {
                results.is_over() || (!is_decided && Instant::now() > deadline)
            }),
            None => true,
        };
        if is_done && is_decided {
            break;
        }
        next_probe = Instant::now() + 3 * SLICE;
    }
    results.end_trap_search();
}

/// Gives the exhaustive search, the other proofs and the steered search a turn each, and more room in
/// each round. Returns a fixed point that knows of what those have ruled out, if it has found one.
pub(super) fn prove<'m>(
    basis: SearchBasis<'_>,
    preconditions: &'m Preconditions<'m>,
    first: &FirstProofs<'m>,
) -> Option<FixedPoint<'m>> {
    const FIRST_TURNS: usize = 20_000;
    let results = basis.results;
    let is_over = || basis.results.is_over();
    let known = first.fixed_point.get_or_init(|| find_fixed_point(basis, preconditions)).as_ref();
    if known.is_some_and(|known| matches!(basis.keys.goals, Goals::Endings) && !known.may_end()) {
        results.complete_traps();
    }
    let control = first.control.get_or_init(|| ControlGraph::new(known?, &is_over)).as_ref();
    let live = known
        .zip(control)
        .and_then(|(known, control)| Live::new(known, control, basis.keys.relevant, &is_over));

    let keys = Keys { live: live.as_ref(), ..basis.keys };
    let mut exhaustive = Some(Exhaustive::new(results.model, keys, basis.hosted));
    let mut witnesses = Witnesses::new(basis);
    let mut steering = Steering::new(basis, 1);
    let mut refuter =
        Refuter { basis, preconditions, first: known, tighter: None, control, next_question: 0 };
    for effort in 0.. {
        if let Some(search) = &mut exhaustive {
            search.go_on(FIRST_TURNS << effort.min(5), &is_over, &mut |stepper, turn, settled| {
                results.count_states(1);
                witnesses.consider(stepper, turn, settled);
            });
        }
        if let Some(search) = exhaustive.take_if(|search| search.is_over() || is_over()) {
            let unmet = search.never_met().unwrap_or_default();
            let is_in_doubt = |&item: &Item| {
                results.is_open(item) && Hosted::may_steer_within_turn(preconditions, item)
            };
            if !unmet.iter().any(is_in_doubt) {
                refuter.rule_out(unmet);
            }
            if results.wants_traps() {
                TrapFinder::new(basis, keys).take_all(search.traps(), known.zip(control));
            }
            results.end_trap_search();
        }
        if exhaustive.is_none() && (is_over() || results.is_decided()) {
            break;
        }
        refuter.round(effort);
        if !results.is_decided() {
            steering.sweep();
        }
    }
    refuter.tighter
}

/// Finds a fixed point, and rules out what that shows to be impossible.
fn find_fixed_point<'m>(
    basis: SearchBasis<'_>,
    preconditions: &'m Preconditions<'m>,
) -> Option<FixedPoint<'m>> {
    let results = basis.results;
    let found = FixedPoint::find(preconditions, basis.hosted, &results.ruled_out(), &|| {
        results.is_out_of_time()
    })?;
    results.rule_out(found.impossible());
    Some(found)
}

/// Runs the proofs that start from a fixed point.
struct Refuter<'a, 'm> {
    basis: SearchBasis<'a>,
    preconditions: &'m Preconditions<'m>,
    first: Option<&'a FixedPoint<'m>>,
    tighter: Option<FixedPoint<'m>>,
    control: Option<&'a ControlGraph<'m>>,
    /// Among the undecided items, the one whose slots are followed first next time.
    next_question: usize,
}

impl<'m> Refuter<'_, 'm> {
    fn known(&self) -> Option<&FixedPoint<'m>> {
        self.tighter.as_ref().or(self.first)
    }

    /// Rules the items out, and returns whether any of them was new. Each refuted item makes the next fixed
    /// point tighter, and that helps the next proofs.
    fn rule_out(&mut self, mut items: Vec<Item>) -> bool {
        items.retain(|&item| !self.basis.results.is_ruled_out(item));
        if items.is_empty() {
            return false;
        }
        self.basis.results.rule_out(items);
        self.tighter = find_fixed_point(self.basis, self.preconditions).or(self.tighter.take());
        true
    }

    fn round(&mut self, effort: u32) {
        let results = self.basis.results;
        let give_up = || results.is_over() || results.is_decided();
        loop {
            let mut refuted = self.by_flow(effort).unwrap_or_default();
            if let Some(known) = self.known().filter(|_| refuted.is_empty()) {
                refuted =
                    refute_by_projection(known, effort, &|item| results.is_open(item), &give_up);
            }
            if !self.rule_out(refuted) {
                return;
            }
        }
    }

    fn by_flow(&mut self, effort: u32) -> Option<Vec<Item>> {
        /// So few are asked about at once that there is room for what their helpers need.
        const QUESTIONS: usize = 32;
        const MAX_IDLE_EFFORT: u32 = 3;
        let SearchBasis { results, predecessors, order, keys, .. } = self.basis;
        let open: Vec<_> = order.iter().copied().filter(|&item| results.is_open(item)).collect();
        if effort > MAX_IDLE_EFFORT && open.len() <= QUESTIONS {
            return None;
        }
        let first = self.next_question % open.len().max(1);
        self.next_question += QUESTIONS;
        let known = self.known()?;
        let control = self.control?;

        let questions: Vec<_> =
            open[first..].iter().chain(&open[..first]).copied().take(QUESTIONS).collect();
        let helpers = questions.iter().flat_map(|&item| {
            self.preconditions[item]
                .iter()
                .flat_map(|&precondition| predecessors.helpers(precondition, None))
        });
        let items = questions.iter().copied().chain(helpers).chain(order.iter().copied());
        let ahead = Flow::new(known, control, items.flat_map(|item| Flow::slots_of(known, item)))
            .ahead(None, &|| results.is_over())?;
        if !may_win(keys.goals, results.model, &ahead) {
            results.complete_traps();
        }
        Some(open.into_iter().filter(|&item| !ahead.items.contains(results.model, item)).collect())
    }
}
