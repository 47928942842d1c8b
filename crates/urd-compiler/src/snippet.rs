//! One diagnostic with its source lines, and the token underlined.

use std::path::Path;

use annotate_snippets::{
    Annotation, AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet,
};
use urd_workspace::{Look, plain};

use crate::{
    diagnostics::{Diagnostic, Severity},
    source::Source,
    span::Span,
};

/// How much of a line to keep on each side of a token, in bytes. A line may be a whole file long.
const CONTEXT: usize = 400;

/// `source_at` gives the text of a file. The diagnostic's paths count from `root`.
pub(crate) fn render<'w>(
    source_at: impl Fn(&Path) -> Option<Source<'w>>,
    root: &Path,
    diagnostic: &Diagnostic,
    notes: &[String],
    look: Look<'_>,
) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info => Level::INFO,
    };
    let place = |span: &Span, kind, label| {
        let path = root.join(&span.file);
        match source_at(&path) {
            Some(source) => {
                Element::from(excerpt(source, span, kind, label).path((look.show_path)(&path)))
            }
            None => Origin::path((look.show_path)(&path)).into(),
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
    let renderer = if look.has_color { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group])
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
