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
    let symbols = found.filter(|symbol| seen.insert(symbol.place.clone()));
    let symbols = symbols.filter_map(|symbol| {
        Some(information(
            symbol.name,
            kind(symbol.kind),
            state.location(&symbol.place)?,
            symbol.owner,
        ))
    });
    Some(WorkspaceSymbolResponse::Flat(symbols.collect()))
}
