//! Why a program could not be compiled or started.

use std::{fmt, io};

use super::{Diagnostic, Problem};
use crate::source::Sources;

/// Why a program could not be compiled or started.
///
/// A program that starts and then fails is an [`Outcome`](crate::Outcome) instead.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The program is at fault: it does not decode, does not parse, or has a bad import.
    Rejected(Vec<Diagnostic>),
    /// The options do not make sense.
    Usage(String),
    /// Reading, writing, or starting an engine failed.
    Io(io::Error),
}

impl Error {
    pub(crate) fn rejected(problems: impl IntoIterator<Item = Problem>, sources: &Sources) -> Self {
        Self::Rejected(problems.into_iter().map(|problem| problem.within(sources)).collect())
    }

    /// An I/O error that says what was being done.
    pub(crate) fn io(action: impl fmt::Display, error: &io::Error) -> Self {
        Self::Io(io::Error::new(error.kind(), format!("{action}: {error}")))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected(diagnostics) => {
                let rendered: Vec<_> = diagnostics.iter().map(Diagnostic::to_string).collect();
                f.write_str(&rendered.join("\n\n"))
            }
            Self::Usage(message) => f.write_str(message),
            Self::Io(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
