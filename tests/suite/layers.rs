//! The folders of `src/` depend one way.

use std::fs;

use crate::support::repository;

/// From the top. A folder may use those of later rows, and not the others of its own.
const LAYERS: [&[&str]; 12] = [
    &["wasm"],
    &["cli"],
    &["service"],
    &["driver"],
    &["egg", "webtongue", "tasarim"],
    &["front_end"],
    &["engine", "js"],
    &["world"],
    &["values"],
    &["diagnostic"],
    &["source"],
    &["system"],
];

fn layer(folder: &str) -> Option<usize> {
    LAYERS.iter().position(|folders| folders.contains(&folder))
}

/// The lines of the file at `path`, below `src/`, that name something it may not use.
fn faults<'a>(path: &str, text: &'a str) -> Vec<&'a str> {
    let (folder, own) =
        path.split_once('/').and_then(|(it, _)| Some((it, layer(it)?))).expect(path);
    let depth = path.trim_end_matches("/mod.rs").split('/').count();
    let way_out = format!("use {}", "super::".repeat(depth));
    let is_allowed = |rest: &str| {
        let used = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
        used == folder || layer(used).is_some_and(|used| used > own)
    };
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    code.filter(|line| line.starts_with(&way_out) || !line.split("crate::").skip(1).all(is_allowed))
        .collect()
}

#[test]
fn no_import_points_upward() {
    let mut checked = 0;
    for entry in walkdir::WalkDir::new(repository("src")) {
        let file = entry.unwrap().into_path();
        let path =
            file.strip_prefix(repository("src")).unwrap().to_str().unwrap().replace('\\', "/");
        if file.is_file() && path != "lib.rs" && path != "main.rs" {
            assert_eq!(faults(&path, &fs::read_to_string(&file).unwrap()), [""; 0], "in {path}");
            checked += 1;
        }
    }
    assert!(checked > 100);
}

#[test]
fn each_kind_of_bad_import_is_seen() {
    let bad = [
        "use crate::driver::run;",
        "crate::tasarim::f()",
        "use crate::{Error, js};",
        "use crate::Error;",
        "use super::cli;",
    ];
    assert_eq!(faults("egg/mod.rs", &(bad.join("\n") + "\nuse crate::js::Unit;")), bad);
}

#[test]
fn the_architecture_page_lists_them_in_order() {
    let page = fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let rows = page.lines().filter_map(|line| line.strip_prefix("| `src/")?.split('|').next());
    let listed: Vec<Vec<_>> = rows
        .map(|cell| cell.split("src/").map(|it| it.split('/').next().unwrap()).collect())
        .collect();
    assert_eq!(listed, LAYERS);
}
