//! What the client tells the server.

use std::path::PathBuf;

use lsp_server::{Notification, Request};
use lsp_types::{
    notification::{self as n, Notification as _},
    request::{RegisterCapability, Request as _},
    *,
};
use serde_json::{Value, json};
use urd_workspace::stored_spelling;

use crate::{
    discovery::push_new,
    state::{State, may_be_source},
    uris::{mend_uris, spelled_path},
};

pub(crate) fn handle(state: &mut State, notification: Notification) {
    fn on<N: n::Notification>(
        state: &mut State,
        mut params: Value,
        handler: impl FnOnce(&mut State, N::Params),
    ) {
        mend_uris(&mut params);
        match serde_json::from_value(params) {
            Ok(params) => handler(state, params),
            Err(error) => state.log(format!("Ignored a malformed {}: {error}", N::METHOD)),
        }
    }
    let Notification { method, params } = notification;
    match method.as_str() {
        n::Initialized::METHOD => initialized(state),
        n::DidOpenTextDocument::METHOD => on::<n::DidOpenTextDocument>(state, params, opened),
        n::DidChangeTextDocument::METHOD => on::<n::DidChangeTextDocument>(state, params, changed),
        n::DidSaveTextDocument::METHOD => on::<n::DidSaveTextDocument>(state, params, saved),
        n::DidCloseTextDocument::METHOD => on::<n::DidCloseTextDocument>(state, params, closed),
        n::DidChangeWorkspaceFolders::METHOD => {
            on::<n::DidChangeWorkspaceFolders>(state, params, folders_changed)
        }
        n::DidChangeWatchedFiles::METHOD => {
            on::<n::DidChangeWatchedFiles>(state, params, |state, params| {
                refresh(state, params.changes.iter().map(|change| change.uri.as_str()));
            })
        }
        n::DidCreateFiles::METHOD => on::<n::DidCreateFiles>(state, params, |state, params| {
            refresh(state, params.files.iter().map(|created| &*created.uri))
        }),
        n::DidDeleteFiles::METHOD => on::<n::DidDeleteFiles>(state, params, |state, params| {
            refresh(state, params.files.iter().map(|deleted| &*deleted.uri))
        }),
        n::DidRenameFiles::METHOD => on::<n::DidRenameFiles>(state, params, |state, params| {
            refresh(state, params.files.iter().flat_map(|file| [&*file.old_uri, &*file.new_uri]));
        }),
        _ => {}
    }
}

/// Takes the workspace folders from the parameters of `initialize`.
pub(crate) fn initial_folders(state: &mut State, mut params: Value) {
    mend_uris(&mut params);
    let folders =
        params["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
    for uri in folders.chain([&params["rootUri"]]).filter_map(|uri| uri.as_str()?.parse().ok()) {
        push_new(&mut state.folders, state.uris.remember(&uri));
    }
    if state.folders.is_empty() {
        state
            .folders
            .extend(params["rootPath"].as_str().filter(|path| !path.is_empty()).map(PathBuf::from));
    }
}

fn initialized(state: &mut State) {
    state.files_changed();
    // The server watches for itself too, but a client can see remote and virtual file systems.
    if state.client.watches_files {
        let patterns =
            ["**/*.urd.md", "**/*.urd.test", "**/urd.toml", "**/*.urd.lines", "**/locale/*.po"];
        let watchers = patterns.map(|pattern| json!({ "globPattern": pattern }));
        let registration = Registration {
            id: "urd-files".to_owned(),
            method: n::DidChangeWatchedFiles::METHOD.to_owned(),
            register_options: Some(json!({ "watchers": watchers })),
        };
        let id = registration.id.clone().into();
        state.send(Request::new(
            id,
            RegisterCapability::METHOD.into(),
            RegistrationParams { registrations: vec![registration] },
        ));
    }
}

fn opened(
    state: &mut State,
    DidOpenTextDocumentParams { text_document: document }: DidOpenTextDocumentParams,
) {
    let path = state.uris.open(&document.uri);
    state.workspace.set_file(&path, document.text);
    state.open.insert(path.clone(), document.version);
    state.awaited.push(path);
    state.files_changed();
}

fn changed(state: &mut State, params: DidChangeTextDocumentParams) {
    let path = state.uris.path_of(&params.text_document.uri);
    let Some(version) = state.open.get_mut(&path) else { return };
    *version = params.text_document.version;
    for change in params.content_changes {
        match change.range.and_then(|range| Some(state.positions(&path)?.offsets(range))) {
            None => state.workspace.set_file(&path, change.text),
            Some(range) => state
                .workspace
                .edit_file(&path, range, &change.text)
                .unwrap_or_else(|error| state.log(error.to_string())),
        }
    }
    state.version += 1;
    if path.ends_with("urd.toml") {
        state.files_changed();
    } else if !may_be_source(&path) {
        return;
    }
    state.edited.retain(|other| *other != path);
    state.edited.push(path);
    state.needs_publishing = true;
}

fn saved(state: &mut State, params: DidSaveTextDocumentParams) {
    refresh(state, [params.text_document.uri.as_str()]);
    state.awaited.push(state.uris.path_of(&params.text_document.uri));
    state.needs_publishing = true;
}

fn closed(state: &mut State, params: DidCloseTextDocumentParams) {
    let path = state.uris.close(&params.text_document.uri);
    state.open.remove(&path);
    state.colours.get_mut().remove(&path);
    state.workspace.revert_file(&path);
    state.files_changed();
}

fn folders_changed(
    state: &mut State,
    DidChangeWorkspaceFoldersParams { event }: DidChangeWorkspaceFoldersParams,
) {
    state.folders.retain(|folder| {
        !event.removed.iter().any(|removed| stored_spelling(&spelled_path(&removed.uri)) == *folder)
    });
    for added in event.added.iter() {
        push_new(&mut state.folders, state.uris.remember(&added.uri));
    }
    state.files_changed();
}

fn refresh<'a>(state: &mut State, uris: impl IntoIterator<Item = &'a str>) {
    let uris = uris.into_iter().filter_map(|uri| uri.parse().ok());
    let paths: Vec<_> =
        uris.flat_map(|uri| [spelled_path(&uri), state.uris.path_of(&uri)]).collect();
    if !state.workspace.refresh(paths).is_empty() {
        state.files_changed();
    }
}
