//! Why a world cannot be played, tested, explored or given line IDs.

use std::{fmt, io};

use urd_runtime::LoadError;

use crate::{diagnostics::Diagnostic, project::ProjectError};

/// Why nothing could be done with a world. It is shown as plain text, also when `main` returns it.
#[non_exhaustive]
pub enum WorldError {
    /// Its `urd.toml` cannot be used.
    Settings(ProjectError),
    /// It has these errors.
    Errors(Vec<Diagnostic>),
    /// It compiles, but is beyond a limit of the runtime.
    Refused(LoadError),
    /// A file could not be written. The error names it, and nothing is lost.
    Io(io::Error),
}

impl From<ProjectError> for WorldError {
    fn from(error: ProjectError) -> Self {
        Self::Settings(error)
    }
}

impl From<LoadError> for WorldError {
    fn from(error: LoadError) -> Self {
        Self::Refused(error)
    }
}

impl fmt::Display for WorldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Settings(error) => error.fmt(f),
            Self::Io(error) => error.fmt(f),
            Self::Errors(errors) => {
                f.write_str("the world has errors:")?;
                errors.iter().try_for_each(|error| write!(f, "\n{error}"))
            }
            Self::Refused(error) => write!(f, "the world cannot be played: {error}"),
        }
    }
}

impl fmt::Debug for WorldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for WorldError {}
