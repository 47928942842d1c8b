//! A stand-in for an editor, which talks to a real `urd-lsp` on its pipes.

use std::{
    fs,
    io::{BufRead, BufReader, Read},
    path::{Path, PathBuf},
    process::{Child, ChildStdin, ChildStdout, Stdio},
};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::{probes::Build, worlds::Size};

pub(crate) struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    dir: PathBuf,
    uri: String,
    /// The line and column of the cursor, which is inside a name.
    cursor: (usize, usize),
    /// What is typed there now.
    typo: String,
    count: i32,
}

impl Editor {
    /// Opens a file in the middle of the world, with the cursor after the middle one of `before`.
    pub(crate) fn start(size: Size, before: &str) -> Self {
        Self::start_in(&Build::own(), size, &size.write(), before)
    }

    /// The same, for any build and a copy of the world in `dir`.
    pub(crate) fn start_in(build: &Build, size: Size, dir: &Path, before: &str) -> Self {
        let path = dir.join(size.middle_file());
        let text = fs::read_to_string(&path).unwrap();
        let head =
            &text[..text.match_indices(before).nth(text.matches(before).count() / 2).unwrap().0
                + before.len()];
        let cursor = (head.matches('\n').count(), head.rsplit('\n').next().unwrap().len());
        Self::open(build, dir, &path, cursor)
    }

    pub(crate) fn open(build: &Build, dir: &Path, path: &Path, cursor: (usize, usize)) -> Self {
        let uri = |path| url::Url::from_file_path(path).unwrap().to_string();
        let text = fs::read_to_string(path).unwrap();
        let mut server =
            build.command("urd-lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, output) =
            (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let mut editor = Self {
            server,
            input,
            output,
            dir: dir.to_owned(),
            uri: uri(path),
            cursor,
            typo: String::new(),
            count: 0,
        };
        editor.request("initialize", json!({ "rootUri": uri(dir), "capabilities": { "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } } }));
        editor.notify("textDocument/didOpen", json!({ "textDocument": { "uri": editor.uri, "languageId": "urd", "version": 0, "text": text } }));
        editor.ask("textDocument/foldingRange");
        editor
    }

    fn notify(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params)).write(&mut self.input).unwrap();
    }

    fn receive<T>(&mut self, wanted: impl Fn(Message) -> Option<T>) -> T {
        std::iter::repeat_with(|| Message::read(&mut self.output).unwrap().unwrap())
            .find_map(wanted)
            .unwrap()
    }

    /// Waits for the answer. It is not parsed: for a long one, that would be most of the time.
    fn request(&mut self, method: &str, params: Value) -> Vec<u8> {
        self.count += 1;
        Message::from(Request::new(self.count.into(), method.into(), params))
            .write(&mut self.input)
            .unwrap();
        let start = format!(r#"{{"jsonrpc":"2.0","id":{},"result":"#, self.count);
        loop {
            let header =
                self.output.by_ref().lines().take(2).map(Result::unwrap).collect::<String>();
            let mut body = vec![0; header.rsplit(' ').next().unwrap().parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            if body.starts_with(start.as_bytes()) {
                return body.split_off(start.len());
            }
        }
    }

    fn position(&self, ahead: usize) -> Value {
        json!({ "line": self.cursor.0, "character": self.cursor.1 + ahead })
    }

    pub(crate) fn ask(&mut self, method: &str) {
        let screen = json!({ "start": self.position(0), "end": { "line": self.cursor.0 + 60, "character": 0 } });
        let params = json!({ "textDocument": { "uri": self.uri }, "position": self.position(0), "range": screen });
        assert!(!self.request(method, params).starts_with(b"null"));
    }

    pub(crate) fn replace_text(&mut self, text: &str) {
        self.count += 1;
        let document = json!({ "uri": self.uri, "version": self.count });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
    }

    /// The JSON of the game's first turn.
    pub(crate) fn perform(&mut self) -> String {
        String::from_utf8(
            self.request("urd/perform", json!({ "uri": self.uri, "playthrough": {} })),
        )
        .unwrap()
    }

    fn retype(&mut self, typo: String) {
        self.count += 1;
        let range = json!({ "start": self.position(0), "end": self.position(self.typo.len()) });
        self.typo = typo;
        let document = json!({ "uri": self.uri, "version": self.count });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [{ "range": range, "text": self.typo }] }));
    }

    /// Types a new word. The server checks the world before it answers the request that follows.
    pub(crate) fn type_and_wait(&mut self) {
        self.retype(format!("x{}_", self.count));
        self.request("textDocument/hover", json!({ "textDocument": { "uri": self.uri }, "position": { "line": 0, "character": 0 } }));
    }

    /// Makes the name a new wrong one, or right again, and waits for the diagnostics that show it.
    pub(crate) fn break_or_mend(&mut self) {
        self.retype(if self.typo.is_empty() { format!("x{}_", self.count) } else { String::new() });
        let version = self.count;
        let params = self.receive(|message| {
            if let Message::Notification(it) = message {
                Some(it.params).filter(|published| published["version"] == version)
            } else {
                None
            }
        });
        assert_eq!(
            params["diagnostics"]
                .as_array()
                .unwrap()
                .iter()
                .any(|diagnostic| diagnostic["code"] == "URD301"),
            !self.typo.is_empty()
        );
    }

    /// Makes a file that nothing imports, opens it, and deletes it again.
    fn try_draft(&mut self, name: &str) {
        let path = self.dir.join(format!("{name}.urd.md"));
        let uri = url::Url::from_file_path(&path).unwrap().to_string();
        let text = "== draft\nAn idea.\n";
        fs::write(&path, text).unwrap();
        self.notify("textDocument/didOpen", json!({ "textDocument": { "uri": uri, "languageId": "urd", "version": 0, "text": text } }));
        self.ask("textDocument/foldingRange");
        fs::remove_file(&path).unwrap();
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
        self.ask("textDocument/foldingRange");
    }

    /// It needs Linux.
    fn resident_memory(&self) -> String {
        let status = fs::read_to_string(format!("/proc/{}/status", self.server.id())).unwrap();
        let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
        let kibibytes: u64 = line.trim().trim_end_matches(" kB").parse().unwrap();
        format!("{} MiB", kibibytes / 1024)
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

/// The server's resident memory after few and after many new names, of entities and of files.
#[expect(clippy::print_stdout, reason = "this is the benchmark's report")]
pub(crate) fn report_memory() {
    for (size, before) in
        [(Size::Medium, "? @hand"), (Size::Medium, "\n  @tool"), (Size::OneFile, "\n  @tool")]
    {
        let mut editor = Editor::start(size, before);
        for names in [200, 19_800] {
            for _ in 0..2 * names {
                editor.break_or_mend();
            }
            println!("{size:?}, at {before:?}, {names} more names: {}", editor.resident_memory());
        }
    }
    for (size, counts) in [(Size::Large, [4, 40, 200]), (Size::Small, [200, 2_000, 10_000])] {
        let mut editor = Editor::start(size, "? @hand");
        println!("{size:?}, before any draft: {}", editor.resident_memory());
        let mut done = 0;
        for count in counts {
            for number in done..count {
                editor.try_draft(&format!("draft{number}"));
            }
            done = count;
            println!("{size:?}, after {count} drafts: {}", editor.resident_memory());
        }
    }
}
