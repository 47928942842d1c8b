//! What a turn tells of itself.

use std::fmt;

use serde::{Serialize, Serializer};
use urd_schema::{Number, Value};

use crate::{
    cell::Cell,
    direction::stage_direction,
    model::Location,
    model::{Model, Parameter},
    scene::SceneLine,
    text::{Line, PlayedLine, Voice},
    trace::{Computed, Trace},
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
    /// A property has changed.
    Set {
        /// `entity.property`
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
        /// `entity.property`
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

/// The values of an [`Event::Cue`]. They serialise as an object.
#[derive(Clone, Copy)]
pub struct CueValues<'w> {
    model: &'w Model,
    parameters: &'w [Parameter],
    /// The cue's own values are the first of these.
    values: &'w [Value],
}

impl<'w> CueValues<'w> {
    /// Each parameter's name with its value, in the order in which they are declared.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&'w str, &'w Value)> + use<'w> {
        let model = self.model;
        self.parameters
            .iter()
            .map(move |parameter| &*model[parameter.property].name)
            .zip(self.values)
    }

    /// The value of the parameter with this name.
    pub fn get(&self, name: &str) -> Option<&'w Value> {
        self.iter().find(|&(parameter, _)| parameter == name).map(|(_, value)| value)
    }
}

impl PartialEq for CueValues<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl fmt::Debug for CueValues<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl Serialize for CueValues<'_> {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        output.collect_map(self.iter())
    }
}

/// A cue as a transcript shows it: `sound bell, 0.5`.
pub fn cue_line(name: &str, with: CueValues<'_>) -> String {
    let is_word = |text: &str| {
        !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_-".contains(c))
    };
    let mut line = name.to_owned();
    for (index, (_, value)) in with.iter().enumerate() {
        line.push_str(if index == 0 { " " } else { ", " });
        line.push_str(&match (value, Number::of(value)) {
            (_, Some(number)) => number.to_string(),
            (Value::Text(text), _) if is_word(text) => text.clone(),
            _ => value.to_string(),
        });
    }
    line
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
    /// The ID of the words, or of the name of the location or phase, if the world has line files.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<&'w str>,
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
        Self { event, name: None, manner: None, line: None }
    }
}

impl Line {
    #[inline]
    pub(crate) fn beat<'a>(&'a self, model: &'a Model) -> Beat<'a> {
        let text = &*self.text.typed;
        let event = match self.voice {
            Voice::Narrator => Event::Text { text },
            Voice::Speaker(speaker) => Event::Speech { speaker: &model[speaker].name, text },
            Voice::Actor(actor) => Event::Direction { actor: &model[actor].name, text },
            Voice::Blocked => Event::Blocked { text },
        };
        let manner = self.manner.as_ref().map(|manner| &*manner.typed);
        let name = self.voice.entity().map(|entity| model.first_name(entity));
        Beat { event, name, manner, line: self.id.as_deref() }
    }
}

impl PlayedLine {
    pub(crate) fn beat<'a>(&'a self, model: &'a Model) -> Beat<'a> {
        Beat { name: self.name.as_deref(), ..self.line.beat(model) }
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
            Self::Filled(_, index) => return Some(computed.lines[index as usize].beat(model)),
            Self::Cue(id, first) => {
                let parameters = &*model[id].parameters;
                let values = &computed.values[first as usize..];
                Event::Cue { name: &model[id].name, with: CueValues { model, parameters, values } }
            }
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
            Self::Choice(_)
            | Self::Section(_)
            | Self::Exit(_)
            | Self::Branch(_)
            | Self::Note(_) => return None,
        };
        Some(event.into())
    }
}
