//! TypeScript declarations with shapes, and the comments that give types.

use crate::support::{Folder, has_npm_packages, repository};

/// What `--dts=KIND` declares for `f`, in a file with this text before its export.
fn declared(kind: &str, source: &str) -> String {
    let folder = Folder::with(&[("a.egg", &format!("do(\n{source},\nexport(f))"))]);
    let ended = folder.eggc(&["build", "a.egg", "-o", "a.d.egg.ts", &format!("--dts={kind}")]);
    assert_eq!((ended.status, &*ended.stderr), (Some(0), ""), "{source}");
    let text = folder.read("a.d.egg.ts");
    text.split_once("declare const f: ").unwrap().1.split_once(";\nexport").unwrap().0.to_owned()
}

fn assert_exact(cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_eq!(declared("exact", source), *expected, "{source}");
    }
}

#[test]
fn values_have_their_shapes() {
    assert_exact(&[
        (
            r#"define(f, object("x", 1, "over?", false, "tags", split("a", "")))"#,
            r#"{ x: number; "over?": boolean; tags: string[] }"#,
        ),
        (r#"define(f, array(1, "a"))"#, "[number, string]"),
        ("define(f, array())", "any[]"),
        (
            r#"define(f, fun(c, if(c, object("a", 1), object("a", 2, "b", ""))))"#,
            "(c: any) => { a: number; b?: string }",
        ),
        (
            "define(f, fun(do(define(o, object()), put(o, readLine(), 1), o)))",
            "() => { [key: string]: number }",
        ),
        ("define(f, fun(readLine()))", "() => string | false"),
        (
            r#"define(f, fun(n, if(n, object("next", f(n)), false)))"#,
            "(n: any) => { next: any } | false",
        ),
        (
            r#"import("globalThis"), define(f, fun(do(await(1), object("n", 1))))"#,
            "() => Promise<{ n: number }>",
        ),
        (r#"define(f, fun(error("no")))"#, "() => never"),
    ]);
}

#[test]
fn a_parameter_has_the_type_that_its_function_needs() {
    assert_exact(&[
        (
            "define(g, fun(n, floor(n))), define(f, fun(a, b, do(g(a), b)))",
            "(a: number, b: any) => any",
        ),
        ("define(f, fun(a, length(slice(a, 1))))", "(a: string | any[]) => number"),
        ("define(f, fun(words, map(words, number)))", "(words: string[]) => number[]"),
        ("define(f, fun(p, sqrt(p.x)))", "(p: { x: number; [key: string]: any }) => number"),
        ("define(f, fun(p, do(set(p.x, 1), sqrt(p.x))))", "(p: { [key: string]: any }) => number"),
        ("define(f, fun(c, n, if(c, floor(n), 0)))", "(c: any, n: any) => number"),
        ("define(f, fun(n, try(floor(n), fun(message, 0))))", "(n: any) => number"),
        ("define(f, fun(n, floor(??(n, 0))))", "(n?: number | undefined) => number"),
        (r#"define(f, fun(t, split(slice(t, 1), ".")))"#, "(t: string) => string[]"),
        (
            "define(fill, fun(o, k, put(o, k, 1))), define(f, fun(p, sqrt(p.x)))",
            "(p: { x: number; [key: string]: any }) => number",
        ),
        (
            r#"define(fill, fun(o, k, put(o, k, 1))), define(g, fun(p, sqrt(p.x))),
               define(f, fun(p, do(fill(p, "x"), g(p))))"#,
            "(p: { [key: string]: any }) => number",
        ),
        (
            r#"define(f, fun(x, if(==(typeOf(x), "string"), x, error("no"))))"#,
            "(x: string) => string",
        ),
    ]);
}

#[test]
fn no_declaration_is_false() {
    let times = "define(f, fun(a, b, *(a, b)))";
    assert_eq!(declared("loose", times), "(a: any, b: any) => any");
    assert_eq!(declared("loose", "define(f, fun(a, *(a, 2)))"), "(a: any) => number");
    assert_exact(&[
        (times, "(a: any, b: any) => number | bigint"),
        (
            r#"define(f, fun(c, if(c, object("x", 1, "x", 2), object())))"#,
            "(c: any) => { x?: number }",
        ),
        // `f` may come back as `o`.
        (
            r#"define(f, object("n", 1, "m", 1)), define(g, fun(o, v, set(o.n, v)))"#,
            "{ n: any; m: number }",
        ),
    ]);
}

#[test]
fn a_key_that_is_stored_at_once_is_not_optional() {
    let made = |steps| format!("define(f, fun(g, do(define(self, object()), {steps}, self)))");
    assert_exact(&[
        (
            &made(r#"set(self.n, floor(1)), set(self.next, fun(self.n)), put(self, "on", true)"#),
            "(g: any) => { n: number; next: () => number | undefined; on: boolean }",
        ),
        (&made("if(g, set(self.n, 1), 0)"), "(g: any) => { n?: number }"),
    ]);
    // The caller's `g` may keep the object and then fail.
    assert!(declared("exact", &made("g(fun(self)), set(self.n, 1)")).contains("n?:"));
}

#[test]
fn a_comment_that_the_code_contradicts_gets_a_warning() {
    for (comment, function, warning, expected) in [
        ("@returns {string}", "fun(1)", "gives `number`", "() => number"),
        ("@returns {string[]}", "fun(array(1, 2))", "gives `number[]`", "() => number[]"),
        ("@returns {{x: 1, y: 1}}", r#"fun(object("x", 1))"#, "gives `{ x", "() => { x: number }"),
        ("@returns {'yes' | 'no'}", r#"fun("maybe")"#, "gives `\"maybe\"`", "() => string"),
        ("@returns {1}", "fun(c, if(c, 1, false))", "gives `false`", "(c: any) => 1 | false"),
        (
            "@param {number} s",
            "fun(s, number(s))",
            "unless `s` is `string`",
            "(s: string) => number",
        ),
    ] {
        let folder = Folder::with(&[("a.egg", &format!("# {comment}\ndefine(f, {function})"))]);
        let warnings = folder.eggc(&["build", "a.egg", "-o", "a.mjs", "--dts=exact"]).stderr;
        assert!(warnings.contains(warning), "{warnings}");
        assert!(folder.read("a.d.mts").contains(&format!("const f: {expected};")), "{comment}");
    }
}

#[test]
fn comments_give_types() {
    let times = "# Times.\n# @param {number} a The first.\n# @param {number} [b]\ndefine(f, fun(a, b, *(a, b)))";
    assert_eq!(declared("loose", times), "(a: any, b: any) => any");
    assert_exact(&[
        (times, "(a: number, b?: number) => number"),
        (
            "# @param {Array.<{id: number}>} all\ndefine(f, fun(all, map(all, fun(it, it.id))))",
            "(all: { id: number }[]) => number[]",
        ),
        (
            "# @param {readonly {a?: string}[]} all\ndefine(f, fun(all, map(all, fun(it, it.a))))",
            "(all: ReadonlyArray<{ a?: string }>) => (string | undefined)[]",
        ),
        (
            "define(f, object(\n# @param {string} a\n\"g\", fun(a, a))),\n# @param {1} b\nset(f.h, fun(b, b))",
            "{ g: (a: string) => string; h: (b: 1) => number }",
        ),
        (
            "# @param {(n: number) => *} g\n# @returns {'a' | Map}\ndefine(f, fun(g, g(1)))",
            r#"(g: (n: number) => any) => "a" | Map<any, any>"#,
        ),
    ]);

    let source = "# @param {Verison} a\n# @param {string} c\n# @returns {string}\n# @ts-ignore\ndefine(f, fun(a, a))";
    let folder = Folder::with(&[("a.egg", source)]);
    let warnings = folder.eggc(&["build", "a.egg", "-o", "a.mjs", "--dts=exact"]).stderr;
    assert!(
        warnings.contains("`Verison` is no type")
            && warnings.contains("no parameter `c`\n --> a.egg:2:3"),
        "{warnings}"
    );
    let text = folder.read("a.d.mts");
    assert!(
        text.contains(
            " * @returns {string}\n * @\\ts-ignore\n */\ndeclare const f: (a: any) => string;"
        ),
        "{text}"
    );
}

#[test]
fn typescript_catches_mistakes_in_using_a_module() {
    if !has_npm_packages() {
        return;
    }
    let library = r#"do(define(parse, fun(text,
        do(define(parts, map(split(text, ","), number)), object("x", ??(parts.0, 0), "y", ??(parts.1, 0))))),
      define(far?, fun(p, >(abs(p.x), 9))),
      define(newPath, fun(do(define(points, array()),
        object("add", fun(text, push(points, parse(text))), "all", fun(slice(points, 0)))))))"#;
    let wrong = [
        "parse(1)",
        "parse('').z",
        "parse('').x.length",
        "isFar('1,2')",
        "isFar({ y: 1 })",
        "newPath().add(1)",
        "newPath().al()",
        "newPath().all()[0].z",
    ];
    let mut user = "import { parse, newPath, 'far?' as isFar } from './lib.mjs';\n\
        interface Point { x: number }\n\
        export const point: Point = parse('1,2'), far: boolean = isFar(point) || isFar({ x: 1, z: 2 });\n\
        export const sum: number = newPath().add('1,2') + newPath().all()[0].y;\n".to_owned();
    user.extend(wrong.map(|it| format!("// @ts-expect-error\n{it};\n")));
    let folder = Folder::with(&[("lib.egg", library), ("user.mts", &user)]);
    folder.eggc(&["build", "lib.egg", "-o", "lib.mjs", "--dts=exact"]).ok();
    let tsc = repository("node_modules/typescript/bin/tsc");
    folder
        .node(&[tsc.to_str().unwrap(), "--strict", "--noEmit", "--module", "nodenext", "user.mts"])
        .ok();
}
