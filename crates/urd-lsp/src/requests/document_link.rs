//! `textDocument/documentLink`

use lsp_types::{DocumentLink, DocumentLinkParams};

use crate::state::State;

pub(super) fn handle(state: &State, params: DocumentLinkParams) -> Option<Vec<DocumentLink>> {
    let file = state.file(&params.text_document.uri)?;
    let links = file.document.links().into_iter().map(|link| DocumentLink {
        range: file.positions.range(&link.range),
        target: state.uris.uri_of(&link.target),
        tooltip: None,
        data: None,
    });
    Some(links.collect())
}
