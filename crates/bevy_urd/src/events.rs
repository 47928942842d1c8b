//! What a conversation tells the game. Each event is triggered on the conversation's entity.

use bevy::prelude::*;
use urd_runtime::{Beat, CueValues, Event as StoryEvent, Game, LineCue, Misfit, Step, Value};

/// A beat that is a text. Show it, and then call [`advance`](crate::Conversation::advance).
#[derive(Clone, Debug, EntityEvent, PartialEq)]
#[non_exhaustive]
pub struct Said {
    /// The conversation.
    pub entity: Entity,
    /// The story's name for who speaks or acts. Narration has none.
    pub speaker: Option<String>,
    /// What to call the speaker or the actor.
    pub name: Option<String>,
    /// How it is said.
    pub manner: Option<String>,
    /// The words. Those of a stage direction are what follows the actor's name.
    pub text: String,
    /// For a stage direction, the whole sentence with the actor's name.
    pub stage_direction: Option<String>,
    /// The ID of the words, if the story has line files.
    pub line: Option<String>,
    /// The cues that stand inside the text.
    pub cues: Vec<LineCue>,
}

/// A beat that is a cue. Act on it, and then call [`advance`](crate::Conversation::advance).
#[derive(Clone, Debug, EntityEvent, PartialEq)]
#[non_exhaustive]
pub struct Cued {
    /// The conversation.
    pub entity: Entity,
    /// The cue's name.
    pub name: String,
    /// Its values.
    pub with: Values,
}

/// A question. Call [`answer`](crate::Conversation::answer), now or much later.
#[derive(Clone, Debug, EntityEvent, PartialEq)]
#[non_exhaustive]
pub struct Asked {
    /// The conversation.
    pub entity: Entity,
    /// The question's name.
    pub name: String,
    /// Its values.
    pub with: Values,
}

/// A menu, or a change in the one that is open. Call [`pick`](crate::Conversation::pick).
#[derive(Clone, Debug, EntityEvent, PartialEq)]
#[non_exhaustive]
pub struct MenuOpened {
    /// The conversation.
    pub entity: Entity,
    /// What the player can pick.
    pub options: Vec<MenuOption>,
}

/// One option of a menu.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MenuOption {
    /// What to pick it by.
    pub id: String,
    /// What to show for it.
    pub label: String,
    /// To pick it only plays a message.
    pub is_blocked: bool,
    /// The ID of the label, if the story has line files.
    pub line: Option<String>,
    /// The cues that stand inside the label.
    pub cues: Vec<LineCue>,
}

/// The conversation is over. The game may [open](crate::Conversation::open) another.
#[derive(Clone, Debug, EntityEvent, PartialEq)]
#[non_exhaustive]
pub struct Finished {
    /// The conversation.
    pub entity: Entity,
}

/// The game has started, or has gone on from a save or in an edited story. The event for its step comes next.
#[derive(Clone, Debug, EntityEvent, PartialEq)]
#[non_exhaustive]
pub struct Loaded {
    /// The conversation.
    pub entity: Entity,
    /// What the story has no place for any more.
    pub misfits: Vec<Misfit>,
}

/// The game could not start, or could not go on in an edited story. It tries again when the story changes.
#[derive(Clone, Debug, EntityEvent, PartialEq)]
#[non_exhaustive]
pub struct Failed {
    /// The conversation.
    pub entity: Entity,
    /// The reason.
    pub message: String,
}

/// The values of a cue or a question.
#[derive(Clone, Debug, PartialEq)]
pub struct Values(Vec<(String, Value)>);

impl Values {
    fn of(values: CueValues<'_>) -> Self {
        Self(values.iter().map(|(name, value)| (name.to_owned(), value.clone())).collect())
    }

    /// Each parameter's name with its value, as `Cue::read` and `Question::read` in a story's bindings take them.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// The value of the parameter with this name.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.iter().find(|(own, _)| *own == name).map(|(_, value)| value)
    }
}

/// An event that waits to be triggered. A component does not know its entity, so that is filled in then.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Notice {
    Said(Said),
    Cued(Cued),
    Asked(Asked),
    Menu(Vec<MenuOption>),
    Finished,
    Loaded(Vec<Misfit>),
    Failed(String),
}

impl Notice {
    pub(crate) fn of_step(game: &Game) -> Self {
        match game.step() {
            Step::Beat(beat) => Self::of_beat(&beat),
            Step::Question(question) => Self::Asked(Asked {
                entity: Entity::PLACEHOLDER,
                name: question.name.to_owned(),
                with: Values::of(question.with),
            }),
            Step::Menu => {
                let options = game.options().map(|offer| MenuOption {
                    id: offer.id().into_owned(),
                    label: offer.label().into_owned(),
                    is_blocked: offer.is_blocked(),
                    line: offer.line().map(str::to_owned),
                    cues: offer.cues(),
                });
                Self::Menu(options.collect())
            }
            Step::Over => Self::Finished,
        }
    }

    fn of_beat(beat: &Beat<'_>) -> Self {
        let entity = Entity::PLACEHOLDER;
        let (speaker, text) = match beat.event {
            StoryEvent::Cue { name, with } => {
                return Self::Cued(Cued { entity, name: name.to_owned(), with: Values::of(with) });
            }
            StoryEvent::Speech { speaker, text }
            | StoryEvent::Direction { actor: speaker, text } => (Some(speaker), text),
            StoryEvent::Text { text } | StoryEvent::Blocked { text } => (None, text),
            _ => (None, ""),
        };
        Self::Said(Said {
            entity,
            speaker: speaker.map(str::to_owned),
            name: beat.name.map(str::to_owned),
            manner: beat.manner.map(str::to_owned),
            line: beat.line.map(str::to_owned),
            cues: beat.cues.to_vec(),
            text: text.to_owned(),
            stage_direction: beat.stage_direction(),
        })
    }

    pub(crate) fn trigger(self, entity: Entity, world: &mut World) {
        match self {
            Self::Said(said) => world.trigger(Said { entity, ..said }),
            Self::Cued(cued) => world.trigger(Cued { entity, ..cued }),
            Self::Asked(asked) => world.trigger(Asked { entity, ..asked }),
            Self::Menu(options) => world.trigger(MenuOpened { entity, options }),
            Self::Finished => world.trigger(Finished { entity }),
            Self::Loaded(misfits) => world.trigger(Loaded { entity, misfits }),
            Self::Failed(message) => world.trigger(Failed { entity, message }),
        }
    }
}
