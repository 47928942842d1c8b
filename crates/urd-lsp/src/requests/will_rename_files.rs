//! `workspace/willRenameFiles`

use lsp_types::{RenameFilesParams, WorkspaceEdit};
use urd_workspace::WorkspaceInside;

use crate::state::State;

pub(super) fn handle(state: &State, params: RenameFilesParams) -> Option<WorkspaceEdit> {
    let path = |uri: &str| Some(state.uris.path_of(&uri.parse().ok()?));
    let moves: Vec<_> = params
        .files
        .iter()
        .filter_map(|file| path(&file.old_uri).zip(path(&file.new_uri)))
        .collect();
    let projects = state.discovery.all_projects(&state.workspace);
    let mut edits: Vec<_> = projects
        .iter()
        .flat_map(|project| state.workspace.world(project).move_files(&moves))
        .collect();
    let dirs: Vec<_> =
        projects.iter().flat_map(|project| project.entry().ancestors().skip(1)).collect();
    edits.extend(state.workspace.sources().move_entries(&dirs, &moves));
    (!edits.is_empty()).then(|| state.workspace_edit(edits))
}
