//! What a turn tells of itself.

use serde::Serialize;
use urd_schema::Value;

use crate::{
    cell::Cell,
    cue::{CueValues, GivenCue, LineCue},
    direction::stage_direction,
    expr::{Line, Voice},
    model::{Location, Model},
    record::Computed,
    scene::SceneLine,
    trace::Trace,
    wording::PlayedLine,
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
        /// The entity that speaks. [`Beat::name`] says what to call it.
        speaker: &'w str,
        /// What the speaker says.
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
        /// The rule's name.
        #[serde(rename = "rule")]
        name: &'w str,
    },
    /// A property or a variable has changed.
    Set {
        /// `entity.property`, or the name of a variable.
        #[serde(rename = "set")]
        path: &'w str,
        /// The property's new value.
        to: Value,
    },
    /// An entity has been moved.
    Move {
        /// The entity's name.
        #[serde(rename = "move")]
        entity: &'w str,
        /// The entity or location that holds it now, if any does.
        to: Option<&'w str>,
    },
    /// A property has been revealed.
    Reveal {
        /// `entity.property`, or the name of a variable.
        #[serde(rename = "reveal")]
        path: &'w str,
    },
    /// An entity has been destroyed.
    Destroy {
        /// The entity's name.
        #[serde(rename = "destroy")]
        entity: &'w str,
    },
    /// The story tells the game's code something.
    Cue {
        /// The cue's name.
        #[serde(rename = "cue")]
        name: &'w str,
        /// A value for each of its parameters.
        with: CueValues<'w>,
    },
}

/// An [`Event`], with all else that is known of it. It serialises as the event does, with those keys added.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Beat<'w> {
    /// What happened.
    #[serde(flatten)]
    pub event: Event<'w>,
    /// What the speaker or the actor was called when the line played. A later line of the same
    /// turn may have renamed it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<&'w str>,
    /// How a speech is said.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub manner: Option<&'w str>,
    /// The ID of the words, or of the name of the location or phase, if the world has line files. A cue has
    /// that of its first value of the type `text`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<&'w str>,
    /// The cues that belong to the line, in the order of their places in it.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub cues: &'w [LineCue],
}

impl Beat<'_> {
    /// The sentence of an [`Event::Direction`]: the actor's [name](Self::name), a space if the
    /// text needs one, and the text. Any other event has none.
    pub fn stage_direction(&self) -> Option<String> {
        match self.event {
            Event::Direction { text, .. } => Some(stage_direction(self.name?, text)),
            _ => None,
        }
    }
}

impl<'w> From<Event<'w>> for Beat<'w> {
    #[inline]
    fn from(event: Event<'w>) -> Self {
        Self { event, name: None, manner: None, line: None, cues: &[] }
    }
}

impl Voice {
    #[inline]
    fn event<'a>(self, model: &'a Model, text: &'a str) -> Event<'a> {
        match self {
            Self::Narrator => Event::Text { text },
            Self::Speaker(speaker) => Event::Speech { speaker: &model[speaker].name, text },
            Self::Actor(actor) => Event::Direction { actor: &model[actor].name, text },
            Self::Blocked => Event::Blocked { text },
        }
    }
}

impl Line {
    #[inline]
    pub(crate) fn beat<'a>(&'a self, model: &'a Model) -> Beat<'a> {
        Beat {
            event: self.voice.event(model, &self.text.typed),
            name: self.voice.entity().map(|entity| model.first_name(entity)),
            manner: self.manner.as_ref().map(|manner| &*manner.typed),
            line: self.id.as_deref(),
            cues: &[],
        }
    }
}

impl PlayedLine {
    pub(crate) fn beat<'a>(&'a self, model: &'a Model) -> Beat<'a> {
        Beat {
            event: self.voice.event(model, &self.text),
            name: self.name.as_deref(),
            manner: self.manner.as_deref(),
            line: self.id.as_deref(),
            cues: &self.cues,
        }
    }
}

impl SceneLine {
    pub(crate) fn beat<'a>(&'a self, model: &'a Model) -> Beat<'a> {
        match self {
            Self::OfWorld(id) => model[*id].beat(model),
            Self::Played(line) => line.beat(model),
        }
    }
}

impl GivenCue {
    pub(crate) fn beat(&self) -> Beat<'_> {
        let event = Event::Cue { name: &self.name, with: self.values() };
        Beat { line: self.line.as_deref(), ..event.into() }
    }
}

impl Location {
    #[inline]
    pub(crate) fn beat(&self) -> Beat<'_> {
        Beat { line: self.line.as_deref(), ..Event::Entered { location: &self.id }.into() }
    }
}

impl Trace {
    #[inline]
    pub(crate) fn beat<'a>(self, model: &'a Model, computed: &'a Computed) -> Option<Beat<'a>> {
        let event = match self {
            Self::Line(line) => return Some(model[line].beat(model)),
            Self::Filled(_, index) | Self::Held(index) => {
                return Some(computed.lines[index as usize].beat(model));
            }
            Self::Cue(index, _) => return Some(computed.cues[index as usize].beat()),
            Self::SetOwn(slot, index) => {
                Event::Set { path: &model[slot].path, to: computed.values[index as usize].clone() }
            }
            Self::Entered(id) => return Some(model[id].beat()),
            Self::Phase(id) => {
                let event = Event::Phase { id: &model[id].id };
                return Some(Beat { line: model[id].line.as_deref(), ..event.into() });
            }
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
            Self::Joined(_)
            | Self::Choice(_)
            | Self::Section(_)
            | Self::Exit(_)
            | Self::Branch(_)
            | Self::Closing(_)
            | Self::Note(_) => return None,
        };
        Some(event.into())
    }
}
