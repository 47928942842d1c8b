//! `textDocument/semanticTokens/full`, `full/delta` and `range`, and `workspace/semanticTokens/refresh`

use std::path::PathBuf;

use lsp_server::Request;
use lsp_types::{
    SemanticTokenType as Type,
    request::{Request as _, SemanticTokensRefresh},
    *,
};
use rustc_hash::FxHashMap;
use urd_compiler::{
    SymbolKind,
    editor::{Highlight, HighlightKind},
};

use super::File;
use crate::state::State;

/// Only standard types, so that every colour theme has a colour for each.
const TYPES: [Type; 12] = [
    Type::TYPE,
    Type::PROPERTY,
    Type::VARIABLE,
    Type::PARAMETER,
    Type::NAMESPACE,
    Type::FUNCTION,
    Type::KEYWORD,
    Type::OPERATOR,
    Type::NUMBER,
    Type::STRING,
    Type::ENUM_MEMBER,
    Type::COMMENT,
];

pub(crate) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.into(),
        token_modifiers: vec![SemanticTokenModifier::DECLARATION],
    }
}

pub(super) fn full(state: &State, params: SemanticTokensParams) -> Option<SemanticTokensResult> {
    let file = state.file(&params.text_document.uri)?;
    let data = encode(&file, file.document.highlights());
    let (id, _) = remember(state, &file, data.clone());
    Some(SemanticTokens { result_id: Some(id.to_string()), data }.into())
}

pub(super) fn delta(
    state: &State,
    params: SemanticTokensDeltaParams,
) -> Option<SemanticTokensFullDeltaResult> {
    /// The protocol counts the numbers in a token, not the tokens.
    const NUMBERS: usize = 5;
    let file = state.file(&params.text_document.uri)?;
    let new = encode(&file, file.document.highlights());
    let (id, old) = remember(state, &file, new.clone());
    if params.previous_result_id != (id - 1).to_string() || old.is_empty() {
        return Some(SemanticTokens { result_id: Some(id.to_string()), data: new }.into());
    }
    let before = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
    let after = old[before..]
        .iter()
        .rev()
        .zip(new[before..].iter().rev())
        .take_while(|(old, new)| old == new)
        .count();
    let removed = old.len() - before - after;
    let added = &new[before..new.len() - after];
    let edit = SemanticTokensEdit {
        start: (before * NUMBERS) as u32,
        delete_count: (removed * NUMBERS) as u32,
        data: Some(added.to_vec()),
    };
    let edits = if removed > 0 || !added.is_empty() { vec![edit] } else { Vec::new() };
    Some(SemanticTokensDelta { result_id: Some(id.to_string()), edits }.into())
}

pub(super) fn range(
    state: &State,
    params: SemanticTokensRangeParams,
) -> Option<SemanticTokensRangeResult> {
    let file = state.file(&params.text_document.uri)?;
    let data = encode(&file, file.document.highlights_in(file.positions.offsets(params.range)));
    Some(SemanticTokens { result_id: None, data }.into())
}

/// Tells the client if the colours have changed in an open file that was not among the `edited`.
pub(crate) fn refresh_colours(state: &State, edited: &[PathBuf]) {
    if !state.client.refreshes_colours {
        return;
    }
    let mut colours = state.colours.borrow_mut();
    let mut is_stale = false;
    for file in state.open.keys().filter_map(|path| state.file_by_path(path.clone())) {
        let new = urd_workspace::highlights_digest(&file.document);
        let is_edited = edited.contains(&file.path);
        let old = colours.entry(file.path).or_default().digest.replace(new);
        is_stale |= !is_edited && old.is_some_and(|old| old != new);
    }
    if is_stale {
        state.send(Request::new(state.next_request_id(), SemanticTokensRefresh::METHOD.into(), ()));
    }
}

/// Returns the ID of `tokens`, and the tokens that the client had before.
fn remember(
    state: &State,
    file: &File<'_>,
    tokens: Vec<SemanticToken>,
) -> (u64, Vec<SemanticToken>) {
    let mut colours = state.colours.borrow_mut();
    let known = colours.entry(file.path.clone()).or_default();
    known.id += 1;
    (known.id, std::mem::replace(&mut known.tokens, tokens))
}

fn encode(file: &File<'_>, highlights: Vec<Highlight>) -> Vec<SemanticToken> {
    let Some((first, last)) = highlights.first().zip(highlights.last()) else { return Vec::new() };
    let mut position = file.positions.rising(first.range.start..last.range.end);
    let mut last = Position::default();
    // To compare names with those of the legend for each token would take longer than all the rest.
    let mut indices = FxHashMap::default();
    let tokens = highlights.into_iter().filter_map(|highlight| {
        let index = || TYPES.iter().position(|ty| Some(ty) == token_type(highlight.kind).as_ref());
        let token_type = (*indices.entry(highlight.kind).or_insert_with(index))? as u32;
        let start = position(highlight.range.start);
        let end = position(highlight.range.end);
        let before = std::mem::replace(&mut last, start);
        Some(SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character
                - if start.line == before.line { before.character } else { 0 },
            length: end.character - start.character,
            token_type,
            token_modifiers_bitset: highlight.is_declaration.into(),
        })
    });
    tokens.collect()
}

fn token_type(kind: HighlightKind) -> Option<Type> {
    Some(match kind {
        HighlightKind::Symbol(SymbolKind::Type | SymbolKind::Cue) => Type::TYPE,
        HighlightKind::Symbol(SymbolKind::Property | SymbolKind::Parameter) => Type::PROPERTY,
        HighlightKind::Symbol(SymbolKind::Entity) => Type::VARIABLE,
        HighlightKind::Symbol(SymbolKind::Variable) => Type::PARAMETER,
        HighlightKind::Symbol(SymbolKind::Location | SymbolKind::Sequence | SymbolKind::Phase) => {
            Type::NAMESPACE
        }
        HighlightKind::Symbol(SymbolKind::Section | SymbolKind::Exit | SymbolKind::Rule) => {
            Type::FUNCTION
        }
        HighlightKind::Symbol(SymbolKind::Builtin) | HighlightKind::Keyword => Type::KEYWORD,
        HighlightKind::Symbol(SymbolKind::Choice) | HighlightKind::String => Type::STRING,
        HighlightKind::Operator => Type::OPERATOR,
        HighlightKind::Number => Type::NUMBER,
        HighlightKind::Value => Type::ENUM_MEMBER,
        HighlightKind::Comment => Type::COMMENT,
        _ => return None,
    })
}
