//! `textDocument/prepareRename` and `textDocument/rename`

use std::path::Path;

use lsp_types::{PrepareRenameResponse, RenameParams, TextDocumentPositionParams, WorkspaceEdit};
use urd_compiler::Workspace;
use urd_playtest::follow_rename;
use urd_workspace::WorldInside;

use super::Refusable;
use crate::state::{FileEdit, State};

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
        edits.extend(document.rename(offset, &params.new_name).map_err(|error| error.to_string())?);
    }
    let mut edits: Vec<FileEdit> = edits.into_iter().map(Into::into).collect();
    edits.extend(in_tests(state, &file.path, &edits));
    Ok(Some(state.workspace_edit(edits)))
}

/// The edits that keep the tests passing once `edits` are made to the sources.
fn in_tests(state: &State, source: &Path, edits: &[FileEdit]) -> Vec<FileEdit> {
    let groups = state.tests_around(&state.discovery.all_projects_of(&state.workspace, source));
    if groups.is_empty() {
        return Vec::new();
    }
    let renamed = with_edits(state, edits);
    state.mend_tests(groups, |project, before, tests| {
        let after = renamed.world(project).full_document()?;
        follow_rename(before, &after, tests).ok()
    })
}

fn with_edits(state: &State, edits: &[FileEdit]) -> Workspace {
    let mut workspace = Workspace::on_disk();
    for (path, text) in state.open_texts() {
        workspace.set_file(path, text);
    }
    let mut edits = edits.to_vec();
    // The last edit is made first, so that the ranges of the others stay right.
    edits.sort_by(|left, right| {
        (&right.path, right.range.start).cmp(&(&left.path, left.range.start))
    });
    edits.dedup();
    for FileEdit { path, range, text } in edits {
        _ = workspace.edit_file(path, range, &text);
    }
    workspace
}
