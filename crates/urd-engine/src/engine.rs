//! One playthrough, by indices.

mod host;
mod listing;
mod stepping;

use std::{
    mem,
    sync::{Arc, OnceLock},
};

use self::stepping::Then;
pub use self::{host::Place, listing::Listing};
use crate::{
    draws::{Draws, Seeded},
    effect::Effect,
    error::{LoadError, Played},
    event::Beat,
    expr::Worded,
    flow::Cursor,
    ids::LineId,
    model::Model,
    offer::Offered,
    pause::{Interrupted, Pause, Unfinished},
    query::{Filler, Query},
    record::Record,
    save::{self, Memory, Misfit, Restored},
    state::{Bits, Random, State},
    step::Pace,
    trace::Trace,
    turn::{Agenda, Always, Journal},
};

/// A state, with what the last step did and left. A step happens whole, or changes nothing.
#[derive(Clone, Debug)]
pub struct Engine {
    model: Arc<Model>,
    state: State,
    pause: Option<Box<Pause>>,
    pace: Pace,
    last: Box<TurnResult>,
    /// A step fills this, and it changes places with `last` only if the step succeeds.
    next: Box<TurnResult>,
    journal: Journal,
    /// These three are what a step works on. Between steps they are kept only for their memory.
    agenda: Agenda,
    rest: Unfinished,
    interrupted: Vec<Interrupted>,
    memory: Memory,
    max_trace: usize,
    skipped_lines: Option<Arc<Bits>>,
}

#[derive(Clone, Debug, Default)]
struct TurnResult {
    record: Record,
    /// The options, without the conversations of a hosted world.
    offers: Vec<Offered>,
    with_hosted_talks: OnceLock<Vec<Offered>>,
}

impl TurnResult {
    #[inline]
    fn clear_offers(&mut self) {
        self.offers.clear();
        self.with_hosted_talks.take();
    }
}

impl Engine {
    /// Makes an engine in this state. It has no options until its first turn.
    pub fn new(model: &Arc<Model>, state: State) -> Self {
        Self {
            model: model.clone(),
            state,
            pause: None,
            pace: Pace::Turns,
            last: Box::default(),
            next: Box::default(),
            journal: Journal::default(),
            agenda: Agenda::new(model),
            rest: Unfinished::default(),
            interrupted: Vec::new(),
            memory: Memory::new(model),
            max_trace: usize::MAX,
            skipped_lines: None,
        }
    }

    /// A new game, after its first turn.
    pub fn started(model: &Arc<Model>, seed: u64) -> Played<Self> {
        Self::started_at(Pace::Turns, model, seed)
    }

    /// A new game, after its first step.
    pub fn started_at(pace: Pace, model: &Arc<Model>, seed: u64) -> Played<Self> {
        let mut engine = Self { pace, ..Self::new(model, model.initial.clone()) };
        engine.start_with(seed, &mut Seeded)?;
        Ok(engine)
    }

    /// Goes on from a save, a turn at a time, and tells what in it the world has no place for.
    pub fn load(model: &Arc<Model>, save: &str) -> Result<(Self, Vec<Misfit>), LoadError> {
        Self::load_at(Pace::Turns, model, save)
    }

    pub fn load_at(
        pace: Pace,
        model: &Arc<Model>,
        save: &str,
    ) -> Result<(Self, Vec<Misfit>), LoadError> {
        let Restored { state, pause, memory, mut misfits, is_place_lost } =
            save::read(model, save)?;
        let mut engine = Self { pause, pace, memory, ..Self::new(model, state) };
        let stuck = |error| LoadError::new(format!("the save cannot go on in this world: {error}"));
        if pace == Pace::Turns || !engine.is_at_beat() {
            // A question is asked again. And if an edit has left the menu empty, play goes on from it.
            engine.play(Then::GoOn, Always::Skipped, &mut Seeded, &|_| Ok(())).map_err(stuck)?;
        }
        if is_place_lost
            && engine.has_ended()
            && let Some(section) = model.starting_section
        {
            engine.open_section(&model[section].id).map_err(stuck)?;
            misfits.push(Misfit::of_new_start(&model[section].id));
        }
        Ok((engine, misfits))
    }

    pub fn save(&self) -> String {
        save::write(&self.model, &self.state, self.pause(), &self.memory)
    }

    pub fn pause(&self) -> Option<&Pause> {
        self.pause.as_deref()
    }

