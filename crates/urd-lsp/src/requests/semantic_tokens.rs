//! `textDocument/semanticTokens/full`

use lsp_types::{
    Position, SemanticToken, SemanticTokenModifier, SemanticTokenType as Type, SemanticTokens,
    SemanticTokensLegend, SemanticTokensParams, SemanticTokensResult,
};
use urd_compiler::{SymbolKind, editor::HighlightKind};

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

pub(super) fn handle(state: &State, params: SemanticTokensParams) -> Option<SemanticTokensResult> {
    let file = state.file(&params.text_document.uri)?;
    let mut last = Position::default();
    let tokens = file.document.highlights().into_iter().filter_map(|it| {
        let wanted = token_type(it.kind)?;
        let range = file.positions.range(&it.range);
        let before = std::mem::replace(&mut last, range.start);
        Some(SemanticToken {
            delta_line: last.line - before.line,
            delta_start: last.character
                - if last.line == before.line { before.character } else { 0 },
            length: range.end.character - range.start.character,
            token_type: TYPES.iter().position(|ty| *ty == wanted)? as u32,
            token_modifiers_bitset: it.is_declaration.into(),
        })
    });
    Some(SemanticTokens { result_id: None, data: tokens.collect() }.into())
}

fn token_type(kind: HighlightKind) -> Option<Type> {
    Some(match kind {
        HighlightKind::Symbol(SymbolKind::Type) => Type::TYPE,
        HighlightKind::Symbol(SymbolKind::Property) => Type::PROPERTY,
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
