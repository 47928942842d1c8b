//! One playthrough.

use std::fmt::Write;

use diplomat_runtime::DiplomatWrite;
use urd_runtime::{Game, LoadError, Misfit, Place, Value};

use self::ffi::UrdGame;
use crate::error::{Outcome, error, ffi::UrdErrorKind, guard, text};

#[diplomat::bridge]
#[diplomat::attr(auto, namespace = "urd")]
pub mod ffi {
    use urd_runtime::{Game, Misfit, Place, Value};

    use crate::{
        error::{ffi::UrdError, guard, guard_or_default, text},
        events::ffi::UrdEvents,
        misfits::ffi::UrdMisfits,
        options::ffi::UrdOptions,
        step::ffi::UrdStep,
        value::ffi::UrdValue,
        world::ffi::UrdWorld,
    };

    #[diplomat::attr(cpp, rename = "PlaceKind")]
    pub enum UrdPlaceKind {
        /// The entity is in no container, or is destroyed.
        Nowhere,
        Location,
        Entity,
    }

    /// What holds an entity.
    #[diplomat::out]
    #[diplomat::attr(cpp, rename = "Place")]
    pub struct UrdPlace<'a> {
        pub kind: UrdPlaceKind,
        /// It lasts as long as the game.
        pub id: DiplomatUtf8StrSlice<'a>,
    }

    /// Each call that changes it happens whole or gives an error. Only one thread may use it at a time.
    #[diplomat::opaque_mut]
    #[diplomat::attr(cpp, rename = "Game")]
    pub struct UrdGame {
        pub(super) game: Game,
        pub(super) misfits: Vec<Misfit>,
    }

    impl UrdGame {
        /// Starts a game that plays a whole turn at a time. The same world, seed and picks always give the same game.
        pub fn start(world: &UrdWorld, seed: u64) -> Result<Box<UrdGame>, Box<UrdError>> {
            guard(|| Ok(Box::new(Self { game: Game::new(&world.0, seed)?, misfits: Vec::new() })))
        }

        /// Starts a game that stops after each text and each cue.
        pub fn start_stepping(world: &UrdWorld, seed: u64) -> Result<Box<UrdGame>, Box<UrdError>> {
            guard(|| {
                Ok(Box::new(Self {
                    game: Game::new_stepping(&world.0, seed)?,
                    misfits: Vec::new(),
                }))
            })
        }

        /// Goes on from a save, a whole turn at a time, also in a world that has been edited or translated since.
        pub fn load(world: &UrdWorld, save: &DiplomatStr) -> Result<Box<UrdGame>, Box<UrdError>> {
            guard(|| Self::loaded(Game::load(&world.0, text("the save", save)?)))
        }

        /// Does what `load` does, for a game that stops after each text and each cue. It stands where it was saved.
        pub fn load_stepping(
            world: &UrdWorld,
            save: &DiplomatStr,
        ) -> Result<Box<UrdGame>, Box<UrdError>> {
            guard(|| Self::loaded(Game::load_stepping(&world.0, text("the save", save)?)))
        }

        /// What the story waits at. This changes nothing.
        pub fn step(&self) -> Box<UrdStep> {
            Box::new(guard_or_default(|| UrdStep::of(&self.game)))
        }

        /// Goes on from a beat to the next step.
        pub fn advance(&mut self) -> Result<(), Box<UrdError>> {
            guard(|| Ok(self.game.advance()?))
        }

        /// Answers the question, and goes on. An answer outside its type or its range is refused.
        pub fn answer(&mut self, answer: &UrdValue) -> Result<(), Box<UrdError>> {
            guard(|| Ok(self.game.answer(answer)?))
        }

        /// Plays the section with the ID `file/name`, and then goes on from where play was.
        pub fn aside(&mut self, id: &DiplomatStr) -> Result<(), Box<UrdError>> {
            guard(|| Ok(self.game.aside(text("the ID", id)?)?))
        }

        /// Whether the present step belongs to an aside.
        pub fn is_in_aside(&self) -> bool {
            self.game.is_in_aside()
        }

        /// What did not fit in the save that it was loaded from.
        pub fn misfits(&self) -> Box<UrdMisfits> {
            Box::new(UrdMisfits::of(&self.misfits))
        }

        pub fn save(&self, out: &mut DiplomatWrite) -> Result<(), Box<UrdError>> {
            guard(|| super::write(out, &self.game.save()))
        }

        /// Makes a copy that goes on by itself, which is a way to undo.
        #[expect(clippy::should_implement_trait, reason = "C has no traits")]
        pub fn clone(&self) -> Box<UrdGame> {
            Box::new(Self { game: self.game.clone(), misfits: self.misfits.clone() })
        }

        /// What the last call has made happen, in order.
        pub fn events(&self) -> Box<UrdEvents> {
            Box::new(guard_or_default(|| UrdEvents::of(&self.game, self.game.beats())))
        }

        /// What to show after a load: the player's location, and the last lines that played there.
        pub fn scene(&self) -> Box<UrdEvents> {
            Box::new(guard_or_default(|| UrdEvents::of(&self.game, self.game.scene_beats())))
        }

        /// In a hosted world with no menu open, these are the conversations that can be opened.
        pub fn options(&self) -> Box<UrdOptions> {
            Box::new(guard_or_default(|| UrdOptions::of(&self.game)))
        }

        /// Whether no option is left but blocked ones.
        pub fn has_ended(&self) -> bool {
            guard_or_default(|| self.game.has_ended())
        }

        pub fn pick(&mut self, id: &DiplomatStr) -> Result<(), Box<UrdError>> {
            guard(|| Ok(self.game.pick(text("the ID", id)?)?))
        }

        /// Jumps to the section with the ID `file/name`.
        pub fn open_section(&mut self, id: &DiplomatStr) -> Result<(), Box<UrdError>> {
            guard(|| Ok(self.game.open_section(text("the ID", id)?)?))
        }

        /// Closes the menu, and starts a sequence in place of any that is running.
        pub fn start_sequence(&mut self, id: &DiplomatStr) -> Result<(), Box<UrdError>> {
            guard(|| Ok(self.game.start_sequence(text("the ID", id)?)?))
        }

        /// Sets off the rules that wait for `action word`.
        pub fn raise_action(&mut self, word: &DiplomatStr) -> Result<(), Box<UrdError>> {
            guard(|| Ok(self.game.raise_action(text("the word", word)?)?))
        }

        /// What a player calls an entity.
        pub fn display_name(
            &self,
            entity: &DiplomatStr,
            out: &mut DiplomatWrite,
        ) -> Result<(), Box<UrdError>> {
            guard(|| super::write(out, &self.game.display_name(text("the entity", entity)?)))
        }

        pub fn property(
            &self,
            entity: &DiplomatStr,
            property: &DiplomatStr,
        ) -> Result<Box<UrdValue>, Box<UrdError>> {
            guard(|| {
                Ok(Box::new(
                    self.game
                        .property(text("the entity", entity)?, text("the property", property)?)?
                        .into(),
                ))
            })
        }

        /// The value of a variable, or of `entity.property`.
        pub fn get(&self, name: &DiplomatStr) -> Result<Box<UrdValue>, Box<UrdError>> {
            guard(|| Ok(Box::new(self.game.get(text("the name", name)?)?.into())))
        }

        /// Sets a variable or `entity.property`. At a beat the game stays there, and later lines see the value.
        pub fn set(&mut self, name: &DiplomatStr, value: &UrdValue) -> Result<(), Box<UrdError>> {
            guard(|| Ok(self.game.set(text("the name", name)?, value)?))
        }

        /// Whether the writer has hidden a property, and no effect has revealed it yet.
        pub fn is_hidden(
            &self,
            entity: &DiplomatStr,
            property: &DiplomatStr,
        ) -> Result<bool, Box<UrdError>> {
            guard(|| {
                Ok(self
                    .game
                    .is_hidden(text("the entity", entity)?, text("the property", property)?)?)
            })
        }

        /// A number is clamped to the property's range. The rules that wait for the change fire.
        pub fn set_property(
            &mut self,
            entity: &DiplomatStr,
            property: &DiplomatStr,
            value: &UrdValue,
        ) -> Result<(), Box<UrdError>> {
            self.set_of_entity(entity, property, &value.into())
        }

        pub fn set_bool(
            &mut self,
            entity: &DiplomatStr,
            property: &DiplomatStr,
            value: bool,
        ) -> Result<(), Box<UrdError>> {
            self.set_of_entity(entity, property, &Value::Bool(value))
        }

        pub fn set_integer(
            &mut self,
            entity: &DiplomatStr,
            property: &DiplomatStr,
            value: i64,
        ) -> Result<(), Box<UrdError>> {
            self.set_of_entity(entity, property, &Value::Integer(value))
        }

        pub fn set_number(
            &mut self,
            entity: &DiplomatStr,
            property: &DiplomatStr,
            value: f64,
        ) -> Result<(), Box<UrdError>> {
            self.set_of_entity(entity, property, &Value::Number(value))
        }

        /// Sets a text or an enum, or a ref by the name of its entity.
        pub fn set_text(
            &mut self,
            entity: &DiplomatStr,
            property: &DiplomatStr,
            value: &DiplomatStr,
        ) -> Result<(), Box<UrdError>> {
            self.set_of_entity(entity, property, &Value::Text(text("the value", value)?.to_owned()))
        }

        /// The ID of the location that the player is in, through any containers. It lasts as long as the game.
        pub fn location<'a>(&'a self) -> &'a str {
            guard_or_default(|| self.game.location().unwrap_or_default())
        }

        /// What directly holds an entity.
        pub fn container<'a>(
            &'a self,
            entity: &DiplomatStr,
        ) -> Result<UrdPlace<'a>, Box<UrdError>> {
            let (kind, id) =
                match guard(|| Ok(self.game.container(text("the entity", entity)?)?))? {
                    Some(Place::Location(id)) => (UrdPlaceKind::Location, id),
                    Some(Place::Entity(name)) => (UrdPlaceKind::Entity, name),
                    None => (UrdPlaceKind::Nowhere, ""),
                };
            Ok(UrdPlace { kind, id: id.into() })
        }

        pub fn is_destroyed(&self, entity: &DiplomatStr) -> Result<bool, Box<UrdError>> {
            guard(|| Ok(self.game.is_destroyed(text("the entity", entity)?)?))
        }

        /// As a `move` effect does, so the player arrives there.
        pub fn move_to_location(
            &mut self,
            entity: &DiplomatStr,
            location: &DiplomatStr,
        ) -> Result<(), Box<UrdError>> {
            self.put(entity, Some(Place::Location(text("the location", location)?)))
        }

        /// The player is the entity `player`.
        pub fn move_into_entity(
            &mut self,
            entity: &DiplomatStr,
            holder: &DiplomatStr,
        ) -> Result<(), Box<UrdError>> {
            self.put(entity, Some(Place::Entity(text("the holder", holder)?)))
        }

        pub fn move_to_nowhere(&mut self, entity: &DiplomatStr) -> Result<(), Box<UrdError>> {
            self.put(entity, None)
        }
    }
}

