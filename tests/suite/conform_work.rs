//! `eggc conform` takes a reader's work in whatever state and shape it is.

use crate::conform::{EXPORT, OWN_EGG, changed};
use crate::support::{Folder, has_node, repository};

const SECOND_EGG: &str = include_str!("../js/second-egg.js");

fn before(heading: &str) -> &'static str {
    SECOND_EGG.split_once(&format!("// # {heading}")).unwrap().0
}

fn between(first: &str, second: &str) -> &'static str {
    &before(second)[before(first).len()..]
}

/// The report must have each of `words`, and lack each that starts with `!`.
#[track_caller]
fn expect(files: &[(&str, &str)], args: &[&str], status: i32, words: &[&str]) {
    if !has_node() {
        return;
    }
    let ended = Folder::with(files).eggc(&[&["conform"], args].concat());
    let is_met = |it: &&str| match it.strip_prefix('!') {
        Some(unwanted) => !ended.stdout.contains(unwanted),
        None => ended.stdout.contains(it),
    };
    assert!(
        ended.status == Some(status) && words.iter().all(is_met),
        "{words:?}\n{}",
        ended.stdout
    );
}

#[track_caller]
fn expect_of(text: &str, status: i32, words: &[&str]) {
    expect(&[("egg.js", text)], &["egg.js"], status, words);
}

const COMPLETE: [&str; 2] = ["!not attempted", "!skipped"];

#[test]
fn unfinished_work_is_judged_as_far_as_it_goes() {
    let stages = [
        ("The evaluator", "Next: write `evaluate`"),
        ("Special forms", "Next: write `if`"),
        ("The environment", "Next: write `true`"),
        ("Printing", "Next: write `print`"),
        ("Functions", "Next: write `fun`"),
        ("The exercises", "Next: the exercise \"Arrays\""),
    ];
    for (heading, next) in stages {
        expect_of(before(heading), 0, &[next, "!skipped"]);
    }
    let with_strings = before("The evaluator").replace("Number(token)", "token");
    expect_of(
        &with_strings,
        1,
        &["judged by its trees", "yours     apply(word print: value \"7\")"],
    );
    let own_shape =
        OWN_EGG.split_once("const newScope").unwrap().0.replace("function read", "function parse");
    expect_of(&own_shape, 0, &["judged by what it accepts"]);
    expect_of(&own_shape.replace("if (!take(/^$/))", "if (false)"), 1, &["text after the program"]);
    let takes_zero_for_false = before("Printing").replace(" !== false ? 1", " ? 1");
    expect_of(&takes_zero_for_false, 1, &["judged by the values", "FAIL forms: zero is true"]);

    let atoms = r#"function parseExpression(text) {
        text = text.trimStart();
        const [all, quoted, digits] = /^"([^"]*)"|^(\d+)\b|^[^\s(),"]+/.exec(text);
        const value = quoted ?? (digits && Number(digits));
        return parseApply(value === undefined ? { type: "word", name: all } : { type: "value", value }, text.slice(all.length));
    }"#;
    expect_of(atoms, 0, &["Next: write `parseApply`"]);
}

#[test]
fn broken_work_does_not_pass_for_unfinished() {
    let finds_no_word = SECOND_EGG.replace("node.name in scope", "node.value in scope");
    expect_of(&finds_no_word, 1, &["did not print 7", "!Next", "!not attempted"]);
    let finds_no_form = SECOND_EGG.replace("operator.name in special", "operator in special");
    expect_of(&finds_no_form, 1, &["FAIL forms: it has if", "!Next: write `if`"]);
}

#[test]
fn a_folder_is_one_egg() {
    let exercises = &SECOND_EGG[before("The exercises").len()..];
    let with_demonstration = exercises.replace(EXPORT, "run('set(nowhere, 1)');");
    let files = [
        ("scripts/language.js", before("The exercises")),
        ("scripts/solutions/all.js", &with_demonstration),
        ("parts/a-parser.js", before("The evaluator")),
        ("parts/rest.js", &SECOND_EGG[before("The evaluator").len()..]),
        ("parts/rest.test.js", "throw 1"),
        ("begun/egg.js", before("Functions")),
    ];
    expect(&files, &["scripts"], 0, &["The main file is language.js", COMPLETE[0]]);
    expect(&files, &["parts"], 0, &COMPLETE);
    expect(&files, &["."], 0, &["was checked, and not"]);
    expect(&files, &["scripts", "parts", "begun"], 0, &["ok, of 3"]);
}

