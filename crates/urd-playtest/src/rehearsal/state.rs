//! A game's state, as a writer reads it.

use serde::Serialize;
use urd_engine::{Cell, Engine, Kind, Model, SlotId};

/// The state shows at most this many facts, since a world may have millions.
const MAX_FACTS: usize = 300;

#[derive(Debug, Serialize)]
pub(super) struct Fact {
    name: String,
    value: String,
    /// What it was at the start, if that is something else.
    #[serde(skip_serializing_if = "Option::is_none")]
    was: Option<String>,
}

/// Says in words where a thing is whose container is `cell`.
pub fn whereabouts(model: &Model, cell: Cell) -> String {
    match cell {
        Cell::Location(id) => format!("in {}", model[id].name),
        Cell::Entity(id) => format!("in @{}", model[id].name),
        Cell::Destroyed => "destroyed".to_owned(),
        _ => "nowhere".to_owned(),
    }
}

/// The facts of a game's state. Those that have changed come first.
pub(super) fn facts(game: &Engine) -> Vec<Fact> {
    let model = game.model();
    let state = game.state();
    let has_changed = |slot: &SlotId| state.get(*slot) != model.initial.get(*slot);
    let is_unchanged_fact = |slot: &SlotId| {
        !has_changed(slot)
            && (*model.kind(*slot) != Kind::Container || state.get(*slot) != Cell::Unset)
    };
    let slots =
        SlotId::all(model).filter(has_changed).chain(SlotId::all(model).filter(is_unchanged_fact));

    let fact = |slot: SlotId| {
        let is_container = *model.kind(slot) == Kind::Container;
        let spell = |state: &urd_engine::State| match state.get(slot) {
            Cell::Entity(id) if !is_container => format!("@{}", model[id].name),
            Cell::Unset if !is_container => "no value".to_owned(),
            cell @ (Cell::Location(_) | Cell::Entity(_) | Cell::Destroyed | Cell::Unset) => {
                whereabouts(model, cell)
            }
            _ => state.value(model, slot).to_string(),
        };
        let name = if is_container { &model[model[slot].entity].name } else { &model[slot].path };
        Fact {
            name: format!("@{name}"),
            value: spell(state),
            was: has_changed(&slot).then(|| spell(&model.initial)),
        }
    };
    slots.take(MAX_FACTS).map(fact).collect()
}
