//! `textDocument/foldingRange`

use lsp_types::{FoldingRange, FoldingRangeParams};

use crate::state::State;

pub(super) fn handle(state: &State, params: FoldingRangeParams) -> Option<Vec<FoldingRange>> {
    let file = state.file(&params.text_document.uri)?;
    let ranges = file
        .document
        .folds()
        .into_iter()
        .take(state.client.fold_limit)
        .map(|fold| file.positions.range(&fold));
    Some(
        ranges
            .map(|range| FoldingRange {
                start_line: range.start.line,
                end_line: range.end.line,
                ..Default::default()
            })
            .collect(),
    )
}
