//! What the server knows, and the conversions that need it.

use std::{
    cell::{Cell, RefCell},
    collections::{BTreeMap, HashMap},
    path::{Path, PathBuf},
};

use lsp_server::{Message, Notification, RequestId};
use lsp_types::{
    notification::{LogMessage, Notification as _, ShowMessage},
    *,
};
use rustc_hash::FxHashMap;
use urd_compiler::{
    Workspace,
    editor::{Edit, Place},
};

use urd_workspace::{FileKind, Footprint, WorkspaceInside, is_test_name};

use crate::{
    client::Client, discovery::Discovery, outbox::Outbox, positions::Positions, uris::Uris,
};

pub(crate) struct State {
    pub(crate) outbox: Outbox,
    pub(crate) client: Client,
    pub(crate) workspace: Workspace,
    /// What the workspace held after its first search for worlds.
    needed: Option<Footprint>,
    pub(crate) uris: Uris,
    pub(crate) folders: Vec<PathBuf>,
    /// Each open file, with its version.
    pub(crate) open: BTreeMap<PathBuf, i32>,
    pub(crate) discovery: Discovery,
    needs_discovery: bool,
    pub(crate) needs_publishing: bool,
    /// The files edited since diagnostics were last published, oldest first.
    pub(crate) edited: Vec<PathBuf>,
    /// Files just opened or saved, whose diagnostics are published even if they are the same.
    pub(crate) awaited: Vec<PathBuf>,
    /// `version` rises with every change, and `disk_version` with each change that may be on the disk.
    pub(crate) version: u64,
    pub(crate) disk_version: u64,
    /// The diagnostics of the tests that have something wrong.
    pub(crate) test_reports: FxHashMap<PathBuf, Vec<lsp_types::Diagnostic>>,
    requests_sent: Cell<u64>,
    pub(crate) colours: RefCell<FxHashMap<PathBuf, Colours>>,
}

/// What the client has of an open file's colours.
#[derive(Default)]
pub(crate) struct Colours {
    /// The ID of the last answer that had all the tokens. It rises by one each time.
    pub(crate) id: u64,
    pub(crate) tokens: Vec<SemanticToken>,
    /// The digest as it was at the last round of diagnostics.
    pub(crate) digest: Option<u64>,
}

/// A client may also open a test, `urd.toml`, a line file or a PO file, so that edits fit their unsaved text.
/// Anything else that it opens is taken for a source, whatever its name is.
pub(crate) fn may_be_source(path: &Path) -> bool {
    !path.ends_with("urd.toml")
        && !is_test_name(&path.to_string_lossy())
        && FileKind::of(path) == FileKind::Source
}

impl State {
    pub(crate) fn new(outbox: Outbox, client: Client) -> Self {
        Self {
            outbox,
            colours: RefCell::default(),
            requests_sent: Cell::new(0),
            client,
            workspace: Workspace::on_disk(),
            needed: None,
            uris: Uris::default(),
            folders: Vec::new(),
            open: BTreeMap::new(),
            discovery: Discovery::default(),
            needs_discovery: false,
            needs_publishing: false,
            edited: Vec::new(),
            awaited: Vec::new(),
            version: 0,
            disk_version: 0,
            test_reports: FxHashMap::default(),
        }
    }

    pub(crate) fn send(&self, message: impl Into<Message>) {
        self.outbox.send(message);
    }

    /// A new ID for a request to the client.
    pub(crate) fn next_request_id(&self) -> RequestId {
        self.requests_sent.set(self.requests_sent.get() + 1);
        format!("urd-{}", self.requests_sent.get()).into()
    }

    /// Shows the writer a warning.
    pub(crate) fn warn(&self, message: String) {
        self.send(Notification::new(
            ShowMessage::METHOD.into(),
            ShowMessageParams { typ: MessageType::WARNING, message },
        ));
    }

    pub(crate) fn log(&self, message: impl Into<String>) {
        self.send(Notification::new(
            LogMessage::METHOD.into(),
            LogMessageParams { typ: MessageType::ERROR, message: message.into() },
        ));
    }

    /// Notes that files have come, gone or changed on the disk, so that any file may now belong to other
    /// worlds.
    pub(crate) fn files_changed(&mut self) {
        self.needs_discovery = true;
        self.needs_publishing = true;
        self.version += 1;
        self.disk_version += 1;
    }

    pub(crate) fn open_texts(&self) -> Vec<(PathBuf, String)> {
        let with_text =
            |path: &PathBuf| Some((path.clone(), self.workspace.source(path)?.text().to_owned()));
        self.open.keys().filter_map(with_text).collect()
    }

