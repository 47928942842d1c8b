//! What the client can do, and what the server offers it.

use lsp_types::*;
use serde_json::Value;

use crate::{positions::Encoding, requests};

/// Read from raw JSON, so that one capability in a newer form cannot spoil the rest.
pub(crate) struct Client {
    pub(crate) encoding: Encoding,
    pub(crate) markdown: bool,
    pub(crate) related_information: bool,
    pub(crate) nested_symbols: bool,
    pub(crate) action_literals: bool,
    pub(crate) versioned_edits: bool,
    pub(crate) watches_files: bool,
    pub(crate) fold_limit: usize,
    prepares_rename: bool,
}

impl Client {
    pub(crate) fn new(capabilities: &Value) -> Self {
        let text = &capabilities["textDocument"];
        let lists = |list: &Value, item: &str| {
            list.as_array().is_some_and(|list| list.iter().any(|it| it == item))
        };
        // A client that says nothing at all of a feature, and then uses it, gets its usual form.
        let unless_denied = |feature: &str, option: &str| {
            text[feature].is_null()
                || !matches!(text[feature][option], Value::Null | Value::Bool(false))
        };
        let formats = &text["hover"]["contentFormat"];
        Self {
            encoding: if lists(&capabilities["general"]["positionEncodings"], "utf-8") {
                Encoding::Utf8
            } else {
                Encoding::Utf16
            },
            markdown: formats.is_null() || lists(formats, "markdown"),
            related_information: unless_denied("publishDiagnostics", "relatedInformation"),
            nested_symbols: text["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            action_literals: unless_denied("codeAction", "codeActionLiteralSupport"),
            versioned_edits: capabilities["workspace"]["workspaceEdit"]["documentChanges"] == true,
            watches_files: capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"]
                == true,
            fold_limit: text["foldingRange"]["rangeLimit"]
                .as_u64()
                .map_or(usize::MAX, |limit| limit as usize),
            prepares_rename: unless_denied("rename", "prepareSupport"),
        }
    }

    pub(crate) fn server_capabilities(&self) -> ServerCapabilities {
        let on = || Some(OneOf::Left(true));
        let rename = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        ServerCapabilities {
            position_encoding: Some(match self.encoding {
                Encoding::Utf8 => PositionEncodingKind::UTF8,
                Encoding::Utf16 => PositionEncodingKind::UTF16,
            }),
            text_document_sync: Some(TextDocumentSyncCapability::Options(
                TextDocumentSyncOptions {
                    open_close: Some(true),
                    change: Some(TextDocumentSyncKind::INCREMENTAL),
                    save: Some(TextDocumentSyncSaveOptions::Supported(true)),
                    ..Default::default()
                },
            )),
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some(["@", ".", ">", ":", "/"].map(String::from).into()),
                ..Default::default()
            }),
            hover_provider: Some(true.into()),
            definition_provider: on(),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            folding_range_provider: Some(true.into()),
            document_link_provider: Some(DocumentLinkOptions {
                resolve_provider: None,
                work_done_progress_options: Default::default(),
            }),
            rename_provider: Some(if self.prepares_rename {
                OneOf::Right(rename)
            } else {
                OneOf::Left(true)
            }),
            code_action_provider: Some(true.into()),
            execute_command_provider: (!self.action_literals).then(|| ExecuteCommandOptions {
                commands: vec![requests::APPLY_EDIT.to_owned()],
                ..Default::default()
            }),
            semantic_tokens_provider: Some(
                SemanticTokensOptions {
                    legend: requests::legend(),
                    full: Some(SemanticTokensFullOptions::Bool(true)),
                    ..Default::default()
                }
                .into(),
            ),
            workspace: Some(workspace_capabilities()),
            ..Default::default()
        }
    }
}

fn workspace_capabilities() -> WorkspaceServerCapabilities {
    let filter = |glob: &str, kind| FileOperationFilter {
        scheme: Some("file".to_owned()),
        pattern: FileOperationPattern { glob: glob.to_owned(), matches: Some(kind), options: None },
    };
    let filters = vec![
        filter("**/*.urd.md", FileOperationPatternKind::File),
        filter("**", FileOperationPatternKind::Folder),
    ];
    let sources = Some(FileOperationRegistrationOptions { filters });
    WorkspaceServerCapabilities {
        workspace_folders: Some(WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        }),
        file_operations: Some(WorkspaceFileOperationsServerCapabilities {
            will_rename: sources.clone(),
            did_rename: sources.clone(),
            did_create: sources.clone(),
            did_delete: sources,
            ..Default::default()
        }),
    }
}
