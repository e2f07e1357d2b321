//! The command line: where programs come from, what goes where, and the exit status.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{EGGC, Ended, Folder, eggc, engines, has_node};

#[test]
fn a_program_is_a_file_text_or_standard_input() {
    let folder = Folder::with(&[("a.egg", "print(1)")]);
    assert_eq!(folder.eggc(&["run", "a.egg"]).ok(), "1\n");
    assert_eq!(folder.eggc(&["run", "-e", "-(print(2), 1)"]).ok(), "2\n");
    assert_eq!(Ended::of(folder.command(EGGC, &["run", "-"]), b"print(3)").ok(), "3\n");
    assert_eq!(folder.eggc(&["run", "--lang", "tasarim", "-e", "print(4);"]).ok(), "4\n");
}

#[test]
fn the_exit_status_says_who_is_at_fault() {
    assert_eq!(eggc(&["run", "-e", "print("]).fails(1, "SyntaxError").stdout, "");
    assert_eq!(eggc(&["run", "-e", "do(print(1), x)"]).fails(1, "ReferenceError").stdout, "1\n");
    eggc(&["run", "missing.egg"]).fails(2, "cannot read missing.egg");
    eggc(&["run"]).fails(2, "Usage");
    eggc(&["run", "--timeout", "0", "-e", "1"]).fails(2, "positive number");
    eggc(&["verify", "--engine", "interp", "-e", "1"]).fails(2, "boa, node");
}

#[test]
fn a_missing_node_is_said_plainly() {
    let folder = Folder::with(&[]);
    let mut command = folder.command(EGGC, &["run", "--engine", "node", "-e", "1"]);
    command.env("PATH", folder.path(""));
    Ended::of(command, b"").fails(2, "Node was not found on PATH");
}

#[test]
fn output_streams_and_a_closed_pipe_ends_the_run_quietly() {
    for engine in engines() {
        let folder = Folder::with(&[]);
        let mut command =
            folder.command(EGGC, &["run", "--engine", engine, "-e", "while(true, print(1))"]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        assert_eq!(
            BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(),
            "1"
        );
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), ended.stderr), (Some(0), Vec::new()), "{engine}");
    }
}

#[test]
fn every_engine_reads_the_same_lines() {
    let folder =
        Folder::with(&[("echo.egg", "while(define(line, readLine()), print(array(line)))")]);
    let (input, expected) = ("é\r\n\nlast".as_bytes(), "[ 'é' ]\n[ '' ]\n[ 'last' ]\n");
    for engine in engines() {
        assert_eq!(
            Ended::of(folder.command(EGGC, &["run", "--engine", engine, "echo.egg"]), input).ok(),
            expected
        );
    }
    let verified =
        Ended::of(folder.command(EGGC, &["verify", "-e", "if(readLine(), 1(), 0)"]), input);
    assert!(verified.ok().contains("both throw TypeError"));
    folder.write("set/a.egg", "if(readLine(), nowhere, 0)");
    folder.write("set/a.in", "a line");
    assert!(folder.eggc(&["verify", "set"]).ok().contains("both throw ReferenceError"));
    if has_node() {
        folder.eggc(&["build", "echo.egg", "--format", "script", "-o", "echo.mjs"]).ok();
        assert_eq!(Ended::of(folder.command("node", &["echo.mjs"]), input).ok(), expected);
    }
}

#[test]
fn the_book_flag_turns_the_additions_off() {
    eggc(&["run", "--book", "-e", "print(1.5)"]).fails(1, "whole numbers only");
    for engine in engines() {
        for (program, name) in [("and(1, 2)", "and"), ("print(-1)", "-1"), ("floor(1)", "floor")] {
            eggc(&["run", "--book", "--engine", engine, "-e", program])
                .fails(1, &format!("Undefined binding: {name}"));
        }
    }
}

#[test]
fn reading_files_needs_permission() {
    let folder = Folder::with(&[("a.tas", "print(read(\"note.txt\"));"), ("note.txt", "hello")]);
    for engine in ["boa", "interp"] {
        folder.eggc(&["run", "--engine", engine, "a.tas"]).fails(1, "--allow-read");
    }
    for engine in engines() {
        assert_eq!(
            folder.eggc(&["run", "--engine", engine, "--allow-read", "a.tas"]).ok(),
            "hello\n"
        );
    }
}

