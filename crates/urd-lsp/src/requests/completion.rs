//! `textDocument/completion`

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionParams, CompletionResponse,
    TextEdit,
};
use urd_compiler::{SymbolKind, editor::CompletionKind};

use crate::state::State;

pub(super) fn handle(state: &State, params: CompletionParams) -> Option<CompletionResponse> {
    let Some((file, offset)) = state.file_at(&params.text_document_position) else {
        return Some(Vec::new().into());
    };
    let found = file.document.completions(offset);
    let range = file.positions.range(&found.range);
    let items = found.items.into_iter().enumerate().map(|(index, item)| CompletionItem {
        label: item.label,
        kind: Some(kind(item.kind)),
        detail: item.detail,
        sort_text: Some(format!("{index:03}")),
        text_edit: Some(TextEdit::new(range, item.text).into()),
        additional_text_edits: item
            .import
            .map(|edit| vec![TextEdit::new(file.positions.range(&edit.place.range), edit.text)]),
        ..Default::default()
    });
    Some(if found.is_incomplete {
        CompletionList { is_incomplete: true, items: items.collect() }.into()
    } else {
        items.collect::<Vec<_>>().into()
    })
}

/// Chooses the icon. It uses only kinds from the first version of the protocol, which every client knows.
fn kind(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Symbol(SymbolKind::Type) => CompletionItemKind::CLASS,
        CompletionKind::Symbol(SymbolKind::Property) => CompletionItemKind::PROPERTY,
        CompletionKind::Symbol(SymbolKind::Entity | SymbolKind::Variable) => {
            CompletionItemKind::VARIABLE
        }
        CompletionKind::Symbol(SymbolKind::Location | SymbolKind::Sequence) => {
            CompletionItemKind::MODULE
        }
        CompletionKind::Symbol(SymbolKind::Cue) => CompletionItemKind::FUNCTION,
        CompletionKind::Symbol(_) => CompletionItemKind::REFERENCE,
        CompletionKind::Value => CompletionItemKind::VALUE,
        CompletionKind::File => CompletionItemKind::FILE,
        _ => CompletionItemKind::KEYWORD,
    }
}
