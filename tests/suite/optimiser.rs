//! The optimiser makes nothing worse than the direct translation.

use eggc::CompileOptions;

use crate::support::{Folder, has_node, numbered, parse, prints_everywhere};

/// With the optimiser, and without.
fn both_ways(name: &str, source: &str) -> [String; 2] {
    let program = parse(name, source).unwrap();
    [true, false].map(|optimize| {
        let mut options = CompileOptions::default();
        options.optimize = optimize;
        eggc::compile(&program, &options).unwrap().code
    })
}

#[track_caller]
fn stays_small(name: &str, source: &str) {
    let [optimised, direct] = both_ways(name, source).map(|code| code.len());
    assert!(optimised < 2 * direct, "{optimised} against {direct}: {source:.80}");
    assert!(direct < 8 * source.len(), "{direct} from {}: {source:.80}", source.len());
}

#[test]
fn in_size() {
    let long = "egg".repeat(10_000);
    let programs = [
        (format!("define(f, fun(print(\"{long}\")))"), "f()"),
        (format!("define({long}, readLine()), define(f, fun(print({long})))"), "f()"),
        (format!("define(f, fun(c, if(c, {long}, 0)))"), "f(x)"),
        (format!("define({long}, fun(g, g())), define(f, {long})"), "f(x)"),
        (format!("define(s, \"{}\")", &long[..200]), "print(+(s, s))"),
        (
            "define(f, fun(a, print(array(a, a, a, a, a, a, a, a, a, a, a, a, a, a))))".into(),
            "f(x)",
        ),
    ];
    for (definition, usage) in programs {
        stays_small(
            "a.egg",
            &format!("do(define(x, readLine()), {definition}, {})", vec![usage; 3000].join(", ")),
        );
    }
    stays_small(
        "a.egg",
        &format!("do(define(f, fun(a, array(a, a, a, a))), print(f(\"{long}\")))"),
    );
}

#[test]
fn in_depth_of_recursion() {
    if !has_node() {
        return;
    }
    let helpers = "define(sq, fun(x, *(x, x))), define(inc, fun(x, +(x, 1))), define(a, array(0, 0)), \
                   define(local, fun(x, do(define(y, +(x, 1)), *(y, y)))), define(or0, fun(x, or(x, 0))), \
                   define(checked, fun(x, if(<(x, 0), nowhere, x)))";
    let steps = ["sq(+(n, 1))", "inc(inc(n))", "local(n)", "or0(+(n, 1))", "checked(n)"]
        .map(|call| format!("set(s, +(s, {call}))"));
    for step in steps.iter().map(String::as_str).chain(["setElement(a, %(n, 2), *(n, 2))"]) {
        for copies in [10, 250] {
            let body = format!(
                "do(define(s, 0), {}, print(n), +(s, f(+(n, 1))))",
                vec![step; copies].join(", ")
            );
            let [optimised, direct] = both_ways("a.egg", &format!("do({helpers}, define(f, fun(n, {body})), f(0))")).map(|code| {
                let counting = format!("let depth; console.log = (n) => depth = n; try {{ {code} }} catch {{ console.info('%s', depth); }}");
                // Without V8's compilers, a frame's size depends on the code alone.
                Folder::with(&[("a.js", &counting)]).node(&["--jitless", "a.js"]).ok().trim().parse::<f64>().unwrap()
            });
            assert!(optimised >= 0.99 * direct, "{optimised} against {direct}: {copies} of {step}");
        }
    }
}

#[test]
fn in_the_variables_of_one_function() {
    let steps = vec!["set(s, +(s, sq(+(s, 1)))), setElement(a, 0, +(s, 1))"; 2000].join(", ");
    let source =
        format!("do(define(sq, fun(x, *(x, x))), define(a, array(0)), print(fun(s, do({steps}))))");
    let [optimised, direct] =
        both_ways("a.egg", &source).map(|code| code.matches("const ").count());
    assert!(optimised <= direct + 100, "{optimised} against {direct}");
}

#[test]
fn a_tasarim_constant_is_made_once() {
    stays_small("a.tas", &format!("const n = {}; {}", "9".repeat(5000), "print(n);".repeat(3000)));
    let [code, _] =
        both_ways("a.tas", "const half = 0.5; loop print(half, half, 99999999999999999999);");
    assert_eq!(code.matches("0.5").count(), 1, "{code}");
    assert!(code.contains("}, 99999999999999999999n)"), "{code}");
}

#[test]
fn a_webtongue_call_does_not_list_its_blocks() {
    let replacing = numbered(5000, |n| format!("let f {{ println {n} }} run f\n"));
    let long =
        format!("if 1 {{ let f {{ {} }} }} nop {}", "print 1 ".repeat(500), "run f ".repeat(500));
    let inside = format!("let g {{ {replacing} }} push g run pop");
    for source in [&replacing, &long, &inside] {
        let [code, _] = both_ways("a.wt", source);
        assert!(code.len() < 12 * source.len(), "{} from {}", code.len(), source.len());
    }
    for source in [replacing, inside] {
        prints_everywhere("a.wt", &source, &numbered(5000, |n| format!("{n}\n")));
    }
}

#[test]
fn a_long_table_keeps_its_types() {
    let rows = numbered(40, |n| format!("array({n}, 1), "));
    let source = format!(
        "do(define(table, array({rows})), define(f, fun(r, do(define(row, element(table, r)), element(row, element(row, 1))))), print(map(range(0, 9), f)))"
    );
    let [code, _] = both_ways("a.egg", &source);
    assert!(code.contains("row[row[1]]"), "{code}");
}

#[test]
fn a_literal_callback_on_a_known_array_needs_no_helper() {
    let source = r#"do(define(a, array(0, "", false)), define(count, 0),
                       forEach(filter(a, fun(x, x)), fun(x, set(count, +(count, 1)))), print(count))"#;
    let [code, _] = both_ways("a.egg", source);
    assert!(!code.contains('$') && !code.contains("return"), "{code}");
    prints_everywhere("a.egg", source, "2\n");
}

#[test]
fn a_store_in_a_known_array_is_an_assignment() {
    let source = "do(define(a, range(0, 4)), define(i, 1),
                     while(<(i, 4), do(setElement(a, -(i, 1), element(a, i)), set(i, +(i, 1)))), print(a))";
    let [code, _] = both_ways("a.egg", source);
    assert!(code.contains("a[$slot(a, i - 1)] = a[i];"), "{code}");
    prints_everywhere("a.egg", source, "[ 1, 2, 3, 3 ]\n");
}
