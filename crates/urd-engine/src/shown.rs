//! Names and values in the words that a player reads.

use std::borrow::Cow;

use urd_schema::{Number, Value};

use crate::{
    cell::{Cell, Kind},
    expr::Bound,
    ids::{EntityId, SlotId},
    model::Model,
    state::State,
    text::{Line, PlayedLine, Text, TextPart},
};

impl Model {
    /// What a player knows an entity as when the story starts.
    #[inline]
    pub fn first_name(&self, entity: EntityId) -> &str {
        let given = || match self.initial.get(self[entity].name_slot?) {
            Cell::Constant(id) => text_if_not_empty(&self[id]),
            _ => None,
        };
        self[entity].shown.text.as_deref().or_else(given).unwrap_or(&self[entity].readable)
    }
}

fn text_if_not_empty(value: &Value) -> Option<&str> {
    match value {
        Value::Text(text) if !text.is_empty() => Some(text),
        _ => None,
    }
}

impl State {
    /// The slot of the entity's `name`, if that no longer has its first value.
    #[inline]
    pub(crate) fn changed_name(&self, model: &Model, entity: EntityId) -> Option<SlotId> {
        model[entity].name_slot.filter(|&slot| self.get(slot) != model.initial.get(slot))
    }

    /// The entity's `name` property if that is text and not empty, and else its own name made
    /// readable. Either may be translated.
    pub(crate) fn shown_name<'m>(&self, model: &'m Model, entity: EntityId) -> Cow<'m, str> {
        let Some(slot) = self.changed_name(model, entity) else {
            return model.first_name(entity).into();
        };
        let Some(given) = self.given_name(model, slot) else {
            return Cow::Borrowed(&model[entity].readable);
        };
        let translated = model.given_names.get(&*given).and_then(|shown| shown.text.as_deref());
        translated.map_or(given, Cow::Borrowed)
    }

    /// The line ID of [`State::shown_name`].
    pub(crate) fn name_line<'m>(&self, model: &'m Model, entity: EntityId) -> Option<&'m str> {
        let shown = match self.changed_name(model, entity) {
            Some(slot) => model.given_names.get(&*self.given_name(model, slot)?)?,
            None => &model[entity].shown,
        };
        shown.line.as_deref()
    }

    /// The text that the slot of a `name` holds, unless that is empty or no text.
    fn given_name<'m>(&self, model: &'m Model, slot: SlotId) -> Option<Cow<'m, str>> {
        // Nearly every name is the world's own, and is borrowed from there.
        if let Cell::Constant(id) = self.get(slot) {
            return text_if_not_empty(&model[id]).map(Cow::Borrowed);
        }
        match (self.get(slot), self.value(model, slot)) {
            (Cell::Own, Value::Text(name)) => Some(name.into()),
            _ => None,
        }
    }

    /// `text` with the values of this moment.
    #[inline]
    pub(crate) fn fill<'t>(&self, model: &Model, text: &'t Text, bound: Bound) -> Cow<'t, str> {
        if !text.has_values() {
            return Cow::Borrowed(&text.typed);
        }
        let mut out = String::new();
        for part in &text.parts {
            match part {
                TextPart::Words(words) => out.push_str(words),
                TextPart::Name(subject) => {
                    if let Some(entity) = subject.entity(bound) {
                        out.push_str(&self.shown_name(model, entity));
                    }
                }
                TextPart::Property(access) => {
                    if let Some(slot) = access.slot(model, bound) {
                        self.show_slot(model, slot, &mut out);
                    }
                }
            }
        }
        out.into()
    }

    /// A line with the values and the names of this moment.
    pub(crate) fn play_line(&self, model: &Model, line: &Line, bound: Bound) -> PlayedLine {
        let filled = |text: &Text| Text::plain(&self.fill(model, text, bound));
        let manner = line.manner.as_deref().map(|manner| Box::new(filled(manner)));
        let mut values = Vec::new();
        // Only a line with an ID can be shown again in another language.
        if line.id.is_some() {
            for slot in self.slots_shown(model, line, bound) {
                values.push((slot, self.value(model, slot)));
            }
        }
        PlayedLine {
            line: Line { voice: line.voice, manner, text: filled(&line.text), id: line.id.clone() },
            name: line.voice.entity().map(|entity| self.shown_name(model, entity).into()),
            target: bound,
            values: Some(values),
        }
    }

    /// The slots whose values a line shows, each once. The `name` of its speaker is among them only
    /// if it has changed, since most lines have a speaker and nothing else.
    pub(crate) fn slots_shown(&self, model: &Model, line: &Line, bound: Bound) -> Vec<SlotId> {
        let speaker_name = line.voice.entity().and_then(|entity| self.changed_name(model, entity));
        let mut slots: Vec<_> = speaker_name.into_iter().collect();
        let mut named = Vec::new();
        for part in line.parts() {
            match part {
                TextPart::Words(_) => {}
                TextPart::Name(subject) => named.extend(subject.entity(bound)),
                TextPart::Property(access) => {
                    let Some(slot) = access.slot(model, bound) else { continue };
                    if !slots.contains(&slot) {
                        slots.push(slot);
                        self.add_entities_in(model, slot, &mut named);
                    }
                }
            }
        }
        for slot in named.into_iter().filter_map(|entity| model[entity].name_slot) {
            if !slots.contains(&slot) {
                slots.push(slot);
            }
        }
        slots
    }

    /// Adds the entity that a slot holds, or those in its list.
    fn add_entities_in(&self, model: &Model, slot: SlotId, out: &mut Vec<EntityId>) {
        if let Cell::Entity(entity) = self.get(slot) {
            out.push(entity);
        } else if let Kind::List(element) = model.kind(slot)
            && let Kind::Ref(_) = **element
            && let Value::List(items) = self.value(model, slot)
        {
            let names = items.iter().filter_map(text_if_not_empty);
            out.extend(names.filter_map(|name| model.entity_names.get(name)));
        }
    }

    fn show_slot(&self, model: &Model, slot: SlotId, out: &mut String) {
        match self.get(slot) {
            Cell::Location(id) => out.push_str(&model[id].name),
            Cell::Entity(id) => out.push_str(&self.shown_name(model, id)),
            _ if model[model[slot].entity].name_slot == Some(slot)
                && self.given_name(model, slot).is_some() =>
            {
                out.push_str(&self.shown_name(model, model[slot].entity))
            }
            _ => self.show_value(model, model.kind(slot), &self.value(model, slot), out),
        }
    }

    fn show_value(&self, model: &Model, kind: &Kind, value: &Value, out: &mut String) {
        match (value, kind) {
            (Value::Bool(truth), _) => out.push_str(if *truth { "true" } else { "false" }),
            (Value::Text(name), Kind::Ref(_)) => {
                if let Some(&entity) = model.entity_names.get(name.as_str()) {
                    out.push_str(&self.shown_name(model, entity));
                }
            }
            (Value::Text(text), _) => out.push_str(text),
            (Value::List(items), _) => {
                let element = if let Kind::List(element) = kind { element } else { kind };
                for (index, item) in items.iter().enumerate() {
                    out.push_str(if index > 0 { ", " } else { "" });
                    self.show_value(model, element, item, out);
                }
            }
            _ => out.extend(Number::of(value).map(|number| number.to_string())),
        }
    }
}

/// What stands before a speech in a transcript: `Ada (softly): `.
pub fn speaker_line(name: &str, manner: Option<&str>) -> String {
    match manner {
        Some(manner) => format!("{name} ({manner}): "),
        None => [name, ": "].concat(),
    }
}
