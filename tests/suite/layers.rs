//! The folders of `src/` depend one way, and so do the parts of Egg.

use std::fs;

use crate::support::repository;

/// From the top. A part may use those of later rows, and not the others of its own.
type Layers = &'static [&'static [&'static str]];

const CRATE: Layers = &[
    &["wasm"],
    &["cli"],
    &["service"],
    &["conform"],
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

const EGG: Layers =
    &[&["tools"], &["language"], &["compiler", "interpreter"], &["syntax"], &["builtins"]];

const LEVELS: [(&[&str], Layers); 2] = [(&[], CRATE), (&["egg"], EGG)];

/// Whether the module `user` may name `used`. Both are paths from the crate's root.
fn may_use(user: &[&str], used: &[&str]) -> bool {
    LEVELS.iter().all(|(folder, layers)| {
        let (Some([own, ..]), Some(other)) =
            (user.strip_prefix(*folder), used.strip_prefix(*folder))
        else {
            return true;
        };
        let row = |part: &str| layers.iter().position(|row| row.contains(&part));
        let own_row = row(own).expect(own);
        other.first().is_some_and(|other| other == own || row(other) > Some(own_row))
    })
}

/// The lines of the file at `path`, below `src/`, that name something it may not use.
fn faults<'a>(path: &str, text: &'a str) -> Vec<&'a str> {
    let module: Vec<_> =
        path.trim_end_matches("/mod.rs").trim_end_matches(".rs").split('/').collect();
    let is_allowed = |written: &str| {
        let parts: Vec<_> = written.split("::").collect();
        match parts.iter().take_while(|&&it| it == "super").count() {
            _ if parts.len() == 1 => true,
            0 => parts[0] != "crate" || may_use(&module, &parts[1..]),
            up => may_use(&module, &[&module[..module.len() - up], &parts[up..]].concat()),
        }
    };
    let is_fault = |line: &&str| {
        !line.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).all(is_allowed)
    };
    // In the module of a file's own tests, `super` is that file.
    let code = text.lines().take_while(|line| *line != "mod tests {");
    code.filter(|line| !line.trim_start().starts_with("//")).filter(is_fault).collect()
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
        "use super::super::cli;",
        "use super::interpreter::Scope;",
        "use crate::egg::Egg;",
    ];
    let text = bad.join("\n") + "\nuse crate::js::Unit;\nuse super::syntax::Node;";
    assert_eq!(faults("egg/compiler/mod.rs", &text), bad);
}

#[test]
fn the_architecture_page_lists_them_in_order() {
    let page = fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let rows = page.lines().filter_map(|line| line.strip_prefix("| `src/")?.split('|').next());
    let part = |path: &'_ str| path.trim_end_matches(['`', ',', ' ', '/']).replace(".rs", "");
    let listed: Vec<Vec<_>> = rows.map(|cell| cell.split("src/").map(part).collect()).collect();
    let in_egg = |row: &&[&str]| row.iter().map(|it| format!("egg/{it}")).collect::<Vec<_>>();
    assert_eq!(listed[..CRATE.len()], *CRATE);
    assert_eq!(listed[CRATE.len()..], EGG.iter().map(in_egg).collect::<Vec<_>>());
}
