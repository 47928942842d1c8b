//! Finds out what a player can and cannot reach. `docs/playing.md` tells how.
//!
//! Only [`prove`] may say *never*, and it uses nothing else here. Only a path that [`results`] has
//! replayed says *reached*. So a fault in [`search`] or [`explain`] cannot make a verdict false.

mod explain;
pub mod prove;
mod report;
mod results;
mod search;

use std::{
    sync::{
        Arc,
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use urd_engine::Model;

use self::{
    prove::{Demands, Exhaustive, FixedPoint, Relevant, refute_by_projection},
    results::Results,
    search::{Leads, SearchBasis, Steering, Witnesses},
};
pub use self::{
    report::{DeadRegion, Path, Progress, Report, Verdict},
    results::Limits,
};

/// `progress` is called now and then, on this thread.
pub fn explore(
    model: &Arc<Model>,
    limits: &Limits<'_>,
    mut progress: impl FnMut(Progress),
) -> Report {
    const TICK: Duration = Duration::from_millis(100);
    let results = Results::new(model, limits);
    let demands = Demands::new(model);
    let (leads, relevant) = (Leads::new(&demands), Relevant::new(&demands));
    let mut fixed_point = find_fixed_point(&demands, &results);
    let order = fixed_point.as_ref().map(|found| found.order.clone()).unwrap_or_default();
    let basis = SearchBasis {
        demands: &demands,
        leads: &leads,
        relevant: &relevant,
        results: &results,
        order: &order,
    };
    thread::scope(|scope| {
        // Nothing is sent. The channel closes when both threads have ended.
        let (working, ended) = mpsc::channel::<()>();
        let (also_working, fixed_point) = (working.clone(), &mut fixed_point);
        scope.spawn(move || {
            search(basis);
            drop(working);
        });
        scope.spawn(move || {
            prove_and_search(basis, fixed_point);
            drop(also_working);
        });
        while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            progress(results.progress());
        }
    });
    let explanation = explain::explain(&demands, &leads, &results, fixed_point.as_ref());
    results.into_report(explanation.reasons, explanation.regions)
}

/// Rules out what it finds impossible. Nothing if time runs out first.
fn find_fixed_point<'m>(demands: &'m Demands<'m>, results: &Results<'_>) -> Option<FixedPoint<'m>> {
    let ruled_out = results.ruled_out();
    let found = FixedPoint::find(demands, &ruled_out, &|| results.is_out_of_time())?;
    results.rule_out(found.impossible());
    Some(found)
}

fn search(basis: SearchBasis<'_>) {
    let mut steering = Steering::new(basis, 0);
    while !basis.results.is_over() {
        steering.sweep();
    }
}

/// Gives the projections, the exhaustive search and the steered search a turn each, and more room
/// in each round.
fn prove_and_search<'m>(basis: SearchBasis<'m>, fixed_point: &mut Option<FixedPoint<'m>>) {
    let SearchBasis { demands, relevant, results, .. } = basis;
    let mut exhaustive = Exhaustive::new(results.model, relevant);
    let (mut witnesses, mut steering) =
        (Witnesses::new(results, relevant), Steering::new(basis, 1));
    for effort in 0.. {
        if results.is_over() {
            return;
        }
        // Each refuted item makes the next fixed point tighter, and that the next projections.
        while let Some(known) = fixed_point {
            let refuted =
                refute_by_projection(known, effort, &|item| results.is_open(item), &|| {
                    results.is_over()
                });
            if refuted.is_empty() {
                break;
            }
            results.rule_out(refuted);
            *fixed_point = find_fixed_point(demands, results).or(fixed_point.take());
        }
        let unmet =
            exhaustive.go_on(2000 << effort.min(8), &|| results.is_over(), &mut |stepper, turn| {
                results.count_states(1);
                // No way that is found breadth first can be shortened.
                witnesses.consider(stepper, turn, usize::MAX);
            });
        results.rule_out(unmet.unwrap_or_default());
        steering.sweep();
    }
}
