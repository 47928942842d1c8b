//! The last lines that a save holds. With IDs, they come back in the language of the world that loads it.

use serde::Serialize;

use crate::{
    ids::EntityId,
    model::Model,
    scene::Scene,
    state::{Menu, State},
    text::{Line, Text, TextPart, Voice},
};

#[derive(Default, Serialize)]
pub(super) struct SavedLine {
    #[serde(skip_serializing_if = "Option::is_none")]
    speaker: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    actor: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    manner: Option<String>,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<String>,
}

urd_schema::object!(closed SavedLine { text; speaker, actor, manner, line });

impl SavedLine {
    pub(super) fn of(model: &Model, line: &Line) -> Self {
        let name = |entity: EntityId| Some(model[entity].name.to_string());
        let (speaker, actor) = match line.voice {
            Voice::Speaker(entity) => (name(entity), None),
            Voice::Actor(entity) => (None, name(entity)),
            Voice::Narrator | Voice::Blocked => (None, None),
        };
        Self {
            speaker,
            actor,
            manner: line.manner.as_ref().map(|manner| manner.typed.to_string()),
            text: line.text.typed.to_string(),
            line: line.id.as_deref().map(str::to_owned),
        }
    }

    /// The words of an entity that is gone become narration.
    fn as_saved(&self, model: &Model) -> Line {
        let entity = |name: &Option<String>| model.entity_names.get(name.as_deref()?).copied();
        let voice =
            entity(&self.speaker).map(Voice::Speaker).or(entity(&self.actor).map(Voice::Actor));
        let manner = self.manner.as_deref().filter(|_| voice.is_some());
        Line {
            voice: voice.unwrap_or(Voice::Narrator),
            manner: manner.map(|manner| Box::new(Text::plain(manner))),
            text: Text::plain(&self.text),
            id: self.line.as_deref().map(Into::into),
        }
    }

    /// The world's line, if its words are not those of the save. Its values are those of this moment.
    fn reworded(&self, model: &Model, state: &State) -> Option<Line> {
        let id = self.line.as_deref()?;
        let line = model.lines.iter().find(|line| line.id.as_deref() == Some(id))?;
        let bound = if let Menu::Choice(_, target) = state.position.menu { target } else { None };
        let is_known = |part: &TextPart| match part {
            TextPart::Words(_) => true,
            TextPart::Name(subject) => subject.entity(bound).is_some(),
            TextPart::Property(access) => access.slot(model, bound).is_some(),
        };
        let is_wanted = !could_give(&line.text, &self.text) && line.text.parts.iter().all(is_known);
        is_wanted.then(|| state.fill_line(model, line, bound))
    }
}

/// Whether `filled` is `text` with some values in it.
fn could_give(text: &Text, filled: &str) -> bool {
    let (mut rest, last) = (Some(filled), text.parts.len().saturating_sub(1));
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

pub(super) fn restore(model: &Model, state: &State, saved: &[SavedLine]) -> Scene {
    let last = &saved[saved.len().saturating_sub(Scene::MAX_LINES)..];
    Scene::loaded(
        last.iter().map(|line| line.reworded(model, state).unwrap_or_else(|| line.as_saved(model))),
    )
}
