//! The main loop.
//!
//! One thread does everything but play, and always reads all messages that have come before it acts on one.
//! So a burst of edits is applied as a whole before anything is checked, a cancelled request is
//! never started, and a check stops between two files when another edit arrives.

use std::{
    cell::RefCell,
    collections::VecDeque,
    panic::{AssertUnwindSafe, catch_unwind},
    time::Duration,
};

use crossbeam_channel::{Receiver, Sender, after, never, select};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{Cancel, DidChangeTextDocument, Exit, Notification as _};
use serde_json::json;
use urd_compiler::Watcher;

use crate::{
    background::Background, capabilities, client::Client, notifications, outbox::Outbox,
    publish::Publisher, requests, state::State,
};

/// How long to wait for `exit` after `shutdown`.
const EXIT_TIMEOUT: Duration = Duration::from_secs(10);

/// Tests and games wait for a pause of this length in the typing.
const PAUSE: Duration = Duration::from_millis(200);

/// Returns whether the client shut the server down.
pub(crate) fn run(receiver: &Receiver<Message>, outbox: Outbox) -> bool {
    let Some(Request { id, params, .. }) = await_initialize(receiver, &outbox) else {
        return false;
    };
    let client = Client::new(&params["capabilities"]);
    let info = json!({ "name": "urd-lsp", "version": env!("CARGO_PKG_VERSION") });
    let result = json!({ "capabilities": capabilities::of(&client), "serverInfo": info });
    let mut state = State::new(outbox, client);
    state.send(Response::new_ok(id, result));
    notifications::initial_folders(&mut state, params);

    let (wake, woken) = crossbeam_channel::bounded(1);
    let inbox = Inbox { receiver, queue: RefCell::default() };
    Server::new(state, inbox, wake).run(&woken)
}

fn await_initialize(receiver: &Receiver<Message>, outbox: &Outbox) -> Option<Request> {
    loop {
        match receiver.recv().ok()? {
            Message::Request(request) if request.method == "initialize" => return Some(request),
            Message::Request(request) => {
                outbox.send(Response::new_err(
                    request.id,
                    ErrorCode::ServerNotInitialized as i32,
                    "The first request must be 'initialize'.".into(),
                ));
            }
            Message::Notification(notification) if notification.method == Exit::METHOD => {
                return None;
            }
            _ => {}
        }
    }
}

fn new_watcher(wake: &Sender<()>) -> Watcher {
    let wake = wake.clone();
    Watcher::new(move || _ = wake.try_send(()))
}

struct Server<'c> {
    state: State,
    inbox: Inbox<'c>,
    watcher: Watcher,
    /// The watcher sends on this when a file may have changed.
    wake: Sender<()>,
    publisher: Publisher,
    background: Background,
    /// The version of the files as of the last pause.
    paused_at: u64,
}

impl<'c> Server<'c> {
    fn new(state: State, inbox: Inbox<'c>, wake: Sender<()>) -> Self {
        Self {
            state,
            inbox,
            watcher: new_watcher(&wake),
            wake,
            publisher: Publisher::default(),
            background: Background::new(),
            paused_at: 0,
        }
    }

    fn run(&mut self, woken: &Receiver<()>) -> bool {
        loop {
            match self.inbox.pop() {
                Some(Message::Notification(notification))
                    if notification.method == Exit::METHOD =>
                {
                    return false;
                }
                Some(Message::Notification(notification))
                    if notification.method == Cancel::METHOD =>
                {
                    self.background.cancel(|id| notification.params["id"] == json!(id))
                }
                Some(Message::Notification(notification)) => {
                    _ = self
                        .guarded(|server| notifications::handle(&mut server.state, notification))
                }
                Some(Message::Request(request)) if request.method == "shutdown" => {
                    return self.shut_down(request.id);
                }
                Some(Message::Request(request)) => self.answer(request),
                Some(Message::Response(_)) => {}
                None if self.guarded(Self::catch_up) == Some(true) => {}
                None if self.wait(woken) => {}
                None => return false,
            }
        }
    }

    /// Returns whether the client is still there.
    fn wait(&mut self, woken: &Receiver<()>) -> bool {
        let pause = if self.paused_at == self.state.version { never() } else { after(PAUSE) };
        select! {
            recv(woken) -> _ => {}
            recv(self.background.reports) -> reports => self.state.take_in_tests(reports.unwrap_or_default()),
            recv(pause) -> _ => {
                self.paused_at = self.state.version;
                self.guarded(|server| server.background.catch_up(&server.state));
            }
            recv(self.inbox.receiver) -> message => match message {
                Ok(message) => self.inbox.queue.borrow_mut().push_back(message),
                Err(_) => return false,
            },
        }
        true
    }

    /// Takes in changes on the disk, and publishes. Returns whether there was anything to do.
    fn catch_up(&mut self) -> bool {
        if !self.watcher.update(&mut self.state.workspace).is_empty() {
            self.state.files_changed();
        }
        if self.state.renew_workspace_if_due() {
            self.watcher = new_watcher(&self.wake);
        }
        self.state.discover();
        let is_due = std::mem::take(&mut self.state.needs_publishing);
        if is_due {
            let edited = self.state.edited.clone();
            self.state.needs_publishing =
                !self.publisher.publish(&mut self.state, || self.inbox.has_edit());
            if !self.state.needs_publishing {
                requests::refresh_colours(&self.state, &edited);
            }
        }
        is_due
    }

