//! What `build` writes for programs that use the additions.

use crate::support::{Folder, eggc, has_node, numbered, prints_everywhere};

/// Without the helpers' text, but with their names.
fn built(source: &str) -> String {
    let code = eggc(&["build", "-e", source]).ok();
    let (program, helpers) = code.split_once("  // Helpers").unwrap_or((&code, ""));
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
