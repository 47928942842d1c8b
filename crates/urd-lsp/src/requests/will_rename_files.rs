//! `workspace/willRenameFiles`

use std::path::{Path, PathBuf};

use lsp_types::{RenameFilesParams, WorkspaceEdit};
use urd_compiler::editor::Edit;
use urd_workspace::{WorkspaceInside, WorldInside};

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
    (!edits.is_empty()).then(|| state.workspace_edit(edits))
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