    /// Stores the results of a run of the tests. A test that could not be run keeps its earlier diagnostics.
    pub(crate) fn take_in_tests(
        &mut self,
        reports: BTreeMap<PathBuf, Option<Vec<lsp_types::Diagnostic>>>,
    ) {
        let mut old = std::mem::take(&mut self.test_reports);
        for (path, report) in reports {
            let before = old.remove(&path).unwrap_or_default();
            let now = report.unwrap_or_else(|| before.clone());
            if now != before {
                self.awaited.push(path.clone());
            }
            if !now.is_empty() {
                self.test_reports.insert(path, now);
            }
        }
        self.awaited.extend(old.into_keys());
        self.needs_publishing |= !self.awaited.is_empty();
    }

    pub(crate) fn discover(&mut self) {
        let has_moved = |path: &PathBuf| self.discovery.is_stale_for(&self.workspace, path);
        if !self.needs_discovery && !self.edited.iter().any(has_moved) {
            return;
        }
        if std::mem::take(&mut self.needs_discovery) {
            self.uris.links.forget();
        }
        self.rediscover();
        if self.uris.links.learn(&self.folders, self.discovery.paths(&self.folders))
            && self.follow_links()
        {
            self.rediscover();
        }
        if self.needed.is_none() {
            // A rename or a run of the tests asks for all of these, so they are no waste.
            self.discovery.all_projects(&self.workspace);
            self.needed = Some(Footprint::of(self.workspace.sources()));
        }
    }

    /// Starts afresh from the disk and the open files, if the workspace holds much that is no
    /// longer in use. Returns whether it did.
    ///
    /// It waits until files have come or gone, so that no keystroke pays for the cold start.
    pub(crate) fn renew_workspace_if_due(&mut self) -> bool {
        let footprint = Footprint::of(self.workspace.sources());
        if !self.needs_discovery
            || !self.needed.is_some_and(|needed| footprint.has_outgrown(needed))
        {
            return false;
        }
        let open = self.open_texts();
        self.workspace = Workspace::on_disk();
        self.needed = None;
        for (path, text) in open {
            self.workspace.set_file(path, text);
        }
        self.uris.forget_deleted();
        true
    }

    fn rediscover(&mut self) {
        let open: Vec<_> =
            self.open.keys().map(PathBuf::as_path).filter(|path| may_be_source(path)).collect();
        let new = Discovery::new(&self.workspace, &self.folders, &open);
        for folder in
            new.too_large.iter().filter(|folder| !self.discovery.too_large.contains(folder))
        {
            let message = format!(
                "Urd stopped looking for sources in {}, which has thousands of folders. Open files and what they import still work; to rename across all files, open the story's own folder.",
                folder.display()
            );
            self.warn(message);
        }
        self.discovery = new;
    }

    /// Moves each open file to the path by which its world knows it. Returns whether any moved.
    fn follow_links(&mut self) -> bool {
        let moves = self.open.keys().map(|old| (old.clone(), self.uris.links.inside(old)));
        let moves: Vec<_> = moves.filter(|(_, new)| !self.open.contains_key(new)).collect();
        for (old, new) in &moves {
            let text = self.workspace.source(old).map(|source| source.text().to_owned());
            self.workspace.revert_file(old);
            self.workspace.set_file(new, text.unwrap_or_default());
            let version = self.open.remove(old).unwrap_or_default();
            self.open.insert(new.clone(), version);
            self.uris.moved(old, new);
            self.awaited.retain(|awaited| awaited != old);
            self.awaited.push(new.clone());
            self.needs_publishing = true;
        }
        !moves.is_empty()
    }

    pub(crate) fn positions(&self, path: &Path) -> Option<Positions<'_>> {
        Some(Positions::new(self.workspace.source(path)?, self.client.encoding))
    }

    pub(crate) fn location(&self, place: &Place) -> Option<Location> {
        Some(Location::new(
            self.uris.uri_of(&place.path)?,
            self.positions(&place.path)?.range(&place.range),
        ))
    }

    /// Converts edits to the protocol's form. Worlds that share a file may each have come up with the same
    /// edit, which is then made once.
    pub(crate) fn workspace_edit(&self, mut edits: Vec<Edit>) -> WorkspaceEdit {
        edits.sort_by(|left, right| {
            (&left.place.path, left.place.range.start)
                .cmp(&(&right.place.path, right.place.range.start))
        });
        edits.dedup();
        let files =
            edits.chunk_by(|left, right| left.place.path == right.place.path).filter_map(|edits| {
                let path = &edits[0].place.path;
                let positions = self.positions(path)?;
                let edits: Vec<_> = edits
                    .iter()
                    .map(|edit| {
                        TextEdit::new(positions.range(&edit.place.range), edit.text.clone())
                    })
                    .collect();
                Some((self.uris.uri_of(path)?, self.open.get(path).copied(), edits))
            });
        if !self.client.versioned_edits {
            return WorkspaceEdit::new(
                files.map(|(uri, _, edits)| (uri, edits)).collect::<HashMap<_, _>>(),
            );
        }
        let files = files.map(|(uri, version, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(files.collect())),
            ..Default::default()
        }
    }
}
