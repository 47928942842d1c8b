//! Finds traps in a world that has too many states to try.
//!
//! A game that is played to a goal shows that one could be reached before the pick. That none can after it is shown
//! by trying all that follows, if that is little, or else by following some properties along the control graph.

use rustc_hash::FxHashSet;
use urd_engine::{Item, Random};

use super::{FlowBasis, MAX_WAY, look_ahead, may_win};
use crate::{
    act::Act,
    explain::{AfterTrap, loss},
    prove::{DrawMode, Exhaustive, GiveUp, Reachable, Stepper},
    report::{Path, Trap},
    search::{Script, SearchBasis},
};

/// All that follows a pick is tried only if that takes no more turns than this.
const MAX_TURNS_AFTER: usize = 2000;

pub(crate) struct Prober<'a> {
    basis: SearchBasis<'a>,
    stepper: Stepper<'a>,
    exhaustive: Exhaustive<'a>,
    wins: Vec<Win>,
    /// The picks that have been looked into, each with the key of the state before it.
    tried: FxHashSet<([u64; 2], Act, Proof)>,
    /// The picks that have been made when all was lost already, after a trap that has been found.
    after_traps: FxHashSet<Item>,
    /// For each kind of proof, how far it has come among the candidates.
    progress: [usize; 2],
    dice: Random,
}

/// How it is to be shown that no goal can be reached after a pick.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Proof {
    /// This is cheap, so all candidates get it first.
    Exhaustive,
    Flow,
}

/// A game that meets a goal.
struct Win {
    path: Path,
    acts: Vec<Act>,
    /// What it goes through, with the length of its trail at each.
    items: Vec<(usize, Item)>,
}

impl Win {
    /// What it goes through after its first `len` moves.
    fn way_after(&self, len: usize) -> Vec<Item> {
        let later = &self.items[self.items.partition_point(|&(at, _)| at <= len)..];
        later.iter().take(MAX_WAY).map(|&(_, item)| item).collect()
    }
}

/// A game whose last pick is proved to leave no goal in reach.
struct Lost<'m> {
    path: Path,
    site: Item,
    /// What may still come, if that was the proof.
    ahead: Option<Reachable<'m>>,
}

impl<'a> Prober<'a> {
    pub(crate) fn new(basis: SearchBasis<'a>) -> Self {
        let model = basis.results.model;
        Self {
            basis,
            stepper: Stepper::new(model, basis.keys, DrawMode::Seeded),
            exhaustive: Exhaustive::new(model, basis.keys, basis.hosted),
            wins: Vec::new(),
            tried: FxHashSet::default(),
            after_traps: FxHashSet::default(),
            progress: [0; 2],
            dice: Random(0),
        }
    }

    /// Looks at the games that were lost, and at the picks on and beside the paths that are known. Returns whether it has
    /// looked at all of them. The next call goes on where this one has paused.
    pub(crate) fn probe(&mut self, flow: Option<FlowBasis<'_, '_>>, pause: GiveUp<'_>) -> bool {
        let results = self.basis.results;
        for path in results.wins().into_iter().skip(self.wins.len()) {
            let win = self.win(path);
            self.wins.push(win);
        }
        if self.wins.is_empty() {
            return false;
        }
        for lost in results.take_losses() {
            if !pause() {
                self.walk_back(lost, flow);
            }
        }
        let is_done = self.go_through(Proof::Exhaustive, flow, pause)
            && self.go_through(Proof::Flow, flow, pause);
        if is_done {
            // The searches may find more paths.
            self.progress = [0; 2];
        }
        is_done
    }

    /// Plays a path to see what it goes through.
    fn win(&mut self, path: Path) -> Win {
        let beginnings: Vec<_> = path.trail.beginnings().collect();
        let mut items = Vec::new();
        for trail in beginnings.into_iter().rev() {
            self.stepper.play(path.seed, trail);
            items.extend(self.stepper.reached().map(|item| (trail.len(), item)));
        }
        Win { acts: path.acts(), path, items }
    }

