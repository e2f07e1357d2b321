//! The emitted formats, in Node, TypeScript, a bundler and a browser.

use crate::support::{Ended, Folder, chromium, has_node, has_npm_packages, repository};

const LIBRARY: &str = r#"do(
  define(square, fun(n, *(n, n))),
  define(even?, fun(n, ==(%(n, 2), 0))),
  define(truth, fun(x, if(x, "yes", "no"))),
  define(apply, fun(f, f(1))),
  define(pair, fun(a, b, array(a, b))),
  define(count, 0),
  define(bump, fun(set(count, +(count, 1)))),
  define(class, "c"), define(__proto__, "p"), define(require, "r"),
  if(false, define(never, 1), 0),
  +(square(3), apply(square)))"#;

const USE: &str = r#"
  lib.bump();
  const refusal = (f) => { try { lib.apply(f); } catch (error) { return error.message; } };
  console.log(JSON.stringify([
    [1, 2].map(lib.square), lib["even?"](4), lib.truth(0), lib.square("3"), lib.apply(Math.max),
    refusal(lib.pair), refusal(null), lib.count, lib.class, lib["__proto__"], lib.require, lib.never, lib.default,
  ]));"#;

const USED: &str = "[[1,4],true,\"yes\",9,1,\"Wrong number of arguments\",\"Applying a non-function.\",1,\"c\",\"p\",\"r\",null,10]\n";

fn library() -> Folder {
    Folder::with(&[
        ("lib.egg", LIBRARY),
        ("use.mjs", &format!("import * as lib from './lib.mjs';{USE}")),
        ("use.cjs", &format!("const lib = require('./lib.cjs');{USE}")),
    ])
}

#[test]
fn by_import_and_by_require() {
    if !has_node() {
        return;
    }
    let folder = library();
    for flags in [&[][..], &["--minify"], &["--no-optimize"]] {
        for extension in ["mjs", "cjs"] {
            folder
                .eggc(&[&["build", "lib.egg", "-o", &format!("lib.{extension}")], flags].concat())
                .ok();
            assert_eq!(
                folder.node(&[&format!("use.{extension}")]).ok(),
                USED,
                "{extension} {flags:?}"
            );
        }
    }
    let named = "import { square, count } from './lib.cjs'; console.log(square(5), count)";
    assert_eq!(folder.node(&["--input-type=module", "-e", named]).ok(), "25 0\n");
}

#[test]
fn through_a_bundler() {
    if !has_npm_packages() {
        return;
    }
    let folder = library();
    folder.eggc(&["build", "lib.egg", "--format", "esm"]).ok();
    let bundle = folder.command(
        repository("node_modules/.bin/esbuild"),
        &["use.mjs", "--bundle", "--outfile=all.js"],
    );
    crate::support::Ended::of(bundle, b"").ok();
    assert_eq!(folder.node(&["all.js"]).ok(), USED);
}

#[test]
fn typescript_accepts_right_uses_and_refuses_wrong_ones() {
    if !has_npm_packages() {
        return;
    }
    let folder = library();
    let uses = "const n: number = lib.square(2), b: boolean = lib['even?'](n), c: string = lib.class;\n\
                // @ts-expect-error\nlib.square();\n// @ts-expect-error\nlib.missing;";
    for (module, declarations, user) in
        [("lib.mjs", "lib.d.mts", "a.mts"), ("lib.cjs", "lib.d.cts", "b.cts")]
    {
        folder.eggc(&["build", "lib.egg", "-o", module, "--dts"]).ok();
        assert!(folder.path(declarations).exists());
        folder.write(user, format!("import * as lib from './{module}';\n{uses}"));
    }
    let tsc = repository("node_modules/typescript/bin/tsc");
    folder
        .node(&[
            tsc.to_str().unwrap(),
            "--strict",
            "--noEmit",
            "--module",
            "nodenext",
            "a.mts",
            "b.cts",
        ])
        .ok();
}

#[test]
fn in_a_browser() {
    let Some(browser) = chromium() else { return };
    let program = r#"do(print("</script><!--<script><b>é"), print(array(1, "a", array())), define(x, 2), nowhere)"#;
    let folder = library();
    folder.write("a<b>.egg", program);
    folder.eggc(&["build", "a<b>.egg", "-o", "page.html"]).ok();
    folder.eggc(&["build", "a<b>.egg", "-o", "script.js"]).ok();
    folder.eggc(&["build", "lib.egg", "--format", "esm"]).ok();
    folder
        .eggc(&["build", "--lang", "webtongue", "-e", "print 1 print 2", "-o", "webtongue.html"])
        .ok();
    let questions = r#"do(print("Hello."), print("Your name?"), print(readLine()), print("Age?"), print(readLine()))"#;
    folder.eggc(&["build", "-e", questions, "-o", "questions.html"]).ok();
    folder.write("webtongue.js", folder.eggc(&["webtongue-evaluator"]).ok());
    folder.script("formats.mjs", &[browser.to_str().unwrap()], "").ok();
}

