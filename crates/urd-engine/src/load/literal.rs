//! The value at the end of a condition, which is read by the type of its property.

use crate::{Value, value::Kind};

/// A source nests lists no deeper than 8. Past this, a bracket is text.
const MAX_DEPTH: usize = 16;

/// Whether the property takes the result is not checked here.
pub(super) fn read(kind: &Kind, text: &str) -> Value {
    read_within(kind, text, MAX_DEPTH)
}

fn read_within(kind: &Kind, text: &str, depth: usize) -> Value {
    let list = text.strip_prefix('[').and_then(|it| it.strip_suffix(']')).filter(|_| depth > 0);
    let read_items = |element, list| {
        Value::List(items(list).map(|it| read_within(element, it, depth - 1)).collect())
    };
    match (kind, list) {
        (Kind::Enum(values), _) if values.iter().any(|it| it == text) => {
            Value::Text(text.to_owned())
        }
        (Kind::List(element), Some(list)) => read_items(element, list),
        (Kind::Loose, Some(list)) => read_items(kind, list),
        (Kind::Text | Kind::Enum(_) | Kind::Ref(_), _) => Value::Text(unquote(text)),
        _ => match text {
            "true" => Value::Bool(true),
            "false" => Value::Bool(false),
            _ => number(text).unwrap_or_else(|| Value::Text(unquote(text))),
        },
    }
}

pub(super) fn number(text: &str) -> Option<Value> {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let (sign, digits) = text.strip_prefix('-').map_or((1.0, text), |digits| (-1.0, digits));
    if !digits.splitn(2, '.').all(is_digits) {
        return None;
    }
    text.parse().ok().map(Value::Integer).or_else(|| Some(Value::Number(sign * decimal(digits)?)))
}

/// By the JSON reader, which a game carries anyway. `str::parse` would add 12 kB to a download.
fn decimal(digits: &str) -> Option<f64> {
    // JSON allows no zero before another digit.
    let padding =
        digits.as_bytes().array_windows().take_while(|it| matches!(it, [b'0', b'0'..=b'9']));
    serde_json::from_str(&digits[padding.count()..]).ok()
}

fn unquote(text: &str) -> String {
    let Some(inner) = text.strip_prefix('"').and_then(|it| it.strip_suffix('"')) else {
        return text.to_owned();
    };
    let (mut plain, mut chars) = (String::new(), inner.chars().peekable());
    while let Some(c) = chars.next() {
        plain.push(chars.next_if(|next| c == '\\' && matches!(next, '"' | '\\')).unwrap_or(c));
    }
    plain
}

/// The parts of `list` between its own commas. A quote or a bracket counts only where it starts an item.
fn items(list: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut in_text, mut is_escaped, mut at_start) = (0usize, false, false, true);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_is_read_as_the_standard_library_reads_it() {
        for text in ["0.1", "-0.30000000000000004", "007.50", "00.5", "099999999999999999999"] {
            assert_eq!(number(text), Some(Value::Number(text.parse().unwrap())), "{text}");
        }
        assert_eq!(number(&"9".repeat(400)), None);
    }
}
