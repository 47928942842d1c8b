//! Tests that run the real programs in real directories.
#![expect(
    clippy::disallowed_methods,
    clippy::unwrap_used,
    reason = "tests set up real files, and fail by panicking"
)]

mod commands;
mod explore_and_diff;
mod failures;
mod file_names;
mod fix;
mod hosting;
mod import;
mod keeping_work;
mod lines;
mod manual;
mod mcp;
mod messages;
mod play;
mod project;
mod scripts;
mod server;
mod watch;
#[cfg(windows)]
mod windows;
mod with_other_tools;
