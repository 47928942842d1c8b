//! The language server for Urd. It speaks the protocol; `urd-compiler` has all the answers.
#![deny(missing_docs)]

mod background;
mod capabilities;
mod client;
mod discovery;
mod links;
mod notifications;
mod outbox;
mod positions;
mod publish;
mod requests;
mod server;
mod state;
mod stdio;
mod test_files;
mod uris;

use std::process::ExitCode;

/// The version of `lsp-server` whose [`Connection`] [`run_server`] takes.
pub use lsp_server;
use lsp_server::Connection;

use crate::outbox::Outbox;

/// Serves one client, from `initialize` until it exits or goes away.
///
/// To host the server in a tool, run this on a thread with one end of [`Connection::memory`].
pub fn run_server(connection: Connection) {
    server::run(&connection.receiver, Outbox::Channel(connection.sender));
}

/// Serves the client on standard input and output. It succeeds if the client shut the server down.
pub fn run_stdio() -> ExitCode {
    let was_shut_down = server::run(&stdio::listen(), Outbox::Stdout);
    if was_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
