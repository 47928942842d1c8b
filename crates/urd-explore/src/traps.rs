//! Hands in traps. Each needs a proof, and a seed with which a game falls into it.

mod probe;

use std::time::Duration;

use rustc_hash::FxHashMap;
use urd_engine::{Item, Model, SlotId, Trace};

pub(super) use self::probe::Prober;
use super::{
    explain::{AfterTrap, loss},
    prove::{
        ControlGraph, DrawMode, FixedPoint, Flow, GiveUp, Keys, ProvedTrap, Quantity, Reachable,
        Stepper, Trail, Traps,
    },
    replay::seeds_for,
    report::{Path, Trap},
    search::SearchBasis,
};
use crate::{
    clock::Instant,
    goal::{Goal, Goals},
};

/// What following properties along the control graph starts from.
type FlowBasis<'a, 'm> = (&'a FixedPoint<'m>, &'a ControlGraph<'m>);

/// How far a way to a goal is followed, to tell what was lost.
const MAX_WAY: usize = 2000;

/// How many properties and counts are followed from the state after a pick.
const MAX_FOLLOWED: usize = 128;

/// Takes the traps that an exhaustive search has proved.
pub(super) struct TrapFinder<'a> {
    basis: SearchBasis<'a>,
    forced: Stepper<'a>,
    seeded: Stepper<'a>,
}

impl<'a> TrapFinder<'a> {
    /// `keys` must be those of the search.
    pub(super) fn new(basis: SearchBasis<'a>, keys: Keys<'a>) -> Self {
        let [forced, seeded] = [DrawMode::Forced, DrawMode::Seeded]
            .map(|mode| Stepper::new(basis.results.model, keys, mode));
        Self { basis, forced, seeded }
    }

    pub(super) fn take_all(&mut self, mut traps: Traps<'_>, flow: Option<FlowBasis<'_, '_>>) {
        /// A pick is tried in at most this many states. One that needs rare luck in one state may need none in another.
        const MAX_CANDIDATES: usize = 8;
        /// What a search has proved is still handed in when its time is up.
        const GRACE: Duration = Duration::from_millis(300);
        let results = self.basis.results;
        let deadline = Instant::now() + GRACE;
        let give_up = || results.is_out_of_time() && Instant::now() > deadline;

        let mut counts = FxHashMap::<Item, usize>::default();
        let mut candidates = Vec::new();
        for trap in traps.all() {
            let count = counts.entry(trap.site).or_default();
            *count += 1;
            if *count <= MAX_CANDIDATES {
                candidates.push(trap);
            }
        }
        for trap in candidates
            .into_iter()
            .take_while(|_| !give_up())
            .filter(|trap| !results.has_trap(trap.site))
        {
            if let Some(path) = self.with_seed(traps.trail(trap), &give_up) {
                results.add_trap(self.described(&traps, trap, path, flow));
            }
        }
        if traps.is_complete() && counts.keys().all(|&site| results.has_trap(site)) {
            results.complete_traps();
        }
    }

    /// Finds a seed with which a game comes to the same two states as the trail does, before the trap and after
    /// it.
    fn with_seed(&mut self, trail: Trail, give_up: GiveUp<'_>) -> Option<Path> {
        let keys = |stepper: &mut Stepper<'_>, seed| {
            let before = stepper.go_to(seed, trail.split_last()?.1).then(|| stepper.key())?;
            (stepper.go_to(seed, &trail) && !stepper.has_passed_goal())
                .then(|| (before, stepper.key()))
        };
        let wanted = keys(&mut self.forced, 0)?;
        let mut seed =
            Some(self.seeded.seed()).filter(|&seed| keys(&mut self.seeded, seed) == Some(wanted));
        if seed.is_none() {
            seed = seeds_for(&self.forced.draws())
                .take_while(|_| !give_up())
                .find(|&seed| keys(&mut self.seeded, seed) == Some(wanted));
        }
        Some(Path { seed: seed?, trail })
    }

    /// Puts a trap into words. The forced stepper must stand after the trap.
    fn described(
        &mut self,
        traps: &Traps<'_>,
        trap: ProvedTrap,
        path: Path,
        flow: Option<FlowBasis<'_, '_>>,
    ) -> Trap {
        const MAX_STATES_AFTER: usize = 20_000;
        let results = self.basis.results;
        let mut way = Vec::new();
        self.forced.back();
        for next in traps.way_to_goal(trap).take(MAX_WAY) {
            if !self.forced.allows(next.act) || self.forced.step(next.clone()).result.is_err() {
                break;
            }
            way.extend(self.forced.reached());
        }
        self.forced.play(0, &path.trail);

        let ahead = flow
            .and_then(|flow| look_ahead(flow, &self.forced, &way, &|| results.is_out_of_time()));
        let engine = self.forced.engine();
        let picks = traps.picks_after(trap, MAX_STATES_AFTER);
        let after = AfterTrap {
            state: engine.state(),
            way: &way,
            ahead: ahead.as_ref(),
            picks: picks.as_ref(),
        };
        Trap {
            site: trap.site,
            path,
            loss: loss(self.basis, &after),
            ends_story: engine.has_ended(),
            is_bad_luck: traps.is_bad_luck(trap),
        }
    }
}

/// Finds what can still come after the last step. It follows what that has changed, and then what `way` reads.
fn look_ahead<'m>(
    (known, control): FlowBasis<'_, 'm>,
    stepper: &Stepper<'_>,
    way: &[Item],
    give_up: GiveUp<'_>,
) -> Option<Reachable<'m>> {
    let engine = stepper.engine();
    // The control graph has no node at which a turn waits for an answer.
    if engine.is_in_turn() {
        return None;
    }
    let model = engine.model();
    let changed = engine.trace().iter().filter_map(|trace| -> Option<SlotId> {
        match *trace {
            Trace::Set(slot, _) => Some(slot),
            Trace::Move(entity, _) | Trace::Destroy(entity) => Some(model[entity].container),
            _ => None,
        }
    });
    let read = way.iter().flat_map(|&item| Flow::read_by(known, item));
    let wanted = changed.map(Quantity::Slot).chain(read);
    Flow::new(known, control, wanted, MAX_FOLLOWED).ahead(Some(engine.state()), give_up)
}

/// Whether any goal may lie ahead.
pub(super) fn may_win(goals: Goals<'_>, model: &Model, ahead: &Reachable<'_>) -> bool {
    match goals {
        Goals::Endings => ahead.may_end,
        Goals::EndsOfConversations => ahead.may_close_menu,
        Goals::Lines(goals) => goals.iter().any(|goal| match *goal {
            Goal::Reach(item) | Goal::Line(item, _) => ahead.items.contains(model, item),
            // This can be met without reaching anything anew.
            Goal::Refusal(_) => true,
        }),
    }
}
