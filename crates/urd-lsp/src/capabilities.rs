//! What the server offers a client.

use lsp_types::*;

use crate::{client::Client, positions::Encoding, requests};

pub(crate) fn of(client: &Client) -> ServerCapabilities {
    let rename = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    ServerCapabilities {
        position_encoding: Some(match client.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(TextDocumentSyncCapability::Options(TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(TextDocumentSyncSaveOptions::Supported(true)),
            ..Default::default()
        })),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(["@", ".", ">", ":", "/"].map(String::from).into()),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some([" ", "(", ","].map(String::from).into()),
            ..Default::default()
        }),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        document_link_provider: Some(DocumentLinkOptions {
            resolve_provider: None,
            work_done_progress_options: Default::default(),
        }),
        rename_provider: Some(if client.prepares_rename {
            OneOf::Right(rename)
        } else {
            OneOf::Left(true)
        }),
        code_action_provider: Some(true.into()),
        execute_command_provider: (!client.action_literals).then(|| ExecuteCommandOptions {
            commands: vec![requests::APPLY_EDIT.to_owned()],
            ..Default::default()
        }),
        semantic_tokens_provider: Some(
            SemanticTokensOptions {
                legend: requests::legend(),
                range: Some(true),
                full: Some(SemanticTokensFullOptions::Delta { delta: Some(true) }),
                ..Default::default()
            }
            .into(),
        ),
        workspace: Some(workspace_capabilities()),
        ..Default::default()
    }
}

fn workspace_capabilities() -> WorkspaceServerCapabilities {
    let filter = |glob: &str, kind| FileOperationFilter {
        scheme: Some("file".to_owned()),
        pattern: FileOperationPattern { glob: glob.to_owned(), matches: Some(kind), options: None },
    };
    let filters = vec![
        filter("**/*.md", FileOperationPatternKind::File),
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
