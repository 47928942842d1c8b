//! `textDocument/foldingRange`

use lsp_types::{FoldingRange, FoldingRangeParams};

use crate::state::State;

pub(super) fn handle(state: &State, params: FoldingRangeParams) -> Option<Vec<FoldingRange>> {
    let file = state.file(&params.text_document.uri)?;
    let folds = file.document.folds().into_iter().take(state.client.fold_limit);
    let line = |offset| file.positions.line_of(offset);
    Some(
        folds
            .map(|fold| FoldingRange {
                start_line: line(fold.start),
                end_line: line(fold.end),
                ..Default::default()
            })
            .collect(),
    )
}
