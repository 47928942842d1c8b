//! A world that is ready to be played.

use std::{fmt, sync::Arc};

use urd_engine::{FromModel, Interface, LoadError, Model};

/// A loaded world. It never changes, and a clone shares it, so any number of games can use one.
///
/// The examples of this crate play this story:
///
#[doc = concat!("```text\n", include_str!("../doc/inn.urd.md"), "```")]
///
/// ```
/// # let json = include_str!("../doc/inn.json");
/// let world = urd_runtime::World::from_json(json)?;
/// assert_eq!(world.name(), "inn");
/// # Ok::<(), urd_runtime::LoadError>(())
/// ```
#[derive(Clone)]
pub struct World(pub(crate) Arc<Model>);

impl World {
    /// Reads what `urd build --schema full` writes.
    pub fn from_json(json: &str) -> Result<Self, LoadError> {
        Model::from_json(json).map(Self)
    }

    /// The world's name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The seed that the writer has given it, if any.
    pub fn seed(&self) -> Option<u64> {
        self.0.seed
    }

    /// The names of the entities, in the order of the output. The player is always one of them.
    pub fn entities(&self) -> impl Iterator<Item = &str> {
        self.0.entities.iter().map(|entity| &*entity.name)
    }

    /// The sections, cues, questions, hosted values and entities that a game can name, with their types.
    ///
    /// ```
    /// # use urd_runtime::*;
    /// # let world = urd_runtime::World::from_json(include_str!("../doc/inn.json"))?;
    /// let interface = world.interface();
    /// assert_eq!(interface.sections, ["inn/greeting", "inn/bell"]);
    /// assert_eq!(interface.hosted[0].name, "hour");
    /// assert_eq!(interface.hosted[0].ty, Type::Int(Some((0, 23))));
    /// assert_eq!(interface.questions[0].result, Some(Type::Bool));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn interface(&self) -> Interface {
        self.0.interface()
    }

    /// The heading of the location with this ID.
    pub fn location_name(&self, id: &str) -> Option<&str> {
        self.0.location_name(id)
    }

    /// The heading of the phase with the ID `sequence/phase`.
    pub fn phase_name(&self, id: &str) -> Option<&str> {
        self.0.phase_name(id)
    }
}

impl FromModel for World {
    fn from_model(model: Arc<Model>) -> Self {
        Self(model)
    }
}

impl fmt::Debug for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("World").field(&self.name()).finish()
    }
}
