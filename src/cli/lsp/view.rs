//! The project as one document sees it: the open buffers, in front of the files on the disk.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use lsp_types::{Location, Uri};

use super::places;
use super::workspace::{Document, Workspace};
use crate::cli::input::Origin;
use crate::cli::javascript_files::is_installed;
use crate::cli::paths::{identity, joined};
use crate::diagnostic::Error;
use crate::egg::EXTENSION;
use crate::egg::tools::editing::Index;
use crate::service::editor::{self, Found, Place, Project};
use crate::source::{Source, has_extension};
use crate::system::SYSTEM;

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub workspace: &'a Workspace,
    pub document: &'a Document,
}

impl<'a> View<'a> {
    pub fn index(&self) -> &'a Index {
        self.document.index.get_or_init(|| self.fresh_index())
    }

    /// Reads the disk again, for an answer that must not be out of date.
    pub fn fresh_index(&self) -> Index {
        editor::index(self, self.document.file.source.clone(), None)
    }

    pub fn location(&self, Place { file, span }: &Place) -> Location {
        Location { uri: self.uri(file.name()), range: places::range(file, *span) }
    }

    /// A file's URI as the editor spells it, even if its folder is reached through a link.
    fn uri(&self, name: &str) -> Uri {
        if let Some(document) = self.buffer(name) {
            return document.uri.clone();
        }
        let respelt = |folder: &PathBuf| {
            Some(folder.join(places::named(name).strip_prefix(identity(folder)).ok()?))
        };
        let path = self.workspace.folders.iter().find_map(respelt).unwrap_or(places::named(name));
        places::uri(&path)
    }

    /// The open document of a file. If there are several, it is this one, or else the one changed last.
    fn buffer(&self, name: &str) -> Option<&'a Document> {
        self.workspace.documents.iter().chain([self.document]).rfind(|it| it.file.name() == name)
    }

    fn read(&self, path: &Path) -> Result<Source, Error> {
        let name = places::name(path);
        match self.buffer(&name) {
            Some(document) => Ok(document.file.source.clone()),
            // Reading a pipe or a device might never end.
            None if SYSTEM.metadata(path).is_ok_and(|it| !it.is_file) => {
                Err(Error::Usage("it is not a file".into()))
            }
            None => Source::decode(
                &name,
                &Origin::at(path).bytes()?,
                self.workspace.encoding.as_deref(),
            ),
        }
    }
}

impl Project for View<'_> {
    fn book_only(&self) -> bool {
        self.workspace.book_only
    }

    fn load(&self, importer: &str, specifier: &str) -> Result<Source, Error> {
        self.read(&joined(places::named(importer).parent().unwrap_or(Path::new("")), specifier))
    }

    fn search(&self, files: &[&str]) -> Vec<Found> {
        let mut paths = BTreeSet::new();
        self.workspace.folders.iter().for_each(|folder| find_egg(folder, true, &mut paths));
        let open =
            self.workspace.documents.iter().filter(|it| it.is_egg()).map(|it| it.file.name());
        // Outside the editor's folders, only the files beside those that take part are looked at.
        let beside = files
            .iter()
            .copied()
            .chain(open.clone())
            .filter_map(|it| Some(places::named(it).parent()?.to_owned()));
        for folder in beside.collect::<BTreeSet<_>>() {
            find_egg(&folder, false, &mut paths);
        }
        let saved = paths.iter().map(|path| match self.read(path) {
            Ok(source) => Found { source, is_exact: true },
            Err(_) => {
                let bytes = Origin::at(path).bytes().unwrap_or_default();
                let name = places::name(path);
                Found {
                    source: Source::new(name, String::from_utf8_lossy(&bytes)),
                    is_exact: false,
                }
            }
        });
        let unsaved = open.filter_map(|name| self.buffer(name));
        let all =
            saved.chain(unsaved.map(|it| Found { source: it.file.source.clone(), is_exact: true }));
        all.map(|it| (it.source.name.clone(), it))
            .collect::<BTreeMap<_, _>>()
            .into_values()
            .collect()
    }

    fn is_installed(&self, file: &str) -> bool {
        let path = places::named(file);
        let own =
            self.workspace.folders.iter().filter_map(|it| path.strip_prefix(identity(it)).ok());
        file != self.document.file.name() && own.chain([&*path]).all(is_installed)
    }
}

fn find_egg(folder: &Path, goes_deeper: bool, found: &mut BTreeSet<PathBuf>) {
    for (name, is_folder) in SYSTEM.entries(folder).unwrap_or_default() {
        let path = folder.join(&name);
        if !is_folder && is_egg(&path) {
            found.insert(path);
        } else if is_folder && goes_deeper && name != "node_modules" && name != ".git" {
            find_egg(&path, true, found);
        }
    }
}

/// By its extension or, if it has none, by a first line such as `#!/usr/bin/env -S eggc run`.
fn is_egg(path: &Path) -> bool {
    let is_script = || {
        let start = SYSTEM.read(path, 256).unwrap_or_default();
        let start = String::from_utf8_lossy(&start);
        start.lines().next().is_some_and(|line| line.starts_with("#!") && line.contains("egg"))
    };
    let is_named = has_extension(&path.to_string_lossy(), EXTENSION);
    (is_named || path.extension().is_none()) && SYSTEM.is_file(path) && (is_named || is_script())
}
