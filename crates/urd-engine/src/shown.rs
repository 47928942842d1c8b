//! Names and values in the words that a player reads.

use std::borrow::Cow;

use urd_schema::{Number, Value};

use crate::{
    cell::{Cell, Kind},
    expr::{Bound, Expr, Inner, Line, TextPart, Worded},
    ids::{EntityId, LineId, SlotId},
    model::Model,
    reads::{Read, reads_of_words},
    state::State,
    wording::PlayedLine,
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

    /// A line that has played as the world has it.
    pub(crate) fn as_played(&self, id: LineId) -> PlayedLine {
        let line = &self[id];
        PlayedLine {
            voice: line.voice,
            name: line.voice.entity().map(|entity| self.first_name(entity).into()),
            manner: line.manner.as_ref().map(|manner| manner.typed.to_string()),
            text: line.text.typed.to_string(),
            cues: Vec::new(),
            id: line.id.clone(),
            target: None,
            values: Some(Vec::new()),
            is_joined: false,
        }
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

    /// Whether a line has nothing to fill in, and its speaker still has their first name.
    #[inline(always)]
    pub(crate) fn plays_as_written(&self, model: &Model, id: LineId) -> bool {
        let is_renamed = |entity| self.changed_name(model, entity).is_some();
        !model[id].has_values() && !model[id].voice.entity().is_some_and(is_renamed)
    }

    /// The slots whose values a line shows or goes by, each once. The `name` of its speaker is among them only
    /// if it has changed, since most lines have a speaker and nothing else.
    pub(crate) fn slots_shown(&self, model: &Model, line: &Line, bound: Bound) -> Vec<SlotId> {
        let speaker_name = line.voice.entity().and_then(|entity| self.changed_name(model, entity));
        let mut slots: Vec<_> = speaker_name.into_iter().collect();
        let mut named = Vec::new();
        reads_of_words(line, model, bound, &mut |read| {
            if let Read::Slot(slot) = read
                && !slots.contains(&slot)
            {
                slots.push(slot);
                self.add_entities_in(model, slot, &mut named);
            }
        });
        line.walk(&mut |inner| match inner {
            Inner::Part(TextPart::Name(subject)) => named.extend(subject.entity(bound)),
            Inner::Expr(&Expr::Constant(Cell::Entity(entity))) => named.push(entity),
            Inner::Expr(Expr::Bound) => named.extend(bound),
            Inner::Part(_) | Inner::Expr(_) => {}
        });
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

    pub(crate) fn shown_slot(&self, model: &Model, slot: SlotId) -> String {
        let named = model[slot].entity.filter(|&entity| model[entity].name_slot == Some(slot));
        match (named, self.get(slot)) {
            (Some(entity), _) if self.given_name(model, slot).is_some() => {
                self.shown_name(model, entity).into()
            }
            (_, cell) => self.shown(model, model.kind(slot), cell, &self.value(model, slot)),
        }
    }

    /// Shows the value of an expression, which comes both as a cell and as a host would see it.
    pub(crate) fn shown_value(&self, model: &Model, cell: Cell, value: &Value) -> String {
        self.shown(model, &Kind::Loose, cell, value)
    }

    fn shown(&self, model: &Model, kind: &Kind, cell: Cell, value: &Value) -> String {
        let mut out = String::new();
        match cell {
            Cell::Location(id) => out.push_str(&model[id].name),
            Cell::Entity(id) => out.push_str(&self.shown_name(model, id)),
            _ => self.show_value(model, kind, value, &mut out),
        }
        out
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
