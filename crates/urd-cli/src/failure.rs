//! How a command ends when it does not succeed.

use std::{
    fmt::Display,
    io::{self, Write},
    path::Path,
    process::ExitCode,
};

use urd_compiler::{ProjectError, Workspace, diagnostics::Diagnostic, span::Span};
use urd_db::{Code, Severity};
use urd_workspace::disk::DiskError;

use crate::text::{plain, shown};

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub(crate) enum Failure {
    /// The diagnostics have said why.
    Reported,
    /// Something could not be read or written.
    Message(String),
    /// A file that says what to compile cannot be used. A program can be told so by a diagnostic.
    Unusable { message: String, diagnostic: Box<Diagnostic> },
    /// The command was called wrongly.
    Usage(String),
    /// Whoever reads the output has had enough, which is no fault.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn message(message: impl Display) -> Self {
        Self::Message(message.to_string())
    }

    /// A fault in the whole of a file, or of one that is missing.
    pub(crate) fn unusable(code: Code, path: &Path, message: String) -> Self {
        let span = Span { file: shown(path), start_line: 1, start_col: 1, end_line: 1, end_col: 1 };
        Self::Unusable { diagnostic: error_at(code, span, message.clone()), message }
    }

    pub(crate) fn bad_settings(workspace: &Workspace, error: ProjectError) -> Self {
        let file = shown(&error.path);
        let line = workspace.source(&error.path).and_then(|source| source.line(error.line));
        let line = line.unwrap_or_default();
        let column = |offset: usize| (offset.clamp(line.start, line.end) - line.start + 1) as u32;
        let message = format!("{file}:{}: {}", error.line, error.message);
        let span = Span {
            file,
            start_line: error.line,
            start_col: column(error.range.start),
            end_line: error.line,
            end_col: column(error.range.end),
        };
        Self::Unusable { message, diagnostic: error_at(Code::BadSettings, span, error.message) }
    }

    /// What to tell a person, unless all has been said.
    pub(crate) fn text(&self) -> Option<&str> {
        match self {
            Self::Message(message) | Self::Usage(message) | Self::Unusable { message, .. } => {
                Some(message)
            }
            Self::Reported | Self::ClosedPipe => None,
        }
    }

    pub(crate) fn report(self) -> ExitCode {
        if let Some(message) = self.text() {
            let lines: Vec<_> = message.split('\n').map(plain).collect();
            _ = writeln!(io::stderr(), "error: {}", lines.join("\n"));
        }
        ExitCode::from(match self {
            Self::ClosedPipe => 0,
            Self::Reported | Self::Message(_) | Self::Unusable { .. } => 1,
            Self::Usage(_) => 2,
        })
    }
}

fn error_at(code: Code, span: Span, message: String) -> Box<Diagnostic> {
    Box::new(Diagnostic {
        severity: Severity::Error,
        code: code.to_string(),
        message,
        span,
        suggestion: None,
        related: Vec::new(),
    })
}

impl From<DiskError> for Failure {
    fn from(error: DiskError) -> Self {
        Self::Message(error.describe(&shown(&error.path)))
    }
}

/// This is for writes to standard output and standard error. A file's errors name the file.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Message(format!("cannot write the output: {error}")),
        }
    }
}
