//! One playthrough.

use std::{borrow::Cow, fmt};

use urd_engine::{Beat, Engine, Event, LoadError, Misfit, Pace, Place, PlayError, Step};
use urd_schema::Value;

use crate::{Offer, World};

/// One playthrough of a [`World`].
///
/// A game from [`Game::new_stepping`] plays one line at a time, and [`Game::step`] shows the loop for that. One from
/// [`Game::new`] plays a whole *turn* at a time: all that follows a pick, up to the next menu or question.
///
/// Each call that takes `&mut self` either happens whole, and then [`events`](Self::events) tells of it, or it is
/// refused and changes nothing. A clone goes on by itself, which is one way to undo.
///
/// ```
/// # use urd_runtime::*;
/// # let world = urd_runtime::World::from_json(include_str!("../doc/inn.json"))?;
/// let mut game = Game::new(&world, 7)?;
/// game.open_section("inn/greeting")?;
/// assert_eq!(game.events().next(), Some(Event::Speech { speaker: "host", text: "Welcome." }));
///
/// game.pick("inn/greeting/play-darts")?;
/// game.answer(true)?;
/// assert_eq!(game.get("gold")?, Value::Integer(7));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Game {
    world: World,
    engine: Engine,
}

impl Game {
    /// Starts a game that plays a whole turn at a time. The same world, seed and picks always give the same game.
    ///
    /// It fails only if the start is an endless turn, or divides by zero.
    pub fn new(world: &World, seed: u64) -> Result<Self, PlayError> {
        let engine = Engine::started(&world.0, seed)?;
        Ok(Self { world: world.clone(), engine })
    }

    /// Starts a game that stops after each text and each cue. It stands at its first [step](Self::step).
    pub fn new_stepping(world: &World, seed: u64) -> Result<Self, PlayError> {
        let engine = Engine::started_at(Pace::Beats, &world.0, seed)?;
        Ok(Self { world: world.clone(), engine })
    }

    /// Goes on from a save, a whole turn at a time. If the world has been edited since, all that still fits is kept, and
    /// the rest is returned. A damaged save is refused whole.
    ///
    /// The game has no events, unless the save was made at a beat, or an edit has left its menu or phase with
    /// nothing to offer. It then plays to the end of that turn.
    pub fn load(world: &World, save: &str) -> Result<(Self, Vec<Misfit>), LoadError> {
        let (engine, misfits) = Engine::load(&world.0, save)?;
        Ok((Self { world: world.clone(), engine }, misfits))
    }

