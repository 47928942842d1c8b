//! What a turn tells of itself.

use serde::Serialize;
use urd_schema::Value;

use crate::{
    cell::Cell,
    model::{Line, Model, Voice},
    trace::Trace,
};

/// Something that happened in a turn. It serialises to the JSON object that the manual gives.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Event<'w> {
    /// A line of prose.
    Text {
        /// The line.
        text: &'w str,
    },
    /// A line of speech.
    Speech {
        /// The entity that speaks. `Game::display_name` says what to call it.
        speaker: &'w str,
        /// Its words.
        text: &'w str,
    },
    /// A stage direction.
    Direction {
        /// The entity that acts.
        actor: &'w str,
        /// What follows its name.
        text: &'w str,
    },
    /// A `!` message.
    Blocked {
        /// The message.
        #[serde(rename = "blocked")]
        text: &'w str,
    },
    /// The player has arrived.
    Entered {
        /// The ID of the location.
        #[serde(rename = "entered")]
        location: &'w str,
    },
    /// A phase has begun.
    Phase {
        /// `sequence/phase`
        #[serde(rename = "phase")]
        id: &'w str,
    },
    /// A rule has fired.
    Rule {
        /// Its name.
        #[serde(rename = "rule")]
        name: &'w str,
    },
    /// A property has changed.
    Set {
        /// `entity.property`
        #[serde(rename = "set")]
        path: &'w str,
        /// Its new value.
        to: Value,
    },
    /// An entity has been moved.
    Move {
        /// Its name.
        #[serde(rename = "move")]
        entity: &'w str,
        /// The entity or location that holds it now, if any does.
        to: Option<&'w str>,
    },
    /// A property has been revealed.
    Reveal {
        /// `entity.property`
        #[serde(rename = "reveal")]
        path: &'w str,
    },
    /// An entity has been destroyed.
    Destroy {
        /// Its name.
        #[serde(rename = "destroy")]
        entity: &'w str,
    },
}

impl Line {
    #[inline]
    pub(crate) fn event<'a>(&'a self, model: &'a Model) -> Event<'a> {
        let text = &*self.text;
        match self.voice {
            Voice::Narrator => Event::Text { text },
            Voice::Speaker(it) => Event::Speech { speaker: &model[it].name, text },
            Voice::Actor(it) => Event::Direction { actor: &model[it].name, text },
            Voice::Blocked => Event::Blocked { text },
        }
    }
}

impl Trace {
    #[inline]
    pub(crate) fn event(self, model: &Model) -> Option<Event<'_>> {
        Some(match self {
            Self::Line(line) => model[line].event(model),
            Self::Entered(id) => Event::Entered { location: &model[id].id },
            Self::Phase(id) => Event::Phase { id: &model[id].id },
            Self::Rule(id) => Event::Rule { name: &model[id].name },
            Self::Set(slot, cell) => Event::Set { path: &model[slot].path, to: model.value(cell) },
            Self::Move(entity, place) => Event::Move {
                entity: &model[entity].name,
                to: match place {
                    Cell::Entity(id) => Some(&model[id].name),
                    Cell::Location(id) => Some(&model[id].id),
                    _ => None,
                },
            },
            Self::Reveal(slot) => Event::Reveal { path: &model[slot].path },
            Self::Destroy(entity) => Event::Destroy { entity: &model[entity].name },
            Self::Choice(_)
            | Self::Section(_)
            | Self::Exit(_)
            | Self::Branch(_)
            | Self::Exhausted(_) => return None,
        })
    }
}
