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

/// Some may be missing. What installed packages import in turn is listed only with `enters_packages`.
pub fn imported_by(program: &Program, enters_packages: bool) -> Vec<PathBuf> {
    let (mut pending, mut seen, mut found) = (named_by(program), BTreeSet::new(), Vec::new());
    while let Some(path) = pending.pop() {
        let real = identity(&path);
        if seen.insert(real.clone()) && (enters_packages || !is_installed(&real)) {
            pending.extend(named_in(&real));
        }
        found.push(path);
    }
    found
}

pub fn is_installed(path: &Path) -> bool {
    path.iter().any(|part| part == "node_modules")
}

/// Whether `file` is what an earlier build of `program` wrote. Two Egg files may each import what
/// the other is built into, and then each build finds its own output among its imports.
pub fn is_earlier_build(file: &Path, program: &Program) -> bool {
    let real = |paths: Vec<PathBuf>| paths.iter().map(|it| identity(it)).collect::<BTreeSet<_>>();
    let (own_imports, source) = (real(named_by(program)), program.sources.files()[0].name());
    let looks_built = |text: String| {
        (text.contains("export default") || text.contains("exports.default"))
            && !real(named_in(file)).is_disjoint(&own_imports)
    };
    let has_source =
        |it: &PathBuf| SYSTEM.is_file(&it.with_extension("egg")) && identity(it) != file;
    !own_imports.contains(file)
        && file.file_stem() == SYSTEM.path(source.as_ref()).file_stem()
        && imported_by(program, false).iter().any(has_source)
        && read(file).map_or(!SYSTEM.exists(file), looks_built)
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
