//! A game that can step back, choose the outcomes of chance, and tell its state by a hash.

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    sync::Arc,
};

use urd_engine::{Draws, Engine, Journal, Model, Offered, Pick, Played, Position, Random, Seeded};

use super::relevant::Relevant;
use crate::items::Item;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    pub start: TurnStart,
    /// What its draws take, as far as that is not left to the seed.
    pub forced: Box<[u64]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TurnStart {
    /// With its seed.
    NewGame(u64),
    Pick(Pick),
}

impl From<TurnStart> for Move {
    fn from(start: TurnStart) -> Self {
        Self { start, forced: Box::default() }
    }
}

/// One of `count` outcomes.
#[derive(Clone, Copy)]
pub struct Draw {
    pub taken: u64,
    pub count: u64,
}

/// Puts given outcomes in place of the seed's, as far as they go, and notes all that are taken.
struct Outcomes<'a> {
    forced: &'a [u64],
    draws: Vec<Draw>,
}

impl Draws for Outcomes<'_> {
    fn draw(&mut self, random: &mut Random, count: u64) -> u64 {
        let seeded = Seeded.draw(random, count);
        let taken = self.forced.get(self.draws.len()).map_or(seeded, |forced| forced % count);
        self.draws.push(Draw { taken, count });
        taken
    }
}

pub struct PlayedTurn<'a> {
    pub played: &'a Move,
    /// An endless turn has left the stepper where it was.
    pub result: Played,
    pub draws: Vec<Draw>,
}

struct Frame {
    played: Move,
    journal: Journal,
    draws: Vec<Draw>,
    reached: Vec<Item>,
    /// Of the relevant cells, counts and used choices after it.
    hash: u128,
}

pub struct Stepper<'a> {
    relevant: &'a Relevant,
    engine: Engine,
    frames: Vec<Frame>,
    /// The engine's offers are those of the present state.
    has_offers: bool,
}

impl<'a> Stepper<'a> {
    /// It stands before the start.
    pub fn new(model: &Arc<Model>, relevant: &'a Relevant) -> Self {
        let engine = Engine::new(model, model.initial.clone());
        Self { relevant, engine, frames: Vec::new(), has_offers: false }
    }

    /// Its trace and offers are right only directly after a step.
    pub fn engine(&self) -> &Engine {
        &self.engine
    }

    /// Equal for states that differ only in what is not relevant, or in their random numbers. It has
    /// 128 bits, so that a search can rest a proof on it.
    pub fn key(&self) -> u128 {
        let Position { menu, progress, random: _ } = self.engine.state().position;
        self.hash() ^ wide_hash(&(menu, progress))
    }

    fn hash(&self) -> u128 {
        self.frames.last().map_or(0, |frame| frame.hash)
    }

    fn offers(&mut self) -> &[Offered] {
        // The turn that led here has listed them once, so this cannot be endless.
        if !std::mem::replace(&mut self.has_offers, true) {
            _ = self.engine.list_offers();
        }
        self.engine.offers()
    }

    /// Those that are not blocked.
    pub fn picks(&mut self) -> Vec<Pick> {
        self.offers()
            .iter()
            .filter(|offered| !offered.is_blocked)
            .map(|offered| offered.pick)
            .collect()
    }

    pub fn is_offered(&mut self, start: TurnStart) -> bool {
        match start {
            TurnStart::Pick(pick) => self.offers().contains(&Offered::open(pick)),
            TurnStart::NewGame(_) => true,
        }
    }

    /// What the last step reached.
    pub fn reached(&self) -> &[Item] {
        self.frames.last().map_or(&[], |frame| &frame.reached)
    }

    pub fn moves(&self) -> Vec<Move> {
        self.frames.iter().map(|frame| frame.played.clone()).collect()
    }

    /// Of all moves so far.
    pub fn draws(&self) -> Vec<Draw> {
        self.frames.iter().flat_map(|frame| &frame.draws).copied().collect()
    }

    pub fn back(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.engine.undo(frame.journal);
            self.has_offers = false;
        }
    }

    /// Goes back as far as it must, and on. Returns whether every move could be made.
    pub fn go_to(&mut self, moves: &[Move]) -> bool {
        let shared = self
            .frames
            .iter()
            .zip(moves)
            .take_while(|(frame, wanted)| frame.played == **wanted)
            .count();
        while self.frames.len() > shared {
            self.back();
        }
        moves[shared..]
            .iter()
            .all(|next| self.is_offered(next.start) && self.step(next).result.is_ok())
    }

    /// `next` must be offered.
    pub fn step<'t>(&mut self, next: &'t Move) -> PlayedTurn<'t> {
        let mut outcomes = Outcomes { forced: &next.forced, draws: Vec::new() };
        let result = match next.start {
            TurnStart::NewGame(seed) => self.engine.start_with(seed, &mut outcomes),
            TurnStart::Pick(pick) => self.engine.pick_with(Offered::open(pick), &mut outcomes),
        };
        if result.is_ok() {
            let journal = self.engine.take_journal();
            let hash = self.hash() ^ self.difference(&journal);
            let reached =
                self.engine.trace().iter().filter_map(|&trace| Item::reached_by(trace)).collect();
            self.frames.push(Frame {
                played: next.clone(),
                journal,
                reached,
                draws: outcomes.draws.clone(),
                hash,
            });
            self.has_offers = true;
        }
        PlayedTurn { played: next, result, draws: outcomes.draws }
    }

    /// What turns the hash before the last turn into the one after it.
    fn difference(&self, journal: &Journal) -> u128 {
        let mut written: Vec<_> =
            journal.cells().filter(|&(slot, _)| self.relevant.has_slot(slot)).collect();
        // The first write to a slot has what it held before the turn.
        written.sort_by_key(|&(slot, _)| slot);
        written.dedup_by_key(|&mut (slot, _)| slot);
        let mut difference = 0;
        for (slot, old) in written {
            difference ^=
                wide_hash(&(slot, old)) ^ wide_hash(&(slot, self.engine.state().get(slot)));
        }
        if let Some(choice) = journal.used().filter(|&choice| self.relevant.has_choice(choice)) {
            difference ^= wide_hash(&choice);
        }
        let mut visited: Vec<_> = journal.visits().collect();
        visited.sort_unstable();
        for visits in visited.chunk_by(|a, b| a == b) {
            let (counter, now) = (visits[0], self.engine.state().visits[visits[0].index()]);
            let [old, new] =
                [now - visits.len() as u32, now].map(|count| self.relevant.visits(counter, count));
            if old != new {
                difference ^= wide_hash(&(counter, old)) ^ wide_hash(&(counter, new));
            }
        }
        difference
    }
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
pub(crate) struct MoveTree(Vec<(Option<u32>, Move)>);

impl MoveTree {
    pub(crate) fn add(&mut self, parent: Option<u32>, last: Move) -> u32 {
        self.0.push((parent, last));
        self.0.len() as u32 - 1
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn moves(&self, node: Option<u32>) -> Vec<Move> {
        let nodes = std::iter::successors(node, |&node| self.0[node as usize].0);
        let mut moves: Vec<_> = nodes.map(|node| self.0[node as usize].1.clone()).collect();
        moves.reverse();
        moves
    }
}
