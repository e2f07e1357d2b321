//! Finding the wrong parenthesis, going on after an error, and fixes as data.

use eggc::{Diagnostic, Error};
use serde_json::Value;

use crate::support::{Folder, parse, repository};

fn errors(source: &str) -> Vec<Diagnostic> {
    match parse("main.egg", source) {
        Err(Error::Rejected(errors)) => errors,
        other => panic!("{other:?} for\n{source}"),
    }
}

fn lines_of_errors(source: &str) -> Vec<usize> {
    errors(source).iter().map(Diagnostic::line).collect()
}

/// Gives a line its indentation and its text, from how deep it starts and how it was indented.
type Style = fn(usize, &str) -> String;

const STYLES: [(&str, Style); 5] = [
    ("the book's", |_, line| line.to_owned()),
    ("two spaces a parenthesis", |depth, line| "  ".repeat(depth) + line.trim_start()),
    ("tabs", |depth, line| "\t".repeat(depth) + line.trim_start()),
    ("half as much", |_, line| line[(line.len() - line.trim_start().len()) / 2..].to_owned()),
    ("closers on their own lines", |depth, line| {
        let (code, closed) = (line.trim().trim_end_matches(','), -opened(line).min(0));
        let (kept, closers) = code.split_at(code.len() - closed.unsigned_abs().min(trailing(code)));
        let own_lines = (1..=closers.len()).map(|it| format!("\n{})", "    ".repeat(depth - it)));
        "    ".repeat(depth) + kept + &own_lines.collect::<String>() + &line.trim()[code.len()..]
    }),
];

fn trailing(code: &str) -> usize {
    code.len() - code.trim_end_matches(')').len()
}

fn opened(line: &str) -> isize {
    let code = line.split('"').step_by(2).flat_map(str::chars);
    code.map(|it| isize::from(it == '(') - isize::from(it == ')')).sum()
}

/// No sample has calls that are chained.
const CHAINS: [&str; 3] = [
    r#"do(import("globalThis", fetch, JSON),
   fetch("/hens")
     .then(fun(response, response.text()))
     .then(fun(text, JSON.parse(text)))
     .then(fun(hens, print(length(hens))))
     .catch(print),
   define(load, fun(url,
     fetch(url)
       .then(fun(response,
         if(response.ok,
            response.json(),
            error(response.statusText))))
       .then(fun(data, data.items))
       .catch(fun(problem, array())))),
   load("/eggs")
     .then(fun(eggs, forEach(eggs, print)))
     .finally(fun(print("done"))))"#,
    r#"do(import("globalThis", Promise),
   define(names,
          split("a b", " ")
            .map(fun(name, i, all, name.trim()))
            .sort()
            .join(", ")),
   Promise.resolve(names)
     .then(fun(text, +(text, "!")))
     .then(print))"#,
    r#"import("node:fs")
  .first(1)
  .second(fun(x, +(x, 1)))
  .third()"#,
];

/// The samples in Egg that stand alone, without their comments.
fn restyled_samples(style: Style) -> Vec<String> {
    let names = crate::samples::all().into_iter();
    let texts = (names
        .filter(|it| eggc::Language::from_file_name(it) == Some(eggc::Language::Egg)))
    .map(|name| std::fs::read_to_string(repository("samples").join(name)).unwrap());
    restyled(texts, style)
}

fn restyled(texts: impl Iterator<Item = String>, style: Style) -> Vec<String> {
    let restyle = |text: String| {
        let mut depth = 0;
        let lines = text.lines().filter(|line| !line.trim_start().starts_with('#')).map(|line| {
            let styled = style(depth, line);
            depth = depth.saturating_add_signed(opened(line));
            styled + "\n"
        });
        lines.collect::<String>()
    };
    texts.map(restyle).filter(|text| parse("main.egg", text).is_ok()).collect()
}

/// Puts each of `slips` for the `)` that ends each line. Gives how many were found there, and of how many.
fn find_closers(programs: &[String], slips: &[&str]) -> (usize, usize) {
    let (mut found, mut tries) = (0, 0);
    for program in programs {
        let mut lines: Vec<_> = program.lines().map(str::to_owned).collect();
        for index in 0..lines.len() {
            let line = lines[index].clone();
            let is_in_string = lines[..=index].concat().matches('"').count() % 2 == 1;
            let code = line.trim_end_matches(',').strip_suffix(')');
            let Some(code) = code.filter(|_| !is_in_string) else { continue };
            for slip in slips {
                lines[index] = format!("{code}{slip}{}", &line[code.len() + 1..]);
                found += usize::from(lines_of_errors(&lines.join("\n")) == [index + 1]);
                tries += 1;
            }
            lines[index] = line;
        }
    }
    (found, tries)
}

