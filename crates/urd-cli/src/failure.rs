//! How a command ends when it does not succeed.

use std::{
    fmt::Display,
    io::{self, Write},
    process::ExitCode,
};

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub(crate) enum Failure {
    /// The diagnostics have said why.
    Reported,
    /// Something could not be read or written.
    Message(String),
    /// The command was called wrongly.
    Usage(String),
    /// Whoever reads the output has had enough, which is no fault.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn message(message: impl Display) -> Self {
        Self::Message(message.to_string())
    }

    pub(crate) fn report(self) -> ExitCode {
        if let Self::Message(message) | Self::Usage(message) = &self {
            _ = writeln!(io::stderr(), "error: {message}");
        }
        ExitCode::from(match self {
            Self::ClosedPipe => 0,
            Self::Reported | Self::Message(_) => 1,
            Self::Usage(_) => 2,
        })
    }
}

/// For writes to standard output and standard error. A file's errors name the file.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Message(format!("cannot write the output: {error}")),
        }
    }
}
