//! The passes that only `eggc run` has change nothing that a program or its user can see.

use eggc::{Engine, Outcome, Verdict};

use crate::support::{eggc, options, parse};

/// Compares with the interpreter, an error's place and call stack too, and returns the output.
#[track_caller]
fn agrees(name: &str, source: &str) -> String {
    let run = eggc::verify(&parse(name, source).unwrap(), &options(Engine::Boa, true)).unwrap();
    assert_eq!(run.verdict, Verdict::Match, "{source}");
    let [expected, actual] = [&run.reference, &run.compiled].map(|it| match &it.outcome {
        Outcome::Failed(error) => error.to_string().split_once("-->").map(|it| it.1.to_owned()),
        _ => None,
    });
    assert_eq!(expected, actual, "{source}");
    run.compiled.output
}

/// Also checks that `pass` has something to do.
#[track_caller]
fn agrees_after(pass: &str, source: &str) -> String {
    let explained = eggc(&["explain", "--for-boa", "-e", source]).ok();
    assert!(explained.contains(&format!("\n== {pass} ==\n")), "{pass} leaves {source}");
    agrees("a.egg", source)
}

#[test]
fn a_string_that_grows_in_place_reads_as_it_should() {
    let meanwhile = [
        "0",
        "if(==(%(i, 211), 0), print(s), 0)",
        "if(==(%(i, 97), 0), print(length(s)), 0)",
        r#"if(==(i, 400), set(s, "anew"), 0)"#,
        "if(==(i, 400), set(s, +(s, slice(s, 3, 9))), 0)",
        "if(==(i, 400), show(), 0)",
        "if(==(i, 400), push(kept, s), 0)",
        "if(==(i, 400), try(set(s, +(s, nowhere)), print), 0)",
        r#"if(==(i, 400), set(s, +(s, do(clear(), "!"))), 0)"#,
        r#"if(==(i, 400), print(set(s, +(s, "?"))), 0)"#,
        "if(==(%(i, 150), 0), set(s, +(s, show())), 0)",
        "if(==(%(i, 150), 0), set(s, +(s, grow(200))), 0)",
        r#"set(s, if(==(s, ""), "empty", if(==(%(i, 3), 0), concat(s, "3"), if(==(i, 400), "", s))))"#,
        "if(==(i, 400), set(s, 7), 0)",
    ];
    for step in meanwhile {
        let source = format!(
            r#"do(define(s, "<"), define(kept, array()), define(i, 0),
                  define(show, fun(do(print(s), if(==(i, -1), show(), 0)))),
                  define(clear, fun(do(set(s, ""), if(==(i, -1), clear(), 0)))),
                  define(grow, fun(n, if(==(n, 0), 0, do(set(s, +(s, n)), +(1, grow(-(n, 1))))))),
                  while(<(i, 700), do(set(s, +(+(s, i), ",")), {step}, set(i, +(i, 1)))),
                  print(kept), s)"#
        );
        agrees("a.egg", &source);
    }
}

#[test]
fn strings_that_grow_in_turn_stay_apart() {
    let source = r#"
        do(define(draw, fun(depth, do(define(s, ""), define(i, 0),
             while(<(i, 300), do(set(s, +(s, if(and(==(i, 200), >(depth, 0)), draw(-(depth, 1)), depth))),
                                 set(i, +(i, 1)))),
             s))),
           define(logger, fun(do(define(log, ""), array(fun(x, do(set(log, +(log, x)), 0)), fun(log))))),
           define(logs, array(logger(), logger())),
           forEach(range(0, 900), fun(n, element(element(logs, %(n, 2)), 0)(n))),
           print(draw(3)), print(map(logs, fun(log, element(log, 1)()))))"#;
    agrees("a.egg", source);
}

#[test]
fn a_string_that_grows_in_two_ways_reads_as_it_should() {
    let source = r#"
        do(define(s, join(range(0, 400), "")), define(all, array()), define(table, object()),
           forEach(range(0, 300), fun(i, do(push(all, +(+("ş", s), "|")), set(s, +(s, i))))),
           forEach(range(0, 30), fun(i, do(define(it, element(all, *(i, 7))), put(table, +(it, i), i),
             print(array(length(it), slice(it, -9), <(it, s), ==(it, +(+("ş", slice(s, 0, -(length(it), 2))), "|")),
                         charCode(+(it, "?"), length(it)), number(+(it, 1))))))),
           print(map(keys(table), length)), print(all.299), try(error(all.200), length))"#;
    assert!(agrees("a.egg", source).contains("true"));
}

#[test]
fn a_large_program_is_inlined_only_where_it_repeats() {
    let once = crate::support::numbered(2500, |n| {
        format!("define(f{n}, fun(x, +(x, {n}))), define(v{n}, f{n}(1)), ")
    });
    let source = format!(
        "do({once} define(double, fun(x, *(x, 2))), define(step, fun(x, double(+(x, v7)))),
            forEach(range(0, 3), fun(i, print(step(i)))), print(v2499))"
    );
    let folder = crate::support::Folder::with(&[("a.egg", &source)]);
    let explained = folder.eggc(&["explain", "--for-boa", "a.egg"]).ok();
    let (_, code) = explained.split_once("\n== javascript ==\n").unwrap();
    assert!(code.contains("f2499(1)") && !code.contains("double("), "{code}");
    assert_eq!(agrees("a.egg", &source), "16\n18\n20\n2500\n");
}

