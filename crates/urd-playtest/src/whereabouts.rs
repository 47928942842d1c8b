//! Says in words where a thing is.

use urd_engine::{Cell, Model};

/// Describes the place of a thing whose container is `cell`.
pub fn whereabouts(model: &Model, cell: Cell) -> String {
    match cell {
        Cell::Location(id) => format!("in {}", model[id].name),
        Cell::Entity(id) => format!("in @{}", model[id].name),
        Cell::Destroyed => "destroyed".to_owned(),
        _ => "nowhere".to_owned(),
    }
}
