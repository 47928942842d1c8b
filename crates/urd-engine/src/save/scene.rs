//! The last lines that a save holds. With IDs, they come back in the language of the world that loads it.

use serde::Serialize;
use smol_str::SmolStr;
use urd_schema::{Value, full::Members};

use super::cues::{SavedCue, restore_in_line};
use crate::{
    cell::{Cell, Kind},
    expr::{Bound, Expr, Inner, Line, Text, TextPart, Voice, Worded},
    ids::LineId,
    ids::{EntityId, SlotId},
    model::Model,
    query::{Filler, Query},
    reads::{Read, reads_of_words},
    scene::{Scene, SceneLine},
    state::{Bits, Menu, State},
    wording::PlayedLine,
};

#[derive(Default, Serialize)]
pub(super) struct SavedLine {
    #[serde(skip_serializing_if = "Option::is_none")]
    speaker: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    actor: Option<String>,
    /// What the speaker or the actor was called.
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    manner: Option<String>,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<String>,
    /// What the line showed, by `entity.property`. Only a line with an ID has this, and the
    /// earliest saves lack it.
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<Members<Value>>,
    /// What `target` stood for in those values.
    #[serde(skip_serializing_if = "Option::is_none")]
    target: Option<String>,
    /// Its text is that of several lines, and `line` is the ID of the first.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) joined: bool,
    /// Only the line of a beat may be a `!` message, or have cues.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    blocked: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    cues: Vec<SavedCue>,
}

urd_schema::object!(closed SavedLine { text; speaker, actor, name, manner, line, values, target, joined, blocked, cues });

impl SavedLine {
    pub(super) fn of(model: &Model, scene_line: &SceneLine) -> Self {
        match scene_line {
            SceneLine::OfWorld(id) => Self::of_played(model, &model.as_played(*id)),
            SceneLine::Played(played) => Self::of_played(model, played),
        }
    }

    pub(super) fn of_played(model: &Model, line: &PlayedLine) -> Self {
        let entity_name = |entity: EntityId| model[entity].name.to_string();
        let mut saved = Self {
            name: line.name.as_deref().map(str::to_owned),
            manner: line.manner.clone(),
            text: line.text.clone(),
            joined: line.is_joined,
            blocked: line.voice == Voice::Blocked,
            cues: line.cues.iter().map(SavedCue::in_line).collect(),
            line: line.id.as_deref().map(str::to_owned),
            ..Self::default()
        };
        match line.voice {
            Voice::Speaker(entity) => saved.speaker = Some(entity_name(entity)),
            Voice::Actor(entity) => saved.actor = Some(entity_name(entity)),
            Voice::Narrator | Voice::Blocked => {}
        }
        if let Some(values) = line.values.as_ref().filter(|_| line.id.is_some()) {
            let by_path =
                |(slot, value): &(SlotId, Value)| ((*model[*slot].path).into(), value.clone());
            saved.values = Some(Members(values.iter().map(by_path).collect()));
            saved.target = line.target.map(entity_name);
        }
        saved
    }

    /// The line with the words that it had when it played. The words of an entity that is gone
    /// become narration.
    fn as_saved(&self, model: &Model, state: &State) -> PlayedLine {
        let entity = |name: &Option<String>| model.entity_names.get(name.as_deref()?).copied();
        let speech = entity(&self.speaker).map(Voice::Speaker);
        let voice = speech.or(entity(&self.actor).map(Voice::Actor));
        let voice = voice.unwrap_or(if self.blocked { Voice::Blocked } else { Voice::Narrator });
        let manner = self.manner.as_deref().filter(|_| voice != Voice::Narrator);
        let name = voice.entity().map(|entity| match &self.name {
            Some(name) => name.into(),
            None => state.shown_name(model, entity).into(),
        });
        let in_world =
            |(path, value): (&SmolStr, &Value)| Some((model.slot_at(path)?, value.clone()));
        PlayedLine {
            voice,
            manner: manner.map(str::to_owned),
            text: self.text.clone(),
            cues: restore_in_line(&self.cues, &self.text),
            id: self.line.as_deref().map(Into::into),
            is_joined: self.joined,
            name,
            target: entity(&self.target),
            values: self.values.as_ref().map(|values| values.iter().filter_map(in_world).collect()),
        }
    }
}

/// The world's own wording of a saved line, which may be in another language, with the values that
/// the line showed. Returns `None` if that wording needs a value that is not known. A value is known if
/// the line showed it, or if play has never `written` it.
///
/// `scratch` must be a copy of the world's first state, and is left so.
fn reworded(
    model: &Model,
    line: &Line,
    saved: &PlayedLine,
    written: &Bits,
    scratch: &mut State,
) -> Option<PlayedLine> {
    let values = saved.values.as_ref()?;
    let mut known = Vec::new();
    for (slot, value) in values {
        if put_back(model, *slot, value, scratch) {
            known.push(*slot);
        }
    }
    let shown = scratch.slots_shown(model, line, saved.target);
    let is_known = can_fill(model, line, saved.target)
        && shown.iter().all(|slot| known.contains(slot) || !written.has(slot.index()));
    let played = is_known.then(|| filled(model, scratch, line, saved.target)).flatten();
    // This wording may leave out a value that the next one needs again.
    let played = played.map(|played| PlayedLine { values: saved.values.clone(), ..played });
    for slot in known {
        scratch.cells[slot.index()] = model.initial.get(slot);
    }
    played
}

