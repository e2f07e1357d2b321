//! Finding and reading the programs that the command line names.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use walkdir::WalkDir;

use super::paths::{identity, tidy};
use super::watch::Watcher;
use crate::diagnostic::Error;
use crate::driver::language::Language;
use crate::driver::program::{ParseOptions, Program};
use crate::front_end::Loader;
use crate::host::streams::Stdin;
use crate::source::Source;
use crate::source::limits::MAX_SOURCE_BYTES;

#[derive(Args, Default)]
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
    file: Option<PathBuf>,

    /// The program's text
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    eval: Option<String>,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct ManyPrograms {
    /// Programs, folders of programs, or - for standard input
    #[arg(value_name = "FILE")]
    pub paths: Vec<PathBuf>,

    /// The program's text
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    eval: Option<String>,
}

/// Where a program's text comes from.
pub enum Origin {
    /// `relative` is the path below the folder that was named, or else the file's own name.
    File {
        path: PathBuf,
        relative: PathBuf,
    },
    Stdin,
    Text(String),
}

impl OneProgram {
    pub fn origin(&self) -> Origin {
        self.file
            .as_deref()
            .map_or_else(|| Origin::Text(self.eval.clone().unwrap_or_default()), Origin::at)
    }
}

impl ManyPrograms {
    /// Each program once, with folders searched in name order.
    pub fn origins(&self) -> Vec<Result<Origin, Error>> {
        let mut origins = Vec::from_iter(self.eval.clone().map(Origin::Text).map(Ok));
        for path in &self.paths {
            if path.is_dir() {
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
}

/// The paths of the programs below a folder, in name order.
pub fn programs_in(folder: &Path) -> impl Iterator<Item = Result<PathBuf, walkdir::Error>> {
    let is_wanted = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || name == "node_modules")
    };
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_wanted);
    entries.filter_map(|entry| match entry {
        Ok(entry) if entry.file_type().is_dir() || !is_source(entry.path()) => None,
        other => Some(other.map(walkdir::DirEntry::into_path)),
    })
}

fn search(folder: &Path) -> Vec<Result<Origin, Error>> {
    let origin = |path: Result<PathBuf, walkdir::Error>| {
        let path = path.map_err(|error| io::Error::other(error.to_string()))?;
        Ok(Origin::File { relative: path.strip_prefix(folder).unwrap_or(&path).to_owned(), path })
    };
    let mut found: Vec<_> = programs_in(folder).map(origin).collect();
    if found.is_empty() {
        found.push(Err(Error::Usage(format!("there are no programs in {}", folder.display()))));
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
            Self::File { path, .. } => path.display().to_string(),
            Self::Stdin => "<stdin>".into(),
            Self::Text(_) => "<eval>".into(),
        }
    }
}

impl Reading {
    pub fn parse(&self, origin: &Origin, watcher: Option<&Watcher>) -> Result<Program, Error> {
        let mut files = self.files(watcher);
        let source = files.read(origin)?;
        Program::parse(source, &ParseOptions { language: self.lang, book: self.book }, &mut files)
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
    /// The way back, since a path need not be valid Unicode.
    paths: HashMap<String, PathBuf>,
}

impl Files<'_> {
    pub fn read(&mut self, origin: &Origin) -> Result<Source, Error> {
        let mut name = origin.name();
        let opened: io::Result<Box<dyn Read>> = match origin {
            Origin::Text(text) => return Ok(Source::new(name, text)),
            Origin::Stdin => Ok(Box::new(Stdin)),
            Origin::File { path, .. } => {
                self.watcher.inspect(|watcher| watcher.add(path));
                name.clone_from(self.names.entry(identity(path)).or_insert_with(|| origin.name()));
                self.paths.entry(name.clone()).or_insert_with(|| path.clone());
                File::open(path).map(|file| Box::new(file) as _)
            }
        };
        // One byte past the limit is enough to refuse the file.
        let mut bytes = Vec::new();
        let read =
            opened.and_then(|it| it.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes));
        read.map_err(|error| Error::io(format_args!("cannot read {name}"), &error))?;
        Source::decode(&name, &bytes, self.encoding)
    }
}

impl Loader for Files<'_> {
    fn load(&mut self, importer: &str, specifier: &str) -> Result<Source, Error> {
        let folder =
            self.paths.get(importer).and_then(|path| path.parent()).unwrap_or(Path::new(""));
        let (path, tidied) = (folder.join(specifier), tidy(&folder.join(specifier)));
        // Through a symbolic link, `..` does not undo the step before it.
        let is_same = fs::canonicalize(&path).ok() == fs::canonicalize(&tidied).ok();
        self.read(&Origin::at(if is_same { &tidied } else { &path }))
    }
}
