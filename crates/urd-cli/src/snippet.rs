//! Quotes source lines in a terminal.

use std::path::Path;

use urd_compiler::{Workspace, diagnostics::Diagnostic, span::Span};
use urd_workspace::{Look, WorkspaceInside};

use crate::text::shown;

/// Renders a diagnostic with colour codes, which the stream removes if they are not wanted.
pub(crate) fn render(
    workspace: &Workspace,
    root: &Path,
    diagnostic: &Diagnostic,
    notes: &[String],
) -> String {
    workspace.snippet(root, diagnostic, notes, Look { has_color: true, show_path: &shown })
}

/// The text of the line on which a span starts.
pub(crate) fn first_line(workspace: &Workspace, root: &Path, span: &Span) -> String {
    let Some(source) = workspace.source(root.join(&span.file)) else { return String::new() };
    source.text()[source.line(span.start_line).unwrap_or_default()].to_owned()
}