/// Fills a line in again, unless that fails or leaves nothing of it.
fn filled(model: &Model, state: &State, line: &Line, target: Bound) -> Option<PlayedLine> {
    let filled = Filler::new(&mut Query::new(model, state), target).line(line).ok()?;
    (!filled.is_empty).then_some(filled.line)
}

/// Gives a slot the value that it once had. Returns whether it still takes that.
fn put_back(model: &Model, slot: SlotId, value: &Value, state: &mut State) -> bool {
    let cell = match (model.kind(slot), value) {
        (Kind::Container, Value::Unset) => Some(Cell::Unset),
        (Kind::Container, Value::Text(place)) => {
            let location = model.location_ids.get(place.as_str()).copied().map(Cell::Location);
            location.or(model.entity_names.get(place.as_str()).copied().map(Cell::Entity))
        }
        (kind, _) => model.accept(kind, value).map(|value| model.cell(kind, &value)),
    };
    let Some(cell) = cell else { return false };
    state.cells[slot.index()] = cell;
    if cell == Cell::Own {
        state.own.insert(slot, value.to_string());
    }
    true
}

/// Rewords a line from a save that has no values. The present ones stand in for them, but only if the words of the save
/// are not the world's.
fn reworded_with_present_values(
    model: &Model,
    line: &Line,
    saved: &PlayedLine,
    state: &State,
) -> Option<PlayedLine> {
    let target = if let Menu::Choice(_, target) = state.position.menu { target } else { None };
    let is_wanted = !could_give(&line.text, &saved.text) && can_fill(model, line, target);
    is_wanted.then(|| filled(model, state, line, target)).flatten()
}

/// Whether a line goes by nothing but properties, and each of those stands for something with this `target`. A save
/// does not have the counts, the variants, the answers or the luck that a line has met.
fn can_fill(model: &Model, line: &Line, target: Bound) -> bool {
    let mut can_fill = !line.has_chance_or_variants() && !line.asks();
    reads_of_words(line, model, target, &mut |read| can_fill &= matches!(read, Read::Slot(_)));
    line.walk(&mut |inner| {
        can_fill &= match inner {
            Inner::Part(TextPart::Name(subject)) => subject.entity(target).is_some(),
            Inner::Part(TextPart::Property(access)) | Inner::Expr(Expr::Property(access)) => {
                access.slot(model, target).is_some()
            }
            Inner::Part(_) | Inner::Expr(_) => true,
        }
    });
    can_fill
}

/// Whether `filled` is `text` with some values in it.
fn could_give(text: &Text, filled: &str) -> bool {
    let mut rest = Some(filled);
    let last = text.parts.len().saturating_sub(1);
    for (index, part) in text.parts.iter().enumerate() {
        let TextPart::Words(words) = part else { continue };
        rest = rest.and_then(|rest| match index {
            0 => rest.strip_prefix(words.as_str()),
            _ if index == last => rest.strip_suffix(words.as_str()),
            _ => rest.split_once(words.as_str()).map(|(_, after)| after),
        });
    }
    if text.has_values() { rest.is_some() } else { text.typed == filled }
}

/// Gives saved lines the words of the world that loads them.
pub(super) struct LineRestorer<'a> {
    model: &'a Model,
    state: &'a State,
    written: &'a Bits,
    /// A copy of the world's first state, which is made when it is first needed.
    scratch: Option<State>,
}

impl<'a> LineRestorer<'a> {
    pub(super) fn new(model: &'a Model, state: &'a State, written: &'a Bits) -> Self {
        Self { model, state, written, scratch: None }
    }

    pub(super) fn scene(&mut self, saved: &[SavedLine]) -> Scene {
        let mut scene = Scene::default();
        for saved in &saved[saved.len().saturating_sub(Scene::MAX_LINES)..] {
            scene.push(SceneLine::played(&self.line(saved)));
        }
        scene
    }

    /// The line of a beat, in the words that `own` has now. Nothing has happened since it played, so it can show the
    /// present values.
    pub(super) fn reworded_beat(&self, own: LineId, target: Bound) -> Option<PlayedLine> {
        let line = &self.model[own];
        can_fill(self.model, line, target).then(|| filled(self.model, self.state, line, target))?
    }

    pub(super) fn line(&mut self, saved: &SavedLine) -> PlayedLine {
        let Self { model, state, written, .. } = *self;
        let saved = saved.as_saved(model, state);
        let id = saved.id.as_ref().filter(|_| !saved.is_joined);
        let own = id.and_then(|id| model.lines.iter().find(|line| line.id.as_ref() == Some(id)));
        let reworded = match own {
            None => None,
            Some(own) if saved.values.is_none() => {
                reworded_with_present_values(model, own, &saved, state)
            }
            Some(own) => {
                let scratch = self.scratch.get_or_insert_with(|| model.initial.clone());
                reworded(model, own, &saved, written, scratch)
            }
        };
        reworded.unwrap_or(saved)
    }
}
