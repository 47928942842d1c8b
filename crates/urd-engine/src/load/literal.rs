//! The value at the end of a condition, which is read by the type of its property.

use urd_schema::{Number, Value};

use crate::cell::Kind;

/// A source nests lists no deeper than 8. Past this, a bracket is text.
const MAX_DEPTH: usize = 16;

impl Kind {
    /// Reads a value as a condition spells it. Whether the property takes the result is not checked here.
    pub fn read(&self, text: &str) -> Value {
        read_within(self, text, MAX_DEPTH)
    }
}

fn read_within(kind: &Kind, text: &str, depth: usize) -> Value {
    let list = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).filter(|_| depth > 0);
    let read_items = |element, list| {
        Value::List(items(list).map(|item| read_within(element, item, depth - 1)).collect())
    };
    match (kind, list) {
        (Kind::Enum(values), _) if values.iter().any(|value| value == text) => {
            Value::Text(text.to_owned())
        }
        (Kind::List(element), Some(list)) => read_items(element, list),
        (Kind::Loose, Some(list)) => read_items(kind, list),
        (Kind::Text | Kind::Enum(_) | Kind::Ref(_), _) => Value::Text(unquote(text)),
        _ => match text {
            "true" => Value::Bool(true),
            "false" => Value::Bool(false),
            _ => Number::parse(text).map_or_else(|| Value::Text(unquote(text)), Number::to_value),
        },
    }
}

fn unquote(text: &str) -> String {
    let Some(inner) = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
        return text.to_owned();
    };
    let mut plain = String::new();
    let mut chars = inner.chars().peekable();
    while let Some(c) = chars.next() {
        plain.push(chars.next_if(|next| c == '\\' && matches!(next, '"' | '\\')).unwrap_or(c));
    }
    plain
}

/// The parts of `list` between its own commas. A quote or a bracket counts only where it starts an item.
fn items(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0usize;
    let mut in_text = false;
    let mut is_escaped = false;
    let mut at_start = true;
    let ends_item = move |c: char| {
        match c {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' if in_text => is_escaped = true,
            '"' if in_text || at_start => in_text = !in_text,
            _ if in_text => {}
            '[' if at_start => depth += 1,
            ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        at_start = !in_text && (c == ',' || (at_start && matches!(c, ' ' | '[')));
        c == ',' && !in_text && depth == 0
    };
    list.split(ends_item).map(str::trim).filter(|item| !item.is_empty())
}
