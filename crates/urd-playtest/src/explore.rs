//! Finds out what a player can and cannot reach. `docs/playing.md` tells how.
//!
//! Only [`proof`], [`projection`] and a finished [`exhaustive`] search may say *never*. Each of the
//! first two may let too much happen, and never too little. Only a replayed path says *reached*.

mod board;
mod cover;
mod exhaustive;
mod goal;
mod plan;
mod projection;
mod proof;
mod reasons;
mod steer;
mod values;
mod walker;

use std::{
    sync::{Arc, atomic::AtomicBool},
    thread,
    time::{Duration, Instant},
};

use urd_engine::{Model, Pick};

pub use self::reasons::DeadRegion;
use self::{board::Board, exhaustive::Exhaustive, plan::Plan, proof::Proof, steer::Steering};
use crate::Item;

pub struct Limits<'a> {
    pub time: Duration,
    /// Set it to have the search end with what it has.
    pub stop: &'a AtomicBool,
    /// End as soon as this item is decided.
    pub only: Option<Item>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path {
    pub seed: u64,
    pub picks: Vec<Pick>,
}

impl Path {
    pub fn ids(&self, model: &Model) -> Vec<String> {
        self.picks.iter().map(|pick| pick.id(model).into_owned()).collect()
    }
}

#[derive(Clone, Debug)]
pub enum Verdict {
    Reached(Arc<Path>),
    /// With the reason, in sentences.
    Never(String),
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Progress {
    pub decided: usize,
    pub total: usize,
    /// How many turns have been played.
    pub states: u64,
}

pub struct Report {
    /// In the order of [`Item::all`].
    pub items: Vec<(Item, Verdict)>,
    pub dead_regions: Vec<DeadRegion>,
    /// The last pick of each is the endless one, or else the start is. With what went round.
    pub endless: Vec<(Path, String)>,
    pub endings: Vec<Path>,
    pub states: u64,
}

/// `progress` is called now and then, on this thread.
pub fn explore(
    world: &Arc<Model>,
    limits: &Limits<'_>,
    mut progress: impl FnMut(Progress),
) -> Report {
    const TICK: Duration = Duration::from_millis(100);
    let plan = Plan::new(world);
    let board = Board::new(world, limits, Instant::now());
    let mut proof = Proof::new(&plan, &board);
    let order = proof.as_ref().map(|it| it.order.clone()).unwrap_or_default();
    thread::scope(|scope| {
        let (working, done) = std::sync::mpsc::channel::<()>();
        let (plan, board, order, proof) = (&plan, &board, &order, &mut proof);
        let also_working = working.clone();
        scope.spawn(move || {
            let _working = working;
            let mut steering = Steering::new(plan, board, order, 0);
            while !board.is_over() {
                steering.sweep();
            }
        });
        scope.spawn(move || {
            let _working = also_working;
            prove_and_search(plan, board, order, proof);
        });
        while done.recv_timeout(TICK) == Err(std::sync::mpsc::RecvTimeoutError::Timeout) {
            progress(board.progress());
        }
    });
    let (reasons, dead_regions) = reasons::explain(&plan, &board, proof.as_ref());
    board.into_report(reasons, dead_regions)
}

/// Gives each of the three ways a turn, and more room each time.
fn prove_and_search<'m>(
    plan: &'m Plan<'m>,
    board: &Board<'_>,
    order: &[Item],
    proof: &mut Option<Proof<'m>>,
) {
    let mut exhaustive = Exhaustive::new(plan, board);
    let mut steering = Steering::new(plan, board, order, 1);
    for effort in 0.. {
        if board.is_over() {
            return;
        }
        while let Some(known) =
            proof.as_ref().filter(|known| projection::refute(known, board, effort))
        {
            *proof = Proof::new(known.plan, board).or(proof.take());
        }
        exhaustive.go_on(2000 << effort.min(8));
        steering.sweep();
    }
}