    fn answer(&mut self, request: Request) {
        let id = request.id.clone();
        if self.inbox.is_cancelled(&id) {
            return self.state.send(Response::new_err(
                id,
                ErrorCode::RequestCanceled as i32,
                "The request was cancelled.".into(),
            ));
        }
        // The client then never has an answer that is newer than its diagnostics.
        if !self.inbox.has_edit() {
            self.guarded(Self::catch_up);
        }
        let answered = self.guarded(|server| {
            server.state.discover();
            if Background::takes(&request) {
                server.background.handle(&server.state, request)
            } else {
                requests::handle(&server.state, request)
            }
        });
        if answered.is_none() {
            self.state.send(Response::new_err(
                id,
                ErrorCode::InternalError as i32,
                "The server failed on this request.".into(),
            ));
        }
    }

    /// Returns `None` if `work` panics. Salsa keeps no result of a query that did, so the server can go on.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let result = catch_unwind(AssertUnwindSafe(|| work(self)));
        if result.is_err() {
            self.state
                .log("urd-lsp hit a bug, and carries on. Its standard error has the details.");
        }
        result.ok()
    }

    fn shut_down(&self, id: RequestId) -> bool {
        self.state.send(Response::new_ok(id, ()));
        while let Some(message) =
            self.inbox.pop().or_else(|| self.inbox.receiver.recv_timeout(EXIT_TIMEOUT).ok())
        {
            match message {
                Message::Notification(notification) if notification.method == Exit::METHOD => break,
                Message::Request(request) => {
                    self.state.send(Response::new_err(
                        request.id,
                        ErrorCode::InvalidRequest as i32,
                        "The server is shut down.".into(),
                    ));
                }
                _ => {}
            }
        }
        true
    }
}

struct Inbox<'c> {
    receiver: &'c Receiver<Message>,
    queue: RefCell<VecDeque<Message>>,
}

impl Inbox<'_> {
    fn pop(&self) -> Option<Message> {
        self.queue.borrow_mut().pop_front().or_else(|| self.receiver.try_recv().ok())
    }

    fn has_edit(&self) -> bool {
        self.has(|notification| notification.method == DidChangeTextDocument::METHOD)
    }

    fn is_cancelled(&self, id: &RequestId) -> bool {
        self.has(|notification| {
            notification.method == Cancel::METHOD && notification.params["id"] == json!(id)
        })
    }

    fn has(&self, wanted: impl Fn(&Notification) -> bool) -> bool {
        let mut queue = self.queue.borrow_mut();
        queue.extend(self.receiver.try_iter());
        queue.iter().any(|message| matches!(message, Message::Notification(notification) if wanted(notification)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_logged_and_the_server_answers_the_next_request() {
        let (connection, client) = lsp_server::Connection::memory();
        let state = State::new(Outbox::Channel(connection.sender.clone()), Client::new(&json!({})));
        let inbox = Inbox { receiver: &connection.receiver, queue: RefCell::default() };
        let mut server = Server::new(state, inbox, crossbeam_channel::bounded(1).0);

        assert_eq!(server.guarded::<()>(|_| panic!("a bug")), None);
        server.answer(Request::new(1.into(), "workspace/symbol".into(), json!({ "query": "" })));

        let sent: Vec<_> = client.receiver.try_iter().map(|message| json!(message)).collect();
        assert_eq!(sent[0]["method"], "window/logMessage");
        assert_eq!(sent[1], json!({ "id": 1, "result": [] }));
    }

    #[test]
    #[expect(clippy::disallowed_methods, reason = "the test sets up a real file")]
    fn drafts_that_come_and_go_leave_nothing_behind() {
        let dir = tempfile::tempdir().unwrap();
        std::fs::write(dir.path().join("main.urd.md"), "== start\nHello.\n").unwrap();
        let (connection, _client) = lsp_server::Connection::memory();
        let mut state =
            State::new(Outbox::Channel(connection.sender.clone()), Client::new(&json!({})));
        state.folders.push(dir.path().to_owned());
        let inbox = Inbox { receiver: &connection.receiver, queue: RefCell::default() };
        let mut server = Server::new(state, inbox, crossbeam_channel::bounded(1).0);

        for number in 0..300 {
            let uri = url::Url::from_file_path(dir.path().join(format!("draft{number}.urd.md")));
            let document = json!({ "uri": uri.unwrap().as_str(), "languageId": "urd", "version": 1, "text": "== a\n" });
            for method in ["textDocument/didOpen", "textDocument/didClose"] {
                let notification =
                    Notification::new(method.into(), json!({ "textDocument": document }));
                notifications::handle(&mut server.state, notification);
                server.catch_up();
            }
            let sources = urd_workspace::WorkspaceInside::sources(&server.state.workspace);
            assert!(sources.db.world_count() < 10 && sources.known_paths().len() < 100, "{number}");
        }
    }
}