impl UrdGame {
    fn loaded(loaded: Result<(Game, Vec<Misfit>), LoadError>) -> Outcome<Box<Self>> {
        let (game, misfits) = loaded.map_err(|refusal| error(UrdErrorKind::BadSave, refusal))?;
        Ok(Box::new(Self { game, misfits }))
    }

    fn set_of_entity(&mut self, entity: &[u8], property: &[u8], value: &Value) -> Outcome {
        guard(|| {
            Ok(self.game.set_property(
                text("the entity", entity)?,
                text("the property", property)?,
                value,
            )?)
        })
    }

    fn put(&mut self, entity: &[u8], place: Option<Place<'_>>) -> Outcome {
        guard(|| Ok(self.game.set_container(text("the entity", entity)?, place)?))
    }
}

/// Writes into the host's buffer. A buffer that cannot grow takes nothing and reports no error here, so its
/// length is checked.
fn write(out: &mut DiplomatWrite, text: &str) -> Outcome {
    let wanted = out.as_bytes().len() + text.len();
    match out.write_str(text) {
        Ok(()) if out.as_bytes().len() == wanted => Ok(()),
        _ => Err(error(
            UrdErrorKind::Invalid,
            format!("the buffer has no room for {} bytes", text.len()),
        )),
    }
}