    /// The candidates are each pick beside a way to a goal, and then the last pick on the way to each item.
    fn go_through(
        &mut self,
        proof: Proof,
        flow: Option<FlowBasis<'_, '_>>,
        pause: GiveUp<'_>,
    ) -> bool {
        let SearchBasis { results, order, .. } = self.basis;
        let mut beside = Vec::new();
        for (index, win) in self.wins.iter().enumerate() {
            let first = beside.len();
            for trail in win.path.trail.beginnings().skip(1) {
                beside.push((index, Path { seed: win.path.seed, trail: trail.clone() }));
            }
            beside[first..].reverse();
        }
        for next in self.progress[proof as usize]..beside.len() + order.len() {
            if pause() {
                return false;
            }
            if let Some((win, before)) = beside.get(next) {
                self.picks_beside(before, *win, proof, flow);
            } else if let Some(path) = results.path_to(order[next - beside.len()]) {
                let way = self.wins[0].way_after(0);
                if let Some(lost) = self.lost_after(path, &way, proof, flow) {
                    self.hand_in_if_could_win(lost, flow);
                }
            }
            self.progress[proof as usize] = next + 1;
        }
        true
    }

    /// `before` is a beginning of the win with this index.
    fn picks_beside(
        &mut self,
        before: &Path,
        win: usize,
        proof: Proof,
        flow: Option<FlowBasis<'_, '_>>,
    ) {
        if !self.stepper.go_to(before.seed, &before.trail) {
            return;
        }
        let way = self.wins[win].way_after(before.trail.len());
        let own = self.wins[win].acts.get(before.count()).copied();
        for act in self.stepper.ways_on().into_iter().filter(|&act| Some(act) != own) {
            let path = Path { seed: before.seed, trail: before.trail.then(act) };
            if let Some(lost) = self.lost_after(&path, &way, proof, flow) {
                self.hand_in(lost, &way, flow);
            }
        }
    }

    /// Looks for the first pick of a lost game after which all that can follow is known to be lost too.
    fn walk_back(&mut self, game: Path, flow: Option<FlowBasis<'_, '_>>) {
        let give_up = || self.basis.results.is_out_of_time();
        let mut first_lost = None;
        for trail in game.trail.beginnings() {
            if !self.exhaustive.is_lost_after(game.seed, trail, MAX_TURNS_AFTER, &give_up) {
                break;
            }
            first_lost = Some(Path { seed: game.seed, trail: trail.clone() });
        }
        let Some(path) = first_lost else { return };
        let Some(site) = self.site_of_last_pick(&path) else { return };
        if self.after_traps.contains(&site)
            || self.hand_in_if_could_win(Lost { path: path.clone(), site, ahead: None }, flow)
        {
            return;
        }
        // The game may have been lost earlier, before a loop that counts something and so has no last state.
        let Some(earlier) = flow.and_then(|flow| self.first_lost_by_flow(&path, flow)) else {
            return;
        };
        if self.hand_in_if_could_win(earlier, flow) {
            self.after_traps.insert(site);
        }
    }

    /// Goes back from the last pick of a lost game for as long as the control graph leads to no goal.
    fn first_lost_by_flow<'m>(&mut self, game: &Path, flow: FlowBasis<'_, 'm>) -> Option<Lost<'m>> {
        let SearchBasis { results, keys, .. } = self.basis;
        let mut first_lost = None;
        for trail in game.trail.beginnings().skip(1) {
            if !self.stepper.go_to(game.seed, trail) {
                break;
            }
            // Without a way, few properties are followed. That is quick, and enough for lines that all lead to a death.
            let ahead = look_ahead(flow, &self.stepper, &[], &|| results.is_over());
            if ahead.as_ref().is_none_or(|ahead| may_win(keys.goals, results.model, ahead)) {
                break;
            }
            first_lost = Some((Path { seed: game.seed, trail: trail.clone() }, ahead));
        }
        let (path, ahead) = first_lost?;
        let site = self.site_of_last_pick(&path)?;
        Some(Lost { path, site, ahead })
    }

    /// Leaves the stepper before that pick. Returns `None` if a trap is known there already.
    fn site_of_last_pick(&mut self, path: &Path) -> Option<Item> {
        let (last, before) = path.trail.split_last()?;
        if !self.stepper.go_to(path.seed, before) {
            return None;
        }
        last.act.site(self.stepper.engine()).filter(|&site| !self.basis.results.has_trap(site))
    }