#[test]
fn a_callback_may_change_its_array() {
    for change in ["push(a, n)", "pop(a)", "setElement(a, 2, 0)", "set(a, array())"] {
        for call in
            ["map(a, f)", "filter(a, f)", "forEach(a, f)", "reduce(a, fun(x, n, +(x, f(n))), 0)"]
        {
            let source = format!(
                "do(define(a, array(1, 2, 3, 4)), define(f, fun(n, do({change}, n))), print({call}), a)"
            );
            agrees_after("callbacks", &source);
            // A function out of an array is not known, so a helper calls it.
            agrees("a.egg", &source.replace("(a, f)", "(a, element(array(f, not), 0))"));
        }
    }
}

#[test]
fn an_error_keeps_its_place_and_its_calls() {
    let programs = [
        ("callbacks", "do(define(f, fun(a, map(a, fun(x, x())))), f(array(1)))"),
        ("callbacks", "do(define(f, fun(a, map(a, fun(x, x)))), f(array()), f(5))"),
        ("callbacks", "reduce(array(1), fun(x, x), 0)"),
        (
            "specialise",
            "do(define(twice, fun(f, fun(x, f(f(x))))), define(first, fun(a, element(a, 0))),
                print(twice(twice(first))(array(array()))))",
        ),
        (
            "base-cases",
            "do(define(f, fun(n, if(<(n, 2), element(element(array(), n), 0), +(f(-(n, 1)), f(-(n, 2)))))), f(7))",
        ),
    ];
    for (pass, source) in programs {
        agrees_after(pass, source);
        eggc(&["run", "-e", source]).fails(1, "TypeError");
    }
}

#[test]
fn a_loop_that_has_caught_many_errors_calls_as_before() {
    let source = r"
        do(define(f, fun(n, if(<(n, 1), floor(array()), if(<(n, 2), n, +(1, f(-(n, 2))))))),
           define(all, array(f, fun(n, error(n)), abs)),
           forEach(range(0, 150), fun(i,
             print(try(array(element(all, %(i, 3))(f(i)), try(map(array(i), element(all, 1)), length)), typeOf)))),
           define(deep, fun(n, +(1, deep(n)))),
           forEach(range(0, 50), fun(i, try(if(<(i, 49), f(0), deep(i)), not))))";
    let (shallow, _) = source.rsplit_once(",\n           define(deep").unwrap();
    agrees("a.egg", &format!("{shallow})"));
    eggc(&["run", "-e", source]).fails(1, "Maximum call stack");
}

#[test]
fn a_loop_sees_what_a_call_does_to_its_variable() {
    let source = "do(define(step, 1), define(limit, 50), define(i, 0),
                     define(grow, fun(n, if(==(n, 0), set(step, +(step, 1)), +(0, grow(-(n, 1)))))),
                     define(sum, fun(n, do(define(k, 0), while(<(k, limit), set(k, +(k, step))), if(==(n, 0), k, +(k, sum(-(n, 1))))))),
                     while(<(i, limit), do(set(i, +(i, step)), grow(1), set(limit, -(limit, 1)), print(sum(1)))))";
    agrees_after("captures", source);
}

#[test]
fn a_busy_function_still_nests_as_deep() {
    let steps = ["sq(+(n, 1))", "twice(sq, n)", "reduce(a, fun(x, y, +(x, sq(y))), n)"]
        .map(|call| vec![format!("set(s, +(s, {call}))"); 60].join(", "));
    let source = format!(
        "do(define(sq, fun(x, do(define(y, +(x, 1)), *(y, y)))), define(twice, fun(f, x, f(f(x)))), define(a, array(1)),
            define(f, fun(n, if(==(n, 0), 0, do(define(s, 0), if(==(n, 5), do({}), 0), +(1, f(-(n, 1))))))),
            print(f(99000)))",
        steps.join(", ")
    );
    assert_eq!(agrees_after("specialise", &source), "99000\n");
}

#[test]
fn inlining_in_rounds_does_not_multiply_the_size() {
    let levels = crate::support::numbered(40, |n| {
        format!("define(f{}, fun(g, x, f{n}(g, f{n}(g, x)))), ", n + 1)
    });
    let source =
        format!("do(define(f0, fun(g, x, g(x))), {levels} if(readLine(), f40(print, 1), 0))");
    let explained = eggc(&["explain", "--for-boa", "-e", &source]).ok();
    let (_, code) = explained.split_once("\n== javascript ==\n").unwrap();
    assert!(code.len() < 150_000, "{}", code.len());
}

#[test]
fn tasarim_integers_are_exact_on_either_side_of_what_a_double_holds() {
    let near = [
        "0",
        "1",
        "-1",
        "7",
        "-7",
        "94906267",
        "2147483648",
        "9007199254740991",
        "-9007199254740991",
        "9007199254740992",
        "123456789012345678901234567890",
    ];
    for operator in ["+", "-", "*", "/", "%", "<", "=="] {
        // Written out, the operands have known ranges. From a list, they have none.
        let pairs = near.iter().flat_map(|a| near.map(|b| (a, b))).filter(|&(_, b)| b != "0");
        let known: Vec<_> = pairs
            .map(|(a, b)| format!("{{ var a = {a}, b = {b}; print(a {operator} b); }}"))
            .collect();
        let unknown = format!(
            "const all = [{}]; for var i = 0 : i < length(all) : i = i + 1 do
               for var j = 1 : j < length(all) : j = j + 1 do print(all[i] {operator} all[j]);",
            near.join(", ")
        );
        assert_eq!(agrees("a.tas", &known.join("\n")), agrees("a.tas", &unknown));
    }
    let counting = "for var i = 9007199254740989 : i < 9007199254740995 : i = i + 1 do print(i);";
    assert!(agrees("a.tas", counting).contains("9007199254740993\n"));
}

#[test]
fn a_failing_element_keeps_its_place_on_a_long_line() {
    let program = r#"do(define(b, array("-1")), element(print(), *(b, b)))"#;
    crate::support::eggc(&["run", "-e", program]).fails(1, "<eval>:1:28");
}
