//! `export`, `as`, `await`, failures as values and `become`, where they need files or JavaScript.
//! `tests/cases/egg-additions.txt` has the rest.

use crate::support::{Folder, eggc, engines, has_node};

const LIBRARY: &str =
    "do(export(twice, late), define(secret, fun(n, *(n, 2))), define(twice, fun(n, secret(n))),
    if(==(1, 1), define(late, 3), 0), \"secret\")";

#[test]
fn a_file_offers_only_what_it_exports() {
    let main = r#"do(import("./lib.egg", as(twice, or), as(twice, p.q), late), print(array(or(1), p.q(2), late)))"#;
    let folder = Folder::with(&[("lib.egg", LIBRARY), ("main.egg", main)]);
    for engine in engines() {
        assert_eq!(folder.eggc(&["run", "--engine", engine, "main.egg"]).ok(), "[ 2, 4, 3 ]\n");
    }
    let run = |source| folder.eggc(&["run", "-e", source]);
    run(r#"import("./lib.egg", as(secret, s))"#).fails(1, "does not export `secret`");
    run(r#"do(import("./lib.egg", as(twice, t)), twice)"#).fails(1, "Undefined binding: twice");
    run("do(define(total, 1), export(totl))").fails(1, "did you mean `total`");
    run("do(export(define(a, 1)))").fails(1, "takes only names");
    run("fun(export())()").fails(1, "outermost `do`");

    for (name, load) in [
        ("lib.mjs", "await import('./lib.mjs')"),
        ("lib.cjs", "(await import('./lib.cjs')).default"),
    ] {
        folder.eggc(&["build", "lib.egg", "-o", name, "--dts"]).ok();
        assert!(!folder.read(name).contains("secret.arity"), "{}", folder.read(name));
        if has_node() {
            let show = format!(
                "const it = {load}; console.log(Object.keys(it).sort().join(), it.twice(it.late))"
            );
            assert_eq!(folder.node(&["--input-type=module", "-e", &show]).ok(), "late,twice 6\n");
        }
    }
    assert!(!folder.read("lib.d.mts").contains("default"));
}

/// What it prints under `run`, which must be what each built file prints.
fn on_node(source: &str, outputs: &[&str]) -> String {
    let folder = Folder::with(&[("a.egg", source)]);
    let printed = folder.eggc(&["run", "--engine", "node", "a.egg"]).ok();
    for (output, flag) in outputs.iter().flat_map(|it| [(it, "--minify"), (it, "--no-optimize")]) {
        folder.eggc(&["build", "a.egg", "-o", output, flag]).ok();
        assert_eq!(folder.node(&[output]).ok(), printed, "{output} {flag}");
    }
    printed
}

#[test]
fn waiting() {
    if !has_node() {
        return;
    }
    let source = r#"do(import("globalThis", Promise, setTimeout),
        define(sleep, fun(ms, new(Promise, fun(done, setTimeout(done, ms))))),
        define(late, fun(n, do(await(sleep(n)), print(n)))),
        print(await(Promise.all(map(array(200, 1), late)))),
        print(try(await(Promise.reject(7)), fun(message, failure, array(message, failure)))),
        define(down, fun(n, if(==(n, 0), "down", do(await(0), down(-(n, 1)))))),
        print(await(down(100000)).length))"#;
    assert_eq!(on_node(source, &["a.js", "a.mjs"]), "1\n200\n[ 200, 1 ]\n[ '7', 7 ]\n4\n");

    let run = |source: &str| {
        eggc(&[
            "run",
            "--engine",
            "node",
            "-e",
            &format!("do(import(\"globalThis\", Promise),\n{source})"),
        ])
    };
    run("await(0), floor(\"x\")").fails(1, "<eval>:2:11");
    run("await(new(Promise, fun(done, 0)))").fails(13, "nothing will settle");
    eggc(&["build", "--format", "cjs", "-e", source]).fails(1, "CommonJS module cannot `await`");
    eggc(&["check", "-e", "fun(await(1))"]).fails(1, "needs a program that imports JavaScript");
}

#[test]
fn the_outer_function_goes_on_while_an_inner_one_waits() {
    if !has_node() {
        return;
    }
    let source = r#"do(import("globalThis"),
        fun(do(define(x, 1),
               fun(if(==(typeOf(x), "number"), do(await(0), try(abs(x), print)), 0))(),
               set(x, "text")))(),
        fun(do(define(i, 0),
               while(<(i, 2), do(define(n, *(i, 10)),
                                 fun(print(array(n, do(define(got, await(i)), got))))(),
                                 set(i, +(i, 1))))))())"#;
    assert_eq!(
        on_node(source, &["a.cjs"]),
        "abs: expected number, got string\n[ 0, 0 ]\n[ 10, 1 ]\n"
    );
}

