//! The documents that the editor has open, in front of the files on the disk.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use lsp_types::{
    ErrorCodes, TextDocumentContentChangeEvent as Change, Uri, VersionedTextDocumentIdentifier,
};
use serde::Deserialize;

use super::places;
use super::transport::Failure;
use super::view::View;
use crate::driver::language::Language;
use crate::driver::program::ParseOptions;
use crate::egg::tools::editing::Index;
use crate::service::editor::{self, Review};
use crate::source::{LineEnds, Source, SourceFile, Sources};

pub struct Workspace {
    pub book_only: bool,
    pub encoding: Option<String>,
    pub folders: BTreeSet<PathBuf>,
    /// The open documents, in the order of their last changes. Through a link, two may be of one file.
    pub documents: Vec<Document>,
}

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub options: ParseOptions,
    /// The document as a source file, named by its real path or else by the URI. Its lines end in LF.
    pub file: Arc<SourceFile>,
    /// The text with the editor's own line ends, since an edit may join a CR and an LF into one.
    text: String,
    pub review: Review,
    /// The index of its names, made when a request first needs it, so that typing waits only for the review.
    pub index: OnceCell<Index>,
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
        Self { book_only, encoding, folders: BTreeSet::new(), documents: Vec::new() }
    }

    pub fn add_folder(&mut self, uri: &Uri) {
        self.folders.extend(places::path(uri));
    }

    pub fn remove_folder(&mut self, uri: &Uri) {
        self.folders.retain(|folder| Some(folder) != places::path(uri).as_ref());
    }

    /// Opens a document. Like `change` and `close`, it returns the name of the document's file.
    pub fn open(&mut self, Opened { uri, language_id, version, text }: Opened) -> String {
        let name = self.close(&uri);
        let language =
            Language::from_file_name(&name).or(clap::ValueEnum::from_str(&language_id, true).ok());
        let options = ParseOptions { language, book: self.book_only };
        let (file, review, index) = (buffer(&name, &text), Review::default(), OnceCell::new());
        self.documents.push(Document { uri, version, options, file, text, review, index });
        name
    }

    pub fn change(
        &mut self,
        id: &VersionedTextDocumentIdentifier,
        changes: Vec<Change>,
    ) -> Result<String, Failure> {
        let mut document = self.documents.remove(self.position(&id.text_document_identifier.uri)?);
        changes.into_iter().for_each(|change| document.apply(change));
        document.version = id.version;
        let name = document.file.name().to_owned();
        self.documents.push(document);
        Ok(name)
    }

    pub fn close(&mut self, uri: &Uri) -> String {
        self.position(uri)
            .map_or_else(|_| name_of(uri), |it| self.documents.remove(it).file.name().to_owned())
    }

    /// Reviews the documents that depend on the file named `changed`, or on any other file.
    pub fn review_again(&mut self, changed: Option<&str>) -> Vec<View<'_>> {
        let may_be_it = |file: &Option<String>| {
            file.is_none() || changed.is_none() || file.as_deref() == changed
        };
        let mut stale = Vec::new();
        // The latest change comes first, since the user is waiting for that.
        for position in (0..self.documents.len()).rev() {
            let Document { file, options, review, .. } = &self.documents[position];
            if Some(file.name()) == changed || review.imported.iter().any(may_be_it) {
                let review = editor::review(&self.view_at(position), file.source.clone(), options);
                self.documents[position].review = review;
                stale.push(position);
            }
            self.documents[position].index.take();
        }
        stale.into_iter().map(|position| self.view_at(position)).collect()
    }

    pub fn view(&self, uri: &Uri) -> Result<View<'_>, Failure> {
        Ok(self.view_at(self.position(uri)?))
    }

    fn view_at(&self, position: usize) -> View<'_> {
        View { workspace: self, document: &self.documents[position] }
    }

    /// The index of the open document with this URI. A client may escape one URI in two ways.
    fn position(&self, uri: &Uri) -> Result<usize, Failure> {
        let path = places::path(uri);
        let is_same =
            |it: &Document| it.uri == *uri || path.is_some() && places::path(&it.uri) == path;
        let not_open = || Failure::new(ErrorCodes::InvalidParams, "the document is not open");
        self.documents.iter().rposition(is_same).ok_or_else(not_open)
    }
}

impl Document {
    pub fn is_egg(&self) -> bool {
        self.options.language_of(self.file.name()) == Language::Egg
    }

    /// What most of the editor's lines end in.
    pub fn line_end(&self) -> &'static str {
        LineEnds::of(&self.text).usual()
    }

    fn apply(&mut self, change: Change) {
        match change {
            Change::TextDocumentContentChangeWholeDocument(whole) => self.text = whole.text,
            Change::TextDocumentContentChangePartial(part) => {
                let [start, end] = [part.range.start, part.range.end].map(|position| {
                    let pairs = (self.text.len() > self.file.text().len())
                        .then(|| LineEnds::of(&self.text).pairs_before(position.line as usize));
                    places::offset(&self.file, position) as usize + pairs.unwrap_or(0)
                });
                self.text.replace_range(start.min(end)..start.max(end), &part.text);
            }
        }
        self.file = buffer(self.file.name(), &self.text);
    }
}

fn name_of(uri: &Uri) -> String {
    places::path(uri).map_or_else(|| uri.to_string(), |path| places::name(&path))
}

fn buffer(name: &str, text: &str) -> Arc<SourceFile> {
    // If the editor sends a byte-order mark, it counts it as a character.
    let mark = if text.starts_with('\u{feff}') { "\u{feff}" } else { "" };
    Sources::default().add(Source::new(name, [mark, text].concat()))
}
