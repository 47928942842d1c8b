//! `workspace/willRenameFiles`

use lsp_types::{RenameFilesParams, WorkspaceEdit};

use crate::{state::State, uris::path_of};

pub(super) fn handle(state: &State, params: RenameFilesParams) -> Option<WorkspaceEdit> {
    let path = |uri: &str| Some(path_of(&uri.parse().ok()?));
    let moves: Vec<_> = params
        .files
        .iter()
        .filter_map(|file| path(&file.old_uri).zip(path(&file.new_uri)))
        .collect();
    let projects = state.discovery.all_projects(&state.workspace);
    let edits: Vec<_> = projects
        .iter()
        .flat_map(|project| state.workspace.world(project).move_files(&moves))
        .collect();
    (!edits.is_empty()).then(|| state.workspace_edit(edits))
}
