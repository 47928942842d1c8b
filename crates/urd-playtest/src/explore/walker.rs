//! A game that can step back, and that hands in a short path to whatever new it meets.

use std::hash::{DefaultHasher, Hash, Hasher};

use urd_engine::{PlayError, *};

use super::{
    Path,
    board::{Board, Ending, ending},
};
use crate::Item;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Move {
    pub(super) action: Action,
    /// What its selects take, as far as that is not left to the seed.
    pub(super) forced: Box<[u32]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Start(u64),
    Pick(Pick),
}

impl From<Action> for Move {
    fn from(action: Action) -> Self {
        Self { action, forced: Box::default() }
    }
}

impl Path {
    pub(super) fn moves(&self) -> Vec<Move> {
        std::iter::once(Action::Start(self.seed))
            .chain(self.picks.iter().copied().map(Action::Pick))
            .map(Move::from)
            .collect()
    }
}

/// One of `count` candidates of a select.
#[derive(Clone, Copy)]
pub(super) struct Draw {
    pub(super) taken: u32,
    pub(super) count: u32,
}

/// Puts given outcomes in place of the seed's, as far as they go, and notes all that are taken.
struct Outcomes<'a> {
    forced: &'a [u32],
    draws: Vec<Draw>,
}

impl Draws for Outcomes<'_> {
    fn draw(&mut self, random: &mut Random, count: u32) -> u32 {
        let seeded = Seeded.draw(random, count);
        let taken = self.forced.get(self.draws.len()).map_or(seeded, |forced| forced % count);
        self.draws.push(Draw { taken, count });
        taken
    }
}

/// The parts of a state that tell it from others.
pub(super) struct Relevant {
    pub(super) slots: Bits,
    pub(super) choices: Bits,
}

struct Frame {
    played: Move,
    journal: Journal,
    draws: Vec<Draw>,
    reached: Vec<Item>,
    /// Of the cells and used choices after it.
    hash: u128,
}

/// What a path is worth handing in for.
#[derive(PartialEq)]
enum Find {
    Item(Item),
    Ending(Ending),
    Endless(PlayError),
}

pub(super) struct Walker<'a> {
    board: &'a Board<'a>,
    relevant: &'a Relevant,
    engine: Engine,
    frames: Vec<Frame>,
    has_offers: bool,
    /// How many moves of the way there need no shortening.
    pub(super) settled: usize,
}

impl<'a> Walker<'a> {
    pub(super) fn new(board: &'a Board<'a>, relevant: &'a Relevant) -> Self {
        let engine = Engine::new(board.world, board.model.initial.clone());
        Self { board, relevant, engine, frames: Vec::new(), has_offers: false, settled: 1 }
    }

    pub(super) fn state(&self) -> &State {
        self.engine.state()
    }

    /// Equal for states that differ only in what is not relevant, or in their random numbers. It has
    /// 128 bits, so that a search can rest a proof on it.
    pub(super) fn key(&self) -> u128 {
        let Position { menu, progress, .. } = self.state().position;
        self.frames.last().map_or(0, |it| it.hash) ^ wide_hash(&(menu, progress))
    }

    pub(super) fn picks(&mut self) -> Vec<Pick> {
        // The turn that led here has listed them once, so this cannot be endless.
        if !std::mem::replace(&mut self.has_offers, true) {
            _ = self.engine.list_offers();
        }
        self.engine.offers().iter().filter(|it| !it.is_blocked).map(|it| it.pick).collect()
    }

    /// What the last step reached.
    pub(super) fn reached(&self) -> impl Iterator<Item = Item> {
        self.frames.last().into_iter().flat_map(|it| &it.reached).copied()
    }

    pub(super) fn moves(&self) -> Vec<Move> {
        self.frames.iter().map(|it| it.played.clone()).collect()
    }