#[test]
fn a_dropped_or_doubled_parenthesis_is_found_on_its_line() {
    for (name, style) in STYLES {
        let (found, tries) = find_closers(&restyled_samples(style), &["", "))"]);
        println!("{name}: {found} of {tries}");
        assert!(tries > 300 && found * 100 >= tries * 85, "{name}: {found} of {tries}");
    }
}

#[test]
fn also_in_a_chain_of_calls() {
    for (name, style) in &STYLES[..4] {
        let chains = restyled(CHAINS.map(String::from).into_iter(), *style);
        let (found, tries) = find_closers(&chains, &["", "))"]);
        println!("{name}: {found} of {tries}");
        assert!(tries > 50 && found * 10 >= tries * 9, "{name}: {found} of {tries}");
    }
}

#[test]
fn a_dropped_opening_parenthesis_is_put_back() {
    for ((name, style), gap) in STYLES.into_iter().flat_map(|it| [(it, ""), (it, " ")]) {
        let (mut found, mut tries) = (0, 0);
        for sample in restyled_samples(style) {
            for (at, _) in sample.match_indices('(') {
                let (before, after) = (&sample[..at], &sample[at + 1..]);
                if before.matches('"').count() % 2 == 1 {
                    continue;
                }
                let line = before.split('\n').next_back().unwrap();
                let place = (before.split('\n').count(), line.chars().count() + 1);
                let errors = errors(&format!("{before}{gap}{after}"));
                found += usize::from(matches!(&*errors, [it]
                    if (it.line(), it.column()) == place && it.to_string().contains("`(` seems")));
                tries += 1;
            }
        }
        println!("{name}, {gap:?} for `(`: {found} of {tries}");
        assert!(tries > 500 && found * 10 >= tries * 9, "{name}, {gap:?}: {found} of {tries}");
    }
}

#[test]
fn independent_errors_are_reported_together() {
    let source =
        "do(define(f, fun(a b,\n     +(a, b)),\n   print(1,, 2),\n   print(f(1, 2))\n   print(3))";
    assert_eq!(lines_of_errors(source), [1, 3, 5, 2]);
    let two_missing = "do(define(a, +(1, 2),\n   print(a),\n   define(b, +(a, 2),\n   print(b))";
    assert_eq!(lines_of_errors(two_missing), [1, 3]);
    assert_eq!(lines_of_errors("do(define(f, fun(a,\n     a,\n   define(g, fun(b, 1)))"), [2]);
    // What follows a wrong quote means nothing.
    assert_eq!(lines_of_errors("do(print('a b'),\n   print('c d('))"), [1]);
}

#[test]
fn a_slip_is_found_in_a_large_file() {
    let line = |n| format!("   define(a{n}, +(1, {n}){},\n", if n == 70_000 { "" } else { ")" });
    let source = format!("do(0,\n{}   1)", (2..100_000).map(line).collect::<String>());
    assert_eq!(lines_of_errors(&source), [70_000]);
}

#[test]
fn applying_the_fixes_mends_the_program() {
    let slips = [
        ("do(print(+(1, 2),\n   print(3))", "do(print(+(1, 2)),\n   print(3))"),
        ("do(print(1)),\n   print(3))", "do(print(1),\n   print(3))"),
        (
            "do(define(total, 1),\n   print total),\n   2)",
            "do(define(total, 1),\n   print(total),\n   2)",
        ),
        ("do(define(total, 1), printtotal))", "do(define(total, 1), print(total))"),
        ("do(define(d, 1),\n   d.error(d)))", "do(define(d, 1),\n   d.error(d))"),
        ("print(readLine))", "print(readLine())"),
        ("print(+(1, 2", "print(+(1, 2))"),
        ("do(\"é\" 2,\n   3,, 4)", "do(\"é\", 2,\n   3, 4)"),
        ("prnt(1)", "print(1)"),
        ("print(“two words”)", "print(\"two words\")"),
        ("print('one')", "print(\"one\")"),
        ("do(define(n, 0), fun(define(n, +(n, 1))))", "do(define(n, 0), fun(set(n, +(n, 1))))"),
    ];
    for (wrong, right) in slips {
        let folder = Folder::with(&[("a.egg", wrong)]);
        let report = folder.eggc(&["check", "a.egg", "--message-format", "json"]).stdout;
        let mut lines: Vec<Vec<_>> = wrong.lines().map(|line| line.chars().collect()).collect();
        for diagnostic in report.lines().map(|line| line.parse::<Value>().unwrap()) {
            let fix = &diagnostic["fixes"][0];
            let [line, start, end] =
                ["line", "column", "endColumn"].map(|key| fix[key].as_u64().unwrap() as usize - 1);
            lines[line].splice(start..end, fix["replacement"].as_str().unwrap().chars());
        }
        assert_eq!(lines.iter().map(String::from_iter).collect::<Vec<_>>().join("\n"), right);
    }
}
