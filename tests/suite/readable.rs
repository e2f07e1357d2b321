//! What `build` writes for programs that use the additions.

use crate::support::{
    Ended, Folder, eggc, engines, has_node, has_npm_packages, numbered, prints_everywhere,
    repository,
};

/// Without the helpers' text, but with their names.
fn built(source: &str) -> String {
    built_as("script", source)
}

fn built_as(format: &str, source: &str) -> String {
    let code = eggc(&["build", "--format", format, "-e", source]).ok();
    let (program, helpers) = code.split_once("// Helpers").unwrap_or((&code, ""));
    let program = program.trim_end_matches(' ');
    let names =
        helpers.lines().filter_map(|it| it.trim().strip_prefix("function")?.split('(').next());
    format!("{source}\n-----\n{program}helpers:{}\n", names.collect::<String>())
}

#[test]
fn plain_operations() {
    let long = "a-name-that-takes-thirty-columns";
    let programs = [
        r#"while(define(line, readLine()), forEach(split(line, " "), print))"#.into(),
        r"do(define(twice, fun(n, *(n, 2))), print(reduce(map(array(1, 2), twice), +, 0)))".into(),
        r#"do(define(each, fun(x, f, do(f(x), f(x)))), each("a", print), print(sort(args(), <)))"#.into(),
        r#"do(define(o, object("n", 1)), set(o.n, +(o.n, 1)), print(==(>(o.n, 1), false)), print(get(o, args().0)))"#.into(),
        r#"do(define(size, fun(t, if(==(typeOf(t), "number"), abs(t), size(t.left)))), print(size(object("left", 1))))"#.into(),
        r#"do(import("globalThis", document, Math, Map, setTimeout), define(p, document.createElement("p")),
   set(p.title, "a b".split(" ").at(Math.random())), setTimeout(fun(p.append(new(Map).size)), 1))"#.into(),
        format!("do(define({long}, args()), print(array({}min(1, length({long})))), if(and({long}.0, {long}.1, {long}.2), print(1), 0))", numbered(3, |n| format!("{long}.{n}, "))),
    ];
    insta::assert_snapshot!(programs.map(|it: String| built(&it)).join("\n=====\n"));
}

#[test]
fn statements_that_a_person_would_write() {
    let programs = [
        r#"do(define(symbol, 1), define(symbol?, fun(x, ==(typeOf(x), "string"))),
   define(size, fun(x, if(symbol?(x), length(split(x, "")), error("no symbol")))), print(array(size("a"), size(symbol))))"#,
        r"do(define(sum, fun(i, n, total, if(>=(i, n), total, sum(+(i, 1), n, +(total, i))))), print(sum(0, length(args()), 0)),
   print(not(>=(number(args().0), 1))))",
        r"do(define(all, array()), define(fill, fun(n, step, if(<(n, 0), all, do(push(all, fun(*(n, step))), fill(-(n, step), step))))), fill(3, 1).0())",
        r"do(define(i, 0), define(found, false), while(if(found, false, <(i, 9)), do(set(found, readLine()), set(i, +(i, 1)))),
   define(i, 3), while(>(i, 0), do(print(i), set(i, -(i, 1)))))",
        r"do(define(words, args()), forEach(range(0, length(words)), fun(i, print(element(words, i)))),
   forEach(range(1, number(words.0)), fun(n, print(n))))",
        r"do(define(counts, object()), forEach(args(), fun(word, put(counts, word, if(has(counts, word), +(get(counts, word), 1), 1)))),
   define(shown, object()), forEach(keys(counts), fun(word, put(shown, word, get(counts, word)))), print(shown))",
        r#"do(define(forms, object("twice", fun(x, evaluate(evaluate(x))))), print("ready"), define(evaluate, fun(x, +(x, 1))), print(forms.twice(1)))"#,
        r#"do(define(items, try(split(readLine(), tab), fun(message, array()))), define(name, or(readLine(), "nobody")),
   define(first, ??(items.0, error("no items"))), print(array(first, name)))"#,
        r"print(reduce(array(3, 1, 2), max, 0))",
    ];
    insta::assert_snapshot!(programs.map(built).join("\n=====\n"));
}

#[test]
fn modules_that_a_person_would_keep() {
    let programs = [
        r"do(define(second, fun(list, list.tail.head)), define(greet, fun(user, do(print(user.name.length), user))), 0)",
        r"do(export(table), define(double, fun(n, *(n, 2))), define(table, array(double)))",
        r#"do(import("globalThis", fetch, JSON, Promise, setTimeout), define(sleep, fun(ms, new(Promise, fun(done, setTimeout(done, ms))))),
   sleep(1).then(fun(fetch("https://example.com/a/path/that/is/long/enough/to/break/the/line")))
     .then(fun(answer, do(define(text, JSON.stringify(answer)), sleep(length(text))))).finally(fun(0)))"#,
        r#"define(choose, fun(wanted, array(if(wanted, object("first-of-several", 1, "second-of-several", 2, "third-of-several", 3, "fourth", 4), object("none", 0)))))"#,
    ];
    insta::assert_snapshot!(programs.map(|it| built_as("esm", it)).join("\n=====\n"));
}