#[test]
fn names_that_javascript_treats_specially_get_a_warning() {
    let folder = Folder::with(&[
        ("a.egg", "do(define(then, fun(1)),\ndefine(default, 2))"),
        ("a.tas", "def then { }\nvar default;"),
    ]);
    for name in ["a.egg", "a.tas"] {
        let built = folder.eggc(&["build", name, "--format", "esm", "-o", "-"]);
        let built = built.fails(0, "`then` can make").fails(0, "`default` is not exported");
        assert!(built.stdout.contains("then };\n"), "{built:?}");
        assert_eq!(folder.eggc(&["build", name]).stderr, "");
    }
}

#[test]
fn a_wrong_count_throws_across_modules() {
    if !has_node() {
        return;
    }
    let folder = Folder::with(&[(
        "lib.egg",
        "do(define(one, fun(a, a)), define(make, fun(fun(a, a))), define(call, fun(f, f())), fun(a, a))",
    )]);
    for flags in [&[][..], &["--no-optimize"]] {
        let build = |name| folder.eggc(&[&["build", name, "--format", "esm"], flags].concat()).ok();
        build("lib.egg");
        for call in
            ["one(1, 2)", "make()()", "default()", "call(fun(a, a))", "reduce(array(1), one, 0)"]
        {
            folder.write(
                "main.egg",
                format!(r#"do(import("./lib.mjs", one, make, call, default), {call}, 0)"#),
            );
            build("main.egg");
            folder.node(&["main.mjs"]).fails(1, "TypeError: Wrong number of arguments");
            folder
                .eggc(&[&["run", "--engine", "node", "main.egg"], flags].concat())
                .fails(1, "TypeError: Wrong number of arguments");
        }
    }
}

#[test]
fn a_bundler_drops_unused_functions() {
    if !has_npm_packages() {
        return;
    }
    let folder = Folder::with(&[
        ("lib.egg", r#"do(define(apply, fun(f, f("kept"))), define(spare, fun(x, "dropped")), 0)"#),
        ("use.mjs", "import { apply } from './lib.mjs'; apply(console.log);"),
    ]);
    for flags in [&[][..], &["--minify", "--source-map"]] {
        folder.eggc(&[&["build", "lib.egg", "--format", "esm"], flags].concat()).ok();
        let esbuild =
            folder.command(repository("node_modules/.bin/esbuild"), &["use.mjs", "--bundle"]);
        let bundle = crate::support::Ended::of(esbuild, b"").ok();
        assert!(bundle.contains("kept") && !bundle.contains("dropped"), "{bundle}");
    }
}

const READERS: [(&str, &str); 3] = [
    ("src/a.egg", "define(read, fun(readLine()))"),
    (
        "src/deep/b.egg",
        r#"do(import("globalThis"), define(k, "trim"), define(read, fun(get(readLine(), k).call("b "))))"#,
    ),
    (
        "use.mjs",
        "const [a, b] = await Promise.all(process.argv.slice(2).map((it) => import(it)));
                 console.log(a.read(), b.read(), a.read());",
    ),
];

#[test]
fn modules_in_one_process_lose_no_input() {
    for (format, extension) in [("esm", "mjs"), ("cjs", "cjs")].into_iter().filter(|_| has_node()) {
        for runtime in ["inline", "shared"] {
            let folder = Folder::with(&READERS);
            folder
                .eggc(&[
                    "build",
                    "src",
                    "--out-dir",
                    "out",
                    "--format",
                    format,
                    "--runtime",
                    runtime,
                ])
                .ok();
            let [a, b] = ["a", "deep/b"].map(|name| format!("./out/{name}.{extension}"));
            let node = folder.command("node", &["use.mjs", &a, &b]);
            assert_eq!(Ended::of(node, b"a\nb\nc\n").ok(), "a b c\n");
            assert_eq!(folder.read(&b).contains("function $"), runtime == "inline");
        }
    }
}

#[test]
fn a_shared_runtime_is_written_once_and_loses_nothing() {
    let folder = Folder::with(&READERS);
    let build = |args: &[&str]| folder.eggc(&[&["build", "--runtime", "shared"], args].concat());
    build(&["src", "--format", "esm"]).ok();
    let files =
        walkdir::WalkDir::new(folder.path("src")).into_iter().map(|it| it.unwrap().into_path());
    let runtimes: Vec<_> =
        files.filter(|it| it.to_string_lossy().contains("eggc-runtime-")).collect();
    let [runtime] = &*runtimes else { panic!("{runtimes:?}") };
    build(&["src/a.egg", "-o", "src/again.mjs"]).ok();

    std::fs::write(runtime, "mine").unwrap();
    let again = build(&["src", "--format", "esm"]);
    assert_eq!((again.status, again.stderr.matches(".bak").count()), (Some(0), 1), "{again:?}");
    assert_eq!(std::fs::read_to_string(runtime.with_added_extension("bak")).unwrap(), "mine");
    build(&["src/a.egg"]).fails(2, "--format esm");
    build(&["src/a.egg", "--format", "esm", "-o", "-"]).fails(2, "-o FILE");
}
