//! The documents that the editor has open, in front of the files on the disk.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{
    ErrorCodes, Location, TextDocumentContentChangeEvent as Change, Uri,
    VersionedTextDocumentIdentifier,
};
use serde::Deserialize;

use super::places;
use super::transport::Failure;
use crate::cli::input::{Origin, programs_in};
use crate::cli::paths::{identity, joined};
use crate::diagnostic::Error;
use crate::driver::language::Language;
use crate::driver::program::ParseOptions;
use crate::egg::editing::Index;
use crate::service::editor::{self, Place, Project, Review};
use crate::source::{LineEnds, Source, SourceFile, Sources};
use crate::system;

pub struct Workspace {
    book_only: bool,
    encoding: Option<String>,
    folders: BTreeSet<PathBuf>,
    /// By the name of their source: a file's real path, or else the URI.
    documents: BTreeMap<String, Document>,
}

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub options: ParseOptions,
    pub file: Arc<SourceFile>,
    /// What the editor's lines end in. Those of `file` end in LF.
    pub line_end: &'static str,
    pub review: Review,
    /// Made when a request first needs it, so that typing waits only for the review.
    index: OnceCell<Index>,
}

/// The library's `TextDocumentItem`, without its list of other languages.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Opened {
    uri: Uri,
    language_id: String,
    version: i32,
    text: String,
}

impl Workspace {
    pub fn new(book_only: bool, encoding: Option<String>) -> Self {
        Self { book_only, encoding, folders: BTreeSet::new(), documents: BTreeMap::new() }
    }

    pub fn add_folder(&mut self, uri: &Uri) {
        self.folders.extend(places::path(uri));
    }

    pub fn remove_folder(&mut self, uri: &Uri) {
        self.folders.retain(|folder| Some(folder) != places::path(uri).as_ref());
    }

    /// These three return the document's name.
    pub fn open(&mut self, Opened { uri, language_id, version, text }: Opened) -> String {
        let name = name_of(&uri);
        let language =
            Language::from_file_name(&name).or(clap::ValueEnum::from_str(&language_id, true).ok());
        let options = ParseOptions { language, book: self.book_only };
        let line_end = LineEnds::of(&text).usual();
        let (file, review, index) = (buffer(&name, text), Review::default(), OnceCell::new());
        self.documents.insert(
            name.clone(),
            Document { uri, version, options, file, line_end, review, index },
        );
        name
    }

