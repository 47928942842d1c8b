//! `textDocument/references`

use lsp_types::{Location, ReferenceParams};
use rustc_hash::FxHashSet;

use crate::state::State;

pub(super) fn handle(state: &State, params: ReferenceParams) -> Option<Vec<Location>> {
    let (file, offset) = state.file_at(&params.text_document_position)?;
    let found = state
        .symbol_in_each_world(&file, offset)
        .into_iter()
        .flat_map(|(document, offset)| document.references(offset));
    let mut seen = FxHashSet::default();
    let wanted = found.filter(|occurrence| {
        (params.context.include_declaration || !occurrence.is_declaration)
            && seen.insert(occurrence.place.clone())
    });
    Some(wanted.filter_map(|occurrence| state.location(&occurrence.place)).collect())
}
