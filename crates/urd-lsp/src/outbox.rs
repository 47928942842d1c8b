//! Sends the server's messages.

use std::io::{self, Write};

use crossbeam_channel::Sender;
use lsp_server::{Message, RequestId, Response};
use serde::Serialize;

/// Where messages go. A failure to send is ignored: if the client is gone, the main loop finds that out when it
/// next reads.
#[derive(Clone)]
pub(crate) enum Outbox {
    Channel(Sender<Message>),
    Stdout,
}

impl Outbox {
    pub(crate) fn send(&self, message: impl Into<Message>) {
        match self {
            Self::Channel(sender) => _ = sender.send(message.into()),
            Self::Stdout => to_stdout(&message.into()),
        }
    }

    /// Serialises the result directly. For a long one, to build a `Value` first would take longer than to work it out.
    pub(crate) fn respond(&self, id: RequestId, result: &impl Serialize) {
        #[derive(Serialize)]
        struct Answer<'a, T> {
            id: RequestId,
            result: &'a T,
        }
        match self {
            Self::Channel(_) => self.send(Response::new_ok(id, result)),
            Self::Stdout => to_stdout(&Answer { id, result }),
        }
    }
}

pub(crate) fn to_stdout(message: &impl Serialize) {
    #[derive(Serialize)]
    struct Envelope<'a, T> {
        jsonrpc: &'static str,
        #[serde(flatten)]
        message: &'a T,
    }
    let Ok(body) = serde_json::to_vec(&Envelope { jsonrpc: "2.0", message }) else { return };
    let mut frame = format!("Content-Length: {}\r\n\r\n", body.len()).into_bytes();
    frame.extend(body);
    let mut stdout = io::stdout().lock();
    _ = stdout.write_all(&frame).and_then(|()| stdout.flush());
}
