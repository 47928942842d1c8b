//! `urd mcp`.

use crate::{
    args::SourceArgs,
    failure::{Failure, Outcome},
};

/// A world that is missing or has bad settings is no reason to stop. Each call then says so, until it is mended.
pub(crate) fn run(args: SourceArgs) -> Outcome {
    let find_project = move |workspace: &_| {
        args.project(workspace)
            .map_err(|failure| format!("There is no world: {}", failure.text().unwrap_or_default()))
    };
    urd_mcp::run_stdio(Box::new(find_project)).map_err(|error| {
        Failure::message(format_args!("the connection to the client failed: {error}"))
    })
}
