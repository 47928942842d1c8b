//! What the client can do.

use serde_json::Value;

use crate::positions::Encoding;

/// The client's capabilities. They are read from raw JSON, so that one capability in a newer form cannot spoil
/// the rest.
pub(crate) struct Client {
    pub(crate) encoding: Encoding,
    pub(crate) markdown: bool,
    pub(crate) related_information: bool,
    pub(crate) nested_symbols: bool,
    pub(crate) action_literals: bool,
    pub(crate) versioned_edits: bool,
    pub(crate) watches_files: bool,
    pub(crate) fold_limit: usize,
    pub(crate) prepares_rename: bool,
    pub(crate) creates_files: bool,
    pub(crate) renames_files: bool,
    pub(crate) refreshes_colours: bool,
}

impl Client {
    pub(crate) fn new(capabilities: &Value) -> Self {
        let text = &capabilities["textDocument"];
        let lists = |list: &Value, item: &str| {
            list.as_array().is_some_and(|list| list.iter().any(|listed| listed == item))
        };
        // A client that says nothing at all of a feature, and then uses it, gets its usual form.
        let unless_denied = |feature: &str, option: &str| {
            text[feature].is_null()
                || !matches!(text[feature][option], Value::Null | Value::Bool(false))
        };
        let formats = text["hover"]["contentFormat"].as_array();
        let first_format = formats
            .into_iter()
            .flatten()
            .find(|format| *format == "markdown" || *format == "plaintext");
        let edits = &capabilities["workspace"]["workspaceEdit"];
        Self {
            encoding: if lists(&capabilities["general"]["positionEncodings"], "utf-8") {
                Encoding::Utf8
            } else {
                Encoding::Utf16
            },
            markdown: formats.is_none() || first_format.is_some_and(|format| format == "markdown"),
            related_information: unless_denied("publishDiagnostics", "relatedInformation"),
            nested_symbols: text["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            action_literals: unless_denied("codeAction", "codeActionLiteralSupport"),
            versioned_edits: edits["documentChanges"] == true,
            creates_files: lists(&edits["resourceOperations"], "create"),
            renames_files: lists(&edits["resourceOperations"], "rename"),
            refreshes_colours: capabilities["workspace"]["semanticTokens"]["refreshSupport"]
                == true,
            watches_files: capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"]
                == true,
            fold_limit: text["foldingRange"]["rangeLimit"]
                .as_u64()
                .map_or(usize::MAX, |limit| limit as usize),
            prepares_rename: text["rename"]["prepareSupport"] == true,
        }
    }
}
