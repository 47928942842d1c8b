//! The language server for Urd. It speaks the protocol; `urd-compiler` has all the answers.
#![deny(missing_docs)]

mod client;
mod discovery;
mod notifications;
mod positions;
mod publish;
mod requests;
mod server;
mod state;
mod stdio;
mod uris;

use std::process::ExitCode;

use lsp_server::Connection;

/// Serves one client, from `initialize` until it exits or goes away.
///
/// To host the server in a tool, run this on a thread with one end of [`Connection::memory`].
pub fn run_server(connection: Connection) {
    server::run(&connection);
}

/// Serves the client on standard input and output. It succeeds if the client shut the server down.
pub fn run_stdio() -> ExitCode {
    let (connection, writer) = stdio::connect();
    let was_shut_down = server::run(&connection);
    drop(connection);
    // Let the last answers out. The reader may be waiting for input, and ends with the process.
    _ = writer.join();
    if was_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
