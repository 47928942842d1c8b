//! `textDocument/codeAction`, and the command that applies one for a client without action literals.

use lsp_server::Request;
use lsp_types::{
    request::{ApplyWorkspaceEdit, Request as _},
    *,
};
use serde_json::{Value, json};

use super::Refusable;
use crate::{discovery::push_new, state::State};

pub(crate) const APPLY_EDIT: &str = "urd.applyEdit";

pub(super) fn handle(state: &State, params: CodeActionParams) -> Option<CodeActionResponse> {
    let is_wanted = params.context.only.is_none_or(|kinds| {
        kinds.iter().any(|kind| CodeActionKind::QUICKFIX.as_str().starts_with(kind.as_str()))
    });
    if !is_wanted {
        return None;
    }
    let file = state.file(&params.text_document.uri)?;
    let mut fixes = Vec::new();
    for project in state.discovery.projects_of(&state.workspace, &file.path) {
        // With its loose files, a world can offer to import one of them.
        let widened =
            Some(state.discovery.widened(project.clone())).filter(|widened| *widened != project);
        for project in widened.into_iter().chain([project]) {
            let found = state
                .workspace
                .world(&project)
                .document(&file.path)?
                .quick_fixes(file.positions.offsets(params.range));
            if fixes.is_empty() {
                fixes = found
            } else {
                for fix in found {
                    push_new(&mut fixes, fix);
                }
            }
        }
    }
    let actions = fixes.into_iter().map(|fix| {
        let range = file.positions.range(&fix.range);
        let code = Some(NumberOrString::String(fix.code));
        let edit = match state.uris.uri_of(&fix.edit.place.path).filter(|_| fix.creates_file) {
            Some(uri) => creation(state, uri),
            None => state.workspace_edit(vec![fix.edit]),
        };
        if !state.client.action_literals {
            return Command::new(fix.title, APPLY_EDIT.to_owned(), Some(vec![json!(edit)])).into();
        }
        let mended: Vec<_> = params
            .context
            .diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.range == range && diagnostic.code == code)
            .cloned()
            .collect();
        CodeActionOrCommand::from(CodeAction {
            title: fix.title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(mended).filter(|mended| !mended.is_empty()),
            edit: Some(edit),
            ..Default::default()
        })
    });
    Some(actions.collect())
}

/// The edit that makes a missing file. A client that cannot create files is sent an edit to the file instead,
/// for which it opens a buffer.
fn creation(state: &State, uri: Uri) -> WorkspaceEdit {
    if !state.client.creates_files {
        return WorkspaceEdit::new(
            [(uri, vec![TextEdit::new(Range::default(), "\n".to_owned())])].into(),
        );
    }
    let options = Some(CreateFileOptions { overwrite: Some(false), ignore_if_exists: Some(true) });
    let create = DocumentChangeOperation::Op(ResourceOp::Create(CreateFile {
        uri,
        options,
        annotation_id: None,
    }));
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Operations(vec![create])),
        ..Default::default()
    }
}

pub(super) fn execute(state: &State, params: ExecuteCommandParams) -> Refusable<Option<Value>> {
    let (APPLY_EDIT, [edit]) = (params.command.as_str(), params.arguments.as_slice()) else {
        return Err(format!(
            "The server has no command '{}' with these arguments.",
            params.command
        ));
    };
    state.send(Request::new(
        state.next_request_id(),
        ApplyWorkspaceEdit::METHOD.into(),
        json!({ "edit": edit }),
    ));
    Ok(None)
}
