//! The tool `test`.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;
use urd_workspace::{WorkspaceInside, WorldInside};

use crate::{
    page::Paging,
    session::{Answer, Call, cannot_play},
};

#[derive(Deserialize, JsonSchema)]
pub(super) struct Args {
    /// The .urd.test file to run. Without it, all at or below the entry's directory are run.
    file: Option<String>,
    #[serde(flatten)]
    paging: Paging,
}

pub(super) fn test(call: &mut Call<'_>, args: Args) -> Answer {
    let paths = match &args.file {
        Some(file) if urd_db::is_test_name(file) => vec![call.path_of(file)],
        Some(file) => return Err(format!("'{file}' is no .urd.test file.")),
        None => call.workspace.sources().tests_below(call.world.root()),
    };
    if paths.is_empty() {
        return Err("There is no .urd.test file at or below the entry's directory.".to_owned());
    }
    let document = call.world.full_document().ok_or_else(|| cannot_play("the world has errors"))?;
    let run = urd_playtest::run_tests(call.world.linked(), &document, &paths);
    let mut results = run.map_err(|error| cannot_play(&error.to_string()))?.results;
    results.sort_by_key(|result| (result.passed, result.messages.is_empty()));
    let passed = results.iter().filter(|result| result.passed).count();
    Ok(
        json!({ "passed": passed, "failed": results.len() - passed, "tests": args.paging.page(results, |result| result) }),
    )
}
