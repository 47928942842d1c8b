//! What the server knows, and the conversions that need it.

use std::{
    collections::{BTreeMap, HashMap},
    path::{Path, PathBuf},
};

use crossbeam_channel::Sender;
use lsp_server::{Message, Notification};
use lsp_types::{
    notification::{LogMessage, Notification as _},
    *,
};
use urd_compiler::{
    Workspace,
    editor::{Edit, Place},
};

use crate::{client::Client, discovery::Discovery, positions::Positions, uris::Uris};

pub(crate) struct State {
    sender: Sender<Message>,
    pub(crate) client: Client,
    pub(crate) workspace: Workspace,
    pub(crate) uris: Uris,
    pub(crate) folders: Vec<PathBuf>,
    /// Each open file, with its version.
    pub(crate) open: BTreeMap<PathBuf, i32>,
    pub(crate) discovery: Discovery,
    is_undiscovered: bool,
    pub(crate) is_unpublished: bool,
    /// The files edited since diagnostics were last published, oldest first.
    pub(crate) edited: Vec<PathBuf>,
    /// Files just opened or saved, whose diagnostics are published even if they are the same.
    pub(crate) awaited: Vec<PathBuf>,
}

impl State {
    pub(crate) fn new(sender: Sender<Message>, client: Client) -> Self {
        Self {
            sender,
            client,
            workspace: Workspace::on_disk(),
            uris: Uris::default(),
            folders: Vec::new(),
            open: BTreeMap::new(),
            discovery: Discovery::default(),
            is_undiscovered: false,
            is_unpublished: false,
            edited: Vec::new(),
            awaited: Vec::new(),
        }
    }

    /// If the client is gone, the main loop finds that out when it next reads.
    pub(crate) fn send(&self, message: impl Into<Message>) {
        _ = self.sender.send(message.into());
    }

    pub(crate) fn log(&self, message: impl Into<String>) {
        self.send(Notification::new(
            LogMessage::METHOD.into(),
            LogMessageParams { typ: MessageType::ERROR, message: message.into() },
        ));
    }

    /// Any file may now belong to other worlds.
    pub(crate) fn files_changed(&mut self) {
        (self.is_undiscovered, self.is_unpublished) = (true, true);
    }

    pub(crate) fn discover(&mut self) {
        let moved = |path: &PathBuf| {
            self.discovery.imports.get(path) != Some(&self.workspace.imports(path))
        };
        if std::mem::take(&mut self.is_undiscovered) || self.edited.iter().any(moved) {
            let open: Vec<_> = self
                .open
                .keys()
                .map(PathBuf::as_path)
                .filter(|path| !path.ends_with("urd.toml"))
                .collect();
            self.discovery = Discovery::new(&self.workspace, &self.folders, &open);
        }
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

    /// Worlds that share a file may each have come up with the same edit. It is made once.
    pub(crate) fn workspace_edit(&self, mut edits: Vec<Edit>) -> WorkspaceEdit {
        edits.sort_by(|a, b| {
            (&a.place.path, a.place.range.start).cmp(&(&b.place.path, b.place.range.start))
        });
        edits.dedup();
        let files = edits.chunk_by(|a, b| a.place.path == b.place.path).filter_map(|edits| {
            let path = &edits[0].place.path;
            let positions = self.positions(path)?;
            let edits: Vec<_> = edits
                .iter()
                .map(|edit| TextEdit::new(positions.range(&edit.place.range), edit.text.clone()))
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
