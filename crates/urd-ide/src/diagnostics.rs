//! What the compiler has to say about a world.

use std::{fmt, sync::Arc};

use serde::Serialize;
use urd_check::Wanted;
use urd_db::{Db, Severity, SourceFile, Work, WorldId};

use crate::span::{Span, Spans};

/// A message about a place in the sources.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Diagnostic {
    /// An error stops the output.
    pub severity: Severity,
    /// Such as `URD301`. `Code` explains it.
    pub code: String,
    /// What is wrong.
    pub message: String,
    /// The offending token.
    pub span: Span,
    /// What to do about it.
    pub suggestion: Option<String>,
    /// Other places that are involved.
    pub related: Vec<RelatedInfo>,
}

/// The one-line form: `[error] file:line:col: Message. Suggestion. (URD301)`.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}] {}: {}", self.severity, self.span, self.message)?;
        if let Some(suggestion) = &self.suggestion {
            write!(f, " {suggestion}")?;
        }
        write!(f, " ({})", self.code)
    }
}

/// Another place that a [`Diagnostic`] involves.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct RelatedInfo {
    /// What the place has to do with it.
    pub message: String,
    /// The place.
    pub span: Span,
}

/// Gives the same `Arc` for as long as nothing has changed that the diagnostics or their places
/// depend on, which lets an editor skip a file at the cost of comparing two pointers.
#[salsa::tracked(no_eq)]
fn file_report(db: &dyn Db, world: WorldId, file: SourceFile, wanted: Wanted) -> Arc<[Diagnostic]> {
    db.count(Work::FileReported);
    let found = urd_check::file_diagnostics(db, world, file, wanted);
    if found.is_empty() {
        return Arc::default();
    }
    let own = Spans::new(db, world, file);
    found.into_iter().map(|diagnostic| with_spans(db, world, &own, diagnostic)).collect()
}

/// Turns the byte ranges of a diagnostic into lines and columns. `own` makes the spans of the diagnostic's own
/// file.
pub fn with_spans(
    db: &dyn Db,
    world: WorldId,
    own: &Spans<'_>,
    found: urd_db::Diagnostic,
) -> Diagnostic {
    let related = |related: urd_db::Related| RelatedInfo {
        span: related.file.map_or_else(
            || own.of(related.at),
            |other| Spans::new(db, world, other).of(related.at),
        ),
        message: related.message,
    };
    Diagnostic {
        severity: found.severity,
        code: found.code.to_string(),
        message: found.message,
        span: own.of(found.at),
        suggestion: found.help,
        related: found.related.into_iter().map(related).collect(),
    }
}

/// The diagnostics of one file, in order of position, severity and code.
pub fn diagnostics(
    db: &dyn Db,
    world: WorldId,
    file: SourceFile,
    wanted: Wanted,
) -> &Arc<[Diagnostic]> {
    file_report(db, world, file, wanted)
}
