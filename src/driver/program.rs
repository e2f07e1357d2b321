//! A parsed program.

use serde::{Deserialize, Serialize};

use super::decode::check_size;
use crate::diagnostic::{Diagnostic, Error, Problem};
use crate::driver::language::Language;
use crate::egg::Egg;
use crate::front_end::{FrontEnd, Loader, Reference};
use crate::source::limits::with_deep_stack;
use crate::source::{Source, Sources};
use crate::tasarim::Tasarim;
use crate::webtongue::Webtongue;
use crate::world::{Ending, Thrown, World};

/// How to read a program.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ParseOptions {
    /// The program's language. By default, it is the one that the source's name suggests, or else Egg.
    pub language: Option<Language>,
    /// Accept only the book's Egg, with none of the additions.
    pub book: bool,
}

impl ParseOptions {
    pub(crate) fn language_of(&self, file_name: &str) -> Language {
        self.language.or(Language::from_file_name(file_name)).unwrap_or_default()
    }
}

/// A program that parses, with all that it imports.
pub struct Program {
    pub(crate) front_end: Box<dyn FrontEnd>,
    pub(crate) sources: Sources,
    options: ParseOptions,
    /// The name of each file that the loader gave, in order.
    loaded: Vec<String>,
}

impl Program {
    /// Parses a program, and loads its imports through `loader`.
    ///
    /// # Errors
    /// [`Error::Rejected`] for a syntax error, a limit that is passed, or a bad import.
    pub fn parse(
        source: Source,
        options: &ParseOptions,
        loader: &mut dyn Loader,
    ) -> Result<Self, Error> {
        check_size(source.name(), source.text().len())?;
        let language = options.language_of(source.name());
        let (mut sources, mut loaded) = (Sources::default(), Vec::new());
        let file = sources.add(source);
        let mut loader = |importer: &str, specifier: &str| {
            loader.load(importer, specifier).inspect(|source| loaded.push(source.name.clone()))
        };
        let front_end = with_deep_stack(|| -> Result<Box<dyn FrontEnd>, Error> {
            Ok(match language {
                Language::Egg => {
                    Box::new(Egg::parse(&file, options.book, &mut sources, &mut loader)?)
                }
                Language::Webtongue => {
                    Box::new(Webtongue::parse(&file).map_err(|it| Error::rejected([it], &sources))?)
                }
                Language::Tasarim => {
                    Box::new(Tasarim::parse(&file).map_err(|it| Error::rejected(it, &sources))?)
                }
            })
        })?;
        Ok(Self { front_end, sources, options: options.clone(), loaded })
    }

    /// Parses one Egg file, and leaves its imports of Egg files to JavaScript's own modules.
    #[cfg(target_family = "wasm")]
    pub(crate) fn parse_alone(
        source: Source,
        others_import_javascript: bool,
    ) -> Result<Self, Error> {
        let mut sources = Sources::default();
        let file = sources.add(source);
        let front_end = Box::new(Egg::parse_alone(&file, &mut sources, others_import_javascript)?);
        Ok(Self { front_end, sources, options: ParseOptions::default(), loaded: Vec::new() })
    }

    /// Parses an Egg program that imports no files.
    ///
    /// # Errors
    /// As for [`Self::parse`].
    pub fn from_text(text: &str) -> Result<Self, Error> {
        Self::parse(Source::new("<text>", text), &ParseOptions::default(), &mut no_files)
    }

    /// What is probably a mistake, though it compiles.
    ///
    /// ```
    /// let program = eggc::Program::from_text("prnt(1)")?;
    /// assert!(program.warnings()[0].to_string().contains("did you mean `print`?"));
    /// # Ok::<(), eggc::Error>(())
    /// ```
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.diagnostics(with_deep_stack(|| self.front_end.warnings()))
    }

    /// The warnings, and among them the hints about what runs but is surely not meant.
    ///
    /// ```
    /// let program = eggc::Program::from_text(r#"print("one\ntwo")"#)?;
    /// assert_eq!(program.warnings_and_hints()[0].severity(), eggc::Severity::Hint);
    /// # Ok::<(), eggc::Error>(())
    /// ```
    pub fn warnings_and_hints(&self) -> Vec<Diagnostic> {
        self.diagnostics(with_deep_stack(|| self.front_end.review().problems))
    }

    pub(crate) fn diagnostics(&self, mut problems: Vec<Problem>) -> Vec<Diagnostic> {
        problems.sort_by_key(|problem| problem.span().start);
        problems.into_iter().map(|problem| problem.within(&self.sources)).collect()
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        let files = self.sources.files().iter().map(|file| file.source.clone()).collect();
        Snapshot { files, loaded: self.loaded.clone(), options: self.options.clone() }
    }
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Program({})", self.sources.files()[0].name())
    }
}

/// The loader for programs that may not import.
pub fn no_files(_: &str, _: &str) -> Result<Source, Error> {
    Err(Error::Usage("files cannot be imported here".into()))
}

/// All that another thread or process needs to parse a program again, with the same offsets.
#[derive(Serialize, Deserialize)]
pub struct Snapshot {
    files: Vec<Source>,
    loaded: Vec<String>,
    options: ParseOptions,
}

impl Snapshot {
    /// Runs the program on its language's interpreter. The caller must be on a deep stack.
    pub fn interpret(&self, world: &World) -> Ending {
        match self.restore().as_ref().map(|program| program.front_end.reference()) {
            Ok(Reference::Interpreter(interpret)) => interpret(world),
            _ => Ending::Thrown(Thrown::new("InternalError", "the program has no interpreter")),
        }
    }

    fn restore(&self) -> Result<Program, Error> {
        let mut names = self.loaded.iter();
        let mut replay = |importer: &str, specifier: &str| {
            let file =
                names.next().and_then(|name| self.files.iter().find(|file| file.name == *name));
            file.cloned().map_or_else(|| no_files(importer, specifier), Ok)
        };
        Program::parse(self.files[0].clone(), &self.options, &mut replay)
    }
}
