//! Tests that need to see queries. The language itself is tested through `urd-compiler`.
#![expect(clippy::unwrap_used, reason = "tests fail by panicking")]

mod import_graph;
mod incremental;
mod world;