#[test]
fn other_ways_to_run_a_program_are_noticed() {
    let by_path =
        changed("read(source), new", "read(require('fs').readFileSync(source, 'utf8')), new");
    expect_of(&by_path, 0, &["as a file", COMPLETE[0]]);
    let by_lines = changed("read(source), new", "read(source.join('\\n')), new");
    expect_of(&by_lines, 0, &["array of lines", COMPLETE[0]]);
    let repl = "require('readline').createInterface({ input: process.stdin }).on('line', run);";
    expect_of(&changed(EXPORT, repl), 0, &["as a REPL does", COMPLETE[0]]);
    if has_node() {
        let typed = changed("function run(source)", "export function run(source: string): unknown");
        let ended =
            Folder::with(&[("egg.ts", &typed.replace(EXPORT, ""))]).eggc(&["conform", "egg.ts"]);
        assert!(
            ended.status == Some(0) || ended.stdout.contains("Use Node 22.13"),
            "{}",
            ended.stdout
        );
    }
}

#[test]
fn each_reason_for_not_loading_has_its_advice() {
    let reasons = [
        ("require('no-such-package');", "npm install no-such-package"),
        ("document.title = 'Egg';", "Only a page has `document`"),
        ("function (", "SyntaxError"),
    ];
    for (line, advice) in reasons {
        expect_of(&format!("{line}\n{OWN_EGG}"), 1, &[advice, "at line 1", "!--command"]);
    }
    let (start, rest) = (before("Functions"), between("Functions", "The exercises"));
    let words = ["What follows that line never ran", "!not attempted"];
    expect_of(&format!("{start}run('nowhere');\n{rest}"), 1, &words);
}

#[test]
fn an_eggs_own_lines_are_not_the_programs() {
    let chatter = [
        "console.log(source);",
        "console.log(JSON.stringify(parse(source), null, 2));",
        "console.log(parse(source));",
        "tokenize(source).forEach((it) => console.log(it));",
    ];
    for line in chatter {
        let chatty = SECOND_EGG
            .replace("function run(source) {", &format!("function run(source) {{ {line}"));
        expect_of(&chatty, 0, &["were ignored", COMPLETE[0]]);
        expect_of(
            &chatty.replace("left - right", "right - left"),
            1,
            &["FAIL environment: subtraction"],
        );
        expect_of(&chatty.replace("console.log(value);", ""), 1, &["did not print 7"]);
    }
    let coloured = changed("console.log(shown)", r"console.log(`\x1b[1m${shown}\x1b(B\x1b[m`)");
    expect_of(&coloured, 0, &COMPLETE);
}

#[test]
fn what_the_editions_differ_in_is_a_note() {
    let words = ["note comments: a comment right after a word"];
    expect_of(&changed(r##"/^[^\s(),"#]+/"##, r#"/^[^\s(),"]+/"#), 0, &words);
}

#[test]
fn a_failure_hides_only_what_it_explains() {
    let three_mistakes =
        changed("throw new ReferenceError(`${word} is unknown`)", "return newScope()")
            .replace("items[index]", "items[0]")
            .replace(" && !surplus", "");
    let words =
        ["FAIL evaluation: a word that", "FAIL arrays: the last", "FAIL set: set with three"];
    expect_of(&three_mistakes, 1, &words);
    let no_calls = changed("local = newScope(scope)", "local = null");
    expect_of(&no_calls, 1, &["skipped"]);
    expect(&[("egg.js", &no_calls)], &["egg.js", "--no-skip"], 1, &["!skipped"]);
}

#[test]
fn a_hint_is_given_only_where_it_fits() {
    let returned = changed("throw new TypeError(\"not a", "return new TypeError(\"not a");
    expect_of(&returned, 1, &["The error is returned"]);
    expect_of(
        &changed("a + b", "a * b"),
        1,
        &["FAIL environment: addition", "!left numbers as strings"],
    );
}

/// Where there is time for all of them, `docs/testing.md` says how.
#[test]
fn mutants_are_caught_or_listed() {
    if crate::support::has_npm_packages() {
        let script = repository("tests/js/mutants.mjs");
        let folder = Folder::with(&[]);
        let command =
            folder.command("node", &[script.to_str().unwrap(), crate::support::EGGC, "40"]);
        let ended = crate::support::Ended::of(command, b"");
        assert_eq!(ended.status, Some(0), "{}{}", ended.stdout, ended.stderr);
    }
}