#[test]
fn verify_has_a_line_for_each_file_and_goes_on() {
    let folder = Folder::with(&[
        ("class/a.egg", "print("),
        ("class/b.egg", "while(true, 1)"),
        ("class/c.egg", "do(define(f, fun(+(1, f()))), f())"),
        ("class/d.egg", "print(+(\"\", print))"),
        ("class/e/f.egg", "nowhere"),
        ("class/g.wt", "print rand 1"),
        ("class/notes.txt", "not a program"),
    ]);
    // On a busy machine a short limit may stop the other files too.
    let verify = |seconds| {
        folder.eggc(&["verify", "--timeout", seconds, "class"]).fails(1, "a.egg:1:7").stdout
    };
    let report =
        ["3", "12", "48"].into_iter().map(verify).find(|it| it.contains(" 1 stopped")).unwrap();
    let marks: Vec<_> = report.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(
        marks,
        ["error", "stopped", "inconclusive", "inconclusive", "match", "inconclusive", "total:"]
    );
    assert!(report.ends_with("6 files, 1 match, 3 inconclusive, 1 stopped, 1 error\n"), "{report}");
    assert!(report.contains("(interp ") && report.contains(" ms, boa "), "{report}");
}

#[test]
fn check_only_reports() {
    let folder = Folder::with(&[("a.egg", "do(print(1),\n 数(x))"), ("b.egg", "print(")]);
    assert_eq!(folder.eggc(&["check", "a.egg"]).fails(0, "warning").stdout, "");
    folder.eggc(&["check", "--deny-warnings", "a.egg"]).fails(1, "warning");
    let json =
        folder.eggc(&["check", "--message-format", "json", "a.egg", "b.egg"]).fails(1, "").stdout;
    let place = |line| {
        let it: Value = serde_json::from_str(line).unwrap();
        json!([it["severity"], it["file"], it["line"], it["column"]])
    };
    let expected =
        json!([["warning", "a.egg", 2, 2], ["warning", "a.egg", 2, 4], ["error", "b.egg", 1, 7]]);
    assert_eq!(json.lines().map(place).collect::<Value>(), expected);
}

#[test]
fn ast_is_the_books_tree() {
    let tree: Value = serde_json::from_str(&eggc(&["ast", "-e", "f(7, \"s\")"]).ok()).unwrap();
    let args = json!([{ "type": "value", "value": 7 }, { "type": "value", "value": "s" }]);
    assert_eq!(
        tree,
        json!({ "type": "apply", "operator": { "type": "word", "name": "f" }, "args": args })
    );
    assert_eq!(
        eggc(&["ast", "--tree", "-e", "f(g(7))"]).ok(),
        "apply\n├─ word f\n└─ apply\n   ├─ word g\n   └─ value 7\n"
    );

    let drawn = |language, text| eggc(&["ast", "--tree", "--lang", language, "-e", text]).ok();
    assert_eq!(drawn("tasarim", "-a;"), "program\n└─ operator -\n   └─ word a\n");
    assert_eq!(
        drawn("webtongue", "print { hi }"),
        "program\n└─ apply\n   ├─ word print\n   └─ block\n      └─ word hi\n"
    );
}

#[test]
fn help_version_and_completions() {
    assert_eq!(eggc(&["--version"]).ok(), concat!("eggc ", env!("CARGO_PKG_VERSION"), "\n"));
    for command in ["build", "run", "verify", "check", "ast", "explain", "repl", "play"] {
        assert!(eggc(&[command, "--help"]).ok().contains(&format!("Examples:\n  eggc {command}")));
    }
    assert!(eggc(&["completions", "bash"]).ok().contains("--deny-warnings"));
}

#[test]
#[cfg(unix)]
fn a_program_gets_its_arguments() {
    let script = "#!/usr/bin/env eggc\ndo(push(args(), 0), print(args()))";
    let folder = Folder::with(&[("greet", script), ("-a.egg", script)]);
    let expected = "[ 'é b', '--help', '--' ]\n";
    let run = |line: &str| {
        folder.shell(&format!("PATH=\"${{EGGC%/*}}:$PATH\"; {line} 'é b' --help --")).ok()
    };
    assert_eq!(run("chmod +x greet; ./greet"), expected);
    assert_eq!(run("eggc run -- -a.egg"), expected);
    assert_eq!(run("eggc run -e 'print(args())' --"), expected);
    for engine in crate::support::engines() {
        assert_eq!(run(&format!("eggc --engine {engine} greet")), expected);
        assert_eq!(run(&format!("eggc run greet --timeout 60 --engine {engine} --")), expected);
    }
    if crate::support::has_node() {
        assert_eq!(run("eggc build greet -o greet.js; node greet.js"), expected);
    }
    folder.eggc(&["missing.egg"]).fails(2, "cannot read missing.egg");
    folder.eggc(&["biuld", "greet"]).fails(2, "similar subcommand");
    folder.eggc(&["run"]).fails(2, "name the program");
}
