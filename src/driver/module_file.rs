//! Which file the path of a JavaScript module means.
//!
//! `require` reads a specifier as a file's path and completes it. `import` reads it as a URL. Egg
//! takes both, so that an import means the same however the program is built or run.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};

use crate::system::{SYSTEM, urls};

pub struct ModuleFile {
    /// What the specifier spells, such as `util`.
    #[cfg_attr(not(feature = "commands"), expect(dead_code))]
    pub stem: PathBuf,
    /// The file that was found for it, such as `util.js`. It need not exist yet.
    pub path: PathBuf,
    /// A URL's query and fragment, such as `?v=1`.
    pub suffix: String,
}

impl ModuleFile {
    /// The file that `specifier` means, or `None` for a package or a built-in module.
    pub fn locate(importer: &Path, specifier: &str) -> Option<Self> {
        let specifier = urls::path_in(specifier).unwrap_or(specifier);
        let path_of = |written: &str| SYSTEM.path(written.as_ref());
        if !is_relative(specifier) && !path_of(specifier).has_root() {
            return None;
        }
        let folder = importer.parent()?;
        let as_path = Self::completed(folder.join(path_of(specifier)), "");
        if SYSTEM.exists(&as_path.path) {
            return Some(as_path);
        }
        let (url, suffix) =
            specifier.split_at(specifier.find(['?', '#']).unwrap_or(specifier.len()));
        let path = path_of(&percent_decode_str(url).decode_utf8_lossy());
        Some(Self::completed(folder.join(path), suffix))
    }

    fn completed(stem: PathBuf, suffix: &str) -> Self {
        let [js, json] = ["js", "json"].map(|extension| stem.with_added_extension(extension));
        let found = [stem.clone(), js, json, stem.join("index.js")]
            .into_iter()
            .find(|it| SYSTEM.is_file(it));
        Self { path: found.unwrap_or_else(|| stem.clone()), stem, suffix: suffix.to_owned() }
    }
}

pub fn is_relative(specifier: &str) -> bool {
    let is_separator = |c| c == '/' || (c == '\\' && SYSTEM.is_windows());
    matches!(specifier.split(is_separator).next(), Some("." | ".."))
}

/// A JavaScript module that the code asks for as `require("0")`, `require("1")` and so on.
#[derive(Serialize, Deserialize)]
pub struct ForeignModule {
    specifier: String,
    importer: String,
    /// The path and the suffix of a [`ModuleFile`]. Without them, Node looks for a package.
    file: Option<(String, String)>,
}

impl ForeignModule {
    pub fn new(importer: &str, specifier: String) -> Self {
        let file = ModuleFile::locate(&SYSTEM.path(importer.as_ref()), &specifier);
        let file = file.map(|it| (SYSTEM.written(&it.path), it.suffix));
        Self { specifier, importer: importer.to_owned(), file }
    }
}
