//! A game that can step back, choose the outcomes of chance, and tell its state by a hash.

mod keys;
mod outcomes;

use std::sync::Arc;

use urd_engine::{
    CueId, Engine, Item, Journal, LineId, Model, Offered, Pause, PlayError, Played, SlotId, Trace,
};

pub use self::keys::Keys;
pub(crate) use self::outcomes::{Draw, DrawMode};
use self::{keys::Key, outcomes::Outcomes};
use super::{Answers, Move, Trail};
use crate::act::Act;

/// All that a stepper keeps in order to step back may take at most this much memory.
const MAX_BYTES: usize = 16 << 20;

/// A turn with a longer trace than this is not kept.
pub(crate) const MAX_TRACE: usize = 100_000;

/// Whether a turn has been refused for a fault of the story: it never ends, or it divides by zero.
pub(crate) fn is_fault_of_story(error: &PlayError) -> bool {
    matches!(error, PlayError::Endless(_) | PlayError::DivisionByZero { .. })
}

/// The answers to try if the story waits for one, and else the options that are offered and not blocked.
pub(crate) fn open_acts(game: &Engine, answers: &Answers) -> Vec<Act> {
    if let Some(question) = game.pause().and_then(Pause::question) {
        return answers
            .to(question.cue)
            .iter()
            .map(|&answer| Act::Answer(question.cue, answer))
            .collect();
    }
    let open = game.offers().iter().filter(|offered| !offered.is_blocked);
    open.map(|offered| Act::Pick(offered.pick)).collect()
}

pub struct PlayedTurn {
    /// The turn's own move is the last of this trail.
    pub trail: Trail,
    /// A turn that is refused, or too long to keep, has left the stepper where it was.
    pub result: Played,
    pub draws: Vec<Draw>,
}

struct Frame {
    trail: Trail,
    journal: Journal,
    draws: Vec<Draw>,
    key: Key,
    meets_goal: bool,
    /// This field and the next three cover this turn and all before it.
    has_forced_draws: bool,
    has_passed_goal: bool,
    last_line: Option<LineId>,
    bytes: usize,
}

pub struct Stepper<'a> {
    model: &'a Model,
    keys: Keys<'a>,
    mode: DrawMode,
    seed: u64,
    engine: Engine,
    frames: Vec<Frame>,
    /// The engine's offers are those of the present state.
    has_offers: bool,
    turns: usize,
}

impl<'a> Stepper<'a> {
    /// A new stepper stands before the start.
    pub fn new(model: &'a Arc<Model>, keys: Keys<'a>, mode: DrawMode) -> Self {
        let mut engine = Engine::new(model, model.initial.clone());
        engine.limit_trace(MAX_TRACE);
        engine.skip_words();
        Self { model, keys, mode, seed: 0, engine, frames: Vec::new(), has_offers: false, turns: 0 }
    }

    /// The engine's trace and offers are right only directly after a step.
    pub fn engine(&self) -> &Engine {
        &self.engine
    }

    /// How many turns it has played, whether to get somewhere or to try them.
    pub fn turns(&self) -> usize {
        self.turns
    }

    pub fn seed(&self) -> u64 {
        self.seed
    }

    pub fn trail(&self) -> Trail {
        self.frames.last().map(|frame| frame.trail.clone()).unwrap_or_default()
    }

    /// The key is equal for states that differ only in what cannot be read, or in their random numbers.
    /// It has 128 bits, so that a search can rest a proof on it.
    pub fn key(&self) -> [u64; 2] {
        self.frames.last().map_or([0; 2], |frame| frame.key.of(&self.engine))
    }

    /// Whether the slot is a part of the present state's key.
    pub fn is_in_key(&self, slot: SlotId) -> bool {
        self.frames.last().is_some_and(|frame| self.keys.has_slot(frame.key, slot))
    }

    /// Whether the last turn has given a part of the key a text that the world has nowhere. The key does not say
    /// which text that is. This is right only directly after a step.
    pub fn has_vague_key(&self) -> bool {
        self.engine
            .trace()
            .iter()
            .any(|trace| matches!(*trace, Trace::SetOwn(slot, _) if self.is_in_key(slot)))
    }

    pub fn meets_goal(&self) -> bool {
        self.frames.last().is_some_and(|frame| frame.meets_goal)
    }

    pub fn has_passed_goal(&self) -> bool {
        self.frames.last().is_some_and(|frame| frame.has_passed_goal)
    }

    pub fn has_forced_draws(&self) -> bool {
        self.frames.last().is_some_and(|frame| frame.has_forced_draws)
    }

    pub fn last_line(&self) -> Option<LineId> {
        self.frames.last()?.last_line
    }

