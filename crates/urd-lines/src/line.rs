//! A line, as both a source and a line file know it.

use smol_str::{SmolStr, format_smolstr};
use urd_model::Loc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Line {
    /// A section's name, `#location`, `##sequence`, `##sequence/phase`, `@entity`, or `-` for the world.
    pub owner: SmolStr,
    pub speaker: Speaker,
    /// This is never empty. A value such as `{@ada.coins}` stands in it as it is typed.
    pub text: String,
}

/// Who says a line, or else what it is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Speaker {
    Narrator,
    Entity(SmolStr),
    /// A stage direction.
    Actor(SmolStr),
    /// A `!` line, which says why something cannot be done.
    Refusal,
    Choice,
    /// The value of a cue that has the type `text`.
    Cue,
    /// The heading of a location or a phase.
    Heading,
    /// The name of a section, where it is offered as an option.
    Conversation,
    Exit,
    /// The name of an entity.
    Name,
    /// `leave` or `continue`.
    Standard,
}

/// The three kinds of text. A line keeps its ID when its speaker changes, but not when its kind does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TextKind {
    Prose,
    Label,
    Title,
}

const MARKS: [(Speaker, &str); 9] = [
    (Speaker::Narrator, "-"),
    (Speaker::Refusal, "!"),
    (Speaker::Choice, "+"),
    (Speaker::Cue, ">"),
    (Speaker::Heading, "#"),
    (Speaker::Conversation, "=="),
    (Speaker::Exit, "->"),
    (Speaker::Name, "name"),
    (Speaker::Standard, "option"),
];

impl Speaker {
    /// How a line file spells this speaker.
    pub(crate) fn mark(&self) -> SmolStr {
        match self {
            Self::Entity(name) => format_smolstr!("@{name}:"),
            Self::Actor(name) => format_smolstr!("@{name}"),
            _ => {
                let found = MARKS.iter().find(|(speaker, _)| speaker == self);
                SmolStr::new_static(found.map_or("", |(_, mark)| mark))
            }
        }
    }

    pub(crate) fn from_mark(mark: &str) -> Option<Self> {
        let Some(name) = mark.strip_prefix('@') else {
            return MARKS.into_iter().find(|(_, own)| *own == mark).map(|(speaker, _)| speaker);
        };
        Some(match name.strip_suffix(':') {
            Some(name) => Self::Entity(name.into()),
            None => Self::Actor(name.into()),
        })
    }

    pub(crate) fn text_kind(&self) -> TextKind {
        match self {
            Self::Narrator | Self::Entity(_) | Self::Actor(_) | Self::Refusal | Self::Cue => {
                TextKind::Prose
            }
            Self::Choice => TextKind::Label,
            Self::Heading | Self::Conversation | Self::Exit | Self::Name | Self::Standard => {
                TextKind::Title
            }
        }
    }

    pub fn entity(&self) -> Option<&SmolStr> {
        if let Self::Entity(name) | Self::Actor(name) = self { Some(name) } else { None }
    }
}

/// Names one line of a piece. The first three stand in no source, and belong to the entry file's first piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Spot {
    Leave,
    Continue,
    /// The name of a player that is not declared.
    Player,
    /// The words, the label, the name, or the effect that gives a name.
    At(Loc),
}