#[test]
fn each_file_is_under_its_name() {
    let folder = Folder::with(&[
        (
            "app/main.egg",
            r#"do(import("../lib/list.egg", nil), import("./show.egg", show), show(nil))"#,
        ),
        ("app/show.egg", "# Shows it.\ndefine(show, fun(x, print(x)))"),
        ("lib/list.egg", "define(nil, array())"),
    ]);
    let main = folder.path("app/main.egg");
    for entry in ["app/main.egg", main.to_str().unwrap()] {
        let code = folder.eggc(&["build", entry, "-o", "-"]).ok();
        let lines: Vec<_> = code
            .lines()
            .map(str::trim)
            .take_while(|it| !it.starts_with("// Helpers"))
            .filter(|it| it.starts_with("//") || it.contains("nil"))
            .collect();
        let expected = [
            "// lib/list.egg",
            "const nil = [];",
            "// show.egg",
            "// Shows it.",
            "// main.egg",
            "show(nil);",
        ];
        assert_eq!(lines, expected);
    }
}

#[test]
fn an_export_has_its_name_and_its_arity_and_can_be_shaken() {
    if !has_npm_packages() {
        return;
    }
    let library = r#"do(define(inner, fun(a, b, "INNER")), define(table, fun(array(inner))),
        define(unused, fun(do(print("UNUSED"), table()))), define(wanted?, fun(x, do(print(x), x.y.z))))"#;
    let user = r#"import { "wanted?" as wanted } from "./lib.mjs";
        console.log(wanted.name, wanted.arity);
        try { wanted(1) } catch (error) { console.log(/at \w*isWanted/.test(error.stack)) }"#;
    let whole = "import * as lib from './lib.mjs'; console.log(lib.table()[0].arity, lib.inner.name, lib.default.arity)";
    let folder = Folder::with(&[("lib.egg", library), ("user.mjs", user), ("whole.mjs", whole)]);
    for flags in [&[][..], &["--no-optimize"]] {
        folder.eggc(&[&["build", "lib.egg", "-o", "lib.mjs"], flags].concat()).ok();
        assert_eq!(folder.node(&["whole.mjs"]).ok(), "2 inner 1\n");
        let esbuild = repository("node_modules/.bin/esbuild");
        let bundle =
            Ended::of(folder.command(esbuild, &["user.mjs", "--bundle", "--format=esm"]), b"").ok();
        assert!(!bundle.contains("INNER") && !bundle.contains("UNUSED"), "{bundle}");
        folder.write("bundle.mjs", bundle);
        assert_eq!(folder.node(&["bundle.mjs"]).ok(), "isWanted 1\n1\ntrue\n");
    }
}

#[test]
fn in_a_cycle_an_export_is_whole_once_it_is_defined() {
    if !has_node() {
        return;
    }
    let program = r#"do(import("./b.mjs", look), define(table, array(fun(late))), define(early, fun(x, table.0())), try(look(), print), define(late, 1), look())"#;
    let other = "import { early } from './a.mjs'; export const look = () => console.log(early.arity, early());";
    let folder = Folder::with(&[("a.egg", program), ("b.mjs", other)]);
    folder.eggc(&["build", "a.egg", "-o", "a.mjs"]).ok();
    assert_eq!(folder.node(&["a.mjs"]).ok(), "Undefined binding: late\n1 1\n");
}

#[test]
fn a_module_reads_what_it_is_passed_as_its_importer_would() {
    if !has_node() {
        return;
    }
    let module = r#"do(define(own, array()), define(marked, fun(+(own.mark, 1))),
        define(reads, array(fun(p, p.x), fun(p, p.name), fun(p, p.trim), fun(p, get(p, args().length)), fun(p, get(p, join(array("x"), ""))))))"#;
    let host = "const { own, marked, reads } = require('./a.cjs');
        for (const read of reads) require('node:assert').throws(() => read(null), /Cannot read properties of null/);
        own.mark = 'a';
        console.log(marked(), reads[1](Math.abs), reads[2](''), reads[1]({ name: 1 }));";
    let folder = Folder::with(&[("a.egg", module), ("host.cjs", host)]);
    for flags in [&[][..], &["--no-optimize"]] {
        folder.eggc(&[&["build", "a.egg", "-o", "a.cjs"], flags].concat()).ok();
        assert_eq!(folder.node(&["host.cjs"]).ok(), "a1 undefined undefined 1\n");
    }
}

