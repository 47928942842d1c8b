//! Finds a seed and picks that lead to a line.

use std::{
    fmt,
    sync::{Arc, atomic::AtomicBool},
    time::Duration,
};

use urd_engine::Model;

use crate::{
    act::Act,
    clock::Instant,
    goal::{Goal, Goals},
    report::Verdict,
    results::Limits,
    run::explore,
    seek::seek,
};

pub enum NoWay {
    /// No player can get there. This has the reason, in sentences.
    Never(String),
    NotFound,
    /// There is one with another seed.
    NotWithSeed(u64),
}

impl NoWay {
    /// `what` is the goal.
    pub fn explain(&self, what: impl fmt::Display) -> String {
        let not_found = format!("found no way to {what}, in {} seconds", Limits::TIME.as_secs());
        match self {
            Self::Never(reason) => format!("no player can reach {what}. {reason}"),
            Self::NotFound => not_found,
            Self::NotWithSeed(seed) => {
                format!("{not_found} with the seed {seed}. Try without '--seed'")
            }
        }
    }
}

/// Gives the seed, and the picks. The last may be a blocked one.
pub fn way_to(
    model: &Arc<Model>,
    goal: Goal,
    seed: Option<u64>,
    stop: &AtomicBool,
) -> Result<(u64, Vec<Act>), NoWay> {
    let item = goal.anchor(model);
    let limits = Limits {
        time: Limits::TIME,
        stop,
        only: Some(item),
        goals: Goals::of_world(model),
        time_for_faults: Duration::ZERO,
    };
    let verdict = explore(model, &limits, drop).items.into_iter().find(|(own, _)| *own == item);
    let hint = match verdict.map(|(_, verdict)| verdict) {
        Some(Verdict::Reached(path)) => path,
        Some(Verdict::Never(reason)) => return Err(NoWay::Never(reason)),
        Some(Verdict::Unknown) | None => return Err(NoWay::NotFound),
    };
    let seed = seed.unwrap_or(hint.seed);
    match seek(model, seed, &hint.acts(), goal, Instant::now() + Limits::TIME) {
        Some(picks) => Ok((seed, picks)),
        None if seed == hint.seed => Err(NoWay::NotFound),
        None => Err(NoWay::NotWithSeed(seed)),
    }
}