    pub(super) fn back(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.engine.undo(frame.journal);
            self.has_offers = false;
        }
    }

    /// Goes back as far as it must, and on. Returns whether every move could be made.
    pub(super) fn go_to(&mut self, moves: &[Move]) -> bool {
        let shared = self
            .frames
            .iter()
            .zip(moves)
            .take_while(|(frame, wanted)| frame.played == **wanted)
            .count();
        (shared..self.frames.len()).for_each(|_| self.back());
        moves[shared..].iter().all(|it| self.is_offered(it.action) && self.play(it).0.is_ok())
    }

    fn is_offered(&mut self, action: Action) -> bool {
        match action {
            Action::Pick(pick) if self.has_offers => {
                self.engine.offers().contains(&Offered { pick, is_blocked: false })
            }
            Action::Pick(pick) => self.picks().contains(&pick),
            Action::Start(_) => true,
        }
    }

    fn play(&mut self, next: &Move) -> (Result<(), PlayError>, Vec<Draw>) {
        let mut outcomes = Outcomes { forced: &next.forced, draws: Vec::new() };
        let played = match next.action {
            Action::Start(seed) => self.engine.start_with(seed, &mut outcomes),
            Action::Pick(pick) => self.engine.pick_with(Offered::open(pick), &mut outcomes),
        };
        let draws = outcomes.draws;
        if played.is_ok() {
            let journal = self.engine.take_journal();
            let hash = self.frames.last().map_or(0, |it| it.hash) ^ self.difference(&journal);
            let reached =
                self.engine.trace().iter().filter_map(|&it| Item::reached_by(it)).collect();
            self.frames.push(Frame {
                played: next.clone(),
                journal,
                reached,
                draws: draws.clone(),
                hash,
            });
            self.has_offers = true;
        }
        (played, draws)
    }

    fn difference(&self, journal: &Journal) -> u128 {
        let mut cells: Vec<_> =
            journal.cells().filter(|(slot, _)| self.relevant.slots.has(slot.index())).collect();
        cells.sort_by_key(|&(slot, _)| slot);
        cells.dedup_by_key(|&mut (slot, _)| slot);
        let cells = cells.into_iter().map(|(slot, old)| {
            wide_hash(&(slot, old)) ^ wide_hash(&(slot, self.state().get(slot)))
        });
        let used = journal.used().filter(|it| self.relevant.choices.has(it.index()));
        cells.chain(used.map(|it| wide_hash(&it))).fold(0, |all, it| all ^ it)
    }

    /// Makes a move that is offered. Returns whether its turn ends, and what its selects took.
    pub(super) fn step(&mut self, next: &Move) -> (bool, Vec<Draw>) {
        let (played, draws) = self.play(next);
        let find = match &played {
            Err(error) => self.board.wants_endless(error).then(|| Find::Endless(error.clone())),
            Ok(()) => {
                let item = self.reached().filter(|&it| self.board.is_open(it)).last();
                let ending = || {
                    ending(self.board.model, &self.engine).filter(|&it| self.board.wants_ending(it))
                };
                item.map(Find::Item).or_else(|| ending().map(Find::Ending))
            }
        };
        if let Some(find) = find {
            let here = self.moves();
            let (mut moves, mut all_draws) = (
                here.clone(),
                self.frames.iter().flat_map(|it| &it.draws).copied().collect::<Vec<_>>(),
            );
            if played.is_err() {
                moves.push(next.clone());
                all_draws.extend(&draws);
            }
            self.hand_in(moves, &all_draws, &find);
            self.go_to(&here);
        }
        (played.is_ok(), draws)
    }

    fn hand_in(&mut self, moves: Vec<Move>, draws: &[Draw], find: &Find) {
        let Some(seed) = seed_for(moves[0].action, draws) else { return };
        let picks = moves
            .iter()
            .filter_map(|it| if let Action::Pick(pick) = it.action { Some(pick) } else { None });
        let long = Path { seed, picks: picks.collect() };
        let short = self.shorten(long.clone(), find);
        // The long way's last turn may reach more than the short one's.
        let is_shorter = short != long;
        self.board.submit(short);
        if is_shorter && self.go_to(&moves) && self.reached().any(|it| self.board.is_open(it)) {
            self.board.submit(long);
        }
    }

    /// Leaves out ever shorter stretches of picks, as long as the last turn still gives `find`.
    fn shorten(&mut self, mut path: Path, find: &Find) -> Path {
        const MAX_TRIES: usize = 600;
        let (first, mut tries) = (self.settled.saturating_sub(1), 0..MAX_TRIES);
        let mut len = path.picks.len().saturating_sub(first + 1);
        while len > 0 {
            let mut end = path.picks.len() - 1;
            while end >= first + len && tries.next().is_some() && !self.board.is_out_of_time() {
                let mut shorter = path.clone();
                shorter.picks.drain(end - len..end);
                match self.gives(&shorter, find) {
                    true => (path, end) = (shorter, end - len),
                    false => end -= if len > 4 { len / 2 } else { 1 },
                }
            }
            len = if len > 4 { len.div_ceil(2).max(4) } else { len - 1 };
        }
        path
    }

    fn gives(&mut self, path: &Path, find: &Find) -> bool {
        let moves = path.moves();
        let Some((last, before)) = moves.split_last() else { return false };
        if !self.go_to(before) || !self.is_offered(last.action) {
            return false;
        }
        match (self.play(last).0, find) {
            (Ok(()), Find::Item(item)) => self.reached().any(|it| it == *item),
            (Ok(()), Find::Ending(wanted)) => {
                ending(self.board.model, &self.engine) == Some(*wanted)
            }
            (Err(error), Find::Endless(wanted)) => error == *wanted,
            _ => false,
        }
    }
}

/// A seed under which selects take just these candidates: that of `start`, if it will do.
fn seed_for(start: Action, draws: &[Draw]) -> Option<u64> {
    const MAX_SEEDS: u64 = 1 << 22;
    let fits = |&seed: &u64| {
        let mut random = Random(seed);
        draws.iter().all(|it| random.below(it.count as usize) == it.taken as usize)
    };
    let odds: f64 = draws.iter().map(|it| f64::from(it.count)).product();
    let own = if let Action::Start(seed) = start { Some(seed) } else { None };
    own.into_iter().chain(0..if odds <= MAX_SEEDS as f64 { 4 * MAX_SEEDS } else { 0 }).find(fits)
}

/// The size keeps values of different types apart.
fn wide_hash<T: Hash>(value: &T) -> u128 {
    let mut hasher = DefaultHasher::new();
    (size_of::<T>(), value).hash(&mut hasher);
    let low = hasher.finish();
    hasher.write_u8(1);
    u128::from(hasher.finish()) << 64 | u128::from(low)
}

/// The moves that a search has tried, each with the one before it.
#[derive(Default)]
pub(super) struct Tree(Vec<(Option<u32>, Move)>);

impl Tree {
    pub(super) fn add(&mut self, parent: Option<u32>, last: Move) -> u32 {
        self.0.push((parent, last));
        self.0.len() as u32 - 1
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn moves(&self, node: Option<u32>) -> Vec<Move> {
        let nodes = std::iter::successors(node, |&it| self.0[it as usize].0);
        let mut moves: Vec<_> = nodes.map(|it| self.0[it as usize].1.clone()).collect();
        moves.reverse();
        moves
    }
}
