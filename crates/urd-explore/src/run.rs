//! Runs the proofs and the searches, on two threads where there are any, and puts their results into a report.

use std::{
    sync::{
        Arc, OnceLock,
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use urd_engine::Model;

use crate::{
    explain,
    prove::{FixedPoint, Hosted, Keys, Preconditions, Relevant},
    report::{Progress, Report},
    results::{Limits, Results},
    search::{Predecessors, SearchBasis},
    threads::{self, FirstProofs},
};

const HAS_THREADS: bool = !cfg!(target_family = "wasm");

/// Explores a world. `progress` is called now and then, on this thread.
pub fn explore(model: &Arc<Model>, limits: &Limits<'_>, progress: impl FnMut(Progress)) -> Report {
    let results = Results::new(model, limits);
    let preconditions = Preconditions::new(model);
    let predecessors = Predecessors::new(&preconditions);
    let is_out_of_time = || results.is_out_of_time();
    let prepared = Relevant::new(&preconditions, &is_out_of_time)
        .zip(Hosted::new(&preconditions, &is_out_of_time));

    let fixed_point = prepared.as_ref().and_then(|(relevant, hosted)| {
        let keys = Keys { goals: limits.goals, relevant, live: None };
        let basis = SearchBasis {
            preconditions: &preconditions,
            predecessors: &predecessors,
            keys,
            hosted,
            results: &results,
            order: &predecessors.order(),
        };
        if HAS_THREADS {
            run_threads(basis, &preconditions, progress)
        } else {
            run_in_turn(basis, &preconditions)
        }
    });
    let explanation =
        explain::explain(&preconditions, &predecessors, &results, fixed_point.as_ref());
    results.into_report(explanation)
}

/// Does the work of one thread after that of the other. Gives the tightest fixed point that was found.
fn run_in_turn<'m>(
    basis: SearchBasis<'_>,
    preconditions: &'m Preconditions<'m>,
) -> Option<FixedPoint<'m>> {
    let first = FirstProofs { fixed_point: OnceLock::new(), control: OnceLock::new() };
    basis.results.save_time_for_search(true);
    let tighter = threads::prove(basis, preconditions, &first);
    basis.results.save_time_for_search(false);
    threads::search(basis, &first);
    tighter.or(first.fixed_point.into_inner().flatten())
}

/// Gives the tightest fixed point that was found.
fn run_threads<'m>(
    basis: SearchBasis<'_>,
    preconditions: &'m Preconditions<'m>,
    mut progress: impl FnMut(Progress),
) -> Option<FixedPoint<'m>> {
    const TICK: Duration = Duration::from_millis(100);
    let first = FirstProofs { fixed_point: OnceLock::new(), control: OnceLock::new() };
    let mut tighter = None;
    thread::scope(|scope| {
        // Nothing is sent. The channel closes when both threads have ended.
        let (working, ended) = mpsc::channel::<()>();
        let also_working = working.clone();
        let first = &first;
        let tighter = &mut tighter;
        scope.spawn(move || {
            threads::search(basis, first);
            drop(working);
        });
        scope.spawn(move || {
            *tighter = threads::prove(basis, preconditions, first);
            drop(also_working);
        });
        while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            progress(basis.results.progress());
        }
    });
    tighter.or(first.fixed_point.into_inner().flatten())
}
