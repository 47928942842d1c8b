//! A Model Context Protocol server for one world, which `urd mcp` runs. `docs/assistants.md` describes its tools.
//! Internal to the toolchain: any release may change it.
//!
//! Only `server.rs` knows the protocol, and only it is asynchronous. A tool is a plain function from its arguments to
//! its answer.

mod page;
mod server;
mod session;
mod tools;

pub use crate::{server::run_stdio, session::FindProject};