    fn offers(&mut self) -> &[Offered] {
        // The turn that led here has listed them once, so this cannot be endless.
        if !std::mem::replace(&mut self.has_offers, true) {
            _ = self.engine.list_offers();
        }
        self.engine.offers()
    }

    fn question(&self) -> Option<CueId> {
        Some(self.engine.pause()?.question()?.cue)
    }

    pub fn ways_on(&mut self) -> Vec<Act> {
        self.offers();
        open_acts(&self.engine, &self.keys.relevant.answers)
    }

    /// Whether [`Stepper::ways_on`] leaves out an answer that could make a difference.
    pub fn lacks_answers(&self) -> bool {
        self.question().is_some_and(|question| !self.keys.relevant.answers.stand_for_all(question))
    }

    pub fn allows(&mut self, act: Act) -> bool {
        match act {
            Act::Start => self.frames.is_empty(),
            Act::Pick(pick) => {
                !self.frames.is_empty() && self.offers().contains(&Offered::open(pick))
            }
            Act::Host(..) => !self.frames.is_empty() && self.question().is_none(),
            Act::Answer(question, _) => self.question() == Some(question),
        }
    }

    /// The items that the last turn has reached. This is right only directly after a step.
    pub fn reached(&self) -> impl DoubleEndedIterator<Item = Item> {
        self.engine.trace().iter().filter_map(|trace| trace.item())
    }

    /// The draws of all moves so far.
    pub fn draws(&self) -> Vec<Draw> {
        self.frames.iter().flat_map(|frame| &frame.draws).copied().collect()
    }

    pub fn back(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.engine.undo(frame.journal);
            self.has_offers = false;
        }
    }

    /// Goes to the end of a trail. It steps back only to where that parts from the present one. Returns whether
    /// every move could be made.
    pub fn go_to(&mut self, seed: u64, trail: &Trail) -> bool {
        let is_behind = |part: &Trail| {
            seed == self.seed
                && self.frames.get(part.len() - 1).is_some_and(|frame| frame.trail.is(part))
        };
        let ahead: Vec<_> = trail.beginnings().take_while(|part| !is_behind(part)).collect();
        while self.frames.len() > trail.len() - ahead.len() {
            self.back();
        }
        self.seed = seed;
        ahead
            .into_iter()
            .rev()
            .all(|part| self.extend_to(part).is_some_and(|turn| turn.result.is_ok()))
    }

    /// Goes to the end of the trail, and plays its last move in any case. Returns `None` if a move is not allowed.
    pub fn play(&mut self, seed: u64, trail: &Trail) -> Option<PlayedTurn> {
        if !self.go_to(seed, trail.split_last()?.1) {
            return None;
        }
        self.extend_to(trail)
    }

    fn extend_to(&mut self, trail: &Trail) -> Option<PlayedTurn> {
        let (next, _) = trail.split_last()?;
        self.allows(next.act).then(|| self.make(next, trail.clone()))
    }

    /// Plays one more move, which must be allowed.
    pub fn step(&mut self, next: impl Into<Move>) -> PlayedTurn {
        let next = next.into();
        self.make(&next, self.trail().then(next.clone()))
    }

    fn make(&mut self, next: &Move, trail: Trail) -> PlayedTurn {
        self.turns += 1;
        let mut outcomes = Outcomes::new(self.model, next, self.mode, self.keys.goals);
        let mut result = next.act.play(&mut self.engine, self.seed, &mut outcomes);
        if result.is_ok() {
            let journal = self.engine.take_journal();
            let before = self.frames.last();
            let meets_goal = self.keys.goals.are_met(&self.engine);
            let bytes = size_of::<Frame>()
                + journal.bytes()
                + size_of_val(&*outcomes.draws)
                + before.map_or(0, |frame| frame.bytes);
            let frame = Frame {
                trail: trail.clone(),
                key: self.keys.after(before.map(|frame| frame.key), &journal, &self.engine),
                journal,
                draws: outcomes.draws.clone(),
                meets_goal,
                has_forced_draws: (self.mode == DrawMode::Forced && !next.forced.is_empty())
                    || self.has_forced_draws(),
                has_passed_goal: (meets_goal && self.keys.goals.stay_met())
                    || self.has_passed_goal(),
                last_line: self.engine.lines().next_back().or(self.last_line()),
                bytes,
            };
            self.frames.push(frame);
            self.has_offers = true;
            if bytes > MAX_BYTES || self.engine.is_trace_cut() {
                self.back();
                result = Err(PlayError::Invalid("the game is too long to keep".to_owned()));
            }
        }
        PlayedTurn { trail, result, draws: outcomes.draws }
    }
}
