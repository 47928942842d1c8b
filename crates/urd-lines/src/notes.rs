//! What the comments of a PO entry tell a translator of its line.

use std::borrow::Cow;

use urd_link::LocatedBlock;
use urd_model::{Requirement, Test};
use urd_schema::VariantKind;

use crate::{
    line::{Speaker, Spot},
    names::Cast,
    remarks::remark,
    walk::{Premise, WalkedLine},
};

/// What one of our `#.` notes is about. A note that starts in any other way was put there by someone else.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Topic {
    Speaker,
    Kind,
    Manner,
    /// What the writer has said of the line, after `///`.
    Remark,
    /// The plural categories of the file's language.
    Plurals,
    Answers,
    If,
    Unless,
    /// The speaker that a fuzzy entry was translated for.
    FormerSpeaker,
    /// This says that an entry was fuzzy even before its line changed.
    Doubt,
    /// Why an entry is fuzzy although its text and speaker are the same.
    Check,
}

impl Topic {
    const ALL: [Self; 11] = [
        Self::Speaker,
        Self::Kind,
        Self::Manner,
        Self::Remark,
        Self::Plurals,
        Self::Answers,
        Self::If,
        Self::Unless,
        Self::FormerSpeaker,
        Self::Doubt,
        Self::Check,
    ];

    fn start(self) -> &'static str {
        match self {
            Self::Speaker => "Speaker:",
            Self::Kind => "Kind:",
            Self::Manner => "Manner:",
            Self::Remark => "Writer's note:",
            Self::Plurals => "Plurals:",
            Self::Answers => "Answers:",
            Self::If => "If:",
            Self::Unless => "Unless:",
            Self::FormerSpeaker => "Speaker when translated:",
            Self::Doubt => "Already fuzzy:",
            Self::Check => "To check:",
        }
    }

    /// A comment on this topic, in a form that comes back unchanged from other programs.
    pub(crate) fn note(self, text: &str) -> Cow<'static, str> {
        let max_len = if self == Self::Remark { 4000 } else { 400 };
        let kept = &text[..text.floor_char_boundary(max_len)];
        let mut note = String::with_capacity(self.start().len() + 1 + kept.len());
        note.push_str(self.start());
        let words = kept.split(|c: char| c == ' ' || c.is_control());
        for word in words.filter(|word| !word.is_empty()) {
            note.push(' ');
            // A program may wrap the note after any word, and gettext joins a line that ends in a
            // backslash to the next one.
            match word.strip_suffix('\\') {
                Some(start) => note.extend([start, "[backslash]"]),
                None => note.push_str(word),
            }
        }
        note.truncate(note.trim_end().len());
        if kept.len() < text.len() {
            note.push('…');
        }
        note.into()
    }

    /// The text of the first note on this topic.
    pub(crate) fn find<'a>(self, notes: &'a [Cow<'_, str>]) -> Option<&'a str> {
        notes.iter().find_map(|note| note.strip_prefix(self.start())).map(str::trim_start)
    }

    /// Whether a note is on one of these topics, and so is one of our own.
    pub(crate) fn is_of_any(note: &str) -> bool {
        Self::ALL.iter().any(|topic| note.starts_with(topic.start()))
    }
}

const NARRATOR: &str = "narrator";
const AFTER_NAME: &str = "narrator, after the name of ";

/// A speaker as a note has it: `@ada (Old Ada)`, `narrator`, or `narrator, after the name of @ada (Old Ada)`.
#[derive(PartialEq, Eq)]
struct NotedSpeaker<'a> {
    /// The words before the `@`.
    prefix: &'a str,
    /// This is empty for the narrator.
    entity: &'a str,
}

impl<'a> NotedSpeaker<'a> {
    fn of(speaker: &'a Speaker) -> Option<Self> {
        Some(match speaker {
            Speaker::Entity(entity) => Self { prefix: "", entity },
            Speaker::Actor(entity) => Self { prefix: AFTER_NAME, entity },
            Speaker::Narrator | Speaker::Refusal => Self { prefix: NARRATOR, entity: "" },
            _ => return None,
        })
    }

    /// Reads a note. It also returns the name that stands between the note's brackets.
    fn parse(note: &'a str) -> (Self, &'a str) {
        let (prefix, rest) = note.split_once('@').unwrap_or((note, ""));
        let (entity, name) = rest.split_once(" (").unwrap_or((rest, ""));
        (Self { prefix, entity }, name.strip_suffix(')').unwrap_or(name))
    }
}

/// Whether `note` names this speaker. If `@ada` has been renamed to `@cook`, and the player still reads the
/// same name for her, then she counts as the same.
pub(crate) fn is_same_speaker(note: &str, speaker: &Speaker, cast: Cast<'_>) -> bool {
    let Some(now) = NotedSpeaker::of(speaker) else { return true };
    let (then, name) = NotedSpeaker::parse(note);
    then == now
        || (then.prefix == now.prefix
            && cast.declared_name(then.entity).is_none()
            && cast.name(now.entity) == name)
}

