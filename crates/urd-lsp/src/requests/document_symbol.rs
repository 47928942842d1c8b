//! `textDocument/documentSymbol`
#![expect(
    deprecated,
    reason = "the protocol's structs have a deprecated field, which must be filled"
)]

use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, Position, Range,
    SymbolInformation, SymbolKind, Uri,
};
use urd_compiler::{self as urd, editor::OutlineItem};

use crate::state::State;

pub(super) fn handle(
    state: &State,
    params: DocumentSymbolParams,
) -> Option<DocumentSymbolResponse> {
    let file = state.file(&params.text_document.uri)?;
    let outline = file.document.outline();
    let nested = nested(
        &mut file.positions.rising(0..outline.last().map_or(0, |last| last.range.end)),
        outline,
    );
    if state.client.nested_symbols {
        return Some(nested.into());
    }
    let mut flat = Vec::new();
    flatten(&params.text_document.uri, nested, None, &mut flat);
    Some(flat.into())
}

fn nested(
    position: &mut impl FnMut(usize) -> Position,
    items: Vec<OutlineItem>,
) -> Vec<DocumentSymbol> {
    let symbols = items.into_iter().map(|item| {
        let start = position(item.range.start);
        let selection_range =
            Range::new(position(item.name_range.start), position(item.name_range.end));
        let children =
            Some(nested(position, item.children)).filter(|children| !children.is_empty());
        DocumentSymbol {
            detail: Some(item.kind.name().to_owned()),
            kind: kind(item.kind),
            range: Range::new(start, position(item.range.end)),
            selection_range,
            name: item.name,
            children,
            tags: None,
            deprecated: None,
        }
    });
    symbols.collect()
}

fn flatten(
    uri: &Uri,
    symbols: Vec<DocumentSymbol>,
    container: Option<&str>,
    flat: &mut Vec<SymbolInformation>,
) {
    for DocumentSymbol { name, kind, range, children, .. } in symbols {
        flat.push(information(
            name.clone(),
            kind,
            Location::new(uri.clone(), range),
            container.map(str::to_owned),
        ));
        flatten(uri, children.unwrap_or_default(), Some(&name), flat);
    }
}

pub(super) fn information(
    name: String,
    kind: SymbolKind,
    location: Location,
    container_name: Option<String>,
) -> SymbolInformation {
    SymbolInformation { name, kind, location, container_name, tags: None, deprecated: None }
}

/// Chooses the icon. It uses only kinds from the first version of the protocol, which every client knows.
pub(super) fn kind(kind: urd::SymbolKind) -> SymbolKind {
    match kind {
        urd::SymbolKind::Type => SymbolKind::CLASS,
        urd::SymbolKind::Cue => SymbolKind::CONSTRUCTOR,
        urd::SymbolKind::Property | urd::SymbolKind::Parameter => SymbolKind::PROPERTY,
        urd::SymbolKind::Location => SymbolKind::NAMESPACE,
        urd::SymbolKind::Sequence => SymbolKind::PACKAGE,
        urd::SymbolKind::Phase => SymbolKind::MODULE,
        urd::SymbolKind::Section => SymbolKind::FUNCTION,
        urd::SymbolKind::Rule => SymbolKind::METHOD,
        urd::SymbolKind::Exit => SymbolKind::FIELD,
        urd::SymbolKind::Choice => SymbolKind::STRING,
        _ => SymbolKind::VARIABLE,
    }
}
