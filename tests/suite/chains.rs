//! A chain of alternatives is width and not depth.

use crate::support::{Folder, numbered, prints_everywhere};

const LINKS: usize = 10_000;

fn chain(link: impl Fn(usize) -> String, last: &str) -> String {
    let links = numbered(LINKS, link);
    let open = links.matches('(').count() - links.matches(')').count();
    format!("{links}{last}{}", ")".repeat(open))
}

fn values() -> String {
    chain(|n| format!("if(==(x, {n}), \"v{n}\", "), "\"none\"")
}

/// Runs `body` for the first alternative, the last, and none.
fn for_each_x(body: &str) -> String {
    format!("map(array(0, {}, -1), fun(x, {body}))", LINKS - 1)
}

#[test]
fn in_any_position() {
    let (values, prints) =
        (values(), chain(|n| format!("if(==(x, {n}), print(\"v{n}\"), "), "print(\"none\")"));
    for body in [
        format!("print(fun({values})())"),
        format!("print(element(array(x, {values}, set(x, 0)), 1))"),
        format!("do(define(y, {values}), print(y))"),
        format!("do({prints}, 0)"),
        format!("while(do({prints}, false), 0)"),
    ] {
        prints_everywhere("a.egg", &for_each_x(&body), "v0\nv9999\nnone\n");
    }
    prints_everywhere("a.egg", &format!("do(define(x, length(\"ab\")), print({values}))"), "v2\n");
}

#[test]
fn with_steps_between_and_tail_calls_inside() {
    let counting = chain(|n| format!("if(==(x, {n}), seen, do(set(seen, +(seen, 1)), "), "seen");
    let body = format!("do(define(seen, 0), print({counting}))");
    prints_everywhere("a.egg", &for_each_x(&body), "0\n9999\n10000\n");

    let looping = chain(|n| format!("if(<(x, {}), f(+(x, 1)), ", 300_000 - n), "x");
    prints_everywhere(
        "a.egg",
        &format!("do(define(f, fun(x, {looping})), print(f(0)))"),
        "300000\n",
    );
}

#[test]
fn of_or_and_and_do() {
    let any = chain(|n| format!("or(==(x, {n}), "), "\"none\"");
    let all = chain(|n| format!("and(!=(x, {n}), "), "\"none\"");
    let steps = chain(|_| "do(set(x, +(x, 1)), ".into(), "x");
    let expected = "[ true, false, 10000 ]\n[ true, false, 19999 ]\n[ 'none', 'none', 9999 ]\n";
    prints_everywhere(
        "a.egg",
        &for_each_x(&format!("print(array({any}, {all}, {steps}))")),
        expected,
    );
    // A file's own `or` is a function, whose arguments do nest.
    Folder::with(&[("a.egg", &format!("fun(or, {any})"))])
        .eggc(&["run", "a.egg"])
        .fails(1, "limit of 500");
}

#[test]
fn inside_each_other() {
    let links = numbered(40, |n| format!("if(==(x, {n}), {n}, ")) + "if(x, ";
    let nested = links.repeat(450) + "\"in\"" + &format!(", 0){}", ")".repeat(40)).repeat(450);
    prints_everywhere("a.egg", &format!("map(array(39, 40), fun(x, print({nested})))"), "39\nin\n");
}

#[test]
fn its_tree_can_be_shown() {
    let folder = Folder::with(&[("a.egg", &values())]);
    for flags in [&[][..], &["--tree"]] {
        let shown = folder.eggc(&[&["ast", "a.egg"], flags].concat()).ok();
        assert!(shown.contains("\"v9999\"") && shown.len() < 10_000 * LINKS);
    }
}

#[test]
fn in_tasarim() {
    let bodies = [
        format!(
            "match x {} |: print(\"none\");",
            numbered(LINKS, |n| format!("| {n} : print(\"v{n}\");"))
        ),
        format!(
            "loop switch {} |: {{ print(\"none\"); break; }}",
            numbered(LINKS, |n| format!("| x == {n} : {{ print(\"v{n}\"); break; }}"))
        ),
        numbered(LINKS, |n| format!("if x == {n} print(\"v{n}\"); else ")) + "print(\"none\");",
        format!("print({} \"none\");", numbered(LINKS, |n| format!("? x == {n} : \"v{n}\" : "))),
    ];
    for body in bodies {
        let source = format!("def f x {{ {body} }} f(0); f(9999); f(-1);");
        prints_everywhere("a.tas", &source, "v0\nv9999\nnone\n");
        assert!(Folder::with(&[("a.tas", &source)]).eggc(&["ast", "a.tas"]).ok().contains("v9999"));
    }
}
