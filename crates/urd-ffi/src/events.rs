//! What happened in a turn.

use urd_runtime::{Beat, Event, Game, Question, Value};

use self::ffi::{UrdEventKind, UrdEvents};
use crate::{
    cues::ffi::UrdLineCues,
    value::ffi::{UrdCueValues, UrdValue},
};

#[diplomat::bridge]
#[diplomat::attr(auto, namespace = "urd")]
pub mod ffi {
    use crate::{
        cues::ffi::UrdLineCues,
        value::ffi::{UrdCueValues, UrdValue},
    };

    /// A later release may add kinds, so pass over those that you do not know.
    #[diplomat::attr(cpp, rename = "EventKind")]
    pub enum UrdEventKind {
        Text,
        /// `subject` speaks.
        Speech,
        /// `subject` acts. `text` is the whole sentence, with its name.
        Direction,
        /// A `!` message.
        Blocked,
        /// The player has arrived in the location `subject`. `text` is its heading.
        Entered,
        /// The phase `subject` has begun. `text` is its heading.
        Phase,
        /// The rule `subject` has fired.
        Rule,
        /// `subject`, which is `entity.property` or a variable, has changed to `to`.
        Set,
        /// The entity `subject` is now in the entity or location that `to` names, or else nowhere.
        Move,
        /// `subject`, which is `entity.property` or a variable, has been revealed.
        Reveal,
        /// The entity `subject` has been destroyed.
        Destroy,
        /// The cue `subject`, with its `values`.
        Cue,
        /// The question `subject`, with its `values`. Only a step has this kind.
        Question,
    }

    /// All that it points to lasts as long as its list.
    #[diplomat::out]
    #[diplomat::attr(cpp, rename = "Event")]
    pub struct UrdEvent<'a> {
        pub kind: UrdEventKind,
        /// The ID or name of what it is about.
        pub subject: DiplomatUtf8StrSlice<'a>,
        /// What the speaker or the actor was called when the line played.
        pub name: DiplomatUtf8StrSlice<'a>,
        pub manner: DiplomatUtf8StrSlice<'a>,
        pub text: DiplomatUtf8StrSlice<'a>,
        /// The ID of the text, if the world has line files.
        pub line: DiplomatUtf8StrSlice<'a>,
        pub to: &'a UrdValue,
        pub values: &'a UrdCueValues,
    }

    #[diplomat::opaque]
    #[derive(Default)]
    #[diplomat::attr(cpp, rename = "Events")]
    pub struct UrdEvents(pub(super) Vec<super::OwnedEvent>);

    impl UrdEvents {
        pub fn count(&self) -> usize {
            self.0.len()
        }

        /// The item with this index, or nothing if the index is past the end.
        pub fn at<'a>(&'a self, index: usize) -> Option<UrdEvent<'a>> {
            self.0.get(index).map(|event| UrdEvent {
                kind: event.kind,
                subject: event.subject.as_str().into(),
                name: event.name.as_str().into(),
                manner: event.manner.as_str().into(),
                text: event.text.as_str().into(),
                line: event.line.as_str().into(),
                to: &event.to,
                values: &event.values,
            })
        }

        /// The cues in the text of the event with this index, or nothing if the index is past the end.
        pub fn cues_at<'a>(&'a self, index: usize) -> Option<&'a UrdLineCues> {
            self.0.get(index).map(|event| &event.cues)
        }
    }
}

struct OwnedEvent {
    kind: UrdEventKind,
    subject: String,
    name: String,
    manner: String,
    text: String,
    line: String,
    to: UrdValue,
    values: UrdCueValues,
    cues: UrdLineCues,
}

impl UrdEvents {
    pub(crate) fn of<'g>(game: &Game, beats: impl Iterator<Item = Beat<'g>>) -> Self {
        Self(beats.filter_map(|beat| OwnedEvent::of(game, beat)).collect())
    }

    /// A question has all that a cue has, so a host reads both in the same way.
    pub(crate) fn of_question(game: &Game, question: &Question<'_>) -> Self {
        let mut as_cue = Beat::from(Event::Cue { name: question.name, with: question.with });
        as_cue.line = question.line;
        let event = OwnedEvent::of(game, as_cue)
            .map(|cue| OwnedEvent { kind: UrdEventKind::Question, ..cue });
        Self(event.into_iter().collect())
    }
}

impl OwnedEvent {
    fn of(game: &Game, beat: Beat<'_>) -> Option<Self> {
        use UrdEventKind as Kind;
        let new = |kind, subject: &str, text: &str| Self {
            kind,
            subject: subject.to_owned(),
            name: beat.name.unwrap_or_default().to_owned(),
            manner: beat.manner.unwrap_or_default().to_owned(),
            text: text.to_owned(),
            line: beat.line.unwrap_or_default().to_owned(),
            to: Value::Unset.into(),
            values: UrdCueValues::default(),
            cues: UrdLineCues::of(beat.cues, 0),
        };
        Some(match beat.event.clone() {
            Event::Text { text } => new(Kind::Text, "", text),
            Event::Speech { speaker, text } => new(Kind::Speech, speaker, text),
            Event::Direction { actor, text } => {
                let sentence = beat.stage_direction()?;
                Self {
                    cues: UrdLineCues::of(beat.cues, sentence.len() - text.len()),
                    ..new(Kind::Direction, actor, &sentence)
                }
            }
            Event::Blocked { text } => new(Kind::Blocked, "", text),
            Event::Entered { location } => {
                new(Kind::Entered, location, game.world().location_name(location)?)
            }
            Event::Phase { id } => new(Kind::Phase, id, game.world().phase_name(id)?),
            Event::Rule { name } => new(Kind::Rule, name, ""),
            Event::Set { path, to } => Self { to: to.into(), ..new(Kind::Set, path, "") },
            Event::Move { entity, to } => {
                let to = to.map_or(Value::Unset, |place| Value::Text(place.to_owned()));
                Self { to: to.into(), ..new(Kind::Move, entity, "") }
            }
            Event::Reveal { path } => new(Kind::Reveal, path, ""),
            Event::Destroy { entity } => new(Kind::Destroy, entity, ""),
            Event::Cue { name, with } => Self { values: with.into(), ..new(Kind::Cue, name, "") },
            _ => return None,
        })
    }
}
