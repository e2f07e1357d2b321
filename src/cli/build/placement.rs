//! How an output file refers to the files around it.

use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine as _};
use percent_encoding::percent_encode_byte;

use crate::cli::paths::{identity, in_real_folder, way_between};
use crate::driver::compile::{Format, Placement, Relocation};
use crate::driver::module_file::{ModuleFile, is_relative};
use crate::source::SourceFile;
use crate::system::{SYSTEM, urls};

/// The folder that the output will be in.
pub struct Folder {
    pub path: PathBuf,
    /// Whether a bundler reads the output. It takes a specifier for a path, where Node and browsers
    /// take it for a URL.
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
}

impl Placement for Folder {
    fn runtime(&self) -> Option<&str> {
        self.runtime.as_deref()
    }

    fn source_url(&self, file: &SourceFile) -> String {
        let Ok(real) = SYSTEM.real_path(&SYSTEM.path(file.name().as_ref())) else {
            return file.name().to_owned();
        };
        let absolute = || file_url(&real, |c| c != ':' && is_unsafe_in_map(c));
        way_between(&self.path, &real).map_or_else(absolute, |way| url(&way))
    }

    fn relocate(&self, importer: &SourceFile, specifier: &str, format: Format) -> Relocation {
        Ok(self.specifier_from_here(importer, specifier, format))
    }
}

impl Folder {
    fn specifier_from_here(
        &self,
        importer: &SourceFile,
        specifier: &str,
        format: Format,
    ) -> Option<String> {
        // Elsewhere an absolute path can stay as it is, but `import` takes `C:` for a URL's scheme.
        let file = ModuleFile::locate(&SYSTEM.path(importer.name().as_ref()), specifier)
            .filter(|_| is_relative(specifier) || SYSTEM.is_windows())?;
        let is_url = format == Format::Esm && !self.is_for_bundler;
        // A built file may be bundled later, so no more is escaped than must be.
        let is_unsafe = |c: char| is_url && ("%#?\\".contains(c) || c.is_control());
        let (path, suffix) =
            if format == Format::Esm { (&file.path, &*file.suffix) } else { (&file.stem, "") };
        let path = in_real_folder(path);
        let way = way_between(&self.path, &path).filter(|_| is_relative(specifier));
        let relocated = match way.map(|way| escaped(&slashed(&way), is_unsafe)) {
            Some(way) if is_relative(&way) => way,
            Some(way) => format!("./{way}"),
            None if is_url => file_url(&path, is_unsafe),
            None => SYSTEM.written(&path),
        };
        Some(relocated + suffix)
    }
}

pub const MAP_COMMENT: &str = "//# sourceMappingURL=";

pub fn map_comment(url: &str) -> String {
    format!("{MAP_COMMENT}{url}\n")
}

pub fn inline_map_comment(map: &str) -> String {
    map_comment(&format!(
        "data:application/json;charset=utf-8;base64,{}",
        BASE64_STANDARD.encode(map)
    ))
}

pub fn url(path: &Path) -> String {
    escaped(&slashed(path), is_unsafe_in_map)
}

/// Other scripts are left readable, but not what would end a comment or change the URL's meaning.
fn is_unsafe_in_map(c: char) -> bool {
    "\"'#%?<>:\\".contains(c) || c.is_control() || c.is_whitespace()
}

fn file_url(path: &Path, is_unsafe: impl Fn(char) -> bool) -> String {
    format!("file:{}", escaped(&urls::after_scheme(path), is_unsafe))
}

pub fn escaped(text: &str, is_unsafe: impl Fn(char) -> bool) -> String {
    let escape = |c: char| match c.to_string() {
        text if is_unsafe(c) => text.bytes().map(percent_encode_byte).collect(),
        text => text,
    };
    text.chars().map(escape).collect()
}

fn slashed(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}