    pub fn change(
        &mut self,
        id: &VersionedTextDocumentIdentifier,
        changes: Vec<Change>,
    ) -> Result<String, Failure> {
        let name = name_of(&id.text_document_identifier.uri);
        let document = self.documents.get_mut(&name).ok_or_else(not_open)?;
        for change in changes {
            let text = match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => whole.text,
                Change::TextDocumentContentChangePartial(part) => {
                    let [start, end] = [part.range.start, part.range.end]
                        .map(|it| places::offset(&document.file, it) as usize);
                    let old = document.file.text();
                    [&old[..start.min(end)], &part.text, &old[start.max(end)..]].concat()
                }
            };
            document.file = buffer(&name, text);
        }
        document.version = id.version;
        Ok(name)
    }

    pub fn close(&mut self, uri: &Uri) -> String {
        let name = name_of(uri);
        self.documents.remove(&name);
        name
    }

    /// Reviews the documents that depend on the file named `changed`, or on any other file.
    pub fn review_again(&mut self, changed: Option<&str>) -> Vec<String> {
        let is_stale = |name: &str, document: &Document| {
            let may_be_it = |file: &Option<String>| {
                file.is_none() || changed.is_none() || file.as_deref() == changed
            };
            Some(name) == changed || document.review.imported.iter().any(may_be_it)
        };
        let stale = self.documents.iter().filter(|(name, document)| is_stale(name, document));
        let review = |it: &Document| editor::review(self, it.file.source.clone(), &it.options);
        let mut reviews: Vec<_> = stale.map(|(name, it)| (name.clone(), review(it))).collect();
        reviews.sort_by_key(|(name, _)| Some(name.as_str()) != changed);
        self.documents.values_mut().for_each(|document| drop(document.index.take()));
        let store = |(name, review): (String, Review)| {
            self.documents.get_mut(&name)?.review = review;
            Some(name)
        };
        reviews.into_iter().filter_map(store).collect()
    }

    pub fn named(&self, name: &str) -> &Document {
        &self.documents[name]
    }

    pub fn document(&self, uri: &Uri) -> Result<&Document, Failure> {
        self.documents.get(&name_of(uri)).ok_or_else(not_open)
    }

    pub fn index<'a>(&self, document: &'a Document) -> &'a Index {
        document.index.get_or_init(|| editor::index(self, document.file.source.clone(), None))
    }

    /// Reads the disk again, for an answer that must not be out of date.
    pub fn fresh_index(&self, document: &Document) -> Index {
        editor::index(self, document.file.source.clone(), None)
    }

    pub fn location(&self, Place { file, span }: &Place) -> Location {
        Location { uri: self.uri(file.name()), range: places::range(file, *span) }
    }

    /// As the editor spells it, even if its folder is reached through a link.
    pub fn uri(&self, name: &str) -> Uri {
        let respelt = |folder: &PathBuf| {
            Some(folder.join(Path::new(name).strip_prefix(identity(folder)).ok()?))
        };
        match self.documents.get(name) {
            Some(document) => document.uri.clone(),
            None => places::uri(
                &self.folders.iter().find_map(respelt).unwrap_or(name.into()).to_string_lossy(),
            ),
        }
    }

    fn read(&self, path: &Path) -> Result<Source, Error> {
        let name = identity(path).display().to_string();
        match self.documents.get(&name) {
            Some(document) => Ok(document.file.source.clone()),
            // Reading a pipe or a device might never end.
            None if system::metadata(path).is_ok_and(|it| !it.is_file) => {
                Err(Error::Usage("it is not a file".into()))
            }
            None => Source::decode(&name, &Origin::at(path).bytes()?, self.encoding.as_deref()),
        }
    }
}

impl Project for Workspace {
    fn book_only(&self) -> bool {
        self.book_only
    }

    fn load(&self, importer: &str, specifier: &str) -> Result<Source, Error> {
        self.read(&joined(Path::new(importer).parent().unwrap_or(Path::new("")), specifier))
    }

    fn search(&self, file: &str, word: &str) -> Vec<Source> {
        let mut paths: Vec<_> =
            self.folders.iter().flat_map(|folder| programs_in(folder)).flatten().collect();
        // Outside the editor's folders, only the files beside it are looked at.
        if let Some(folder) = Path::new(file).parent() {
            paths.extend(
                system::entries(folder).into_iter().flatten().map(|(name, _)| folder.join(name)),
            );
        }
        paths.retain(|path| {
            Language::from_file_name(&path.to_string_lossy()) == Some(Language::Egg)
        });
        let saved = paths.iter().filter_map(|path| self.read(path).ok());
        let open =
            self.documents.values().filter(|it| it.is_egg()).map(|it| it.file.source.clone());
        let found = saved.chain(open).filter(|source| source.text().contains(word));
        found
            .map(|source| (source.name.clone(), source))
            .collect::<BTreeMap<_, _>>()
            .into_values()
            .collect()
    }
}

impl Document {
    pub fn is_egg(&self) -> bool {
        self.options.language_of(self.file.name()) == Language::Egg
    }
}

fn name_of(uri: &Uri) -> String {
    places::path(uri).map_or_else(|| uri.to_string(), |path| identity(&path).display().to_string())
}

fn buffer(name: &str, mut text: String) -> Arc<SourceFile> {
    // If the editor sends a byte-order mark, it counts it as a character.
    if text.starts_with('\u{feff}') {
        text.insert(0, '\u{feff}');
    }
    Sources::default().add(Source::new(name, text))
}

fn not_open() -> Failure {
    Failure::new(ErrorCodes::InvalidParams, "the document is not open")
}
