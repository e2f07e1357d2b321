//! `*.egg`, which the shells of Windows leave for each program to expand.

use std::path::{Path, PathBuf};

use clap::builder::TypedValueParser;
use wildmatch::WildMatch;

use super::paths::path_parser;
use crate::system::SYSTEM;

/// The paths that one argument stands for.
#[derive(Clone)]
pub struct Matches(Vec<PathBuf>);

pub fn parser() -> impl TypedValueParser<Value = Matches> {
    path_parser().try_map(|path| match expand(&path) {
        found if found.is_empty() => Err("no file matches"),
        found => Ok(Matches(found)),
    })
}

/// For an argument that names one file.
pub fn single_parser() -> impl TypedValueParser<Value = PathBuf> {
    parser().try_map(|Matches(found)| {
        <[_; 1]>::try_from(found).map(|[path]| path).map_err(|_| "several files match")
    })
}

pub fn all(arguments: &[Matches]) -> impl Iterator<Item = &Path> {
    arguments.iter().flat_map(|it| &it.0).map(PathBuf::as_path)
}

fn expand(path: &Path) -> Vec<PathBuf> {
    let has_wildcard = |name: &std::ffi::OsStr| name.to_string_lossy().contains(['*', '?']);
    let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
        return vec![path.into()];
    };
    if !SYSTEM.is_windows() || !has_wildcard(path.as_os_str()) {
        return vec![path.into()];
    }
    let pattern = WildMatch::new_case_insensitive(&name.to_string_lossy());
    let mut found = Vec::new();
    for folder in expand(folder) {
        let entries = SYSTEM.entries(&Path::new(".").join(&folder)).unwrap_or_default();
        let fits =
            |entry: &str| pattern.matches(entry) && !(entry.starts_with('.') && has_wildcard(name));
        let names = entries.into_iter().map(|(entry, _)| entry);
        found.extend(names.filter(|it| fits(&it.to_string_lossy())).map(|it| folder.join(it)));
    }
    found.sort();
    found
}
