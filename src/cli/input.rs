//! Finding and reading the programs that the command line names.

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;

use super::paths::{identity, joined, tidy};
use super::watch::Watcher;
use super::wildcards;
use crate::diagnostic::Error;
use crate::driver::language::Language;
use crate::driver::program::{ParseOptions, Program};
use crate::front_end::Loader;
use crate::source::Source;
use crate::source::limits::MAX_SOURCE_BYTES;
use crate::system::SYSTEM;
use crate::world::streams::Stdin;

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Reading the source")]
pub struct Reading {
    /// The language, when the file's extension does not tell it
    #[arg(long, value_name = "LANGUAGE")]
    pub lang: Option<Language>,

    /// Accept only the book's Egg, with none of the additions
    #[arg(long)]
    pub book: bool,

    /// The encoding of files that are not UTF-8 or UTF-16, such as windows-1252 or gbk
    #[arg(long, value_name = "LABEL")]
    pub encoding: Option<String>,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct OneProgram {
    /// The program, or - for standard input
    #[arg(value_parser = wildcards::single_parser())]
    file: Option<PathBuf>,

    /// The program's text
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    eval: Option<String>,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct ManyPrograms {
    /// Programs, folders of programs, or - for standard input
    #[arg(value_name = "FILE", value_parser = wildcards::parser())]
    paths: Vec<wildcards::Matches>,

    /// The program's text
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    eval: Option<String>,
}

/// Where a program's text comes from.
pub enum Origin {
    /// A file. `relative` is the path below the folder that was named, or else the file's own name.
    File {
        path: PathBuf,
        relative: PathBuf,
    },
    Stdin,
    Text(String),
}

impl OneProgram {
    pub fn at(file: &Path) -> Self {
        Self { file: Some(SYSTEM.path(file)), eval: None }
    }

    pub fn is_given(&self) -> bool {
        self.file.is_some() || self.eval.is_some()
    }

    pub fn origin(&self) -> Origin {
        self.file
            .as_deref()
            .map_or_else(|| Origin::Text(self.eval.clone().unwrap_or_default()), Origin::at)
    }
}

impl ManyPrograms {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        wildcards::all(&self.paths)
    }

    /// Each program once, with folders searched in name order.
    pub fn origins(&self) -> Vec<Result<Origin, Error>> {
        let mut origins = Vec::from_iter(self.eval.clone().map(Origin::Text).map(Ok));
        for path in self.paths() {
            if SYSTEM.is_folder(path) {
                origins.extend(search(path));
            } else {
                origins.push(Ok(Origin::at(path)));
            }
        }
        let mut seen = HashSet::new();
        origins.retain(|origin| {
            origin.as_ref().ok().and_then(Origin::path).is_none_or(|it| seen.insert(tidy(it)))
        });
        origins
    }

    /// The path of a program that was not named itself.
    pub fn found_in_folder<'a>(&self, origin: &'a Origin) -> Option<&'a Path> {
        origin.path().filter(|path| !self.paths().any(|named| named == *path))
    }
}

/// The paths of the programs below a folder, in name order.
pub fn programs_in(folder: &Path) -> Vec<Result<PathBuf, Error>> {
    let mut entries = match SYSTEM.entries(folder) {
        Ok(entries) => entries,
        Err(error) => {
            return vec![Err(Error::io(
                format_args!("cannot read {}", SYSTEM.written(folder)),
                &error,
            ))];
        }
    };
    entries.retain(|(name, _)| !name.to_string_lossy().starts_with('.') && name != "node_modules");
    entries.sort();
    let mut found = Vec::new();
    for (name, is_folder) in entries {
        match folder.join(name) {
            path if is_folder => found.extend(programs_in(&path)),
            path => found.extend(is_source(&path).then_some(Ok(path))),
        }
    }
    found
}

fn search(folder: &Path) -> Vec<Result<Origin, Error>> {
    let origin = |path: PathBuf| Origin::File {
        relative: path.strip_prefix(folder).unwrap_or(&path).to_owned(),
        path,
    };
    let mut found: Vec<_> = programs_in(folder).into_iter().map(|path| path.map(origin)).collect();
    if found.is_empty() {
        found.push(Err(Error::Usage(format!(
            "there are no programs in {}",
            SYSTEM.written(folder)
        ))));
    }
    found
}

pub fn is_source(path: &Path) -> bool {
    Language::from_file_name(&path.to_string_lossy()).is_some()
}

impl Origin {
    pub fn at(path: &Path) -> Self {
        if path == Path::new("-") {
            return Self::Stdin;
        }
        Self::File { path: path.to_owned(), relative: path.file_name().unwrap_or_default().into() }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File { path, .. } => Some(path),
            Self::Stdin | Self::Text(_) => None,
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::File { path, .. } => SYSTEM.written(path),
            Self::Stdin => "<stdin>".into(),
            Self::Text(_) => "<eval>".into(),
        }
    }

    pub fn bytes(&self) -> Result<Vec<u8>, Error> {
        // One byte past the limit is enough to refuse the file.
        let (limit, mut bytes) = (MAX_SOURCE_BYTES + 1, Vec::new());
        let read = match self {
            Self::File { path, .. } => SYSTEM.read(path, limit),
            Self::Stdin => Stdin.take(limit as u64).read_to_end(&mut bytes).map(|_| bytes),
            Self::Text(text) => Ok(text.clone().into()),
        };
        read.map_err(|error| Error::io(format_args!("cannot read {}", self.name()), &error))
    }
}

impl Reading {
    pub fn parse(&self, origin: &Origin, watcher: Option<&Watcher>) -> Result<Program, Error> {
        let mut files = self.files(watcher);
        let source = files.read(origin)?;
        Program::parse(source, &self.options(), &mut files)
    }

    pub fn options(&self) -> ParseOptions {
        ParseOptions { language: self.lang, book: self.book }
    }

    pub fn files<'a>(&'a self, watcher: Option<&'a Watcher>) -> Files<'a> {
        let encoding = self.encoding.as_deref();
        Files { encoding, watcher, names: HashMap::new(), paths: HashMap::new() }
    }
}

/// Reads a program's files from the disk.
pub struct Files<'a> {
    encoding: Option<&'a str>,
    watcher: Option<&'a Watcher>,
    /// The first name that each file was reached by, from its canonical path.
    names: HashMap<PathBuf, String>,
    /// The path that each name stands for. It is kept because a path need not be valid Unicode.
    paths: HashMap<String, PathBuf>,
}

impl Files<'_> {
    pub fn read(&mut self, origin: &Origin) -> Result<Source, Error> {
        let mut name = origin.name();
        match origin {
            Origin::Text(text) => return Ok(Source::new(name, text)),
            Origin::Stdin => {}
            Origin::File { path, .. } => {
                self.watcher.inspect(|watcher| watcher.add(path));
                name.clone_from(self.names.entry(identity(path)).or_insert_with(|| origin.name()));
                self.paths.entry(name.clone()).or_insert_with(|| path.clone());
            }
        }
        Source::decode(&name, &origin.bytes()?, self.encoding)
    }
}

impl Loader for Files<'_> {
    fn load(&mut self, importer: &str, specifier: &str) -> Result<Source, Error> {
        let folder =
            self.paths.get(importer).and_then(|path| path.parent()).unwrap_or(Path::new(""));
        self.read(&Origin::at(&joined(folder, specifier)))
    }
}
