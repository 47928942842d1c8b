//! `textDocument/definition`

use lsp_types::{GotoDefinitionParams, GotoDefinitionResponse};

use crate::state::State;

pub(super) fn handle(
    state: &State,
    params: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let (file, offset) = state.file_at(&params.text_document_position_params)?;
    let mut locations: Vec<_> =
        file.document.definition(offset).iter().filter_map(|place| state.location(place)).collect();
    match locations.len() {
        0 | 1 => locations.pop().map(GotoDefinitionResponse::Scalar),
        _ => Some(GotoDefinitionResponse::Array(locations)),
    }
}
