//! `import`, of Egg files and of JavaScript.

use crate::support::{Folder, engines, has_node};

#[test]
fn each_file_runs_once_in_a_scope_of_its_own() {
    let folder = Folder::with(&[
        (
            "main.egg",
            r#"do(print("main"), import("./lib/a.egg", next), import("./lib/../lib/count.egg", count, +), print(array(next(), count, +(2, 3), -(2, 3))), hidden)"#,
        ),
        ("lib/a.egg", r#"do(import("./count.egg", next), next())"#),
        (
            "lib/count.egg",
            r#"do(print("count"), define(count, 0), define(hidden, 1), set(-, +), define(next, fun(set(count, -(count, 1)))), define(+, *))"#,
        ),
    ]);
    for engine in engines() {
        let ended = folder
            .eggc(&["run", "--engine", engine, "main.egg"])
            .fails(1, "Undefined binding: hidden");
        assert_eq!(ended.stdout, "main\ncount\n[ 2, 1, 6, -1 ]\n", "{engine}");
    }
}

#[test]
fn an_error_points_into_the_right_file() {
    let folder = Folder::with(&[
        ("main.egg", "do(import(\"./lib.egg\", call),\n   call(1))"),
        ("lib.egg", "\n\ndefine(call, fun(f, f()))"),
        ("maybe.egg", "if(false, define(x, 1), 0)"),
    ]);
    for engine in engines() {
        let run = |args: &[&str]| folder.eggc(&[&["run", "--engine", engine], args].concat());
        run(&["main.egg"])
            .fails(1, "in call, at lib.egg:3:21")
            .fails(1, "top level, at main.egg:2:4");
        run(&["-e", r#"do(import("./maybe.egg", x))"#]).fails(1, "Undefined binding: x");
    }
}

#[test]
fn a_bad_import_shows_the_chain() {
    let folder =
        Folder::with(&[("main.egg", r#"do(import("./a.egg"))"#), ("b.egg", "define(area, 1)")]);
    let faults = [
        (r#"do(import("./gone.egg", x))"#, "cannot read gone.egg"),
        (r#"do(import("./b.egg", aera))"#, "did you mean `area`?"),
        (r#"do(import("./main.egg"))"#, "import cycle: main.egg -> a.egg -> main.egg"),
        ("do(", "a.egg:1:4"),
    ];
    for (source, message) in faults {
        folder.write("a.egg", source);
        folder
            .eggc(&["build", "main.egg"])
            .fails(1, message)
            .fails(1, "import chain: main.egg -> a.egg");
    }
}

#[test]
fn javascript_needs_a_module_or_node() {
    let folder = Folder::with(&[
        (
            "src/main.egg",
            r#"do(import("node:path", basename), import("./tools.cjs", call), print(basename("/a/b.txt")), print(call(fun(n, +(n, 1)))), print(element(call, "name")))"#,
        ),
        ("src/tools.cjs", "exports.call = (f) => f(41, 'more than it takes');"),
        ("out/.keep", ""),
    ]);
    for args in [
        &["run"][..],
        &["run", "--engine", "interp"],
        &["verify"],
        &["build"],
        &["build", "--format", "html"],
    ] {
        folder
            .eggc(&[args, &["src/main.egg"]].concat())
            .fails(1, "--format esm")
            .fails(1, "--engine node");
    }
    if !has_node() {
        return;
    }
    let expected = "b.txt\n42\nundefined\n";
    assert_eq!(folder.eggc(&["run", "--engine", "node", "src/main.egg"]).ok(), expected);
    for output in ["out/main.mjs", "out/main.cjs"] {
        folder.eggc(&["build", "src/main.egg", "-o", output]).ok();
        assert_eq!(folder.node(&[output]).ok(), expected);
    }
    let on_node = |program| folder.eggc(&["run", "--engine", "node", "-e", program]);
    on_node(r#"do(import("node:path", nothing))"#)
        .fails(1, "does not export nothing")
        .fails(1, "<eval>:1:4");
    on_node(r#"do(import("no-such-package", x))"#).fails(1, "cannot import no-such-package");
}

#[test]
fn paths_are_adjusted_for_the_outputs_folder() {
    for source in ["src", "C#", "100%", "my files"] {
        let main = r#"do(import("./util", a), import("./e.cjs?v=1", b), import("./later.cjs", c),
                         import("./pack", d), print(array(a, b, c, d)))"#;
        let folder = Folder::with(&[
            (&format!("{source}/main.egg"), main),
            (&format!("{source}/util.js"), "exports.a = 1;"),
            (&format!("{source}/e.cjs"), "exports.b = 2;"),
            (&format!("{source}/pack/index.js"), "exports.d = 4;"),
        ]);
        for format in ["esm", "cjs"] {
            folder.eggc(&["build", source, "--out-dir", "out/deep", "--format", format]).ok();
        }
        folder.write(&format!("{source}/later.cjs"), "exports.c = 3;");
        assert!(folder.read("out/deep/main.mjs").contains("/e.cjs?v=1\""));
        for output in ["out/deep/main.mjs", "out/deep/main.cjs"].into_iter().filter(|_| has_node())
        {
            assert_eq!(folder.node(&[output]).ok(), "[ 1, 2, 3, 4 ]\n", "{source}");
        }
    }
}
