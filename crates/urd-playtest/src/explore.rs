//! Finds out what a player can and cannot reach, and where they get stuck. `docs/playing.md` tells how.
//!
//! Only [`prove`] may say *never*, and it uses nothing else here. Only a path that [`replay`] has
//! played says *reached*, and [`traps`] takes both. So a fault in [`search`] or [`explain`] cannot make a
//! claim false.

mod explain;
pub mod prove;
mod replay;
mod report;
mod results;
mod search;
mod threads;
mod traps;
mod words;

use std::{
    sync::{
        Arc, OnceLock,
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use urd_engine::Model;

use self::{
    prove::{Demands, FixedPoint, Hosted, Keys, Relevant},
    results::Results,
    search::{Leads, SearchBasis},
    threads::FirstProofs,
};
pub use self::{
    report::{
        DeadRegion, Ending, FailedJump, Path, Progress, Report, Trap, UnknownRegion, Verdict,
    },
    results::Limits,
};

/// `progress` is called now and then, on this thread.
pub fn explore(model: &Arc<Model>, limits: &Limits<'_>, progress: impl FnMut(Progress)) -> Report {
    let results = Results::new(model, limits);
    let demands = Demands::new(model);
    let leads = Leads::new(&demands);
    let is_out_of_time = || results.is_out_of_time();
    let prepared =
        Relevant::new(&demands, &is_out_of_time).zip(Hosted::new(&demands, &is_out_of_time));

    let fixed_point = prepared.as_ref().and_then(|(relevant, hosted)| {
        let keys = Keys { goals: limits.goals, relevant, live: None };
        let basis = SearchBasis {
            demands: &demands,
            leads: &leads,
            keys,
            hosted,
            results: &results,
            order: &leads.order(),
        };
        run_threads(basis, &demands, progress)
    });
    let explanation = explain::explain(&demands, &leads, &results, fixed_point.as_ref());
    results.into_report(explanation)
}

/// Gives the tightest fixed point that was found.
fn run_threads<'m>(
    basis: SearchBasis<'_>,
    demands: &'m Demands<'m>,
    mut progress: impl FnMut(Progress),
) -> Option<FixedPoint<'m>> {
    const TICK: Duration = Duration::from_millis(100);
    let (first, mut tighter) =
        (FirstProofs { fixed_point: OnceLock::new(), control: OnceLock::new() }, None);
    thread::scope(|scope| {
        // Nothing is sent. The channel closes when both threads have ended.
        let (working, ended) = mpsc::channel::<()>();
        let (also_working, first, tighter) = (working.clone(), &first, &mut tighter);
        scope.spawn(move || {
            threads::search(basis, first);
            drop(working);
        });
        scope.spawn(move || {
            *tighter = threads::prove(basis, demands, first);
            drop(also_working);
        });
        while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            progress(basis.results.progress());
        }
    });
    tighter.or(first.fixed_point.into_inner().flatten())
}

impl Limits<'_> {
    /// Unless another is asked for.
    pub const TIME: Duration = Duration::from_secs(10);

    /// A large world has too many states for its traps to be proved complete, and nobody should have to wait
    /// for that unless they have asked to.
    pub const TIME_FOR_TRAPS: Duration = Duration::from_secs(2);
}
