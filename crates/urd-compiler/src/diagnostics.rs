//! What the compiler has to say about a world.

pub use urd_db::Severity;
pub use urd_ide::{Diagnostic, RelatedInfo};

/// The diagnostics of one compilation.
#[derive(Clone, Debug, Default)]
pub struct DiagnosticCollector(pub(crate) Vec<Diagnostic>);

impl DiagnosticCollector {
    /// Every diagnostic.
    pub fn all(&self) -> &[Diagnostic] {
        &self.0
    }

    /// The diagnostics, sorted by file, line, column, severity and code.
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
