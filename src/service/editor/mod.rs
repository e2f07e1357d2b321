//! What an editor asks about the files of a project.

pub mod at_cursor;
pub mod outline;
pub mod references;
pub mod rename;

use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Error};
use crate::driver::program::{ParseOptions, Program};
use crate::egg::tools::editing::Index;
use crate::source::limits::with_deep_stack;
use crate::source::{Source, SourceFile, Sources, Span};

/// The files as the editor has them, saved or not.
pub trait Project {
    fn book_only(&self) -> bool;

    /// Loads an imported file, as [`Loader::load`](crate::Loader::load) does.
    fn load(&self, importer: &str, specifier: &str) -> Result<Source, Error>;

    /// The Egg files that may belong with those that are named.
    fn search(&self, files: &[&str]) -> Vec<Found>;

    /// Whether the file belongs to a package, and so is not the user's to change.
    fn is_installed(&self, file: &str) -> bool;
}

pub struct Found {
    pub source: Source,
    /// Whether the text is exact. Otherwise the file's encoding is unknown, and only its ASCII can be trusted.
    pub is_exact: bool,
}

/// A span that knows its file.
#[derive(Clone)]
pub struct Place {
    pub file: Arc<SourceFile>,
    pub span: Span,
}

impl Place {
    pub fn of(sources: &Sources, span: Span) -> Self {
        Self { file: sources.files()[sources.file_at(span.start).number].clone(), span }
    }

    /// The file's name and the offset in it, which are the same in every program that has the file.
    fn key(&self) -> (&str, usize) {
        (self.file.name(), self.file.local(self.span.start))
    }
}

pub fn index(project: &dyn Project, source: Source, cursor: Option<u32>) -> Index {
    let mut loader = |importer: &str, specifier: &str| project.load(importer, specifier);
    Index::new(source, project.book_only(), cursor, &mut loader)
}

/// What is wrong in one file.
#[derive(Default)]
pub struct Review {
    /// The problems in the file, or else the errors that keep one of its imports from loading.
    pub diagnostics: Vec<Diagnostic>,
    pub unused: Vec<Span>,
    /// The files that it was made from. `None` if one could not be read.
    pub imported: Vec<Option<String>>,
}

pub fn review(project: &dyn Project, source: Source, options: &ParseOptions) -> Review {
    const MAX_SHOWN: usize = 1000;
    let (mut review, name, end) = (Review::default(), source.name.clone(), source.text.len());
    let mut loader = |importer: &str, specifier: &str| {
        let loaded = project.load(importer, specifier);
        review.imported.push(loaded.as_ref().ok().map(|source| source.name.clone()));
        loaded
    };
    match Program::parse(source, options, &mut loader) {
        Ok(program) => {
            let found = with_deep_stack(|| program.front_end.review());
            (review.diagnostics, review.unused) =
                (program.diagnostics(found.problems), found.unused);
        }
        Err(Error::Rejected(errors)) => review.diagnostics = errors,
        Err(_) => {}
    }
    review.diagnostics.retain(|it| it.file() == name || it.details().imported_at.is_some());
    review.diagnostics.truncate(MAX_SHOWN);
    review.unused.retain(|span| span.end as usize <= end);
    review.unused.truncate(MAX_SHOWN);
    review
}
