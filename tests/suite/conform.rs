//! `eggc conform`, on an Egg in JavaScript and on copies of it that each have one mistake.

use serde_json::Value;

use crate::support::{EGGC, Folder, has_node};

pub const OWN_EGG: &str = include_str!("../js/own-egg.js");
pub const EXPORT: &str = "module.exports = { run };";

/// A section, and what to replace to make a mistake in it.
#[rustfmt::skip]
const MISTAKES: &[(&str, &str, &str)] = &[
    ("syntax", r"/^\d+\b/", r"/^\d/"),
    ("syntax", r"/^\d+\b/", r"/^\d+/"),
    ("syntax", "literal: text[1]", "literal: text[0]"),
    ("syntax", "literal: text[1]", r#"literal: text[1].replace(/ /g, "")"#),
    ("syntax", r#"/^"([^"]*)"/"#, r#"/^"(.*)"/"#),
    ("syntax", r#"/^"([^"]*)"/"#, r#"/^"([^"]+)"/"#),
    ("syntax", r"(?:\s|", "(?: |"),
    ("syntax", r"while (take(/^\(/))", r"if (take(/^\(/))"),
    ("syntax", "if (!take(/^$/))", "if (false)"),
    ("syntax", r#"throw new SyntaxError("no comma")"#, "continue"),
    ("evaluation", "!scope.own.has(word)", "!scope.own.get(word)"),
    ("evaluation", r#"throw new TypeError("not a"#, r#"return new TypeError("not a"#),
    ("evaluation", "operands.map((operand) => value(operand, scope))", "operands.toReversed().map((it) => value(it, scope)).reverse()"),
    ("evaluation", "(operand) => value(operand, scope)", "(it) => (value(it, scope), value(it, scope))"),
    ("evaluation", "__proto__: null,", ""),
    ("forms", "value(test, scope) === false ?", "!value(test, scope) ?"),
    ("forms", "demand(no && !extra);", ""),
    ("forms", "while (value(test, scope) !== false)", "while (value(test, scope))"),
    ("forms", "while (value(test, scope) !== false)", "const once = value(test, scope); while (once !== false)"),
    ("forms", "demand(body && !extra)", "demand(body && extra)"),
    ("forms", "value(step, scope), false)", "value(step, scope), undefined)"),
    ("forms", "return defined;", ""),
    ("environment", "Number(digits[0])", "digits[0]"),
    ("environment", "a - b", "b - a"),
    ("environment", "a == b", "a === b"),
    ("environment", "a < b", "a <= b"),
    ("environment", "false: false", r#"false: "false""#),
    ("environment", "(console.log(shown), shown)", "console.log(shown)"),
    ("functions", "local = newScope(scope)", "local = scope"),
    ("functions", "local = newScope(scope)", "local = newScope(TOP)"),
    ("functions", "given.length !== names.length", "given.length < names.length"),
    ("functions", "[operands.slice(0, -1), operands.at(-1)]", "[operands, operands.pop()]"),
    ("arrays", "(...items) => items", "(...items) => Array(...items)"),
    ("arrays", "items[index]", "items[index - 1]"),
    ("comments", r"#[^\n]*)*", r"#[^\n]*\n)*"),
    ("set", "holder(scope, name.word)", "scope"),
    ("set", "holder(scope, name.word)", "holder(scope.outer, name.word)"),
    ("set", "holder(scope, name.word).own", "for (; scope; scope = scope.outer) scope.own"),
    ("set", "demand(name.word && given && !surplus);", "demand(false);"),
    ("set", " && !surplus", ""),
    ("set", "own.set(name.word, assigned)", "own.set(name.word, assigned || scope.own.has(name.word) && 0)"),
    ("environment", "(console.log(shown), shown)", "(console.log(shown), shown || null)"),
    ("syntax", r#"/^"([^"]*)"/"#, r#"/^"((?:\\.|[^"\\])*)"/"#),
    ("syntax", r"/^(,|(?=\)))/", r"/^(,(?!\s*\))|(?=\)))/"),
];

pub fn changed(right: &str, wrong: &str) -> String {
    assert_eq!(OWN_EGG.matches(right).count(), 1, "{right}");
    OWN_EGG.replace(right, wrong)
}

/// The exit status, and each case's object.
fn conform(folder: &Folder, args: &[&str]) -> (Option<i32>, Vec<Value>) {
    let ended = folder.eggc(&[&["conform", "--message-format", "json"], args].concat());
    (ended.status, ended.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect())
}

fn sections_with<'a>(cases: &'a [Value], status: &str) -> Vec<&'a str> {
    cases
        .iter()
        .filter(|it| it["status"] == status)
        .map(|it| it["section"].as_str().unwrap())
        .collect()
}

#[test]
fn each_mistake_is_caught_in_its_section_and_gives_few_reports() {
    let mut misjudged = Vec::new();
    for (section, right, wrong) in MISTAKES.iter().filter(|_| has_node()) {
        let folder = Folder::with(&[("egg.js", &changed(right, wrong))]);
        let (status, cases) = conform(&folder, &["egg.js", "--timeout", "5"]);
        let failed = sections_with(&cases, "fail");
        let is_placed = (1..=3).contains(&failed.len()) && failed.iter().all(|it| it == section);
        if status != Some(1) || !is_placed {
            let names =
                cases.iter().filter(|it| it["status"] == "fail").map(|it| it["name"].to_string());
            misjudged.push(format!("{wrong}: {:?}", names.collect::<Vec<_>>()));
        }
    }
    assert!(misjudged.is_empty(), "{misjudged:#?}");
}

#[test]
fn the_right_one_passes_with_and_without_each_exercise() {
    let variants = [
        ("", OWN_EGG.to_owned()),
        ("arrays", changed("  array: ", "  // array: ")),
        ("comments", changed(r"|#[^\n]*", "")),
        ("set", changed("  set([", "  unused([")),
    ];
    for (absent, text) in variants.iter().filter(|_| has_node()) {
        let (status, cases) = conform(&Folder::with(&[("egg.js", text)]), &["egg.js"]);
        assert!(status == Some(0) && cases.len() >= 100, "{absent}");
        for case in cases {
            let expected = if case["section"] == *absent { "not-attempted" } else { "pass" };
            assert!(case["status"] == expected && case["hint"].is_null(), "{case:#}");
        }
    }
}

#[test]
fn eggc_itself_passes_by_file_and_by_standard_input() {
    for program in ["{}", "-"] {
        let (status, cases) =
            conform(&Folder::with(&[]), &["--command", &format!("'{EGGC}' run --book {program}")]);
        assert_eq!((status, sections_with(&cases, "pass").len()), (Some(0), cases.len()));
    }
}

#[test]
fn work_is_taken_as_it_is() {
    let ending = |text| changed(EXPORT, text);
    let files = [
        ("script.js", ending("run('print(5)'); setInterval(() => {}, 9); run('set(nowhere, 1)');")),
        ("whole.js", ending("module.exports = (text) => run(text); if (require.main === module) process.exit(2);")),
        ("named.js", ending("export { run };")),
        ("hidden.mjs", ending("await null; run('print(5)'); run('nowhere');")),
        ("default.js", "import { run as start } from './named'; export default async (text) => start(text);".into()),
        ("uses.js", "\u{feff}#!/usr/bin/env node\r\n'use strict'\r\nconst { run } = require('./parts/all');".into()),
        ("parts/all.js", OWN_EGG.into()),
        ("other.js", OWN_EGG.replace("function run", "function interpret").replace(EXPORT, "")),
        ("noisy.js", ending("console.log('Egg 1.0'); try { console.log('=>', run(require('fs').readFileSync(0, 'utf8'))); } catch (error) { console.log(error); } console.log(1);")),
    ];
    let folder = Folder::with(&files.each_ref().map(|(name, text)| (*name, &**text)));
    let ways: [&[&str]; 3] = [
        &["script.js", "whole.js", "named.js", "hidden.mjs", "default.js", "uses.js"],
        &["other.js", "--entry", "interpret"],
        &["--command", "node noisy.js"],
    ];
    for way in ways.into_iter().filter(|_| has_node()) {
        let (status, cases) = conform(&folder, &[way, &["--section", "comments"]].concat());
        assert!(status == Some(0) && !cases.is_empty(), "{cases:#?}");
        assert_eq!(sections_with(&cases, "pass"), vec!["comments"; cases.len()]);
    }
    if has_node() {
        // The value that it shows after the output must not hide a `print` too many.
        let both_branches = "const [a, b] = [value(yes, scope), value(no, scope)]; return (value(test, scope) === false ? b : a);";
        folder.write(
            "noisy.js",
            folder.read("noisy.js").replace("demand(no && !extra);", both_branches),
        );
        let (_, cases) = conform(&folder, &["--command", "node noisy.js", "--section", "forms"]);
        assert!(
            cases
                .iter()
                .any(|it| it["status"] == "fail" && it["name"] == "if takes the first branch")
        );
    }
}

#[test]
fn what_one_case_leaves_behind_helps_no_other() {
    // A function copies its scope, which a binding left by an earlier case would hide.
    let leaky = changed(
        "read(source), newScope(TOP)",
        "read(source), (globalThis.shared ??= newScope(TOP))",
    )
    .replace(
        "  fun(operands, scope) {",
        "  fun(operands, scope) { scope = { ...scope, own: new Map(scope.own) };",
    );
    let files = [
        ("script.js", &*leaky),
        (
            "module.mjs",
            &leaky.replace(EXPORT, "export { run };").replace("globalThis.shared", "TOP.shared"),
        ),
        ("importer.mjs", "export { run } from './module.mjs';"),
    ];
    for (name, _) in files.iter().filter(|_| has_node()) {
        let (_, cases) = conform(&Folder::with(&files), &[name, "--section", "functions"]);
        assert!(
            cases.iter().any(|it| it["status"] == "fail" && it["name"] == "a later definition"),
            "{name}"
        );
    }
}

#[test]
fn a_loop_a_flood_or_a_crash_fails_one_case() {
    let troubles = [
        ("for (;;);", "time limit"),
        ("for (;;) console.log('.'.repeat(999));", "output limit"),
        ("process.kill(process.pid, 9);", "[nothing]"),
    ];
    for (trouble, words) in troubles.into_iter().filter(|_| has_node()) {
        let folder = Folder::with(&[("egg.js", &changed("a / b", &format!("{{ {trouble} }}")))]);
        let ended =
            folder.eggc(&["conform", "egg.js", "--section", "environment", "--timeout", "5"]);
        assert_eq!((ended.status, ended.stdout.matches("FAIL").count()), (Some(1), 1));
        assert!(ended.stdout.contains(words) && ended.stdout.len() < 3000, "{}", ended.stdout);
    }
}

#[test]
fn what_cannot_be_checked_is_said_once_and_a_class_gets_a_table() {
    if !has_node() {
        return;
    }
    let folder = Folder::with(&[
        ("right.js", OWN_EGG),
        ("wrong.js", &changed("a * b", "a + b")),
        ("none.js", "exports.tokenize = () => {};"),
        ("silent.js", "function run() {}"),
    ]);
    let ended = folder.eggc(&[
        "conform",
        "--section",
        "environment",
        "right.js",
        "wrong.js",
        "none.js",
        "silent.js",
    ]);
    assert_eq!(ended.status, Some(1));
    insta::assert_snapshot!(ended.stdout);
    folder.eggc(&["conform"]).fails(2, "Usage");
    folder.eggc(&["conform", "missing.js"]).fails(2, "cannot read missing.js");
    folder
        .eggc(&["conform", "--command", "no-such-egg {}"])
        .fails(2, "`no-such-egg` was not found");
}
