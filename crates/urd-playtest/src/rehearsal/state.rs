//! A game's state, as a writer reads it.

use serde::Serialize;
use urd_engine::{Cell, Engine, Kind, SlotId};

use crate::whereabouts;

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Fact {
    name: String,
    value: String,
    /// What it was at the start, if that is something else.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub was: Option<String>,
}

/// The facts of a game's state. Those that have changed come first.
pub fn facts(game: &Engine) -> impl Iterator<Item = Fact> {
    let model = game.model();
    let state = game.state();
    let has_changed = move |slot: &SlotId| state.get(*slot) != model.initial.get(*slot);
    let is_unchanged_fact = move |slot: &SlotId| {
        !has_changed(slot)
            && (*model.kind(*slot) != Kind::Container || state.get(*slot) != Cell::Unset)
    };
    let slots =
        SlotId::all(model).filter(has_changed).chain(SlotId::all(model).filter(is_unchanged_fact));

    let fact = move |slot: SlotId| {
        let is_container = *model.kind(slot) == Kind::Container;
        let spell = |state: &urd_engine::State| match state.get(slot) {
            Cell::Entity(id) if !is_container => format!("@{}", model[id].name),
            Cell::Unset if !is_container => "no value".to_owned(),
            cell @ (Cell::Location(_) | Cell::Entity(_) | Cell::Destroyed | Cell::Unset) => {
                whereabouts(model, cell)
            }
            _ => state.value(model, slot).to_string(),
        };
        let name = model
            .contained_by(slot)
            .map_or_else(|| model.marked_path(slot), |id| format!("@{}", model[id].name));
        Fact { name, value: spell(state), was: has_changed(&slot).then(|| spell(&model.initial)) }
    };
    slots.map(fact)
}