    /// Does what [`Game::load`] does, for a game that stops after each text and each cue. It stands at the step at
    /// which it was saved, so a beat can be shown again.
    ///
    /// ```
    /// # use urd_runtime::*;
    /// # let world = urd_runtime::World::from_json(include_str!("../doc/inn.json"))?;
    /// let mut game = Game::new_stepping(&world, 7)?;
    /// game.open_section("inn/greeting")?;
    ///
    /// let (loaded, misfits) = Game::load_stepping(&world, &game.save())?;
    /// assert_eq!(misfits, []);
    /// assert_eq!(loaded.step(), game.step());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn load_stepping(world: &World, save: &str) -> Result<(Self, Vec<Misfit>), LoadError> {
        let (engine, misfits) = Engine::load_at(Pace::Beats, &world.0, save)?;
        Ok((Self { world: world.clone(), engine }, misfits))
    }

    /// The state as JSON, for [`Game::load`] or [`Game::load_stepping`]. A game can be saved at any step.
    pub fn save(&self) -> String {
        self.engine.save()
    }

    /// The world that is being played.
    pub fn world(&self) -> &World {
        &self.world
    }

    /// What the story waits at. This changes nothing, and gives the same until the game lets the story go on.
    ///
    /// ```
    /// # use urd_runtime::*;
    /// # let world = urd_runtime::World::from_json(include_str!("../doc/inn.json"))?;
    /// let mut game = Game::new_stepping(&world, 7)?;
    /// game.open_section("inn/greeting")?;
    /// let mut picks = ["inn/greeting/play-darts", "inn/greeting/leave"].into_iter();
    /// let mut shown = Vec::new();
    /// loop {
    ///     match game.step() {
    ///         Step::Beat(beat) => {
    ///             if let Event::Speech { text, .. } = beat.event {
    ///                 shown.push(text.to_owned());
    ///             }
    ///             game.advance()?;
    ///         }
    ///         Step::Question(question) => game.answer(question.name == "wins_at_darts")?,
    ///         Step::Menu => game.pick(picks.next().unwrap())?,
    ///         Step::Over => break,
    ///     }
    /// }
    /// assert_eq!(shown, ["Welcome.", "It is 8 o'clock.", "Well thrown."]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn step(&self) -> Step<'_> {
        self.engine.step()
    }

    /// Goes on from a [beat](Step::Beat) to the next step.
    pub fn advance(&mut self) -> Result<(), PlayError> {
        self.engine.advance()
    }

    /// Answers the [question](Step::Question), and goes on. An answer outside its type or its range is refused.
    ///
    /// ```
    /// # use urd_runtime::*;
    /// # let world = urd_runtime::World::from_json(include_str!("../doc/inn.json"))?;
    /// let mut game = Game::new(&world, 7)?;
    /// game.open_section("inn/greeting")?;
    /// game.pick("inn/greeting/play-darts")?;
    /// let Step::Question(question) = game.step() else { panic!() };
    /// assert_eq!(question.with.get("stake"), Some(&Value::Integer(2)));
    ///
    /// assert!(matches!(game.answer("maybe"), Err(PlayError::WrongValue(_))));
    /// game.answer(false)?;
    /// assert_eq!(game.step(), Step::Menu);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn answer(&mut self, answer: impl Into<Value>) -> Result<(), PlayError> {
        self.engine.answer(&answer.into())
    }

    /// Plays the section with the ID `file/name`, with its own menus, and then goes on from where play was. It may come
    /// at any step but a question. An exit or an arrival inside it drops what it has interrupted.
    ///
    /// ```
    /// # use urd_runtime::*;
    /// # let world = urd_runtime::World::from_json(include_str!("../doc/inn.json"))?;
    /// let mut game = Game::new_stepping(&world, 7)?;
    /// game.open_section("inn/greeting")?;
    /// game.aside("inn/bell")?;
    /// assert_eq!(game.events().last(), Some(Event::Text { text: "A bell rings." }));
    /// assert!(game.is_in_aside());
    ///
    /// game.advance()?;
    /// assert_eq!(game.events().last(), Some(Event::Speech { speaker: "host", text: "It is 8 o'clock." }));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn aside(&mut self, id: &str) -> Result<(), PlayError> {
        self.engine.aside(id)
    }

    /// Whether the present step belongs to an [aside](Self::aside).
    pub fn is_in_aside(&self) -> bool {
        self.engine.state().position.is_in_aside
    }

    /// What the last call has made happen, in order. In a stepping game, at most one of these is a text or a cue.
    pub fn events(&self) -> impl Iterator<Item = Event<'_>> {
        self.beats().map(|beat| beat.event)
    }

    /// The [events](Self::events), each with what else is known of it, such as its speaker's name, its manner and its
    /// line ID.
    pub fn beats(&self) -> impl Iterator<Item = Beat<'_>> {
        self.engine.beats()
    }

    /// What to show a player who comes back, as after [`Game::load`]: an [`Event::Entered`] for the
    /// player's location, if there is one, and the last lines that have played there. None of it happens anew.
    pub fn scene(&self) -> impl Iterator<Item = Event<'_>> {
        self.scene_beats().map(|beat| beat.event)
    }

    /// The [scene](Self::scene), with each event as a [beat](Self::beats).
    pub fn scene_beats(&self) -> impl Iterator<Item = Beat<'_>> {
        self.engine.scene()
    }

    /// What the player can pick now, blocked options included. There are none at a beat or a question.
    ///
    /// In a hosted world with no menu open, this tests the gate of every opening section, which no turn does.
    pub fn options(&self) -> impl ExactSizeIterator<Item = Offer<'_>> {
        self.engine.options().map(Offer)
    }

    /// Whether the turn is over, and no option is left but blocked ones.
    pub fn has_ended(&self) -> bool {
        self.engine.has_ended()
    }

    /// Picks the option with this [ID](Offer::id).
    pub fn pick(&mut self, id: &str) -> Result<(), PlayError> {
        self.engine.pick(self.engine.find_offer(id)?)
    }

    /// What to call an entity: its `name` property if that is text that is not empty, and else its
    /// own name made readable. In a translated world, it is the translation of that.
    ///
    /// This is its name now. For the name that it had when a line played, use [`Beat::name`].
    pub fn display_name(&self, entity: &str) -> Cow<'_, str> {
        self.engine.display_name(entity)
    }

    /// The sentence of an [`Event::Direction`]: the actor's shown name, a space if `text` needs one, and `text`.
    ///
    /// This uses the actor's present name. [`Beat::stage_direction`] uses the name that it had when the line played.
    pub fn stage_direction(&self, actor: &str, text: &str) -> String {
        urd_engine::stage_direction(&self.display_name(actor), text)
    }
}

