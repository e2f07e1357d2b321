//! What `check` finds before a program runs.
//!
//! A case in `tests/findings/` is `=== name` and a program, then any of: `--- file NAME` and its text,
//! `--- warning at TEXT` or `--- hint at TEXT` and lines that the message must have, and `--- mended`
//! with the program after all fixes. It must get just those findings, in that order.

use eggc::Severity;
use serde_json::Value;
use walkdir::WalkDir;

use crate::support::{Folder, eggc, numbered, parse, repository};

#[test]
fn warnings() {
    check_file("warnings.txt");
}

#[test]
fn hints() {
    check_file("hints.txt");
}

fn check_file(name: &str) {
    let text = std::fs::read_to_string(repository("tests/findings").join(name)).unwrap();
    let cases: Vec<_> = text.split("\n=== ").skip(1).collect();
    assert!(cases.len() > 20, "{name} was not read");
    let faults: Vec<_> = cases.into_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

fn fault(case: &str) -> Option<String> {
    let (name, rest) = case.trim_end().split_once('\n').unwrap();
    let mut sections = rest.split("\n--- ");
    let source = sections.next().unwrap();
    let (folder, mut expected, mut mended) =
        (Folder::with(&[("main.egg", source)]), Vec::new(), None);
    for (heading, text) in sections.map(|it| it.split_once('\n').unwrap_or((it, ""))) {
        match heading.strip_prefix("file ") {
            Some(file) => folder.write(file, text),
            None if heading == "mended" => mended = Some(text),
            None => expected.push((heading, text)),
        }
    }
    let found = findings(&folder, &["--hints"]);
    let rendered = |finding: &Value| finding["rendered"].as_str().unwrap().to_owned();
    let is_expected = |(finding, (heading, lines)): (&Value, &(&str, &str))| {
        let severity = finding["severity"].as_str().unwrap();
        *heading == format!("{severity} at {}", &source[range(source, finding)])
            && lines.lines().all(|line| rendered(finding).contains(line))
    };
    if found.len() != expected.len() || !found.iter().zip(&expected).all(is_expected) {
        return Some(found.iter().fold(format!("{name}:"), |all, it| all + "\n" + &rendered(it)));
    }
    let mut fixed = source.to_owned();
    for fix in found.iter().rev().flat_map(|it| it["fixes"].as_array().unwrap()) {
        fixed.replace_range(range(source, fix), fix["replacement"].as_str().unwrap());
    }
    folder.write("main.egg", &fixed);
    mended
        .filter(|it| *it != fixed || !findings(&folder, &["--hints"]).is_empty())
        .map(|_| format!("{name} is mended to {fixed}"))
}

fn findings(folder: &Folder, flags: &[&str]) -> Vec<Value> {
    let ended = folder.eggc(&[&["check", "--message-format", "json", "main.egg"], flags].concat());
    ended.ok().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The cases are in ASCII, so a column counts bytes.
fn range(source: &str, place: &Value) -> std::ops::Range<usize> {
    let offset = |line: &str, column: &str| {
        let [line, column] = [line, column].map(|key| place[key].as_u64().unwrap() as usize - 1);
        source.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
    };
    offset("line", "column")..offset("endLine", "endColumn")
}

#[test]
fn hints_change_no_status_and_come_as_data_only_on_request() {
    let source = "print(\"a\\nb\")";
    let folder = Folder::with(&[("main.egg", source)]);
    let checked = folder.eggc(&["check", "--deny-warnings", "main.egg"]);
    assert!(checked.status == Some(0) && checked.stderr.starts_with("hint: "), "{checked:?}");
    assert_eq!(findings(&folder, &[]).len(), 0);
    assert_eq!(findings(&folder, &["--hints", "--deny-warnings"]).len(), 1);
    for command in ["build", "run"] {
        assert_eq!(folder.eggc(&[command, "main.egg"]).stderr, "");
    }
    assert!(parse("main.egg", source).unwrap().warnings().is_empty());
}

#[test]
fn every_command_gives_the_same_warnings_with_and_without_the_optimiser() {
    let source =
        "do(define(half, fun(n, floor(/(n, 2)))), if(readLine(), split(half(3), \",\"), 0))";
    let expected = eggc(&["check", "-e", source]).stderr;
    assert!(expected.starts_with("warning: `split` needs a string"), "{expected}");
    for command in ["build", "run", "explain"] {
        assert_eq!(eggc(&[command, "-e", source]).stderr, expected);
        assert_eq!(eggc(&[command, "--no-optimize", "-e", source]).stderr, expected);
    }
    eggc(&["check", "--deny-warnings", "-e", source]).fails(1, "split");
}

#[test]
fn a_long_program_gets_its_warnings_from_a_build_too() {
    let functions = numbered(2000, |n| format!("define(f{}, fun(x, f{n}(x))), ", n + 1));
    let source = format!("do(define(f0, fun(x, floor(x))), {functions} f2000(\"a\"))");
    let program = parse("a.egg", &source).unwrap();
    let built = eggc::compile(&program, &eggc::CompileOptions::default()).unwrap().warnings;
    for warnings in [program.warnings(), built] {
        let messages: Vec<_> = warnings.iter().map(eggc::Diagnostic::message).collect();
        assert_eq!(messages, ["`floor` needs a number, but is given a string"]);
    }
}

#[test]
fn a_silencer_stays_out_of_the_javascript() {
    let source = "do(# Shows an escape.\n   # eggc-ignore\n   print(\"a\\n\"))";
    let code = eggc(&["build", "-e", source]).ok();
    assert!(code.contains("// Shows an escape.") && !code.contains("eggc-ignore"), "{code}");
}

/// A row of the manual's tables starts with a mistake, and its last code is the cure.
#[test]
fn the_manuals_examples_are_found_and_its_cures_work() {
    let page = std::fs::read_to_string(repository("docs/mistakes.md")).unwrap();
    let (warnings, hints) = page.split_once("## Hints").unwrap();
    for (text, severity) in [(warnings, Severity::Warning), (hints, Severity::Hint)] {
        let rows: Vec<_> = text.lines().filter(|it| it.starts_with("| `")).collect();
        assert!(rows.len() > 5);
        for row in rows {
            let found = |code: Option<&str>| {
                let all = parse("a.egg", code.unwrap()).unwrap().warnings_and_hints();
                all.iter().map(eggc::Diagnostic::severity).collect::<Vec<_>>()
            };
            assert_eq!(found(row.split('`').nth(1)), [severity], "{row}");
            assert_eq!(found(row.rsplit('`').nth(1)), [], "{row}");
        }
    }
}

#[test]
fn working_programs_get_none() {
    let files = ["samples", "benches"].into_iter().flat_map(|it| WalkDir::new(repository(it)));
    let paths = files.map(|it| it.unwrap().into_path().display().to_string());
    let programs: Vec<_> = paths.filter(|it| it.rsplit('.').next() == Some("egg")).collect();
    assert!(programs.len() > 40);
    let args: Vec<_> = ["check"].into_iter().chain(programs.iter().map(String::as_str)).collect();
    assert_eq!(eggc(&args).stderr, "");
}
