//! The transport. That of `lsp-server` stops reading at the first malformed message.

use std::{
    io::{self, BufWriter},
    thread::{self, JoinHandle},
};

use lsp_server::{Connection, Message};

/// With the thread that writes, which ends when the connection is dropped.
pub(crate) fn connect() -> (Connection, JoinHandle<io::Result<()>>) {
    let (sender, outbox) = crossbeam_channel::unbounded::<Message>();
    let (inbox, receiver) = crossbeam_channel::unbounded();
    thread::spawn(move || {
        let mut stdin = io::stdin().lock();
        loop {
            match Message::read(&mut stdin) {
                Ok(Some(message)) => {
                    if inbox.send(message).is_err() {
                        return;
                    }
                }
                // It has been read, and has no ID that an error could be sent to.
                Err(error) if error.kind() == io::ErrorKind::InvalidData => {}
                Ok(None) | Err(_) => return,
            }
        }
    });
    let writer = thread::spawn(move || {
        let mut stdout = BufWriter::new(io::stdout().lock());
        outbox.into_iter().try_for_each(|message| message.write(&mut stdout))
    });
    (Connection { sender, receiver }, writer)
}