    pub fn pace(&self) -> Pace {
        self.pace
    }

    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn trace(&self) -> &[Trace] {
        &self.last.record.trace
    }

    /// The lines that the last turn played.
    pub fn lines(&self) -> impl DoubleEndedIterator<Item = LineId> {
        self.trace().iter().filter_map(|trace| trace.line())
    }

    pub fn beats(&self) -> impl Iterator<Item = Beat<'_>> {
        self.trace().iter().filter_map(|&trace| self.beat_of(trace))
    }

    /// The event of one entry in the last turn's trace, if it has one.
    #[inline]
    pub fn beat_of(&self, trace: Trace) -> Option<Beat<'_>> {
        trace.beat(&self.model, &self.last.record.computed)
    }

    /// Where the player is, and the last lines that have played there.
    pub fn scene(&self) -> impl Iterator<Item = Beat<'_>> {
        let location = self.location().and_then(|id| self.model.location_ids.get(id));
        let place = location.map(|&id| self.model[id].beat());
        let lines = self.memory.scene.lines().iter().map(|line| line.beat(&self.model));
        place.into_iter().chain(lines)
    }

    /// Plays the first turn. The state must be the world's initial one.
    pub fn start_with(&mut self, seed: u64, draws: &mut dyn Draws) -> Played {
        self.state.position.random = Random(seed);
        self.play(Then::GoOn, Always::Skipped, draws, &|turn| {
            turn.rest.next = Cursor::at(turn.model.start);
            Ok(())
        })
    }

    /// Plays the turn of a pick. `offered` must be one of [`Engine::offers`].
    pub fn pick(&mut self, offered: Offered) -> Played {
        self.pick_with(offered, &mut Seeded)
    }

    pub fn pick_with(&mut self, offered: Offered, draws: &mut dyn Draws) -> Played {
        if !offered.is_blocked {
            return self.play(Then::GoOn, Always::Tried, draws, &|turn| turn.pick(offered.pick));
        }
        let model = &*self.model;
        let mut message = None;
        if let Some(id) = offered.pick.blocked_message(model) {
            let filled = Filler::new(&mut Query::new(model, &self.state), offered.pick.bound())
                .line(&model[id]);
            message = Some((id, filled.map_err(|error| error.located(&offered.pick.id(model)))?));
        }
        self.last.record.clear();
        if let Some((id, filled)) = message {
            self.last.record.say_filled(model, id, filled);
            self.stop_at_message();
        }
        Ok(())
    }

    /// Applies an effect as a test does. To a hosted entity, that is what the game's code does. Any other
    /// only sets the scene: it raises no trigger and arrives nowhere.
    pub fn stage(&mut self, effect: &Effect, draws: &mut dyn Draws) -> Played {
        self.change_with(Always::Skipped, draws, &|turn| turn.stage(effect))
    }

    /// What the last turn changed.
    pub fn take_journal(&mut self) -> Journal {
        mem::take(&mut self.journal)
    }

    /// Takes back the turn that `journal` is of. The options are wrong until [`Engine::list_offers`],
    /// and a save would still have what that turn wrote and said.
    pub fn undo(&mut self, mut journal: Journal) {
        journal.roll_back(&mut self.state);
        self.pause = journal.pause.take();
        self.journal = journal;
    }

    /// A search, which runs many engines, limits their memory with this. A turn that has more than `len` entries in its
    /// trace keeps only the later ones, and has no events. It can still be taken back.
    pub fn limit_trace(&mut self, len: usize) {
        self.max_trace = len;
    }

    /// A search reads no text, and saves most of its time with this. Words and cues that can make no difference to how
    /// a game goes on are then not worked out. The trace still has each line that plays, but the events are wrong.
    pub fn skip_words(&mut self) {
        let mut skipped = Bits::new(self.model.lines.len());
        for (index, line) in self.model.lines.iter().enumerate() {
            skipped.set(index, line.is_only_for_show() && line.text.always_has_words());
        }
        self.skipped_lines = Some(Arc::new(skipped));
    }

    /// Whether the trace of the last turn was cut short by [`Engine::limit_trace`].
    pub fn is_trace_cut(&self) -> bool {
        self.last.record.is_cut
    }

    pub fn list_offers(&mut self) -> Played {
        self.last.clear_offers();
        if self.is_in_turn() {
            return Ok(());
        }
        Query::new(&self.model, &self.state).offers(&mut self.last.offers)
    }
}
