//! Finds traps in a world that has too many states to try.
//!
//! A game that was played to a goal shows that it could be reached before the pick, and following a few
//! properties along the control graph shows that none can after it.

use rustc_hash::FxHashSet;
use urd_engine::{Item, Random};

use super::{FlowBasis, MAX_WAY, look_ahead, may_win};
use crate::{
    act::Act,
    explain::{AfterTrap, loss},
    prove::{ControlGraph, DrawMode, FixedPoint, GiveUp, Reachable, Stepper, Trail},
    report::{Path, Trap},
    search::SearchBasis,
};

pub(crate) struct Prober<'a> {
    basis: SearchBasis<'a>,
    stepper: Stepper<'a>,
    /// The picks that have been looked into, each with the key of the state before it.
    tried: FxHashSet<([u64; 2], Act)>,
    dice: Random,
}

/// A game that meets a goal.
struct Win {
    path: Path,
    /// What it goes through, with the length of its trail at each.
    items: Vec<(usize, Item)>,
}

impl Win {
    /// What it goes through after its first `len` moves.
    fn way_after(&self, len: usize) -> Vec<Item> {
        self.items[self.items.partition_point(|&(at, _)| at <= len)..]
            .iter()
            .take(MAX_WAY)
            .map(|&(_, item)| item)
            .collect()
    }
}

impl<'a> Prober<'a> {
    pub(crate) fn new(basis: SearchBasis<'a>) -> Self {
        Self {
            basis,
            stepper: Stepper::new(basis.results.model, basis.keys, DrawMode::Seeded),
            tried: FxHashSet::default(),
            dice: Random(0),
        }
    }

    /// Looks at the picks on and beside the paths that are known. Returns whether it has looked at all of them.
    pub(crate) fn probe<'m>(
        &mut self,
        known: &FixedPoint<'m>,
        control: &ControlGraph<'m>,
        give_up: GiveUp<'_>,
    ) -> bool {
        let results = self.basis.results;
        let flow = (known, control);
        let wins: Vec<_> = results.wins().into_iter().filter_map(|path| self.win(path)).collect();
        let Some(first) = wins.first() else { return false };
        // Each pick on the short way that was found to it, which may be far from any way to a goal.
        for path in self.basis.order.iter().filter_map(|&item| results.path_to(item)) {
            if give_up() {
                return false;
            }
            self.last_pick_of(path, first, flow, give_up);
        }
        for win in &wins {
            let beginnings: Vec<_> = win.path.trail.beginnings().skip(1).collect();
            for before in beginnings.into_iter().rev() {
                self.picks_beside(before, win, flow, give_up);
                if give_up() {
                    return false;
                }
            }
        }
        true
    }

    /// Plays a path to see what it goes through. Returns `None` unless its last turn meets a goal.
    fn win(&mut self, path: Path) -> Option<Win> {
        let beginnings = path.trail.beginnings().collect::<Vec<_>>();
        let mut items = Vec::new();
        for trail in beginnings.into_iter().rev() {
            self.stepper.play(path.seed, trail)?.result.ok()?;
            items.extend(self.stepper.reached().map(|item| (trail.len(), item)));
        }
        self.stepper.meets_goal().then_some(Win { path, items })
    }

    fn picks_beside(
        &mut self,
        before: &Trail,
        win: &Win,
        flow: FlowBasis<'_, '_>,
        give_up: GiveUp<'_>,
    ) {
        if !self.stepper.go_to(win.path.seed, before) {
            return;
        }
        let way = win.way_after(before.len());
        for act in self.stepper.ways_on() {
            let path = Path { seed: win.path.seed, trail: before.then(act) };
            if let Some((site, ahead)) = self.lost_after(&path, &way, flow, give_up) {
                self.hand_in(site, path, &way, ahead.as_ref());
            }
        }
    }

    fn last_pick_of(
        &mut self,
        path: &Path,
        hint: &Win,
        flow: FlowBasis<'_, '_>,
        give_up: GiveUp<'_>,
    ) -> Option<()> {
        let (site, ahead) = self.lost_after(path, &hint.way_after(0), flow, give_up)?;
        let before = Path { seed: path.seed, trail: path.trail.split_last()?.1.clone() };
        let won = self.seek_goal(&before, &hint.path.acts(), give_up)?;
        let way = self.win(won)?.way_after(before.trail.len());
        self.hand_in(site, path.clone(), &way, ahead.as_ref());
        Some(())
    }

    /// Checks that the path passes no goal, and that none can be reached after its last pick. Returns the site
    /// of that pick, with the proof unless the story has simply ended.
    fn lost_after<'m>(
        &mut self,
        path: &Path,
        way: &[Item],
        flow: FlowBasis<'_, 'm>,
        give_up: GiveUp<'_>,
    ) -> Option<(Item, Option<Reachable<'m>>)> {
        let SearchBasis { results, keys, hosted, .. } = self.basis;
        let (last, before) = path.trail.split_last()?;
        if give_up() || !self.stepper.go_to(path.seed, before) {
            return None;
        }
        let site = last.act.site(self.stepper.engine())?;
        let key = self.stepper.key();
        if results.has_trap(site) || self.tried.contains(&(key, last.act)) {
            return None;
        }
        self.stepper.play(path.seed, &path.trail)?.result.ok()?;
        if self.stepper.has_passed_goal() || self.stepper.key() == key {
            return None;
        }
        let ahead = look_ahead(flow, &self.stepper, way, give_up);
        let has_ended =
            self.stepper.engine().has_ended() && hosted.slots().len() == 0 && !hosted.is_partial;
        let is_lost = has_ended
            || ahead.as_ref().is_some_and(|ahead| !may_win(keys.goals, results.model, ahead));
        if !is_lost && !give_up() {
            self.tried.insert((key, last.act));
        }
        is_lost.then_some((site, ahead))
    }

    /// Makes a few picks by chance, and then those of a part of `hint` that are open, again and again.
    fn seek_goal(&mut self, from: &Path, hint: &[Act], give_up: GiveUp<'_>) -> Option<Path> {
        const TRIES: usize = 200;
        for attempt in (0..TRIES).take_while(|_| !give_up()) {
            self.stepper.go_to(from.seed, &from.trail);
            let skipped = if attempt % 2 == 0 { 0 } else { self.dice.below(hint.len() + 1) };
            let by_chance = |count| std::iter::repeat_n(None, count);
            for planned in by_chance(self.dice.below(attempt / 8 + 1))
                .chain(hint[skipped..].iter().copied().map(Some))
                .chain(by_chance(attempt / 4))
            {
                let ways = self.stepper.ways_on();
                let act = planned.or_else(|| ways.get(self.dice.below(ways.len().max(1))).copied());
                if let Some(act) = act
                    && self.stepper.allows(act)
                    && self.stepper.step(act).result.is_ok()
                    && self.stepper.meets_goal()
                {
                    return Some(Path { seed: from.seed, trail: self.stepper.trail() });
                }
            }
        }
        None
    }

    fn hand_in(&mut self, site: Item, path: Path, way: &[Item], ahead: Option<&Reachable<'_>>) {
        self.stepper.play(path.seed, &path.trail);
        let engine = self.stepper.engine();
        let loss = loss(self.basis, &AfterTrap { state: engine.state(), way, ahead, picks: None });
        self.basis.results.add_trap(Trap {
            site,
            path,
            loss,
            ends_story: engine.has_ended(),
            is_bad_luck: false,
        });
    }
}
