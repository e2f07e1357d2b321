//! Boa's shortcuts share code with the interpreters, so Node is the judge of both.

use std::collections::BTreeSet;

use crate::support::{Folder, engines, has_node, prints_everywhere};
use crate::workloads::{self, Setting, Workload};

/// Returns what all engines print.
#[track_caller]
fn same_everywhere(file: &str, source: &str) -> String {
    let folder = Folder::with(&[(file, source), ("input.txt", "a line\n")]);
    let run = |engine| folder.eggc(&["run", "--allow-read", "--engine", engine, file]).ok();
    let expected = run("interp");
    for engine in engines().into_iter().filter(|&it| it != "interp") {
        let actual = run(engine);
        let difference = actual.lines().zip(expected.lines()).find(|(a, b)| a != b);
        assert!(actual == expected, "{engine} and interp: {difference:?} in {source}");
    }
    expected
}

#[test]
fn the_benchmarks_workloads_agree() {
    for all in [workloads::of_egg(), workloads::of_tasarim(), workloads::of_strings()] {
        for workload in all {
            let output = same_everywhere(workload.file, &workload.program(1200, Setting::Script));
            assert!(!output.is_empty(), "{} {}", workload.name, workload.case);
        }
    }
}

#[test]
fn the_hand_written_workloads_do_the_same_as_modules() {
    if !has_node() {
        return;
    }
    // At the end of the input, the hand-written `readLine` does not give `false`.
    for workload in workloads::of_egg().iter().filter(|it| it.name != "readLine") {
        let [egg, by_hand] =
            [Workload::program, Workload::by_hand].map(|it| it(workload, 1200, Setting::Exported));
        let folder = Folder::with(&[("a.egg", &egg), ("by-hand.js", &by_hand)]);
        folder.eggc(&["build", "a.egg", "-o", "a.mjs"]).ok();
        assert_eq!(folder.node(&["a.mjs"]).ok(), folder.node(&["by-hand.js"]).ok(), "{egg}");
    }
}

#[test]
fn every_engine_compares_the_same_pairs() {
    let source = r"
        forEach(array(0, 1, 5, 1000), fun(slope, forEach(array(<, <=, >, fun(a, b, ==(%(+(a, b), 3), 0))), fun(order,
          do(define(items, map(range(0, 700), fun(i, +(*(%(i, 190), slope), %(*(i, i), 37))))), define(trace, 0),
             define(sorted, sort(items, fun(a, b, do(set(trace, %(+(*(trace, 31), -(*(a, 7), b)), 999983)), order(a, b))))),
             print(array(trace, ==(join(sort(sorted), tab), join(sort(items), tab)))))))))";
    assert_eq!(same_everywhere("a.egg", source).matches("true").count(), 16);
}

#[test]
fn each_builtin_agrees_on_awkward_arguments() {
    let values = r#"0, -(0, 1), *(-(0, 1), 0), /(5, 2), -(0, /(1, 2)), /(0, 0), /(1, 0), 4294967295, 70000, 2,
        "", "1", "-inf", "é", "aşé", "toString", "__proto__", true, false, element(array(), 0),
        array(), array(3, /(0, 0), 1), array(/(1, 2), 2), array("é", "aşé", "1"), array(array(1), 2),
        object("1", 1, "é", 2), do(define(p, object("é", 2, 2, 3)), put(p, join(array("x"), ""), 1), p)"#;
    let names: BTreeSet<_> = workloads::of_egg().iter().map(|it| it.name).collect();
    for name in names {
        // The last digit of a power depends on the engine, and a long range would fill the output.
        let shown = match name {
            "pow" => r#"fun(x, slice(+("", x), 0, 9))"#,
            "range" => "fun(x, array(length(x), slice(x, 0, 3), slice(x, -2)))",
            _ => "fun(x, x)",
        };
        let attempt = |args| {
            format!(
                "do(define(a, value(i)), print(array(i, j, try(shown({name}({args})), fun(e, e)), a)))"
            )
        };
        let [none, one, two, three, last, four] =
            ["", "a", "a, value(j)", "a, value(j), 2", "a, 1, value(j)", "a, 0, 1, value(j)"]
                .map(attempt);
        let source = format!(
            "do(define(value, fun(i, element(array({values}), i))), define(shown, {shown}),
                define(all, range(0, length(array({values})))), define(i, 0), define(j, 0), {none},
                forEach(all, fun(i, do({one}, forEach(all, fun(j, do({two}, {three}, {last}, {four})))))))"
        );
        same_everywhere("a.egg", &source);
    }
}

