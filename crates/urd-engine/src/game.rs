//! One playthrough.

use std::{borrow::Cow, fmt};

use crate::{
    Event, Offer, PlayError, Value, World,
    logic::Effect,
    model::Model,
    offer::Offered,
    query::Query,
    state::{Menu, Random, State},
    trace::Trace,
    turn::{Agenda, Always, Counts, Journal, Played, Turn},
    value::Cell,
    world::readable,
};

/// One playthrough of a [`World`].
///
/// Each call that takes `&mut self` is a *turn*: it either happens whole, and then
/// [`events`](Self::events) tells of it, or it is refused and changes nothing. A clone goes on by
/// itself, which is one way to undo.
#[derive(Clone)]
pub struct Game {
    pub(crate) engine: Engine,
}

impl Game {
    /// Starts a game. The same world, seed and picks always give the same game.
    ///
    /// It fails only if the start is an endless turn.
    pub fn new(world: &World, seed: u64) -> Result<Self, PlayError> {
        let mut engine = Engine::new(world, world.0.initial.clone());
        engine.start(seed).map(|()| Self { engine })
    }

    /// The world that is being played.
    pub fn world(&self) -> &World {
        &self.engine.world
    }

    pub(crate) fn model(&self) -> &Model {
        &self.engine.world.0
    }

    /// What happened in the last turn, in order.
    pub fn events(&self) -> impl Iterator<Item = Event<'_>> {
        self.engine.trace.iter().filter_map(|it| it.event(self.model()))
    }

    /// What the player can pick now, blocked options included.
    pub fn options(&self) -> impl ExactSizeIterator<Item = Offer<'_>> {
        self.engine.offers.iter().map(|&offered| Offer { game: self, offered })
    }

    /// Whether no option is left but blocked ones.
    pub fn has_ended(&self) -> bool {
        self.engine.has_ended()
    }

    /// Picks the option with this [ID](Offer::id).
    pub fn pick(&mut self, id: &str) -> Result<(), PlayError> {
        let offered = self.options().find(|it| it.id() == id).map(|it| it.offered);
        self.engine.pick(offered.ok_or_else(|| PlayError::NotOffered(id.to_owned()))?)
    }

    /// What to call an entity: its `name` property if that is text that is not empty, and else its
    /// own name made readable.
    pub fn display_name(&self, entity: &str) -> Cow<'_, str> {
        let (model, state) = (self.model(), &self.engine.state);
        let slot = model.entity_names.get(entity).and_then(|&id| model.slot(id, "name"));
        match slot.map(|slot| (slot, state.get(slot))) {
            Some((_, Cell::Constant(id))) => match &model[id] {
                Value::Text(name) if !name.is_empty() => return name.into(),
                _ => {}
            },
            Some((slot, Cell::Own)) => {
                if let Value::Text(name) = state.value(model, slot) {
                    return name.into();
                }
            }
            _ => {}
        }
        readable(entity).into()
    }

    #[doc(hidden)]
    pub fn engine(&self) -> &Engine {
        &self.engine
    }

    #[doc(hidden)]
    pub fn engine_mut(&mut self) -> &mut Engine {
        &mut self.engine
    }
}

impl fmt::Debug for Game {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Game")
            .field("world", self.world())
            .field("options", &self.options().collect::<Vec<_>>())
            .finish()
    }
}

/// A game by indices: its state, with what the last turn did and left.
#[derive(Clone, Debug)]
pub struct Engine {
    world: World,
    pub(crate) state: State,
    trace: Vec<Trace>,
    offers: Vec<Offered>,
    /// A turn fills these, and they change places with the two above only if it succeeds.
    spare_trace: Vec<Trace>,
    spare_offers: Vec<Offered>,
    journal: Journal,
    agenda: Agenda,
}

impl Engine {
    /// It has no options until its first turn.
    pub fn new(world: &World, state: State) -> Self {
        Self {
            world: world.clone(),
            state,
            trace: Vec::new(),
            offers: Vec::new(),
            spare_trace: Vec::new(),
            spare_offers: Vec::new(),
            journal: Journal::default(),
            agenda: Agenda::new(&world.0),
        }
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn trace(&self) -> &[Trace] {
        &self.trace
    }

    pub fn offers(&self) -> &[Offered] {
        &self.offers
    }

    pub fn has_ended(&self) -> bool {
        self.offers.iter().all(|it| it.is_blocked)
    }

    /// The state must be the world's initial one.
    pub fn start(&mut self, seed: u64) -> Played {
        self.state.position.random = Random(seed);
        self.turn(Always::Skipped, |turn| turn.start())
    }

    /// `offered` must be one of [`Engine::offers`].
    pub fn pick(&mut self, offered: Offered) -> Played {
        if !offered.is_blocked {
            return self.turn(Always::Tried, |turn| turn.pick(offered.pick));
        }
        self.trace.clear();
        self.trace.extend(offered.pick.blocked_message(&self.world.0).map(Trace::Line));
        Ok(())
    }

    /// Makes the selects of the next turn take these outcomes, as far as they go.
    pub fn force(&mut self, outcomes: &[u32]) {
        self.agenda.forced.clear();
        self.agenda.forced.extend(outcomes.iter().rev());
    }

    /// The trace of the last turn, if that was endless.
    pub fn refused_trace(&self) -> &[Trace] {
        &self.spare_trace
    }

    /// What the last turn changed.
    pub fn take_journal(&mut self) -> Journal {
        std::mem::take(&mut self.journal)
    }

    /// Takes back the turn that `journal` is of. The options are wrong until [`Engine::list_offers`].
    pub fn undo(&mut self, mut journal: Journal) {
        journal.roll_back(&mut self.state);
        self.journal = journal;
    }

    pub fn list_offers(&mut self) -> Played {
        self.offers.clear();
        Query::new(&self.world.0, &self.state).offers(&mut self.offers)
    }

    /// Applies an effect that raises no trigger and arrives nowhere, as a test does to set its scene.
    pub fn stage(&mut self, effect: &Effect) -> Played {
        self.turn(Always::Skipped, |turn| {
            let (model, player) = (turn.model, turn.model.player());
            let here = turn.state.location_of(model, player);
            match *effect {
                Effect::Move { thing, to } => {
                    let place = Query::new(model, turn.state).operand(to, None);
                    let thing = Query::subject(thing, None).filter(|_| place != Cell::Destroyed);
                    thing.into_iter().for_each(|thing| turn.put(thing, place));
                }
                _ => turn.effect(effect, None)?,
            }
            if turn.state.location_of(model, player) != here {
                turn.state.position.menu = Menu::Closed;
            }
            turn.agenda.clear();
            Ok(())
        })
    }

    pub(crate) fn turn(
        &mut self,
        always: Always,
        act: impl FnOnce(&mut Turn<'_>) -> Played,
    ) -> Played {
        let Self {
            world, state, spare_trace: trace, spare_offers: offers, journal, agenda, ..
        } = self;
        trace.clear();
        offers.clear();
        agenda.clear();
        journal.begin(state);
        let mut turn =
            Turn { model: &world.0, state, journal, agenda, trace, counts: Counts::default() };
        let result = act(&mut turn).and_then(|()| turn.settle(always));
        let result = result.and_then(|()| Query::new(&world.0, state).offers(offers));
        match result {
            Ok(()) => self.swap_results(),
            Err(_) => journal.roll_back(state),
        }
        result
    }

    fn swap_results(&mut self) {
        std::mem::swap(&mut self.trace, &mut self.spare_trace);
        std::mem::swap(&mut self.offers, &mut self.spare_offers);
    }
}
