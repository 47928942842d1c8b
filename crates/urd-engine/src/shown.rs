//! Names and values in the words that a player reads.

use std::borrow::Cow;

use urd_schema::{NAME, Number, Value, full::Shown};

use crate::{
    cell::{Cell, Kind},
    formula::Bound,
    ids::{EntityId, SlotId},
    model::Model,
    state::State,
    text::{Line, Text, TextPart},
};

impl State {
    /// The entity's `name` property if that is text and not empty, and else its own name made
    /// readable. Either may be translated.
    pub(crate) fn shown_name<'m>(&self, model: &'m Model, entity: EntityId) -> Cow<'m, str> {
        let slot = model.slot(entity, NAME);
        if let Some(translated) =
            self.name_words(model, entity, slot).and_then(|shown| shown.text.as_deref())
        {
            return translated.into();
        }
        let given = slot.and_then(|slot| self.given_name(model, slot));
        given.unwrap_or(Cow::Borrowed(&model[entity].readable))
    }

    /// The line ID of [`State::shown_name`].
    pub(crate) fn name_line<'m>(&self, model: &'m Model, entity: EntityId) -> Option<&'m str> {
        self.name_words(model, entity, model.slot(entity, NAME))?.line.as_deref()
    }

    /// `slot` is that of the entity's `name`.
    fn name_words<'m>(
        &self,
        model: &'m Model,
        entity: EntityId,
        slot: Option<SlotId>,
    ) -> Option<&'m Shown> {
        match slot.filter(|&slot| self.get(slot) != model.initial.get(slot)) {
            Some(renamed) => model.given_names.get(&*self.given_name(model, renamed)?),
            None => Some(&model[entity].shown),
        }
    }

    fn given_name<'m>(&self, model: &'m Model, slot: SlotId) -> Option<Cow<'m, str>> {
        // Nearly every name is the world's own, and is borrowed from there.
        if let Cell::Constant(id) = self.get(slot) {
            let Value::Text(name) = &model[id] else { return None };
            return (!name.is_empty()).then(|| name.into());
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
                    if let Some((slot, ())) = access.slot(model, bound) {
                        self.show_slot(model, slot, &mut out);
                    }
                }
            }
        }
        out.into()
    }

    /// A copy that has no values left to fill in.
    pub(crate) fn fill_line(&self, model: &Model, line: &Line, bound: Bound) -> Line {
        let filled = |text: &Text| Text::plain(&self.fill(model, text, bound));
        let manner = line.manner.as_deref().map(|manner| Box::new(filled(manner)));
        Line { voice: line.voice, manner, text: filled(&line.text), id: line.id.clone() }
    }

    fn show_slot(&self, model: &Model, slot: SlotId, out: &mut String) {
        match self.get(slot) {
            Cell::Location(id) => out.push_str(&model[id].name),
            Cell::Entity(id) => out.push_str(&self.shown_name(model, id)),
            _ if &*model[model[slot].property].name == NAME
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
