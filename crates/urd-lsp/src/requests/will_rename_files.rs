//! `workspace/willRenameFiles`

use std::path::{Path, PathBuf};

use lsp_types::{
    DocumentChangeOperation, DocumentChanges, RenameFile, RenameFilesParams, ResourceOp,
    WorkspaceEdit,
};
use urd_compiler::editor::Edit;
use urd_workspace::{WorkspaceInside, WorldInside, line_file_path};

use crate::state::State;

pub(super) fn handle(state: &State, params: RenameFilesParams) -> Option<WorkspaceEdit> {
    let path = |uri: &str| Some(state.uris.path_of(&uri.parse().ok()?));
    let moves: Vec<_> = params
        .files
        .iter()
        .filter_map(|file| path(&file.old_uri).zip(path(&file.new_uri)))
        .map(|(from, to)| {
            let to = as_meant(&from, to);
            (from, to)
        })
        .collect();
    let projects = state.discovery.all_projects(&state.workspace);
    let mut edits: Vec<_> = projects
        .iter()
        .flat_map(|project| state.workspace.world(project).move_files(&moves))
        .collect();
    let dirs: Vec<_> =
        projects.iter().flat_map(|project| project.entry().ancestors().skip(1)).collect();
    edits.extend(state.workspace.sources().move_entries(&dirs, &moves));
    edits.extend(in_tests(state, &moves));
    let renames = line_file_renames(state, &moves);
    if edits.is_empty() && renames.is_empty() {
        return None;
    }
    let mut edit = state.workspace_edit(edits);
    if let Some(DocumentChanges::Edits(files)) =
        edit.document_changes.take_if(|_| !renames.is_empty())
    {
        let changes = files.into_iter().map(DocumentChangeOperation::Edit).chain(renames);
        edit.document_changes = Some(DocumentChanges::Operations(changes.collect()));
    }
    Some(edit)
}

/// Has the line file of each source go with it, unless that would replace another file.
fn line_file_renames(state: &State, moves: &[(PathBuf, PathBuf)]) -> Vec<DocumentChangeOperation> {
    let mut renames = Vec::new();
    if !state.client.renames_files || !state.client.versioned_edits {
        return renames;
    }
    for (from, to) in moves.iter().filter(|(from, to)| is_source(from) && is_source(to)) {
        let old = line_file_path(from);
        let new = line_file_path(to);
        // Where letter case does not count, a new name may open the old file.
        let is_free = !new.exists() || state.workspace.sources().key(&new) == old;
        if old != new
            && old.is_file()
            && is_free
            && let (Some(old_uri), Some(new_uri)) =
                (state.uris.uri_of(&old), state.uris.uri_of(&new))
        {
            let rename = RenameFile { old_uri, new_uri, options: None, annotation_id: None };
            renames.push(DocumentChangeOperation::Op(ResourceOp::Rename(rename)));
        }
    }
    renames
}

fn in_tests(state: &State, moves: &[(PathBuf, PathBuf)]) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (from, to) in moves {
        if !is_source(from) || from.file_name() == to.file_name() {
            continue;
        }
        let projects = state.discovery.all_projects_of(&state.workspace, from);
        edits.extend(state.mend_tests(state.tests_around(&projects), |world, tests| {
            world.tests_after_move(from, to, tests)
        }));
    }
    edits
}

fn is_source(path: &Path) -> bool {
    path.to_string_lossy().ends_with(".urd.md")
}

/// An editor selects `cast.urd` in `cast.urd.md`, so a writer who types `people` gets `people.md`. The
/// imports then name `people.urd.md`, and are right as soon as the file has that name.
fn as_meant(from: &Path, to: PathBuf) -> PathBuf {
    let meant = to.with_extension("urd.md");
    let has_lost_its_middle = is_source(from)
        && !is_source(&to)
        && to.extension().is_some_and(|extension| extension == "md");
    if has_lost_its_middle && (meant == from || !meant.exists()) { meant } else { to }
}
