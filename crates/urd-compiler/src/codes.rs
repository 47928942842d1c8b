//! Diagnostic codes, and what they mean.

use std::{fmt, str::FromStr};

use crate::diagnostics::Severity;

/// A diagnostic code. It keeps its meaning in every release.
///
/// ```
/// let code: urd_compiler::Code = "URD301".parse()?;
/// assert!(code.title().contains("entity"));
/// # Ok::<(), urd_compiler::CodeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(pub(crate) urd_db::Code);

impl Code {
    /// Every code, in order.
    pub fn all() -> impl Iterator<Item = Self> {
        urd_db::Code::ALL.iter().copied().map(Self)
    }

    /// Parses a code as [`str::parse`] does, but refuses the code of an error, since that cannot be silenced.
    pub fn parse_allowed(text: &str) -> Result<Self, CodeError> {
        urd_db::Code::parse_allowed(text).map(Self).map_err(CodeError)
    }

    /// The severity that it has as a rule. URD410 is a warning, and an error one level deeper.
    pub fn severity(self) -> Severity {
        self.0.severity()
    }

    /// The cause, in a few words.
    pub fn title(self) -> &'static str {
        self.0.title()
    }

    /// Markdown that says what it means, with a wrong and a right example.
    pub fn explanation(self) -> &'static str {
        urd_ide::explanation(self.0)
    }
}

/// It is shown as `URD301`.
impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Reads `URD301`, `urd301` or `301`.
impl FromStr for Code {
    type Err = CodeError;

    fn from_str(text: &str) -> Result<Self, CodeError> {
        urd_db::Code::parse(text).map(Self).map_err(CodeError)
    }
}

/// Why a text was not taken as a [`Code`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeError(String);

impl fmt::Display for CodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for CodeError {}
