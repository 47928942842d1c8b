//! Messages as workflow commands, which GitHub shows at their lines in a pull request.

use std::path::Path;

use urd_compiler::{
    Workspace,
    diagnostics::{Diagnostic, Severity},
};

use crate::text::{plain, shown};

/// One line, such as `::error file=a.urd.md,line=3,…::Message`. The diagnostic's path counts from `root`, and the
/// annotation's from the current directory.
pub(crate) fn annotation(
    workspace: &Workspace,
    root: &Path,
    diagnostic: &Diagnostic,
    notes: &[String],
) -> String {
    let command = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info => "notice",
    };
    let span = &diagnostic.span;
    let path = root.join(&span.file);
    let mut properties = format!(
        "file={},line={},endLine={}",
        property(&from_here(&path)),
        span.start_line,
        span.end_line
    );
    // GitHub takes columns only within one line, and counts them in characters.
    if span.start_line == span.end_line
        && let Some(source) = workspace.source(&path)
    {
        let column = |byte_column: u32| {
            let before = source.get(
                source.offset(span.start_line, 1)..source.offset(span.start_line, byte_column),
            );
            before.unwrap_or_default().chars().count() + 1
        };
        properties +=
            &format!(",col={},endColumn={}", column(span.start_col), column(span.end_col));
    }
    if !diagnostic.code.is_empty() {
        properties += &format!(",title={}", diagnostic.code);
    }

    let mut lines = vec![data(&diagnostic.message)];
    lines.extend(diagnostic.suggestion.iter().chain(notes).map(|line| data(line)));
    for related in &diagnostic.related {
        let place =
            format!("{}:{}", shown(&root.join(&related.span.file)), related.span.start_line);
        lines.push(data(&format!("{place}: {}", related.message)));
    }
    format!("::{command} {properties}::{}\n", lines.join("%0A"))
}

/// A path from the current directory, also if it has to go up from there.
fn from_here(path: &Path) -> String {
    let here = crate::text::here();
    urd_db::path::relative(here, &urd_db::path::normalize(&here.join(path)))
}

/// A writer's text must not end the command's line, or be read as an escape.
fn data(text: &str) -> String {
    plain(text).replace('%', "%25")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
