//! What each command does.

pub(crate) mod bindings;
pub(crate) mod build;
pub(crate) mod diff;
pub(crate) mod explain;
pub(crate) mod explore;
mod fix;
pub(crate) mod import;
pub(crate) mod init;
pub(crate) mod inspect;
pub(crate) mod lines;
pub(crate) mod mcp;
pub(crate) mod play;
pub(crate) mod test;
pub(crate) mod watch;

use urd_compiler::Workspace;

/// The workspace of a command that runs once. Freeing it piece by piece would only delay the exit.
fn short_lived_workspace() -> &'static Workspace {
    Box::leak(Box::new(Workspace::on_disk()))
}