/// What the program around a game can ask of it and do to it.
impl Game {
    /// The value of a property, hidden or not.
    pub fn property(&self, entity: &str, property: &str) -> Result<Value, PlayError> {
        self.engine.property(entity, property).map_err(as_invalid)
    }

    /// The value of a variable, or of `entity.property`.
    pub fn get(&self, name: &str) -> Result<Value, PlayError> {
        self.engine.get(name)
    }

    /// Sets a variable or `entity.property`, clamped to its range. This raises `state_change`, but no `always` rule is
    /// tried. At a beat, the game stays there: later lines see the value, and rules wait for the end of the turn.
    ///
    /// ```
    /// # use urd_runtime::*;
    /// # let world = urd_runtime::World::from_json(include_str!("../doc/inn.json"))?;
    /// let mut game = Game::new_stepping(&world, 7)?;
    /// game.open_section("inn/greeting")?;
    /// game.set("hour", 21)?;
    /// game.advance()?;
    /// assert_eq!(game.events().last(), Some(Event::Speech { speaker: "host", text: "It is 21 o'clock." }));
    ///
    /// assert!(matches!(game.set("huor", 9), Err(PlayError::UnknownName(_))));
    /// assert!(matches!(game.set("hour", "nine"), Err(PlayError::WrongValue(_))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<(), PlayError> {
        self.engine.set(name, &value.into())
    }

    /// Whether the writer has hidden a property, and no effect has revealed it yet.
    pub fn is_hidden(&self, entity: &str, property: &str) -> Result<bool, PlayError> {
        self.engine.is_hidden(entity, property).map_err(as_invalid)
    }

    /// What directly holds an entity. Returns `None` if it is nowhere, or destroyed.
    pub fn container(&self, entity: &str) -> Result<Option<Place<'_>>, PlayError> {
        self.engine.container(entity).map_err(as_invalid)
    }

    /// Whether an effect has destroyed the entity.
    pub fn is_destroyed(&self, entity: &str) -> Result<bool, PlayError> {
        self.engine.is_destroyed(entity).map_err(as_invalid)
    }

    /// The ID of the location that the player is in, through any containers.
    pub fn location(&self) -> Option<&str> {
        self.engine.location()
    }

    /// Sets a property, as [`Game::set`] does.
    pub fn set_property(
        &mut self,
        entity: &str,
        property: &str,
        value: &Value,
    ) -> Result<(), PlayError> {
        self.engine.set_property(entity, property, value).map_err(as_invalid)
    }

    /// Moves an entity as a `move` effect does, or takes it out of the world's places. No `always`
    /// rule is tried.
    pub fn set_container(
        &mut self,
        entity: &str,
        place: Option<Place<'_>>,
    ) -> Result<(), PlayError> {
        self.engine.set_container(entity, place).map_err(as_invalid)
    }

    /// Jumps to the section with the ID `file/name`. Whatever was playing is left for good.
    pub fn open_section(&mut self, id: &str) -> Result<(), PlayError> {
        self.engine.open_section(id).map_err(as_invalid)
    }

    /// Closes the menu, and starts a sequence in place of any that is running.
    pub fn start_sequence(&mut self, id: &str) -> Result<(), PlayError> {
        self.engine.start_sequence(id).map_err(as_invalid)
    }

    /// Raises `action` as a choice with the ID `word` would. No rule needs to be waiting for it.
    pub fn raise_action(&mut self, word: &str) -> Result<(), PlayError> {
        self.engine.raise_action(word)
    }
}

/// Programs that were written before there were errors for a name and for a value expect both as `Invalid`.
fn as_invalid(error: PlayError) -> PlayError {
    match error {
        PlayError::UnknownName(message) | PlayError::WrongValue(message) => {
            PlayError::Invalid(message)
        }
        other => other,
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
