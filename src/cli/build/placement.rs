//! How an output file refers to the files around it.

use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine as _};
use percent_encoding::percent_encode_byte;

use crate::cli::paths::{identity, in_real_folder};
use crate::driver::compile::{Format, Placement};
use crate::driver::module_file::{ModuleFile, is_relative};
use crate::source::SourceFile;
use crate::system::SYSTEM;

/// The folder that the output will be in.
pub struct Folder {
    pub path: PathBuf,
    /// A bundler takes a specifier for a path, where Node and browsers take it for a URL.
    pub is_for_bundler: bool,
    /// The specifier of the shared runtime.
    pub runtime: Option<String>,
}

impl Folder {
    pub fn of(output: Option<&Path>) -> Self {
        let folder = output.map(identity).and_then(|output| output.parent().map(Path::to_owned));
        Self {
            path: folder.unwrap_or_else(|| identity(Path::new("."))),
            is_for_bundler: false,
            runtime: None,
        }
    }

    fn way_to(&self, file: &Path) -> Option<PathBuf> {
        pathdiff::diff_paths(file, &self.path)
    }
}

impl Placement for Folder {
    fn runtime(&self) -> Option<&str> {
        self.runtime.as_deref()
    }

    fn source_url(&self, file: &SourceFile) -> String {
        let way = SYSTEM.real_path(file.name().as_ref()).ok().and_then(|it| self.way_to(&it));
        way.map_or_else(|| file.name().to_owned(), |way| url(&way))
    }

    fn relocate(&self, importer: &SourceFile, specifier: &str, format: Format) -> Option<String> {
        let file = ModuleFile::locate(Path::new(importer.name()), specifier)
            .filter(|_| is_relative(specifier))?;
        let way_to = |path| self.way_to(&in_real_folder(path)).map(|way| slashed(&way));
        let way = if format == Format::Esm {
            // A built file may be bundled later, so no more is escaped than must be.
            let is_unsafe = |c: char| "%#?\\".contains(c) || c.is_control();
            escaped(&way_to(&file.path)?, |c| is_unsafe(c) && !self.is_for_bundler) + &file.suffix
        } else {
            way_to(&file.stem)?
        };
        Some(if is_relative(&way) { way } else { format!("./{way}") })
    }
}

pub fn map_comment(url: &str) -> String {
    format!("//# sourceMappingURL={url}\n")
}

pub fn inline_map_comment(map: &str) -> String {
    map_comment(&format!(
        "data:application/json;charset=utf-8;base64,{}",
        BASE64_STANDARD.encode(map)
    ))
}

/// Other scripts are left readable, but not what would end a comment or change the URL's meaning.
pub fn url(path: &Path) -> String {
    escaped(&slashed(path), |c| "\"'#%?<>:\\".contains(c) || c.is_control() || c.is_whitespace())
}

fn escaped(text: &str, is_unsafe: impl Fn(char) -> bool) -> String {
    let escape = |c: char| match c.to_string() {
        text if is_unsafe(c) => text.bytes().map(percent_encode_byte).collect(),
        text => text,
    };
    text.chars().map(escape).collect()
}

fn slashed(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}
