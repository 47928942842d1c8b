//! Tests that need to see queries. The language itself is tested through `urd-compiler`.

mod import_graph;
mod incremental;
mod world;
