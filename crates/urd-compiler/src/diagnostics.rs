//! What the compiler has to say about a world.

use std::{fmt, sync::Arc};

use serde::Serialize;
pub use urd_db::Severity;
use urd_db::{Db, SourceFile, World};
use urd_sema::Wanted;

use crate::span::{Span, Spans};

/// A message about a place in the sources.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Diagnostic {
    /// An error stops the output.
    pub severity: Severity,
    /// Such as `URD301`. [`Code`](crate::Code) explains it.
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
        self.suggestion.iter().try_for_each(|suggestion| write!(f, " {suggestion}"))?;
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

/// The diagnostics of one compilation.
#[derive(Clone, Debug, Default)]
pub struct DiagnosticCollector(pub(crate) Vec<Diagnostic>);

impl DiagnosticCollector {
    /// All of them.
    pub fn all(&self) -> &[Diagnostic] {
        &self.0
    }

    /// By file, line, column, severity and code.
    pub fn sorted(&self) -> Vec<&Diagnostic> {
        self.0.iter().collect()
    }

    /// Whether any is an error.
    pub fn has_errors(&self) -> bool {
        has_errors(&self.0)
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

pub(crate) fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}

/// Gives the same `Arc` for as long as nothing has changed that the diagnostics or their places
/// depend on, which lets an editor skip a file at the cost of comparing two pointers.
#[salsa::tracked(no_eq)]
pub(crate) fn file_report(
    db: &dyn Db,
    world: World,
    file: SourceFile,
    wanted: Wanted,
) -> Arc<[Diagnostic]> {
    let found = urd_sema::file_diagnostics(db, world, file, wanted);
    if found.is_empty() {
        return Arc::default();
    }
    let own = Spans::new(db, world, file);
    let related = |it: urd_db::Related| RelatedInfo {
        span: it
            .file
            .map_or_else(|| own.of(it.range), |other| Spans::new(db, world, other).of(it.range)),
        message: it.message,
    };
    let convert = |it: urd_db::Diagnostic| Diagnostic {
        severity: it.severity,
        code: it.code.to_string(),
        message: it.message,
        span: own.of(it.range),
        suggestion: it.help,
        related: it.related.into_iter().map(related).collect(),
    };
    found.into_iter().map(convert).collect()
}
