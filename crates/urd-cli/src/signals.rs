//! Hears of Ctrl-C and of requests to terminate.

use std::io;

/// Calls `handle` on another thread at each such signal.
#[cfg(unix)]
pub(crate) fn on_signal(mut handle: impl FnMut() + Send + 'static) -> io::Result<()> {
    use std::io::IsTerminal;

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    // `nohup` has a hang-up ignored, and a handler would undo that. It never leaves the output a terminal.
    let hang_up = io::stdout().is_terminal().then_some(SIGHUP);
    let mut signals =
        signal_hook::iterator::Signals::new([SIGINT, SIGTERM].into_iter().chain(hang_up))?;
    std::thread::Builder::new().spawn(move || signals.forever().for_each(|_| handle())).map(drop)
}

/// Calls `handle` on another thread at each such signal.
#[cfg(not(unix))]
pub(crate) fn on_signal(handle: impl FnMut() + Send + 'static) -> io::Result<()> {
    ctrlc::set_handler(handle).map_err(io::Error::other)
}
