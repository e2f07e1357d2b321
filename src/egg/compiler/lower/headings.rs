//! The comment that names each file, where its code starts in a program of several.

use std::path::Path;

use crate::js::{Stmt, stmt};
use crate::source::{Sources, Span};

pub(super) struct Headings<'a> {
    sources: &'a Sources,
    /// The number of the file that the last heading named.
    current: Option<usize>,
}

impl<'a> Headings<'a> {
    pub fn new(sources: &'a Sources) -> Option<Self> {
        (sources.files().len() > 1).then_some(Self { sources, current: None })
    }

    /// The heading for a top-level step, if it is from another file than the one before.
    pub fn before(&mut self, step: Span) -> Option<Stmt> {
        // Inlined code has no offset of its own.
        let file =
            (step.start < self.sources.next_offset()).then(|| self.sources.file_at(step.start))?;
        if self.current.replace(file.number) == Some(file.number) {
            return None;
        }
        // The output should not depend on where the program's folder is.
        let (path, entry) = (Path::new(file.name()), Path::new(self.sources.files()[0].name()));
        let name = entry.ancestors().skip(1).find_map(|folder| path.strip_prefix(folder).ok());
        let name = name.filter(|it| it.is_relative()).or(path.file_name().map(Path::new))?;
        Some(stmt::comment(&name.to_string_lossy().replace('\\', "/")))
    }
}
