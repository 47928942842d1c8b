//! How the two threads share their time among the proofs and the searches.

use std::{cmp::Ordering, sync::OnceLock, time::Duration};

use urd_engine::Item;

use super::{
    prove::{ControlGraph, Exhaustive, FixedPoint, GiveUp, Hosted, Keys, Live, Preconditions},
    refute::{Refuter, find_fixed_point},
    search::{Fuzzer, SearchBasis, Steering, Witnesses},
    traps::{Prober, TrapFinder},
};
use crate::{clock::Instant, goal::Goals, results::Results};

/// The searches take turns of about this length.
const SLICE: Duration = Duration::from_millis(30);

/// What one thread works out first, and both use. Each is `None` if the world is too large for it.
pub(super) struct FirstProofs<'m> {
    pub(super) fixed_point: OnceLock<Option<FixedPoint<'m>>>,
    pub(super) control: OnceLock<Option<ControlGraph<'m>>>,
}

/// Gives a search its turn of so many slices.
fn for_slices<T>(count: u32, results: &Results<'_>, search: impl FnOnce(GiveUp<'_>) -> T) -> T {
    let deadline = Instant::now() + count * SLICE;
    search(&|| Instant::now() > deadline || results.is_over())
}

/// The two searches for paths, which share a thread by how much each has found of late.
struct Searches<'a> {
    results: &'a Results<'a>,
    steering: Steering<'a>,
    fuzzer: Fuzzer<'a>,
    /// How many slices the steered search gets in the next round. The fuzzer gets the rest.
    steering_share: u32,
    /// How many rounds the steered search has had to itself.
    rounds: u32,
}

impl<'a> Searches<'a> {
    const SLICES_PER_ROUND: u32 = 8;

    /// The steered search finds shorter ways, so it plays this many turns before the fuzzer gets any. A small world is
    /// decided by then, however slow the machine is.
    const HEAD_START: usize = 30_000;
    const MAX_ROUNDS_OF_HEAD_START: u32 = 20;

    fn new(basis: SearchBasis<'a>, thread: usize) -> Self {
        Self {
            results: basis.results,
            steering: Steering::new(basis, thread),
            fuzzer: Fuzzer::new(basis, thread as u64),
            steering_share: Self::SLICES_PER_ROUND - 1,
            rounds: 0,
        }
    }

    /// Searches for as long as that reaches anything, but leaves half of the time for other work.
    fn go_on_while_finding(&mut self) {
        let results = self.results;
        while !results.is_over() && !results.is_decided() && results.share_of_time_used() < 0.5 {
            let reached_before = results.reached_count();
            self.round();
            if results.reached_count() == reached_before {
                break;
            }
        }
    }

    fn round(&mut self) {
        let results = self.results;
        let fuzzer_share = Self::SLICES_PER_ROUND - self.steering_share;
        let at_start = results.reached_count();
        for_slices(self.steering_share, results, |pause| {
            while !pause() && !results.is_decided() {
                self.steering.sweep(pause);
            }
        });
        if self.steering.turns() < Self::HEAD_START
            && self.rounds < Self::MAX_ROUNDS_OF_HEAD_START
            && !results.is_decided()
        {
            self.rounds += 1;
            return;
        }
        let between = results.reached_count();
        for_slices(if results.is_decided() { 1 } else { fuzzer_share }, results, |pause| {
            self.fuzzer.play(pause)
        });
        let by_steering = (between - at_start) as u32 * fuzzer_share;
        let by_fuzzer = (results.reached_count() - between) as u32 * self.steering_share;
        self.steering_share = match by_steering.cmp(&by_fuzzer) {
            Ordering::Greater => (2 * self.steering_share).min(Self::SLICES_PER_ROUND - 1),
            Ordering::Equal => self.steering_share,
            Ordering::Less => (self.steering_share / 2).max(1),
        };
    }
}

/// Searches for what is undecided, and looks for traps beside the ways that it finds.
pub(super) fn search(basis: SearchBasis<'_>, first: &FirstProofs<'_>) {
    let results = basis.results;
    let mut searches = Searches::new(basis, 0);
    let mut prober = Prober::new(basis);
    // One proof of a trap may take many slices. So the time is added up, and traps get no more than their share of it.
    let (started, mut probing_time) = (Instant::now(), Duration::ZERO);
    let probing_share = if matches!(basis.keys.goals, Goals::Lines(_)) { 0.6 } else { 0.2 };
    while !results.is_over() {
        searches.round();
        let is_decided = results.is_decided();
        let (Some(known), Some(control)) = (first.fixed_point.get(), first.control.get()) else {
            continue;
        };
        if !is_decided && probing_time > started.elapsed().mul_f64(probing_share) {
            continue;
        }
        let flow = known.as_ref().zip(control.as_ref());
        let before_probing = Instant::now();
        let is_done = !results.wants_traps()
            || for_slices(if is_decided { 8 } else { 2 }, results, |pause| {
                prober.probe(flow, pause)
            });
        probing_time += before_probing.elapsed();
        if is_done && is_decided && results.fault_search_is_last() {
            break;
        }
    }
    results.end_fault_search();
}

/// Makes all proofs that do not depend on a search, and then takes turns between the exhaustive search and the others.
/// Returns a fixed point that knows of what has been ruled out, if it has found one.
pub(super) fn prove<'m>(
    basis: SearchBasis<'_>,
    preconditions: &'m Preconditions<'m>,
    first: &FirstProofs<'m>,
) -> Option<FixedPoint<'m>> {
    const FIRST_TURNS: usize = 20_000;
    const FEW_ITEMS: usize = 16;
    let results = basis.results;
    let is_over = || basis.results.is_over();
    let known = first.fixed_point.get_or_init(|| find_fixed_point(basis, preconditions)).as_ref();
    if known.is_some_and(|known| matches!(basis.keys.goals, Goals::Endings) && !known.may_end()) {
        results.complete_traps();
    }
    let control = first.control.get_or_init(|| ControlGraph::new(known?, &is_over)).as_ref();
    let flow = known.zip(control);
    let live =
        flow.and_then(|(known, control)| Live::new(known, control, basis.keys.relevant, &is_over));

    let keys = Keys { live: live.as_ref(), ..basis.keys };
    let mut exhaustive = Some(Exhaustive::new(results.model, keys, basis.hosted));
    let mut witnesses = Witnesses::new(basis);
    let mut searches = Searches::new(basis, 1);
    let mut refuter = Refuter::new(basis, preconditions, known, control);

    for effort in 0.. {
        if let Some(search) = &mut exhaustive {
            // It gets more room in each round, but much more only once the other thread is enough for what is left to search.
            let doublings =
                effort.min(if results.progress().undecided() <= FEW_ITEMS { 5 } else { 0 });
            search.go_on(FIRST_TURNS << doublings, &is_over, &mut |stepper, turn, settled| {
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
                TrapFinder::new(basis, keys).take_all(search.traps(), flow);
            }
            results.end_fault_search();
        }
        if exhaustive.is_none() && (is_over() || results.is_decided()) {
            break;
        }
        if effort > 0 && effort == refuter.effort_of_flow() {
            // It is slow in this world, and is not needed if the searches decide the rest.
            searches.go_on_while_finding();
        }
        if !refuter.round(effort) && !results.is_decided() {
            searches.round();
        }
    }
    refuter.into_tightest()
}
