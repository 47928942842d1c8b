//! The language server as a program of its own.

use std::process::ExitCode;

use clap::Parser;

/// The Urd language server. An editor starts it, and talks to it on standard input and output.
#[derive(Parser)]
#[command(name = "urd-lsp", version)]
struct Args {
    /// Accepted because editors pass it; there is no other transport
    #[arg(long)]
    stdio: bool,
}

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    Args::parse();
    urd_lsp::run_stdio()
}
