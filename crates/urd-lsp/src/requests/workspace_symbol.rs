//! `workspace/symbol`

use lsp_types::{WorkspaceSymbolParams, WorkspaceSymbolResponse};
use rustc_hash::FxHashSet;

use super::document_symbol::{information, kind};
use crate::state::State;

pub(super) fn handle(
    state: &State,
    params: WorkspaceSymbolParams,
) -> Option<WorkspaceSymbolResponse> {
    let projects = state.discovery.all_projects(&state.workspace);
    let found =
        projects.iter().flat_map(|project| state.workspace.world(project).search(&params.query));
    let mut seen = FxHashSet::default();
    let symbols = found.filter(|it| seen.insert(it.place.clone()));
    let symbols = symbols.filter_map(|it| {
        Some(information(it.name, kind(it.kind), state.location(&it.place)?, it.owner))
    });
    Some(WorkspaceSymbolResponse::Flat(symbols.collect()))
}
