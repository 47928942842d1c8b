//! All that a game waits for, in one queue.

use std::{
    io::{self, BufRead},
    sync::{
        Arc,
        mpsc::{self, Receiver, SyncSender},
    },
    thread,
};

use urd_engine::Model;

pub(super) enum Input {
    Line(String),
    Reload(Reload),
    /// The input has ended, or the player has pressed Ctrl-C.
    Stop,
}

pub(super) struct Reload {
    /// Such as `main.urd.md changed.`
    pub(super) cause: String,
    /// Errors, and the warnings that are new.
    pub(super) messages: String,
    /// This is `None` if there are errors.
    pub(super) world: Option<Arc<Model>>,
}

pub(super) struct Inputs {
    sender: SyncSender<Input>,
    receiver: Receiver<Input>,
}

impl Inputs {
    pub(super) fn new() -> Self {
        let (sender, receiver) = mpsc::sync_channel(64);
        Self { sender, receiver }
    }

    pub(super) fn sender(&self) -> SyncSender<Input> {
        self.sender.clone()
    }

    /// Starts a thread that reads lines. The terminal stays in its line mode, so no way of ending can leave it
    /// unusable.
    pub(super) fn read_lines(&self) {
        let sender = self.sender();
        thread::spawn(move || {
            for line in io::stdin().lock().split(b'\n').map_while(Result::ok) {
                let line = String::from_utf8_lossy(&line);
                _ = sender.send(Input::Line(line.trim().trim_start_matches('\u{feff}').to_owned()));
            }
            _ = sender.send(Input::Stop);
        });
    }

    /// Lets the game stop in its own time, so that it can be written down.
    pub(super) fn stop_on_signal(&self) {
        let sender = self.sender();
        // Without a handler the signal ends the program, as it does when there is nothing to write.
        _ = crate::signals::on_signal(move || _ = sender.send(Input::Stop));
    }

    pub(super) fn next(&self) -> Input {
        self.receiver.recv().unwrap_or(Input::Stop)
    }

    pub(super) fn is_stopped(&self) -> bool {
        matches!(self.receiver.try_recv(), Ok(Input::Stop))
    }
}
