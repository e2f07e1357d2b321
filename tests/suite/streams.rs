//! Input and output that are slow, long, or non-blocking.

#![cfg(unix)]

use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::{Child, Command, Stdio};

use sysinfo::{Pid, Process, ProcessStatus, ProcessesToUpdate, System};

use crate::support::{EGGC, Ended, Folder, eggc, engines, eventually, has_node};

/// Until no thread of `child` or of its descendants can go on. On a busy machine a sleep might end
/// before the child has reached its stream.
fn wait_until_blocked(child: &Child) {
    let mut system = System::new().unwrap();
    assert!(eventually(|| {
        system.refresh_processes(ProcessesToUpdate::All, true);
        let is_ours = |process: &&Process| {
            std::iter::successors(Some(*process), |it| system.process(it.parent()?))
                .any(|it| it.pid() == Pid::from_u32(child.id()))
        };
        let mut ours = system.processes().values().filter(is_ours);
        ours.all(|it| matches!(it.status(), ProcessStatus::Sleep | ProcessStatus::Zombie))
    }));
}

/// Runs `command` on non-blocking streams whose other ends are slow. Returns what it printed.
fn with_non_blocking_streams(mut command: Command, input: &str) -> String {
    let [(mut writer, stdin), (mut reader, stdout)] = [(); 2].map(|()| {
        let (ours, theirs) = UnixStream::pair().unwrap();
        theirs.set_nonblocking(true).unwrap();
        (ours, OwnedFd::from(theirs))
    });
    let mut child = command.stdin(stdin).stdout(stdout).spawn().unwrap();
    drop(command);
    wait_until_blocked(&child);
    writer.write_all(input.as_bytes()).unwrap();
    drop(writer);
    wait_until_blocked(&child);
    let mut output = String::new();
    reader.read_to_string(&mut output).unwrap();
    assert!(child.wait().unwrap().success());
    output
}

#[test]
fn non_blocking_streams_are_waited_for() {
    let program = "do(define(line, readLine()), define(i, 0), while(<(i, 5000), do(print(line), set(i, +(i, 1)))))";
    let (folder, line) = (Folder::with(&[("a.egg", program)]), "egg ".repeat(50) + "\n");
    let mut commands = vec![folder.command(EGGC, &["run", "--timeout", "99", "a.egg"])];
    commands
        .extend(engines().iter().map(|it| folder.command(EGGC, &["run", "--engine", it, "a.egg"])));
    folder.eggc(&["build", "a.egg"]).ok();
    commands.extend(has_node().then(|| folder.command("node", &["a.js"])));
    for command in commands {
        let shown = format!("{command:?}");
        assert!(with_non_blocking_streams(command, &line) == line.repeat(5000), "{shown}");
    }
    for args in [&["run", "-"][..], &["repl"]] {
        assert!(
            with_non_blocking_streams(folder.command(EGGC, args), "print(7)").starts_with("7\n")
        );
    }
}

#[test]
fn a_line_may_be_longer_than_any_buffer() {
    let program = "while(define(line, readLine()), print(length(line)))";
    let (folder, input) = (Folder::with(&[]), "é".repeat(5_000_000) + "\r\nend");
    for engine in engines() {
        let command = folder.command(EGGC, &["run", "--engine", engine, "-e", program]);
        assert_eq!(Ended::of(command, input.as_bytes()).ok(), "5000000\n3\n");
    }
}

#[test]
fn a_built_file_that_fails_loses_no_output_in_a_slow_pipe() {
    if !has_node() {
        return;
    }
    let counting = "define(i, 0), while(<(i, 30000), print(set(i, +(i, 1))))";
    let long = "define(s, \"\n\"), while(<(length(s), 200000), set(s, +(s, s))), print(s)";
    let programs = [
        ("a.egg", format!("do({counting}, nowhere)"), "30000"),
        ("a.egg", format!("do({counting}, length(pop(array())))"), "30000"),
        ("a.egg", format!("do(define(f, fun(+(1, f()))), {long}, f())"), "262145"),
        ("a.tas", "for var i = 0 : i < 30000 : i = i + 1 do print(i); abort();".into(), "30000"),
        ("a.wt", "let i 30000 loop i { println i let i dec i } error 1".into(), "30000"),
    ];
    for ((name, source, lines), output) in
        programs.iter().zip(["a.js", "a.mjs", "a.cjs"].iter().cycle())
    {
        let folder = Folder::with(&[(name, source)]);
        folder.eggc(&["build", name, "-o", output]).ok();
        let mut node = folder.command("node", &[output]);
        let child = node.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        wait_until_blocked(&child);
        let ended = child.wait_with_output().unwrap();
        assert!(String::from_utf8_lossy(&ended.stderr).contains("Error"));
        assert_eq!(
            String::from_utf8_lossy(&ended.stdout).lines().count().to_string(),
            *lines,
            "{source}"
        );
    }
}

#[test]
fn a_script_that_cannot_lose_output_has_no_guard() {
    for program in
        ["while(true, print(1))", "do(print(\"one line\"), nowhere)", "print(readLine())"]
    {
        assert!(!eggc(&["build", "-e", program]).ok().contains("SlowReaders"), "{program}");
    }
}
