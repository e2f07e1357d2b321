//! Every sample prints its `.out` file, given its `.in` file if it has one.

use std::fs;

use crate::support::{EGGC, Ended, Folder, chromium, eggc, engines, has_node, repository};

/// The paths below `samples/` of those that need no host.
pub fn all() -> Vec<String> {
    let files = walkdir::WalkDir::new(repository("samples")).into_iter().map(Result::unwrap);
    let paths = files.map(|file| {
        file.path().strip_prefix(repository("samples")).unwrap().to_str().unwrap().to_owned()
    });
    paths
        .filter(|path| eggc::Language::from_file_name(path).is_some() && !path.starts_with("host"))
        .collect()
}

#[test]
fn each_prints_what_it_should() {
    let samples = all();
    assert!(samples.len() >= 12);
    for (sample, engine) in
        engines().into_iter().flat_map(|engine| samples.iter().map(move |it| (it, engine)))
    {
        let path = repository("samples").join(sample);
        let folder = Folder::with(&[]);
        let command = folder.command(EGGC, &["run", "--engine", engine, path.to_str().unwrap()]);
        let ended = Ended::of(command, &fs::read(path.with_extension("in")).unwrap_or_default());
        assert_eq!(ended.stderr, "", "{sample} on {engine}");
        assert_eq!(
            ended.ok(),
            fs::read_to_string(path.with_extension("out")).unwrap(),
            "{sample} on {engine}"
        );
    }
}

#[test]
fn all_verify() {
    let report = eggc(&["verify", repository("samples").to_str().unwrap()]).ok();
    let total =
        format!("total: {} files, {} match, 3 inconclusive\n", all().len() + 3, all().len());
    assert!(report.ends_with(&total), "{report}");
}

#[test]
fn the_game_can_be_played() {
    let Some(browser) = chromium() else { return };
    let folder = Folder::with(&[]);
    folder
        .eggc(&["build", repository("samples/host/game.egg").to_str().unwrap(), "-o", "game.html"])
        .ok();
    folder.script("game.mjs", &[browser.to_str().unwrap()], "").ok();
}

#[test]
fn the_json_tool_reports() {
    if !has_node() {
        return;
    }
    let json = r#"[{"__proto__": null, "a": 1}, {"a": [2, 3, "x"]}]"#;
    let (folder, tool) =
        (Folder::with(&[("a.json", json)]), repository("samples/host/json-report.egg"));
    let (tool, expected) = (
        tool.to_str().unwrap(),
        "Values\n  number: 3\n  array: 2\n  object: 2\n  null: 1\n  string: 1\nKeys\n  a: 2\n  __proto__: 1\n",
    );
    assert_eq!(folder.eggc(&["--engine", "node", tool, "a.json"]).ok(), expected);
    folder.eggc(&["--engine", "node", tool, "b.json"]).fails(1, "b.json: ENOENT");
    folder.eggc(&["build", tool, "-o", "tool.js"]).ok();
    assert_eq!(folder.node(&["tool.js", "a.json"]).ok(), expected);
}

#[test]
fn the_lisp_loops_a_million_times_when_built() {
    if has_node() {
        let folder = Folder::with(&[]);
        folder
            .eggc(&[
                "build",
                repository("samples/lisp/main.egg").to_str().unwrap(),
                "-o",
                "lisp.js",
            ])
            .ok();
        let program = fs::read(repository("samples/lisp/million.lisp")).unwrap();
        assert_eq!(
            Ended::of(folder.command("node", &["lisp.js"]), &program).ok(),
            "500000500000\n"
        );
    }
}

#[test]
#[cfg(unix)]
fn the_tool_that_waits_finds_the_same_files() {
    if !has_node() {
        return;
    }
    let folder =
        Folder::with(&[("a/1", "egg"), ("a/deep/2", "egg"), ("b/3", "egg"), ("b/4", "hen")]);
    let tool = repository("samples/host/same-files.egg");
    let expected = "a/1\n\ta/deep/2\n\tb/3\ngroups of files that are the same: 1\n";
    let run = folder.eggc(&["--engine", "node", tool.to_str().unwrap(), "a", "b", "c"]);
    assert_eq!(run.fails(1, "c is not there").stdout, expected);
    folder.eggc(&["build", tool.to_str().unwrap(), "-o", "tool.mjs"]).ok();
    assert_eq!(folder.node(&["tool.mjs", "a", "b"]).ok(), expected);
}
