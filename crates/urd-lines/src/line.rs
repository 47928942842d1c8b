//! A line, as both a source and a line file know it.

use smol_str::{SmolStr, format_smolstr};
use urd_model::Loc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Line {
    /// A section's name, `#location`, `##sequence`, `##sequence/phase`, `@entity`, or `-` for the world.
    pub owner: SmolStr,
    pub speaker: Speaker,
    /// Never empty. Values stand in it as they are typed.
    pub text: String,
}

/// Who says a line, or else what it is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Speaker {
    Narrator,
    Entity(SmolStr),
    /// A stage direction.
    Actor(SmolStr),
    Refusal,
    Choice,
    /// The heading of a location or a phase.
    Heading,
    Conversation,
    Exit,
    /// The name of an entity.
    Name,
    /// `leave` or `continue`.
    Standard,
}

/// An ID may pass from one speaker to another, but not from one of these to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Genre {
    Prose,
    Label,
    Title,
}

const MARKS: [(Speaker, &str); 8] = [
    (Speaker::Narrator, "-"),
    (Speaker::Refusal, "!"),
    (Speaker::Choice, "+"),
    (Speaker::Heading, "#"),
    (Speaker::Conversation, "=="),
    (Speaker::Exit, "->"),
    (Speaker::Name, "name"),
    (Speaker::Standard, "option"),
];

impl Speaker {
    /// How a line file has it.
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

    pub(crate) fn genre(&self) -> Genre {
        match self {
            Self::Narrator | Self::Entity(_) | Self::Actor(_) | Self::Refusal => Genre::Prose,
            Self::Choice => Genre::Label,
            Self::Heading | Self::Conversation | Self::Exit | Self::Name | Self::Standard => {
                Genre::Title
            }
        }
    }

    pub fn entity(&self) -> Option<&SmolStr> {
        if let Self::Entity(name) | Self::Actor(name) = self { Some(name) } else { None }
    }
}

/// Which line of a piece. All but the last kind count as lines of the entry's first piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Spot {
    Leave,
    Continue,
    /// The name of a player that is not declared.
    Player,
    /// The words, the label, the name, or the effect that gives a name.
    At(Loc),
}
