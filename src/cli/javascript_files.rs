//! The JavaScript files that a program imports, directly or through each other.

mod packages;
mod specifiers;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::paths::identity;
use crate::driver::module_file::ModuleFile;
use crate::driver::program::Program;
use crate::source::limits::MAX_SOURCE_BYTES;
use crate::system::SYSTEM;

/// Some may be missing. What a file imports in turn is listed only if `enters` accepts its real path.
pub fn imported_by(program: &Program, enters: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let (mut pending, mut seen, mut found) = (named_by(program), BTreeSet::new(), Vec::new());
    while let Some(path) = pending.pop() {
        let real = identity(&path);
        if seen.insert(real.clone()) && enters(&real) {
            pending.extend(named_in(&real));
        }
        found.push(path);
    }
    found
}

pub fn is_installed(path: &Path) -> bool {
    path.iter().any(|part| part == "node_modules")
}

fn named_by(program: &Program) -> Vec<PathBuf> {
    let imports = program.front_end.javascript_imports().iter();
    let importer = |start| SYSTEM.path(program.sources.file_at(start).name().as_ref());
    imports.flat_map(|it| meanings(&importer(it.span.start), &it.specifier)).collect()
}

fn named_in(file: &Path) -> Vec<PathBuf> {
    let specifiers = read(file).map(|text| specifiers::find(&text)).unwrap_or_default();
    specifiers.iter().flat_map(|specifier| meanings(file, specifier)).collect()
}

/// A package may give another file for each kind of host.
fn meanings(importer: &Path, specifier: &str) -> Vec<PathBuf> {
    match ModuleFile::locate(importer, specifier) {
        Some(file) => packages::main_files(&file.stem).into_iter().chain([file.path]).collect(),
        None => packages::files(&identity(importer), specifier),
    }
}

fn read(path: &Path) -> Option<String> {
    let bytes = SYSTEM.is_file(path).then(|| SYSTEM.read(path, MAX_SOURCE_BYTES))?.ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}
