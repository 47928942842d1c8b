//! What the client asks. Each request has a file below.

mod code_action;
mod code_lens;
mod completion;
mod definition;
mod document_highlight;
mod document_link;
mod document_symbol;
mod folding_range;
mod hover;
mod references;
mod rename;
mod semantic_tokens;
mod signature_help;
mod story_map;
mod will_rename_files;
mod workspace_symbol;

use std::path::{Path, PathBuf};

use lsp_server::{ErrorCode, Request, RequestId, Response};
use lsp_types::{
    TextDocumentPositionParams, Uri,
    request::{self as r, Request as _},
};
use serde_json::Value;
use urd_compiler::{World, editor::Document};

pub(crate) use self::{
    code_action::APPLY_EDIT,
    semantic_tokens::{legend, refresh_colours},
    story_map::StoryMapRequest,
};
use crate::{
    positions::Positions,
    state::{State, may_be_source},
    uris::mend_uris,
};

/// An error is a refusal, with the reason to show the writer.
type Refusable<T> = Result<T, String>;

pub(crate) fn handle(state: &State, Request { id, method, params }: Request) {
    let call = Call { state, id, params };
    match method.as_str() {
        r::CodeActionRequest::METHOD => call.to::<r::CodeActionRequest>(code_action::handle),
        r::CodeLensRequest::METHOD => call.to::<r::CodeLensRequest>(code_lens::handle),
        r::Completion::METHOD => call.to::<r::Completion>(completion::handle),
        r::DocumentHighlightRequest::METHOD => {
            call.to::<r::DocumentHighlightRequest>(document_highlight::handle)
        }
        r::DocumentLinkRequest::METHOD => call.to::<r::DocumentLinkRequest>(document_link::handle),
        r::DocumentSymbolRequest::METHOD => {
            call.to::<r::DocumentSymbolRequest>(document_symbol::handle)
        }
        r::ExecuteCommand::METHOD => call.try_to::<r::ExecuteCommand>(code_action::execute),
        r::FoldingRangeRequest::METHOD => call.to::<r::FoldingRangeRequest>(folding_range::handle),
        r::GotoDefinition::METHOD => call.to::<r::GotoDefinition>(definition::handle),
        r::HoverRequest::METHOD => call.to::<r::HoverRequest>(hover::handle),
        r::PrepareRenameRequest::METHOD => call.try_to::<r::PrepareRenameRequest>(rename::prepare),
        r::References::METHOD => call.to::<r::References>(references::handle),
        r::Rename::METHOD => call.try_to::<r::Rename>(rename::handle),
        r::SemanticTokensFullRequest::METHOD => {
            call.to::<r::SemanticTokensFullRequest>(semantic_tokens::full)
        }
        r::SemanticTokensFullDeltaRequest::METHOD => {
            call.to::<r::SemanticTokensFullDeltaRequest>(semantic_tokens::delta)
        }
        r::SemanticTokensRangeRequest::METHOD => {
            call.to::<r::SemanticTokensRangeRequest>(semantic_tokens::range)
        }
        r::SignatureHelpRequest::METHOD => {
            call.to::<r::SignatureHelpRequest>(signature_help::handle)
        }
        StoryMapRequest::METHOD => call.to::<StoryMapRequest>(story_map::handle),
        r::WillRenameFiles::METHOD => call.to::<r::WillRenameFiles>(will_rename_files::handle),
        r::WorkspaceSymbolRequest::METHOD => {
            call.to::<r::WorkspaceSymbolRequest>(workspace_symbol::handle)
        }
        _ => {
            call.refuse(ErrorCode::MethodNotFound, format!("The server does not answer {method}."))
        }
    }
}

struct Call<'s> {
    state: &'s State,
    id: RequestId,
    params: Value,
}

impl Call<'_> {
    fn to<R: r::Request>(self, handler: fn(&State, R::Params) -> R::Result) {
        self.try_to::<R>(|state, params| Ok(handler(state, params)));
    }

    fn try_to<R: r::Request>(
        mut self,
        handler: impl FnOnce(&State, R::Params) -> Refusable<R::Result>,
    ) {
        mend_uris(&mut self.params);
        match serde_json::from_value(self.params.take()).map(|params| handler(self.state, params)) {
            Ok(Ok(result)) => self.state.outbox.respond(self.id, &result),
            Ok(Err(reason)) => self.refuse(ErrorCode::RequestFailed, reason),
            Err(error) => self.refuse(ErrorCode::InvalidParams, error.to_string()),
        }
    }

    fn refuse(self, code: ErrorCode, message: String) {
        self.state.send(Response::new_err(self.id, code as i32, message));
    }
}

/// The file that a request is about, in the first of its worlds.
struct File<'s> {
    path: PathBuf,
    world: World<'s>,
    document: Document<'s>,
    positions: Positions<'s>,
}

impl State {
    fn file(&self, uri: &Uri) -> Option<File<'_>> {
        self.file_by_path(self.uris.path_of(uri))
    }

    fn file_by_path(&self, path: PathBuf) -> Option<File<'_>> {
        if !may_be_source(&path) {
            return None;
        }
        let positions = self.positions(&path)?;
        let project = self
            .discovery
            .widened(self.discovery.projects_of(&self.workspace, &path).into_iter().next()?);
        let world = self.workspace.world(&project);
        Some(File { document: world.document(&path)?, world, path, positions })
    }

    /// The file at a position, and the byte offset in it.
    fn file_at(&self, at: &TextDocumentPositionParams) -> Option<(File<'_>, usize)> {
        let file = self.file(&at.text_document.uri)?;
        let offset = file.positions.offset(at.position)?;
        Some((file, offset))
    }

    fn in_each_world(&self, path: &Path) -> Vec<Document<'_>> {
        let projects = self.discovery.all_projects_of(&self.workspace, path);
        projects.iter().filter_map(|project| self.workspace.world(project).document(path)).collect()
    }

    /// A place that names the symbol at `offset`, in each world that has its declaration.
    fn symbol_in_each_world<'s>(
        &'s self,
        file: &File<'s>,
        offset: usize,
    ) -> Vec<(Document<'s>, usize)> {
        let mut places = vec![(file.document, offset)];
        let declarations = file
            .document
            .references(offset)
            .into_iter()
            .filter(|occurrence| occurrence.is_declaration);
        for place in declarations.map(|occurrence| occurrence.place) {
            let documents = self.in_each_world(&place.path);
            if documents.len() > 1 {
                for document in documents {
                    places.push((document, place.range.start));
                }
            }
        }
        places
    }
}