#[test]
fn javascripts_errors_stay_its_own_and_eggs_are_plain() {
    if !has_node() {
        return;
    }
    let failures = [
        "1()",
        "fun(a, a)()",
        "nowhere",
        "if()",
        "set()",
        "fun()",
        "fun(1, 2)",
        "length(pop(array()))",
        "put(undefined, 1, 2)",
        "get(1, true)",
        "setElement(array(), 3, 3)",
        "range(0, 1e9)",
        "object(1)",
    ];
    let plain: Vec<_> = failures
        .map(|it| format!("try({it}, fun(m, f, Object.prototype.toString.call(f)))"))
        .into();
    let source = format!(
        r#"do(import("node:fs", readFileSync), import("globalThis", Array, JSON, Object, Set),
        print(Array.from(new(Set, array({})))),
        define(first, try(readFileSync("none"), fun(m, f, f))),
        print(array(first.code, try(error(first), fun(m, f, ===(f, first))))),
        print(try(JSON.parse("["), fun(m, f, array(f.name, typeOf(f.stack))))))"#,
        plain.join(", ")
    );
    assert_eq!(
        on_node(&source, &["a.mjs"]),
        "[ '[object Object]' ]\n[ 'ENOENT', true ]\n[ 'SyntaxError', 'string' ]\n"
    );
}

#[test]
fn a_module_with_no_imports_gets_a_copy_of_an_error() {
    if !has_node() {
        return;
    }
    let source =
        "do(define(look, fun(f, try(f(), fun(m, e, array(e.code, e.stack, e.constructor))))),
        define(pass, fun(f, try(f(), fun(m, e, error(e))))))";
    let folder = Folder::with(&[("a.egg", source)]);
    folder.eggc(&["build", "a.egg", "-o", "a.cjs"]).ok();
    let script = "const { look, pass } = require('./a.cjs'), error = Object.assign(new Error(), { code: 'E' });
        const fail = () => { throw error; };
        console.log(look(fail));
        try { pass(fail); } catch (caught) { console.log(caught === error); }";
    assert_eq!(folder.node(&["-e", script]).ok(), "[ 'E', undefined, undefined ]\ntrue\n");
}

#[test]
fn modules_that_were_built_apart_share_a_chain_and_their_failures() {
    if !has_node() {
        return;
    }
    let ping =
        r#"define(ping, fun(n, next, if(==(n, 0), error(array("done")), become(next(-(n, 1))))))"#;
    let pong = r#"do(import("./ping.mjs", ping), import("globalThis", Map),
        define(table, object("pong", fun(n, become(ping(n, fun(m, become(table.pong(m)))))))),
        print(try(table.pong(5000000), fun(message, failure, failure))),
        define(eggs, new(Map, array(array(1, 2)))),
        print(array(1, 3).map(fun(key, become(get(array(eggs), 0).get(key))))))"#;
    let folder = Folder::with(&[("ping.egg", ping), ("pong.egg", pong)]);
    for name in ["ping", "pong"] {
        folder.eggc(&["build", &format!("{name}.egg"), "-o", &format!("{name}.mjs")]).ok();
    }
    assert_eq!(folder.node(&["pong.mjs"]).ok(), "[ 'done' ]\n[ 2, undefined ]\n");
}

#[test]
fn become_must_be_a_last_act() {
    let check = |body: &str| eggc(&["check", "-e", &format!("define(f, fun(x, {body}))")]);
    for body in [
        "+(1, @)",
        "do(@, 1)",
        "if(@, 1, 2)",
        "or(@, 1)",
        "??(@, 1)",
        "while(x, @)",
        "define(y, @)",
        "become(f(@))",
        "@.x",
    ] {
        check(&body.replace('@', "become(f(x))")).fails(1, "not in tail position");
    }
    check("try(become(f(x)), print)").fails(1, "inside a `try`");
    eggc(&["check", "-e", "become(print(1))"]).fails(1, "outside every function");
    check("try(fun(become(f(x)))(), fun(message, become(f(x))))").ok();
}

#[test]
fn errors_come_with_advice() {
    for engine in engines() {
        let run = |source: &str| eggc(&["run", "--engine", engine, "-e", source]);
        let pair = "do(define(a, fun(n, if(<(n, 0), 0, b(+(n, 1))))), define(b, fun(n, @)), a(0))";
        run(&pair.replace('@', "do(abs(n), a(n))")).fails(1, "write `become(f(x))`");
        assert!(
            !run(&pair.replace('@', "+(1, a(n))")).fails(1, "RangeError").stderr.contains("become")
        );

        for call in ["f(1)", "element(array(f), length(args()))(1)", "forEach(array(1), f)"] {
            let ended = run(&format!("do(define(f,\n  fun(a, b, a)), {call})"));
            ended
                .fails(1, "takes 2 arguments, and is given 1")
                .fails(1, "the function is at <eval>:2:3");
        }
        let line = if engine == "node" { r#"{"line":7}"# } else { "{ line: 7 }" };
        run(r#"error(object("line", 7))"#).fails(1, &format!("caused by {line}"));
        run("forEach(object(), print)").fails(1, "`keys(x)`");
    }
    if has_node() {
        eggc(&[
            "run",
            "--engine",
            "node",
            "-e",
            r#"do(import("globalThis", Map), forEach(new(Map), print))"#,
        ])
        .fails(1, "Array.from");
    }
}
