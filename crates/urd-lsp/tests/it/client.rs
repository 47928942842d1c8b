//! A client that talks to a server on another thread, over a directory of real files.

use std::{
    collections::BTreeMap,
    path::PathBuf,
    thread::{self, JoinHandle},
    time::Duration,
};

use lsp_server::{Connection, Message, Notification, Request, ResponseError};
use serde_json::{Value, json};
use tempfile::TempDir;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) const CAST: &str = "---
types:
  Folk [container]:
    trust: int(0, 10) = 1
    mood: enum(calm, cross) = calm
entities:
  @ada: Folk
  @bo: Folk
---
";

pub(crate) const MAIN: &str = "---
import: ./cast.urd.md
import: ./acts/lane.urd.md
---
# Yard
[@ada]
-> out: Lane
== talk
@ada: Hello.
+ Chat
  ? @ada.trust > 0
  > @ada.trust + 1
  -> talk
* Leave -> out
";

pub(crate) const LANE: &str = "---\nimport: ../cast.urd.md\n---\n# Lane\n== talk\n@bo: Evening.\n";

pub(crate) const WORLD: [(&str, &str); 3] =
    [("main.urd.md", MAIN), ("cast.urd.md", CAST), ("acts/lane.urd.md", LANE)];

pub(crate) struct Client {
    /// This is dropped first, which ends the server. Wine cannot remove a folder that is watched.
    pub(crate) connection: Connection,
    pub(crate) dir: TempDir,
    pub(crate) server: JoinHandle<()>,
    pub(crate) capabilities: Value,
    /// The text of each open file, and its version.
    pub(crate) open: BTreeMap<String, (String, i32)>,
    /// The last diagnostics of each file that has any.
    pub(crate) shown: BTreeMap<String, Value>,
    /// Every notification and request from the server.
    pub(crate) received: Vec<Value>,
    pub(crate) next_id: i32,
}

impl Client {
    pub(crate) fn new(files: &[(&str, &str)]) -> Self {
        Self::with(files, json!({}))
    }

    pub(crate) fn with(files: &[(&str, &str)], capabilities: Value) -> Self {
        let mut client = Self::unstarted(files);
        client.initialize(json!({ "rootUri": client.uri(""), "capabilities": capabilities }));
        client
    }

    pub(crate) fn unstarted(files: &[(&str, &str)]) -> Self {
        let (server, connection) = Connection::memory();
        let server = thread::spawn(|| urd_lsp::run_server(server));
        let (dir, open, shown) = (tempfile::tempdir().unwrap(), BTreeMap::new(), BTreeMap::new());
        let client = Self {
            dir,
            connection,
            server,
            capabilities: Value::Null,
            open,
            shown,
            received: Vec::new(),
            next_id: 0,
        };
        files.iter().for_each(|(path, text)| client.write(path, text));
        client
    }

    pub(crate) fn initialize(&mut self, params: Value) {
        self.capabilities = self.request("initialize", params).unwrap()["capabilities"].take();
        self.notify("initialized", json!({}));
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.dir.path().join("story").join(name)
    }

