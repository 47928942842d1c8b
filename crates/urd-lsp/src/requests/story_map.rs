//! `urd/map`

use lsp_types::{Uri, request::Request};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use urd_workspace::WorldInside;

use crate::state::State;

/// Unlike the other requests of the extension, this needs no game, so the main loop answers it.
pub(crate) enum StoryMapRequest {}

impl Request for StoryMapRequest {
    type Params = Params;
    type Result = Option<Value>;
    const METHOD: &str = "urd/map";
}

#[derive(Deserialize, Serialize)]
pub(crate) struct Params {
    uri: Uri,
    /// The cursor's line, counted from 1.
    #[serde(default)]
    line: u32,
}

pub(super) fn handle(state: &State, Params { uri, line }: Params) -> Option<Value> {
    let file = state.file(&uri)?;
    Some(json!(urd_playtest::story_map(file.world.linked(), &file.path, line)))
}