    /// Checks that the path passes no goal, and that none can be reached after its last pick.
    fn lost_after<'m>(
        &mut self,
        path: &Path,
        way: &[Item],
        proof: Proof,
        flow: Option<FlowBasis<'_, 'm>>,
    ) -> Option<Lost<'m>> {
        let SearchBasis { results, keys, .. } = self.basis;
        let give_up = || results.is_over();
        let site = self.site_of_last_pick(path)?;
        let key = self.stepper.key();
        if !self.tried.insert((key, path.trail.split_last()?.0.act, proof)) {
            return None;
        }
        self.stepper.play(path.seed, &path.trail)?.result.ok()?;
        if self.stepper.has_passed_goal() || self.stepper.meets_goal() || self.stepper.key() == key
        {
            return None;
        }
        let mut ahead = None;
        let is_lost = match proof {
            Proof::Exhaustive => {
                self.soon_stops()
                    && self.exhaustive.is_lost_after(
                        path.seed,
                        &path.trail,
                        MAX_TURNS_AFTER,
                        &give_up,
                    )
            }
            Proof::Flow => {
                ahead = look_ahead(flow?, &self.stepper, way, &give_up);
                !may_win(keys.goals, results.model, ahead.as_ref()?)
            }
        };
        is_lost.then(|| Lost { path: path.clone(), site, ahead })
    }

    /// Whether a few picks by chance meet no goal, and end the story or go round in a circle. If they do not, all that
    /// follows is too much to try.
    fn soon_stops(&mut self) -> bool {
        const PICKS: usize = 16;
        let mut seen = FxHashSet::default();
        for _ in 0..PICKS {
            let open = self.stepper.ways_on();
            if open.is_empty() || !seen.insert(self.stepper.key()) {
                return true;
            }
            let turn = self.stepper.step(open[self.dice.below(open.len())]);
            if turn.result.is_ok() && self.stepper.meets_goal() {
                return false;
            }
        }
        false
    }

    /// Returns whether it has found a way to a goal from the state before the pick.
    fn hand_in_if_could_win(&mut self, lost: Lost<'_>, flow: Option<FlowBasis<'_, '_>>) -> bool {
        let before =
            Path { seed: lost.path.seed, trail: lost.path.trail.beginning(lost.path.count()) };
        let Some(won) = self.seek_goal(&before) else { return false };
        let way = self.win(won).way_after(before.trail.len());
        self.hand_in(lost, &way, flow);
        true
    }

    /// Plays on as one of the wins did, as far as that is possible, and ever more by chance.
    fn seek_goal(&mut self, from: &Path) -> Option<Path> {
        const TRIES: usize = 100;
        for attempt in (0..TRIES).take_while(|_| !self.basis.results.is_over()) {
            self.stepper.go_to(from.seed, &from.trail);
            let hint = &self.wins[attempt % self.wins.len()].acts;
            let mut script = Script::new(hint);
            let by_chance = self.dice.below(attempt / 4 + 1);
            for turn in 0..hint.len() + attempt {
                if self.stepper.meets_goal() {
                    break;
                }
                let open = self.stepper.ways_on();
                let scripted = if turn < by_chance { None } else { script.next(&open) };
                let Some(act) =
                    scripted.or_else(|| open.get(self.dice.below(open.len().max(1))).copied())
                else {
                    break;
                };
                self.stepper.step(act);
            }
            if self.stepper.meets_goal() {
                return Some(Path { seed: from.seed, trail: self.stepper.trail() });
            }
        }
        None
    }

    /// `way` is what a game goes through that meets a goal from the state before the pick.
    fn hand_in(
        &mut self,
        Lost { path, site, ahead }: Lost<'_>,
        way: &[Item],
        flow: Option<FlowBasis<'_, '_>>,
    ) {
        let results = self.basis.results;
        self.stepper.play(path.seed, &path.trail);
        if self.stepper.has_passed_goal() {
            return;
        }
        let engine = self.stepper.engine();
        let ends_story = engine.has_ended();
        // What may still come tells what has been lost.
        let ahead = ahead.or_else(|| {
            look_ahead(flow.filter(|_| !ends_story)?, &self.stepper, way, &|| results.is_over())
        });
        let after = AfterTrap { state: engine.state(), way, ahead: ahead.as_ref(), picks: None };
        results.add_trap(Trap {
            site,
            path,
            loss: loss(self.basis, &after),
            ends_story,
            is_bad_luck: false,
        });
    }
}
