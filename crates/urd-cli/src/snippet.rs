//! One diagnostic with its source lines, and the token underlined.

use std::path::Path;

use annotate_snippets::{
    Annotation, AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet,
};
use urd_compiler::{
    Source, Workspace,
    diagnostics::{Diagnostic, Severity},
    span::Span,
};

use crate::text::{plain, shown};

/// How much of a line to keep on each side of a token, in bytes. A line may be a whole file long.
const CONTEXT: usize = 400;

/// Renders a diagnostic with colour codes, which the stream removes if they are not wanted.
pub(crate) fn render(
    workspace: &Workspace,
    root: &Path,
    diagnostic: &Diagnostic,
    notes: &[String],
) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info => Level::INFO,
    };
    let place = |span: &Span, kind, label| {
        let path = root.join(&span.file);
        match workspace.source(&path) {
            Some(source) => Element::from(excerpt(source, span, kind, label).path(shown(&path))),
            None => Origin::path(shown(&path)).into(),
        }
    };
    let related = diagnostic.related.iter().map(|related| {
        place(&related.span, AnnotationKind::Context, Some(related.message.as_str()))
    });
    let help = diagnostic.suggestion.iter().map(|help| Level::HELP.message(plain(help)));
    let notes = notes.iter().map(|note| Level::NOTE.message(plain(note)));
    let title = level.primary_title(plain(&diagnostic.message));
    let group = Group::with_title(if diagnostic.code.is_empty() {
        title
    } else {
        title.id(&diagnostic.code)
    })
    .element(place(&diagnostic.span, AnnotationKind::Primary, None))
    .elements(related)
    .elements(notes)
    .elements(help);
    Renderer::styled().render(&[group])
}

/// The text of the line on which a span starts.
pub(crate) fn first_line(workspace: &Workspace, root: &Path, span: &Span) -> String {
    let Some(source) = workspace.source(root.join(&span.file)) else { return String::new() };
    source.text()[source.line(span.start_line).unwrap_or_default()].to_owned()
}

/// The first line of `span`.
fn excerpt<'a>(
    source: Source<'a>,
    span: &Span,
    kind: AnnotationKind,
    label: Option<&'a str>,
) -> Snippet<'a, Annotation<'a>> {
    let text = source.text();
    let line = source.line(span.start_line).unwrap_or_default();
    let start = source.offset(span.start_line, span.start_col).clamp(line.start, line.end);
    let end = text.floor_char_boundary(
        source.offset(span.end_line, span.end_col).clamp(start, line.end.min(start + CONTEXT)),
    );
    // The renderer counts the column that it prints, so the start is cut only where it must be.
    let from = if start - line.start > 25 * CONTEXT {
        text.floor_char_boundary(start - CONTEXT)
    } else {
        line.start
    };
    let to = text.floor_char_boundary(line.end.min(end + CONTEXT));
    let label =
        label.map(|label| plain(label).into_owned()).or((span.end_line > span.start_line)
            .then(|| format!("from here to line {}", span.end_line)));
    // The renderer shows a picture for each control character below U+0080. The others become a sign
    // of as many bytes, so that the underline stays in its place.
    let shown_line = text[from..to].replace(|c: char| c.is_control() && !c.is_ascii(), "¤");
    Snippet::source(shown_line)
        .line_start(span.start_line as usize)
        .annotation(kind.span(start - from..end - from).label(label))
}