    /// A `name` with a scheme is a URI already.
    pub(crate) fn uri(&self, name: &str) -> String {
        if name.starts_with("untitled:") {
            name.to_owned()
        } else {
            format!("{}{name}", url::Url::from_directory_path(self.path("")).unwrap())
        }
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn notify(&self, method: &str, params: Value) {
        self.connection.sender.send(Notification::new(method.into(), params).into()).unwrap();
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        self.next_id += 1;
        self.connection
            .sender
            .send(Request::new(self.next_id.into(), method.into(), params).into())
            .unwrap();
        loop {
            if let Message::Response(response) = self.receive() {
                return response.response_result.map(|result| self.shortened(&result));
            }
        }
    }

    /// With URIs as paths from the root.
    fn shortened(&self, value: &Value) -> Value {
        serde_json::from_str(&value.to_string().replace(&self.uri(""), "")).unwrap()
    }

    pub(crate) fn receive(&mut self) -> Message {
        let message = self.connection.receiver.recv_timeout(PATIENCE).unwrap();
        let value = self.shortened(&json!(message));
        if value["method"] == "textDocument/publishDiagnostics" {
            self.shown.insert(
                value["params"]["uri"].as_str().unwrap().to_owned(),
                value["params"]["diagnostics"].clone(),
            );
            self.shown.retain(|_, diagnostics| *diagnostics != json!([]));
        }
        self.received.extend(value.get("method").is_some().then_some(value));
        message
    }

    /// Waits until the server has acted on all that was sent. Returns the files that it published
    /// since this was last called, in order.
    pub(crate) fn settle(&mut self) -> Vec<String> {
        self.request("test/nothing", Value::Null).unwrap_err();
        self.received
            .drain(..)
            .filter_map(|message| Some(message["params"]["uri"].as_str()?.to_owned()))
            .collect()
    }

    /// Each as `file:line code`.
    pub(crate) fn codes(&mut self) -> Vec<String> {
        self.settle();
        self.shown_codes()
    }

    pub(crate) fn shown_codes(&self) -> Vec<String> {
        let each = self.shown.iter().flat_map(|(file, list)| {
            list.as_array().unwrap().iter().map(move |diagnostic| (file, diagnostic))
        });
        each.map(|(file, diagnostic)| {
            format!(
                "{file}:{} {}",
                diagnostic["range"]["start"]["line"],
                diagnostic["code"].as_str().unwrap_or("-")
            )
        })
        .collect()
    }

    pub(crate) fn open(&mut self, name: &str) {
        self.open_as(name, &std::fs::read_to_string(self.path(name)).unwrap());
    }

    pub(crate) fn open_as(&mut self, name: &str, text: &str) {
        self.open.insert(name.to_owned(), (text.to_owned(), 1));
        self.notify("textDocument/didOpen", json!({ "textDocument": { "uri": self.uri(name), "languageId": "urd", "version": 1, "text": text } }));
    }

    pub(crate) fn close(&mut self, name: &str) {
        self.open.remove(name);
        self.notify("textDocument/didClose", self.document(name));
    }

    pub(crate) fn document(&self, name: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(name) } })
    }

    /// The notification that replaces the first `from` in an open file.
    pub(crate) fn change(&mut self, name: &str, from: &str, to: &str) -> Value {
        let uri = self.uri(name);
        let (text, version) = self.open.get_mut(name).unwrap();
        let start = text.find(from).unwrap();
        let range =
            json!({ "start": position(text, start), "end": position(text, start + from.len()) });
        (*text, *version) = (text.replacen(from, to, 1), *version + 1);
        json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [{ "range": range, "text": to }] })
    }

    pub(crate) fn edit(&mut self, name: &str, from: &str, to: &str) {
        let change = self.change(name, from, to);
        self.notify("textDocument/didChange", change);
    }

    /// Asks `textDocument/<method>` at the `|` of the first `at` in an open file.
    pub(crate) fn ask_with(
        &mut self,
        method: &str,
        name: &str,
        at: &str,
        mut params: Value,
    ) -> Result<Value, ResponseError> {
        let text = &self.open[name].0;
        params["position"] =
            position(text, text.find(&at.replace('|', "")).unwrap() + at.find('|').unwrap());
        params["range"] = json!({ "start": params["position"], "end": params["position"] });
        params["textDocument"] = json!({ "uri": self.uri(name) });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub(crate) fn ask(&mut self, method: &str, name: &str, at: &str) -> Value {
        self.ask_with(method, name, at, json!({})).unwrap()
    }
}

/// In UTF-16.
pub(crate) fn position(text: &str, offset: usize) -> Value {
    let before = &text[..offset];
    json!({ "line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().encode_utf16().count() })
}

/// JSON on one line, or one item on each, with each range as `line:character-line:character`.
pub(crate) fn compact(value: &Value) -> String {
    fn squeeze(value: &Value) -> Value {
        let place = |position: &Value| format!("{}:{}", position["line"], position["character"]);
        match value {
            Value::Object(fields) if fields.contains_key("start") => {
                format!("{}-{}", place(&value["start"]), place(&value["end"])).into()
            }
            Value::Object(fields) => {
                fields.iter().map(|(key, value)| (key.clone(), squeeze(value))).collect()
            }
            Value::Array(items) => items.iter().map(squeeze).collect(),
            other => other.clone(),
        }
    }
    match squeeze(value) {
        Value::Array(items) => items.iter().map(|item| format!("{item}\n")).collect(),
        other => other.to_string(),
    }
}

/// [`WORLD`] with its entry open.
pub(crate) fn opened() -> Client {
    let mut client = Client::new(&WORLD);
    client.open("main.urd.md");
    client.settle();
    client
}
