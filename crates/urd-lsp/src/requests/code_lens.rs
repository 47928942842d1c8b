//! `textDocument/codeLens`

use lsp_types::{CodeLens, CodeLensParams, Command};
use serde_json::json;
use urd_workspace::{SectionWays, section_ways};

use crate::state::State;

/// Each section gets two lenses. Their commands are the extension's, and `docs/editors.md` lists them.
pub(super) fn handle(state: &State, params: CodeLensParams) -> Option<Vec<CodeLens>> {
    let uri = params.text_document.uri;
    let file = state.file(&uri)?;
    let mut lenses = Vec::new();
    for SectionWays { id, range, ways_in } in section_ways(&file.document) {
        let range = file.positions.range(&range);
        let ways = if ways_in == 1 { "1 way in".to_owned() } else { format!("{ways_in} ways in") };
        let commands = [
            Command::new(
                "Play from here".into(),
                "urd.playFromHere".into(),
                Some(vec![json!(uri), json!(id)]),
            ),
            Command::new(ways, "urd.showMap".into(), None),
        ];
        lenses.extend(commands.map(|command| CodeLens {
            range,
            command: Some(command),
            data: None,
        }));
    }
    Some(lenses)
}
