//! The files that `package.json` can make a specifier mean, under any condition.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::driver::module_file::{ModuleFile, is_relative};
use crate::system::SYSTEM;

const MANIFEST: &str = "package.json";

/// For a specifier such as `#lib` or `hens/coop.js`. `importer` is a real path.
pub fn files(importer: &Path, specifier: &str) -> Vec<PathBuf> {
    let folders = || importer.ancestors().skip(1);
    let own = folders().find_map(|folder| Some((folder, manifest(folder)?)));
    if specifier.starts_with('#') {
        let Some((folder, manifest)) = own else { return Vec::new() };
        let follow = |target: &String| match target {
            _ if is_relative(target) => inside(folder, [target.clone()]),
            _ if target.starts_with('#') => Vec::new(),
            _ => files(importer, target),
        };
        return mapped(&manifest["imports"], specifier).iter().flat_map(follow).collect();
    }

    let slashes_in_name = usize::from(specifier.starts_with('@'));
    let end = specifier.match_indices('/').nth(slashes_in_name).map_or(specifier.len(), |it| it.0);
    let (name, subpath) = (&specifier[..end], format!(".{}", &specifier[end..]));
    let itself = own.filter(|(_, manifest)| manifest["name"] == name).map(|it| it.0.to_owned());
    let installed = folders().map(|folder| folder.join("node_modules").join(name));
    let mut found = Vec::new();
    for package in itself.into_iter().chain(installed).filter(|it| SYSTEM.exists(it)) {
        let exports = manifest(&package).map(|mut it| it["exports"].take()).unwrap_or_default();
        let has_subpaths =
            exports.as_object().is_some_and(|it| it.keys().any(|key| key.starts_with('.')));
        found.extend(match exports {
            Value::Null if subpath == "." => {
                [main_files(&package), inside(&package, ["./index".into()])].concat()
            }
            Value::Null => inside(&package, [subpath.clone()]),
            _ if has_subpaths => inside(&package, mapped(&exports, &subpath)),
            _ => inside(&package, strings(&exports)),
        });
    }
    found
}

/// What `folder` means by its `package.json`, if it has one.
pub fn main_files(folder: &Path) -> Vec<PathBuf> {
    let manifest = manifest(folder).unwrap_or_default();
    let named = ["main", "module", "browser"].into_iter().filter_map(|key| manifest[key].as_str());
    inside(folder, named.map(|path| format!("./{path}")))
}

fn manifest(folder: &Path) -> Option<Value> {
    let text = super::read(&folder.join(MANIFEST))?;
    serde_json::from_str(text.trim_start_matches('\u{feff}')).ok().filter(Value::is_object)
}

fn inside(folder: &Path, paths: impl IntoIterator<Item = String>) -> Vec<PathBuf> {
    let locate = |path: String| ModuleFile::locate(&folder.join(MANIFEST), &path);
    paths.into_iter().filter_map(locate).map(|file| file.path).collect()
}

/// By `{ "#lib/*": "./src/*.js" }`, `#lib/a` is `./src/a.js`.
fn mapped(map: &Value, specifier: &str) -> Vec<String> {
    let mut targets = Vec::new();
    for (key, target) in map.as_object().into_iter().flatten() {
        let starred = match key.split_once('*') {
            Some((start, end)) => specifier.strip_prefix(start).and_then(|it| it.strip_suffix(end)),
            None => (key == specifier).then_some("*"),
        };
        if let Some(starred) = starred {
            targets.extend(strings(target).iter().map(|it| it.replace('*', starred)));
        }
    }
    targets
}

fn strings(target: &Value) -> Vec<String> {
    match target {
        Value::String(path) => vec![path.clone()],
        Value::Array(choices) => choices.iter().flat_map(strings).collect(),
        Value::Object(conditions) => conditions.values().flat_map(strings).collect(),
        _ => Vec::new(),
    }
}
