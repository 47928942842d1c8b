//! One playthrough.

use std::{borrow::Cow, fmt};

use urd_engine::{Beat, Engine, Event, LoadError, Misfit, Place, PlayError};
use urd_schema::Value;

use crate::{Offer, World};

/// One playthrough of a [`World`].
///
/// Each call that takes `&mut self` is a *turn*: it either happens whole, and then
/// [`events`](Self::events) tells of it, or it is refused and changes nothing. A clone goes on by
/// itself, which is one way to undo.
#[derive(Clone)]
pub struct Game {
    world: World,
    engine: Engine,
}

impl Game {
    /// Starts a game. The same world, seed and picks always give the same game.
    ///
    /// It fails only if the start is an endless turn, or divides by zero.
    pub fn new(world: &World, seed: u64) -> Result<Self, PlayError> {
        let engine = Engine::started(&world.0, seed)?;
        Ok(Self { world: world.clone(), engine })
    }

    /// Goes on from a save. If the world has been edited since, all that still fits is kept, and
    /// the rest is returned. A damaged save is refused whole.
    ///
    /// The game has no events, unless an edit has left its menu or phase with nothing to offer.
    pub fn load(world: &World, save: &str) -> Result<(Self, Vec<Misfit>), LoadError> {
        let (engine, misfits) = Engine::load(&world.0, save)?;
        Ok((Self { world: world.clone(), engine }, misfits))
    }

    /// The state as JSON, for [`Game::load`].
    pub fn save(&self) -> String {
        self.engine.save()
    }

    /// The world that is being played.
    pub fn world(&self) -> &World {
        &self.world
    }

    /// What happened in the last turn, in order.
    pub fn events(&self) -> impl Iterator<Item = Event<'_>> {
        self.beats().map(|beat| beat.event)
    }

    /// The events of the last turn, each with what else is known of it, such as its speaker's name, its manner and its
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

    /// What the player can pick now, blocked options included.
    ///
    /// In a hosted world with no menu open, this tests the gate of every opening section, which no turn does.
    pub fn options(&self) -> impl ExactSizeIterator<Item = Offer<'_>> {
        self.engine.options().map(Offer)
    }

    /// Whether no option is left but blocked ones.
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
        self.engine.property(entity, property)
    }

    /// The value of a variable.
    pub fn variable(&self, name: &str) -> Result<Value, PlayError> {
        self.engine.variable(name)
    }

    /// Sets a variable, as [`Game::set_property`] sets a property.
    pub fn set_variable(&mut self, name: &str, value: &Value) -> Result<(), PlayError> {
        self.engine.set_variable(name, value)
    }

    /// Whether the writer has hidden a property, and no effect has revealed it yet.
    pub fn is_hidden(&self, entity: &str, property: &str) -> Result<bool, PlayError> {
        self.engine.is_hidden(entity, property)
    }

    /// What directly holds an entity. Returns `None` if it is nowhere, or destroyed.
    pub fn container(&self, entity: &str) -> Result<Option<Place<'_>>, PlayError> {
        self.engine.container(entity)
    }

    /// Whether an effect has destroyed the entity.
    pub fn is_destroyed(&self, entity: &str) -> Result<bool, PlayError> {
        self.engine.is_destroyed(entity)
    }

    /// The ID of the location that the player is in, through any containers.
    pub fn location(&self) -> Option<&str> {
        self.engine.location()
    }

    /// Sets a property, clamped to its range. This raises `state_change`, but no `always` rule is tried.
    pub fn set_property(
        &mut self,
        entity: &str,
        property: &str,
        value: &Value,
    ) -> Result<(), PlayError> {
        self.engine.set_property(entity, property, value)
    }

    /// Moves an entity as a `move` effect does, or takes it out of the world's places. No `always`
    /// rule is tried.
    pub fn set_container(
        &mut self,
        entity: &str,
        place: Option<Place<'_>>,
    ) -> Result<(), PlayError> {
        self.engine.set_container(entity, place)
    }

    /// Jumps to the section with the ID `file/name`.
    pub fn open_section(&mut self, id: &str) -> Result<(), PlayError> {
        self.engine.open_section(id)
    }

    /// Closes the menu, and starts a sequence in place of any that is running.
    pub fn start_sequence(&mut self, id: &str) -> Result<(), PlayError> {
        self.engine.start_sequence(id)
    }

    /// Raises `action` as a choice with the ID `word` would. No rule needs to be waiting for it.
    pub fn raise_action(&mut self, word: &str) -> Result<(), PlayError> {
        self.engine.raise_action(word)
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
