//! Emitted code and diagnostics, each shown under its source.

use eggc::{CompileOptions, Engine, Format, Outcome};

use crate::support::{has_node, options, parse};

macro_rules! assert_snapshot {
    ($text:expr) => {
        insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!($text) })
    };
}

fn gallery(sources: &[&str], show: impl Fn(&str) -> String) -> String {
    let entries =
        sources.iter().map(|source| format!("{source}\n-----\n{}\n", show(source).trim_end()));
    entries.collect::<Vec<_>>().join("\n=====\n")
}

fn emitted(name: &str, sources: &[&str], change: fn(&mut CompileOptions)) -> String {
    let mut options = CompileOptions::default();
    change(&mut options);
    gallery(sources, |source| {
        let compiled = eggc::compile(&parse(name, source).unwrap(), &options).unwrap();
        compiled.code + &compiled.declarations.unwrap_or_default()
    })
}

fn diagnostics(name: &str, sources: &[&str]) -> String {
    gallery(sources, |source| match parse(name, source) {
        Ok(program) => {
            program.warnings().iter().map(ToString::to_string).collect::<Vec<_>>().join("\n")
        }
        Err(error) => error.to_string(),
    })
}

const PROGRAMS: [&str; 9] = [
    "do(define(gcd, fun(a, b, if(==(b, 0), a, gcd(b, %(a, b))))), print(gcd(12, 18)))",
    "do(define(sum, fun(n, if(==(n, 0), 0, +(n, sum(-(n, 1)))))), print(sum(4)))",
    "do(define(inc, fun(n, +(n, 1))), define(i, 0), while(not(>(i, 9)), set(i, inc(i))), print(i))",
    "do(define(debug, false), define(unused, fun(1)), if(debug, print(1), print(*(6, 7))))",
    "do(define(i, 0), print(array(i, while(<(i, 3), define(i, +(i, 1))), i)))",
    "do(define(x, 1), define(f, fun(c, do(if(c, define(x, 2), 0), print(+(x, 0))))), f(true), f(false))",
    "do(define(odd?, fun(n, and(>(n, 0), even?(-(n, 1))))), define(even?, fun(n, or(==(n, 0), odd?(-(n, 1))))), if(even?(4), print(1), 0))",
    "do(define(twice, fun(f, x, f(f(x)))), print(-(twice(fun(n, *(n, n)), 3), 1)))",
    "do(print(\"</script>\"), if(1), nowhere)",
];

#[test]
fn optimised_code() {
    assert_snapshot!(emitted("main.egg", &PROGRAMS, |_| {}));
}

#[test]
fn direct_translation() {
    let programs = [PROGRAMS[0].replace("print", "not"), PROGRAMS[3].into(), PROGRAMS[7].into()];
    assert_snapshot!(emitted("main.egg", &programs.each_ref().map(String::as_str), |it| {
        it.optimize = false;
    }));
}

#[test]
fn modules() {
    let library = [
        "do(import(\"node:os\", EOL), define(count, 0), define(add!, fun(n, set(count, +(count, 1)))), 7)",
    ];
    let esm =
        emitted("main.egg", &library, |it| (it.format, it.declarations) = (Format::Esm, true));
    assert_snapshot!(esm + &emitted("main.egg", &library, |it| it.format = Format::Cjs));
}

#[test]
fn syntax_errors() {
    assert_snapshot!(diagnostics(
        "main.egg",
        &[
            "do(print(1),\n   print(2)",
            "do(print(1) print(2))",
            "print(1)\nprint(2)",
            "print(1))",
            "print(\"abc)",
            "print(*((1), 2))",
            "",
            "print(a + b)",
            "do(x = 1)",
            "print('two words')",
            "print(“two words”)",
            "do(print（1), 2)",
            "print(\"say \\\"hi\\\"\")",
            "// note\nprint(1)",
            "do(\tprint(\"数据\") 1)",
        ]
    ));
}

#[test]
fn warnings() {
    assert_snapshot!(diagnostics(
        "main.egg",
        &[
            "do(define(total, 1), prnt(totl))",
            "do(print(x), define(x, 1))",
            "do(if(1, 2), while(1, 2, 3), print(fun))",
            "do(define(f, fun(a, a)),\n   f(1, 2), +(1, 2, 3), 5())",
            "do(define(n, 0),\n   define(bump, fun(define(n, +(n, 1)))),\n   define(reset, fun(define(n, 0))))",
            "array('a', 甲，乙, a+b, print\u{200b})",
        ]
    ));
}

#[test]
fn ordinary_programs_get_no_warning() {
    let shadowing =
        "do(define(i, 0), define(f, fun(do(define(i, 1), define(i, +(i, 1)), i))), f())";
    for source in PROGRAMS[..8].iter().chain([&shadowing]) {
        assert!(parse("main.egg", source).unwrap().warnings().is_empty(), "{source}");
    }
}

#[test]
fn guest_languages() {
    let webtongue =
        diagnostics("main.wt", &["print {a }", "print 1 ** open", "prnt 1", "let f { } f"]);
    let tasarim = diagnostics(
        "main.tas",
        &["print(1)\nprint(2);", "def f(a) { }", "const a = 1;\na = 2;", "lenght([]);"],
    );
    assert_snapshot!(webtongue + "\n=====\n" + &tasarim);
}

/// The same text on every engine, whether or not a function was inlined.
#[test]
fn run_time_errors() {
    let mut ways = vec![(Engine::Boa, true), (Engine::Boa, false)];
    if has_node() {
        ways.extend([(Engine::Node, true), (Engine::Node, false)]);
    }
    let failure = |name: &str, source: &str| {
        let program = parse(name, source).unwrap();
        let on = |engine, optimize| match eggc::run(
            &program,
            &options(engine, optimize),
            &mut std::io::sink(),
        ) {
            Ok(Outcome::Failed(error)) => error.to_string(),
            other => panic!("{other:?}"),
        };
        let expected = on(Engine::Interp, true);
        for &(engine, optimize) in &ways {
            assert_eq!(on(engine, optimize), expected, "{engine:?}, optimize: {optimize}");
        }
        expected
    };
    let egg = [
        "do(define(size, fun(a, length(a))),\n   define(first, fun(a, +(1, size(element(a, 0))))),\n   print(first(array())))",
        "do(define(apply, fun(f, f(1))),\n   map(array(\"🥚\", apply), fun(g, apply(g))))",
        "do(define(f, fun(n, +(1, f(n)))), f(0))",
    ];
    let guests = [
        gallery(&["def f n {\n  return 1 / n;\n}\nprint(f(0));"], |it| failure("main.tas", it)),
        gallery(&["print 1\nprint add 1 { egg }", "print run read { a } 5"], |it| {
            failure("main.wt", it)
        }),
    ];
    assert_snapshot!(
        gallery(&egg, |it| failure("main.egg", it)) + "\n=====\n" + &guests.join("\n=====\n")
    );
}