#[test]
fn a_builtin_as_a_callback_agrees() {
    let source = r#"
        do(define(lists, array(array(), array(3, 1, 2, 1), array("b", "é", "ş", "a"), array(array(1), 2))),
           define(callbacks, array(+, -, <, >=, not, abs, pop, push, concat, min, array, error, sort, 7)),
           forEach(array(map, filter, forEach, sort), fun(each, forEach(callbacks, fun(f, forEach(lists, fun(a,
             print(array(try(each(a, f), fun(e, e)), try(map(a, f), fun(e, e)), try(reduce(a, f, a), fun(e, 0)))))))))))"#;
    same_everywhere("a.egg", source);
}

#[test]
fn tasarims_operators_agree_on_awkward_operands() {
    let values = r#"[0, -1, 2, -4, 9007199254740991, -9007199254740992, 0.0, -2.0, 1.0, "", "a😀ş", true, null,
        [], [1, 2.0, [3]], [2, 1, 2], print]"#;
    for operator in ["+", "-", "*", "/", "%", "**", "<<", ">>", "<", "<=", ">", ">=", "==", "!="] {
        let source = format!(
            "const all = {values};
             for var i = 0 : i < length(all) : i = i + 1 do for var j = 0 : j < length(all) : j = j + 1 do {{
               var a = all[i], b = all[j];
               if j == 4 || j == 5 {{ a = b; b = 3; }}
               try print(i, j, a {operator} b); except print(i, j);
               try print(a[b]); except try print(cons(-a, b), uncons(b)); except try print(length(a)); except {{}}
             }}"
        );
        same_everywhere("a.tas", &source);
    }
}

#[test]
fn a_dictionary_is_an_object_like_any_other() {
    let source = r#"
        do(define(p, object("b", 1, "a", 2, 7, 3)), define(same, array(p)),
           put(p, join(array("z"), ""), 0), remove(p, "z"), remove(p, "b"), set(p.b, 4), set(p.c, fun(x, x)), put(p, 1, 5), put(p, +("to", "String"), 6),
           print(same), print(array(p.a, p.z, p.c(8), p.valueOf, element(p, 7), length(p), +(p, "!"))),
           print(array(==(p, element(same, 0)), has(p, "a"), has(p, "constructor"), remove(p, 1), keys(p))))"#;
    let output = same_everywhere("a.egg", source);
    assert!(output.contains("[ '7', 'a', 'b', 'c', 'toString' ]"), "{output}");
}

#[test]
fn a_sort_inside_its_own_comparison_nests_deeply() {
    let source =
        "do(define(f, fun(n, if(==(n, 0), 0, length(sort(array(1, 2), fun(a, b, f(-(n, 1)))))))),
                     print(f(1000)))";
    prints_everywhere("a.egg", source, "2\n");
    let endless = source.replace("1000", "-(0, 1)");
    crate::support::eggc(&["run", "-e", &endless]).fails(1, "Maximum call stack");
}

#[test]
fn tasarim_curries_any_number_of_arguments_at_a_time() {
    let source = "def list a b c d { return [a, b, c, d]; }
        var none = list(), one = none(1), three = one(2, 3), other = one(5, 6);
        print(three(4), other(7), one(8, 9, 0), three);
        try three(1, 2); except print(1);
        try { const number = 5; number(print(2)); } except print(3);";
    prints_everywhere("a.tas", source, "[1,2,3,4] [1,5,6,7] [1,8,9,0] <function>\n1\n2\n3\n");
}