#[test]
fn a_function_that_the_host_hands_back_keeps_its_arity() {
    if !has_node() {
        return;
    }
    let program = r#"do(import("globalThis", Promise, setTimeout), define(misuse, fun(f, try(f(), print))),
        misuse("a".split("").reduce(fun(f, item, f), fun(x, x))),
        Promise.resolve(fun(x, x)).then(misuse), setTimeout(misuse, 0, fun(x, x)))"#;
    let output = eggc(&["run", "--engine", "node", "-e", program]).ok();
    assert_eq!(output, "Wrong number of arguments\n".repeat(3));
}

#[test]
fn a_range_makes_no_array_for_its_callback() {
    let programs = [
        "do(define(squares, map(range(0, 9), fun(i, *(i, i)))), print(squares))",
        "print(filter(range(1, length(args())), fun(n, ==(%(n, 2), 0))))",
        "do(define(sum, reduce(range(1, 101), +, 0)), print(sum))",
        "do(define(show, fun(n, print(n))), forEach(range(0, 3), show))",
        "do(define(grid, fun(size, map(range(0, size), fun(y, map(range(0, size), fun(x, *(x, y))))))), print(grid(3)))",
        "print(reduce(range(number(args().0), 9), fun(product, n, *(product, n)), 1))",
    ];
    insta::assert_snapshot!(programs.map(built).join("\n=====\n"));
}

#[test]
fn a_loop_over_a_range_fails_as_the_call_would() {
    for body in [
        "forEach(range(0, 2), fun(i, floor(print(\"a\"))))",
        "forEach(range(0, *(n, n)), fun(i, i))",
        "forEach(range(0, args), fun(i, i))",
        "map(range(print, n), fun(i, i))",
        "filter(range(0, n), n)",
        "reduce(range(0.5, n), fun(total, i, total()), 0)",
        "reduce(range(0, n), fun(total, total), 0)",
    ] {
        let source = format!("do(define(f, fun(n, {body})),\nf(20000))");
        let reports = engines().into_iter().map(|engine| {
            eggc(&["run", "--engine", engine, "-e", &source]).fails(1, "Error").stderr
        });
        let reports: Vec<_> = reports.collect();
        assert!(reports.iter().all(|it| *it == reports[0]), "{reports:#?}");
    }
}

#[test]
fn what_a_test_tells_ends_with_an_assignment() {
    let attempts = [
        "if(x, do(set(x, false), split(x, \"\")), 0)",
        "if(and(x, do(set(x, false), 1)), split(x, \"\"), 0)",
        "if(x, do(define(n, 0), while(<(n, 2), do(split(x, \"\"), set(x, false), set(n, +(n, 1))))), 0)",
        "if(x, do(fun(set(x, false))(), split(x, \"\")), 0)",
        "do(define(f, if(x, fun(split(x, \"\")), 0)), set(x, false), f())",
        "do(define(t, typeOf(x)), set(x, false), if(==(t, \"string\"), split(x, \"\"), 0))",
        "if(x, try(do(set(x, false), error(1)), fun(m, split(x, \"\"))), 0)",
    ];
    let steps = attempts.map(|it| format!("try(fun(x, {it})(\"a\"), print)"));
    let expected = "split: expected string, got boolean\n".repeat(steps.len());
    prints_everywhere("a.egg", &format!("do({})", steps.join(", ")), &expected);
}

#[test]
fn only_the_hosts_calls_lose_their_checks() {
    if !has_node() {
        return;
    }
    let program = r#"do(import("globalThis", Math, Map, globalThis), import("./lib.mjs", hen),
        try(Math.flor(1), print), try("egg".nothing(), print), try(hen.lay(), print),
        define(kept, new(Map)), kept.set(0, object("cluck", fun(n, n))), try(kept.get(0).cluck(), print),
        set(globalThis.peck, fun(n, n)), try(globalThis.peck(), print),
        print(kept.set(1, try(error(2), fun(m, m))).get(1)))"#;
    let folder = Folder::with(&[
        ("a.egg", program),
        ("lib.egg", r#"define(hen, object("lay", fun(n, n)))"#),
    ]);
    folder.eggc(&["build", ".", "--format", "esm"]).ok();
    let wrong_counts = "Wrong number of arguments\n".repeat(3);
    assert_eq!(
        folder.node(&["a.mjs"]).ok(),
        format!("Math.flor is not a function\nApplying a non-function.\n{wrong_counts}2\n")
    );
}
