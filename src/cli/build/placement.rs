//! How an output file refers to the files around it.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::cli::paths::identity;
use crate::compile::Placement;
use crate::source::SourceFile;

/// What would end a URL or change its meaning.
const UNSAFE_IN_URL: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'\'')
    .add(b'#')
    .add(b'%')
    .add(b'?')
    .add(b'<')
    .add(b'>')
    .add(b':');

/// The folder that the output will be in.
pub struct Folder(PathBuf);

impl Folder {
    pub fn of(output: Option<&Path>) -> Self {
        let folder = output.map(identity).and_then(|output| output.parent().map(Path::to_owned));
        Self(folder.unwrap_or_else(|| identity(Path::new("."))))
    }

    /// The way from here to a file, if it exists.
    fn way_to(&self, file: &Path) -> Option<PathBuf> {
        pathdiff::diff_paths(file.canonicalize().ok()?, &self.0)
    }
}

impl Placement for Folder {
    fn source_url(&self, file: &SourceFile) -> String {
        self.way_to(Path::new(file.name()))
            .map_or_else(|| file.name().to_owned(), |path| url(&path))
    }

    fn relocate(&self, importer: &SourceFile, specifier: &str) -> Option<String> {
        if !specifier.starts_with("./") && !specifier.starts_with("../") {
            return None;
        }
        let way = slashed(&self.way_to(&Path::new(importer.name()).parent()?.join(specifier))?);
        Some(if way.starts_with("../") { way } else { format!("./{way}") })
    }
}

pub fn url(path: &Path) -> String {
    let escape = |c: char| match c {
        // Other scripts are left readable, but for the white space that would end a comment.
        _ if !c.is_ascii() && !c.is_whitespace() => c.to_string(),
        _ => utf8_percent_encode(&c.to_string(), UNSAFE_IN_URL).to_string(),
    };
    slashed(path).chars().map(escape).collect()
}

fn slashed(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}
