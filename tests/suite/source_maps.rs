//! Source maps, as Node and an independent library read them.

use serde_json::{Value, json};

use crate::support::{Folder, has_node, has_npm_packages};

fn project() -> Folder {
    Folder::with(&[
        (
            "src/main.egg",
            "do(import(\"./my lib.egg\", last-size),\n   print(\"🥚🥚\"), print(+(1, last-size(array()))))",
        ),
        (
            "src/my lib.egg",
            "define(last-size, fun(rows,\n  do(while(>(length(rows), 9), pop(rows)),\n     array(\"🥚\", length(element(rows, 0))))))",
        ),
        ("out/.keep", ""),
    ])
}

#[test]
fn nodes_stack_shows_the_egg_expression() {
    if !has_node() {
        return;
    }
    let folder = project();
    for flags in [
        &["--source-map"][..],
        &["--source-map=inline", "--minify"],
        &["--source-map", "--format", "cjs"],
    ] {
        folder.eggc(&[&["build", "src/main.egg", "-o", "out/main.js"], flags].concat()).ok();
        folder
            .node(&["--enable-source-maps", "out/main.js"])
            .fails(1, "src/my lib.egg:3:18")
            .fails(1, "src/main.egg:2:30");
    }
}

#[test]
fn names_and_sources_are_right() {
    if !has_npm_packages() {
        return;
    }
    let folder = project();
    folder.eggc(&["build", "src/main.egg", "-o", "out/main.js", "--source-map"]).ok();
    let found = folder
        .script("origins.mjs", &["out/main.js", "lastSize([", "rows[0]", "rows.pop"], "")
        .ok();
    let expected = json!([
        { "source": "../src/main.egg", "line": 2, "column": 29, "name": "last-size" },
        { "source": "../src/my%20lib.egg", "line": 3, "column": 32, "name": "rows" },
        { "source": "../src/my%20lib.egg", "line": 2, "column": 35, "name": "rows" },
    ]);
    assert_eq!(serde_json::from_str::<Value>(&found).unwrap(), expected);
}

#[test]
fn generated_code_gets_no_frame_in_the_source() {
    if !has_node() {
        return;
    }
    let folder =
        Folder::with(&[("a.egg", "do(define(rows, array()),\n   length(element(rows, 0)))")]);
    folder.eggc(&["build", "a.egg", "--source-map"]).ok();
    let stack = folder.node(&["--enable-source-maps", "a.js"]).fails(1, "a.egg:2:4").stderr;
    let frames = stack.lines().filter(|line| line.contains("  at ") && line.contains("a.egg"));
    assert_eq!(frames.count(), 1, "{stack}");
}
