//! `textDocument/hover`

use lsp_types::{Hover, HoverContents, HoverParams, MarkupContent, MarkupKind};

use crate::state::State;

pub(super) fn handle(state: &State, params: HoverParams) -> Option<Hover> {
    let (file, offset) = state.file_at(&params.text_document_position_params)?;
    let hover = file.document.hover(offset)?;
    let content = if state.client.markdown {
        MarkupContent { kind: MarkupKind::Markdown, value: hover.to_markdown() }
    } else {
        MarkupContent { kind: MarkupKind::PlainText, value: hover.lines.join("\n") }
    };
    Some(Hover {
        contents: HoverContents::Markup(content),
        range: Some(file.positions.range(&hover.range)),
    })
}
