//! Each pass by itself: programs before and after it, as `eggc explain` shows them.

use crate::support::{eggc, numbered, repository};

/// The name and the text of each stage.
fn stages(args: &[&str]) -> Vec<(String, String)> {
    let explained = format!("\n{}", eggc(&[&["explain"], args].concat()).ok());
    let stage = |section: &str| {
        let (name, rest) = section.split_once(" ==\n# ").unwrap();
        (name.to_owned(), rest.split_once('\n').unwrap().1.to_owned())
    };
    explained.split("\n== ").skip(1).map(stage).collect()
}

#[track_caller]
fn snapshot(pass: &str, flags: &[&str], sources: &[&str]) {
    let entries = sources.iter().map(|source| {
        let stages = stages(&[flags, &["-e", source]].concat());
        let at = stages
            .iter()
            .position(|(name, _)| name == pass)
            .unwrap_or_else(|| panic!("{pass} leaves {source}"));
        let before = at.checked_sub(1).map_or(format!("{source}\n"), |it| stages[it].1.clone());
        format!("{before}-----\n{}", stages[at].1)
    });
    let text = entries.collect::<Vec<_>>().join("\n=====\n");
    insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(pass, text) });
}

#[test]
fn resolve() {
    snapshot(
        "resolve",
        &[],
        &[
            "do(define(x, 1), fun(c, do(if(c, define(x, 2), 0), x)))",
            "do(define(even, fun(n, odd(n))), define(odd, fun(n, even(n))), even(1))",
            "do(set(+, -), print(+(1, 2)), if(1), nowhere)",
            "and(print(1), or(2, 3))",
            r#"fun(n, if(==(n, 1), "one", if(==(n, 2), "a couple", if(==(n, 3), "a few", "a great many"))))"#,
        ],
    );
}

#[test]
fn tail_calls() {
    snapshot(
        "tail-calls",
        &[],
        &[
            "define(gcd, fun(a, b, if(==(b, 0), a, gcd(b, %(a, b)))))",
            "do(define(f, fun(n, f(n))), set(f, print))",
        ],
    );
}

#[test]
fn host_names() {
    let program = r#"do(import("globalThis", Math, alert), alert(Math.PI))"#;
    snapshot("host-names", &[], &[program]);
}

#[test]
fn known_calls() {
    snapshot(
        "known-calls",
        &[],
        &["do(define(f, fun(g, g())), f(f), f(print(1), 2), 5(print(3)))"],
    );
}

#[test]
fn aliases() {
    snapshot(
        "aliases",
        &[],
        &["do(define(plus, +), define(f, fun(1)), define(g, f), plus(g(), 2))"],
    );
}

#[test]
fn inline() {
    snapshot(
        "inline",
        &[],
        &[
            "do(define(square, fun(x, *(x, x))), try(square(3), fun(message, print(message))))",
            "do(define(sum, 0), define(add, fun(x, set(sum, +(sum, x)))), while(<(sum, 9), add(0.5)))",
        ],
    );
}

#[test]
fn fold() {
    snapshot(
        "fold",
        &[],
        &[
            r#"do(define(size, 8), print(*(size, *(2, 3))), print(<(size, 9)), print(+("row ", 1)), print(+(readLine(), 0)))"#,
            "do(define(debug, false), if(debug, 1, if(not(readLine()), 2, 3)))",
        ],
    );
}

#[test]
fn unused_results() {
    snapshot(
        "unused-results",
        &[],
        &[
            "do(define(skip, fun(while(readLine(), 0))), define(show, fun(f, print(f(skip())))), show(not))",
        ],
    );
}

#[test]
fn dead_code() {
    snapshot(
        "dead-code",
        &[],
        &[
            "do(define(spare, fun(1)), define(line, readLine()), +(1, line), print(1), nowhere, print(2))",
        ],
    );
}

#[test]
fn flow() {
    let programs = [
        "do(define(twice, fun(f, x, f(f(x)))), print(twice(fun(n, *(n, n)), 3)))",
        "do(define(i, length(readLine())), element(array(fun(1)), i)(), element(array(fun(a, a), fun(2)), i)())",
    ];
    snapshot("flow", &[], &programs);
    snapshot("types", &[], &programs);
}

#[test]
fn callbacks() {
    snapshot("callbacks", &["--for-boa"], &["print(map(args(), fun(n, *(n, n))))"]);
}

#[test]
fn specialise() {
    snapshot(
        "specialise",
        &["--for-boa"],
        &[
            "do(define(adder, fun(n, fun(x, +(x, n)))), define(next, adder(1)), next(readLine()))",
            "do(define(twice, fun(f, x, f(f(x)))), twice(fun(n, print(n)), 3))",
            "do(define(from, fun(a, b, -(b, a))), from(print(1), print(2)), from(define(y, 1), y))",
        ],
    );
}

#[test]
fn base_cases() {
    let fib = "do(define(fib, fun(n, if(<(n, 2), n, +(fib(-(n, 1)), fib(-(n, 2)))))), fib(9))";
    snapshot("base-cases", &["--for-boa"], &[fib]);
}

#[test]
fn captures() {
    let waiting =
        r#"do(define(word, readLine()), print(fun(while(!=(readLine(), word), print("no")))))"#;
    snapshot("captures", &["--for-boa"], &[waiting]);
}

#[test]
fn arities() {
    snapshot("arities", &["--no-optimize"], &["do(define(apply, fun(f, f(1))), apply(fun(n, n)))"]);
}

#[test]
fn every_sample_is_explained_down_to_what_build_writes() {
    for sample in crate::samples::all() {
        let path = repository("samples").join(sample);
        let path = path.to_str().unwrap();
        let (name, code) = stages(&[path]).pop().unwrap();
        assert_eq!((&*name, code), ("javascript", eggc(&["build", path, "-o", "-"]).ok()));
    }
}

#[test]
fn a_long_chain_is_shown_flat() {
    let chain = numbered(3000, |n| format!("if(==(x, {n}), {n}, ")) + "0" + &")".repeat(3000);
    let (_, text) = stages(&["-e", &format!("fun(x, {chain})")]).remove(0);
    assert!(text.contains("\n  if(==(x, 2998), 2998,\n"));
}
