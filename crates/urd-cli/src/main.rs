//! The `urd` command.

mod args;
mod commands;
mod content;
mod failure;
mod follow;
mod output;
mod playable;
mod report;
mod signals;
mod snippet;
mod text;
mod tool_rule;

use std::process::ExitCode;

use crate::args::Command;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let outcome = match Command::from_env() {
        Command::Build(args) => commands::build::build(&args),
        Command::Check(args) => commands::build::check(&args),
        Command::Watch(args) => commands::watch::run(&args),
        Command::Play(args) => commands::play::run(&args),
        Command::Test(args) => commands::test::run(&args),
        Command::Explore(args) => commands::explore::run(&args),
        Command::Lines(args) => commands::lines::run(&args),
        Command::Bindings(args) => commands::bindings::run(&args),
        Command::Diff(args) => commands::diff::diff(&args),
        Command::Snapshot(args) => commands::diff::snapshot(&args),
        Command::Symbols(args) => commands::inspect::symbols(&args),
        Command::Facts(args) => commands::inspect::facts(&args),
        Command::Graph(args) => commands::inspect::graph(&args),
        Command::Explain { code } => commands::explain::run(code),
        Command::Import(args) => commands::import::run(&args),
        Command::Init { dir, name } => commands::init::run(&dir, name.as_deref()),
        Command::Completions { shell } => args::write_completions(shell),
        Command::Mcp(args) => commands::mcp::run(args),
        Command::Lsp { .. } => return urd_lsp::run_stdio(),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