fn kind(speaker: &Speaker) -> Option<&'static str> {
    Some(match speaker {
        Speaker::Narrator | Speaker::Entity(_) | Speaker::Actor(_) => return None,
        Speaker::Refusal => "why something cannot be done",
        Speaker::Choice => "a choice",
        Speaker::Cue => "words that the game shows by itself",
        Speaker::Heading => "the name of a place or a phase",
        Speaker::Conversation => "the name of a conversation, as an option",
        Speaker::Exit => "a way out, as an option",
        Speaker::Name => "the name of a person or a thing",
        Speaker::Standard => "an option that the game adds",
    })
}

/// The notes on one line: who says it, what it answers, and when it plays.
pub(crate) fn notes(
    WalkedLine { spot, line, block, context, .. }: &WalkedLine<'_, '_>,
    cast: Cast<'_>,
) -> Vec<Cow<'static, str>> {
    /// A line may stand under thousands of conditions. The innermost are kept, since they say the most.
    const MAX_PREMISES: usize = 8;

    let mut notes = Vec::new();
    if let Some(NotedSpeaker { prefix, entity }) = NotedSpeaker::of(&line.speaker) {
        if entity.is_empty() {
            notes.push(Topic::Speaker.note(prefix));
        } else {
            notes.push(Topic::Speaker.note(&format!("{prefix}@{entity} ({})", cast.name(entity))));
        }
    }
    if let Some(kind) = kind(&line.speaker) {
        notes.push(Topic::Kind.note(kind));
    }
    if let Some(manner) = context.manner {
        notes.push(Topic::Manner.note(block.source.quote(manner)));
    }
    if let Spot::At(loc) = *spot
        && let Some(remark) = remark(cast.db, block, loc)
    {
        notes.push(Topic::Remark.note(&remark));
    }
    if let Some(label) = context.answers {
        notes.push(Topic::Answers.note(&urd_syntax::ast::label(block.source.quote(label))));
    }

    let first = notes.len();
    let premises = context.premises.iter().rev().filter_map(|&premise| match premise {
        Premise::Holds([]) | Premise::Fails([]) => None,
        Premise::Holds(gate) => Some(Topic::If.note(&spell(block, gate))),
        Premise::Fails(gate) => Some(Topic::Unless.note(&spell(block, gate))),
        Premise::Blocked => Some(Topic::If.note("that choice is blocked")),
        Premise::Variant(kind) => Some(Topic::If.note(match kind {
            VariantKind::OneOf | VariantKind::Shuffle => "it is drawn from several at random",
            VariantKind::InOrder | VariantKind::Cycle => "its turn has come among several",
            VariantKind::Once => "it is the first time",
        })),
        Premise::AfterOnce => Some(Topic::Unless.note("it is the first time")),
    });
    notes.extend(premises.take(MAX_PREMISES));
    notes[first..].reverse();
    notes
}

/// The note that lists the plural categories of a language, each with some of its numbers.
pub(crate) fn plurals_note(language: &str) -> Cow<'static, str> {
    let mut categories = Vec::new();
    for (category, numbers) in urd_check::plural_examples(language) {
        let numbers: Vec<_> = numbers.iter().map(ToString::to_string).collect();
        categories.push(format!("{category} ({})", numbers.join(", ")));
    }
    Topic::Plurals.note(&categories.join("; "))
}

/// Spells a gate as far as a note has room, with each condition as it is typed.
fn spell(block: &LocatedBlock<'_>, gate: &[Requirement]) -> String {
    const MAX_CONDITIONS: usize = 40;
    let mut text = String::new();
    let conditions = gate
        .iter()
        .flat_map(|&requirement| requirement.conditions().map(move |id| (requirement, id)));
    for (requirement, id) in
        conditions.filter(|&(_, id)| block[id].test != Test::Absorbed).take(MAX_CONDITIONS)
    {
        let is_bracketed = gate.len() > 1 && requirement.first() != requirement.last();
        let is_first = id == requirement.first();
        if !text.is_empty() {
            text.push_str(if is_first || block[id].is_conjunct { " and " } else { " or " });
        }
        if is_bracketed && is_first {
            text.push('(');
        }
        text.push_str(without_opening(block.source.quote(block[id].loc)));
        if is_bracketed && id == requirement.last() {
            text.push(')');
        }
    }
    text
}

/// Takes off the `?`, `else if`, `and` or `or` that the quoted text of a condition starts with.
fn without_opening(typed: &str) -> &str {
    let mut rest = typed.trim_start_matches('?').trim_start();
    for word in ["else", "if", "and", "or"] {
        if let Some(after) =
            rest.strip_prefix(word).filter(|after| after.starts_with(char::is_whitespace))
        {
            rest = after.trim_start();
        }
    }
    rest
}
