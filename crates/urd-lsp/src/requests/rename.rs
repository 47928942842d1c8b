//! `textDocument/prepareRename` and `textDocument/rename`

use lsp_types::{PrepareRenameResponse, RenameParams, TextDocumentPositionParams, WorkspaceEdit};
use urd_workspace::{WorldInside, rename_in_sources};

use super::Refusable;
use crate::state::State;

pub(super) fn prepare(
    state: &State,
    params: TextDocumentPositionParams,
) -> Refusable<Option<PrepareRenameResponse>> {
    let Some((file, offset)) = state.file_at(&params) else { return Ok(None) };
    // With no name at the cursor there is nothing to explain, and clients have their own words.
    if file.document.references_in_file(offset).is_empty() {
        return Ok(None);
    }
    let renameable = file.document.prepare_rename(offset).map_err(|error| error.to_string())?;
    Ok(Some(PrepareRenameResponse::RangeWithPlaceholder {
        range: file.positions.range(&renameable.range),
        placeholder: renameable.name,
    }))
}

pub(super) fn handle(state: &State, params: RenameParams) -> Refusable<Option<WorkspaceEdit>> {
    let Some((file, offset)) = state.file_at(&params.text_document_position) else {
        return Ok(None);
    };
    let mut edits = Vec::new();
    for (document, offset) in state.symbol_in_each_world(&file, offset) {
        let renamed = rename_in_sources(&document, offset, &params.new_name);
        edits.extend(renamed.map_err(|error| error.to_string())?);
    }
    let groups = state.tests_around(&state.discovery.all_projects_of(&state.workspace, &file.path));
    let in_tests = state.mend_tests(groups, |world, tests| world.tests_after_rename(&edits, tests));
    edits.extend(in_tests);
    Ok(Some(state.workspace_edit(edits)))
}
