//! Edits that move lines to the right or to the left.

use urd_syntax::{TextRange, TextSize, is_space};

pub(super) fn line_start(source: &str, at: TextSize) -> TextSize {
    TextSize::new(source[..at.into()].rfind(['\n', '\r']).map_or(0, |end| end + 1) as u32)
}

pub(super) fn line_end(source: &str, at: TextSize) -> TextSize {
    let rest = &source[at.into()..];
    at + TextSize::new(rest.find(['\n', '\r']).unwrap_or(rest.len()) as u32)
}

pub(super) fn indent_of(line: &str) -> usize {
    line.chars().take_while(|&c| is_space(c)).count()
}

/// The edit that moves the lines of `range` so far right that the first is `indent` deep.
pub(super) fn indented(source: &str, range: TextRange, indent: usize) -> (TextRange, String) {
    let range = TextRange::new(line_start(source, range.start()), range.end());
    let text = source[range].replace("\r\n", "\n");
    let more = " ".repeat(indent.saturating_sub(indent_of(&text)));
    let lines = text.split(['\n', '\r']).map(|line| match line.trim() {
        "" => String::new(),
        _ => format!("{more}{line}"),
    });
    (range, lines.collect::<Vec<_>>().join("\n"))
}

/// The edit that moves the lines of `range` so far left that the first is `indent` deep.
pub(super) fn unindented(source: &str, range: TextRange, indent: usize) -> (TextRange, String) {
    let range = TextRange::new(line_start(source, range.start()), range.end());
    let text = source[range].replace("\r\n", "\n");
    let less = indent_of(&text).saturating_sub(indent);
    let mut lines = Vec::new();
    for line in text.split(['\n', '\r']) {
        lines.push(line.chars().skip(less.min(indent_of(line))).collect::<String>());
    }
    (range, lines.join("\n"))
}
