//! `textDocument/documentHighlight`

use lsp_types::{DocumentHighlight, DocumentHighlightKind, DocumentHighlightParams};

use crate::state::State;

pub(super) fn handle(
    state: &State,
    params: DocumentHighlightParams,
) -> Option<Vec<DocumentHighlight>> {
    let (file, offset) = state.file_at(&params.text_document_position_params)?;
    let highlights =
        file.document.references_in_file(offset).into_iter().map(|occurrence| DocumentHighlight {
            range: file.positions.range(&occurrence.place.range),
            kind: Some(if occurrence.is_declaration {
                DocumentHighlightKind::WRITE
            } else {
                DocumentHighlightKind::READ
            }),
        });
    Some(highlights.collect())
}
