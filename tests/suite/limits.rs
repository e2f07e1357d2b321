//! The limits of `docs/limits.md`, at their edges where eggc sets them.

use eggc::{ParseOptions, Program, Source};

use crate::support::{
    EGGC, Ended, Folder, eggc, engines, eventually, has_node, numbered, prints_everywhere,
};

fn nested(open: &str, depth: usize, middle: &str, close: &str) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn nesting() {
    let shapes = [
        ("", "f", "()"),
        ("fun(a, ", "f", ")"),
        ("if(f, ", "f", ", 2)"),
        ("element(array(", "f", "), 0)"),
    ];
    for (open, middle, close) in shapes {
        let levels = open.matches('(').count().max(1);
        let at_depth = |depth: usize| {
            format!(
                "do(define(f, fun(f)), print({}))",
                nested(open, (depth - 2) / levels, middle, close)
            )
        };
        prints_everywhere("a.egg", &at_depth(500), "[Function (anonymous)]\n");
        for depth in [500 + levels, 1_000_000] {
            Folder::with(&[("a.egg", &at_depth(depth))])
                .eggc(&["run", "a.egg"])
                .fails(1, "limit of 500");
        }
    }
}

#[test]
fn nesting_in_the_other_languages() {
    prints_everywhere(
        "a.tas",
        &format!("var a = 1; print({});", nested("", 498, "a", " + a")),
        "499\n",
    );
    prints_everywhere("a.wt", &nested("if 1 { ", 249, "print 1", " } nop"), "1");
    let million = |open, middle, close| nested(open, 1_000_000, middle, close);
    let too_deep = [
        ("a.tas", million("", "1", "+1")),
        ("a.tas", million("(", "1", ")")),
        ("a.tas", million("{", "", "}")),
        ("a.wt", million("{ ", "", "} ")),
    ];
    for (name, source) in too_deep {
        Folder::with(&[(name, &source)]).eggc(&["run", name]).fails(1, "limit of 500");
    }
}

#[test]
fn source_size() {
    let program = "print(1)";
    let folder =
        Folder::with(&[("a.egg", &(program.to_owned() + &" ".repeat((64 << 20) - program.len())))]);
    assert_eq!(folder.eggc(&["run", "a.egg"]).ok(), "1\n");
    folder.write("a.egg", folder.read("a.egg") + " ");
    folder.eggc(&["run", "a.egg"]).fails(1, "limit of 64 MiB");
}

#[test]
fn program_size() {
    let parse = |bytes: usize| {
        let imports = numbered(8, |file| format!("import(\"{file}.egg\"), "));
        let entry = format!("do({imports}1)");
        // Each file takes one byte more, for its end.
        let mut left = bytes - entry.len() - 9;
        let mut loader = |_: &str, name: &str| {
            let size = left.min(64 << 20);
            left -= size;
            Ok(Source::new(name, format!("1#{}", "-".repeat(size - 2))))
        };
        Program::parse(Source::new("a.egg", entry), &ParseOptions::default(), &mut loader)
    };
    parse(512 << 20).unwrap();
    assert!(parse((512 << 20) + 1).unwrap_err().to_string().contains("limit of 512 MiB"));
}

#[test]
fn a_chain_of_imports() {
    let folder = Folder::with(&[("0.egg", "define(n, print(7))")]);
    for file in 1..=501 {
        folder.write(&format!("{file}.egg"), format!("import(\"./{}.egg\", n)", file - 1));
    }
    for engine in engines() {
        assert_eq!(folder.eggc(&["run", "--engine", engine, "500.egg"]).ok(), "7\n");
    }
    folder.eggc(&["run", "501.egg"]).fails(1, "limit of 500");
}

#[test]
fn calls_in_progress() {
    for engine in ["boa", "interp"] {
        let run = |calls: usize| {
            let program = format!(
                "do(define(f, fun(n, if(==(n, 1), 1, +(1, f(-(n, 1)))))), print(f({calls})))"
            );
            eggc(&["run", "--no-optimize", "--engine", engine, "-e", &program])
        };
        // Boa counts the calls that start the program too.
        assert_eq!(run(249_990).ok(), "249990\n");
        run(250_001).fails(1, "RangeError");
    }
}

#[test]
fn recursion_through_builtins_alone() {
    let programs = [
        "do(define(a, array(sort)), push(a, a), sort(a, sort))",
        "do(define(a, array(sort)), push(a, a), try(reduce(array(sort), sort, a), print))",
    ];
    let folder = Folder::with(&[]);
    for program in programs {
        folder.write("a.egg", program);
        for engine in engines() {
            folder.eggc(&["run", "--engine", engine, "a.egg"]).fails(1, "RangeError: Maximum call");
        }
        assert!(folder.eggc(&["verify", "a.egg"]).ok().starts_with("inconclusive"));
        let entries = format!("{program}\n+(1, 2)\n");
        let repl = Ended::of(folder.command(EGGC, &["repl"]), entries.as_bytes());
        assert!(repl.stderr.contains("RangeError") && repl.stdout.ends_with("3\n"), "{repl:?}");
    }
}

#[test]
fn a_very_wide_array() {
    prints_everywhere(
        "a.egg",
        &format!("print(length(array({})))", "1, ".repeat(200_000)),
        "200000\n",
    );
}

#[test]
fn very_many_variables() {
    let steps: Vec<_> = (1..150_000).map(|n| format!("define(a{n}, +(a{}, 1))", n - 1)).collect();
    let source = format!("do(define(a0, length(\"\")), {}, print(a149999))", steps.join(","));
    prints_everywhere("a.egg", &source, "149999\n");
}

#[test]
fn deep_recursion() {
    let folder = Folder::with(&[
        ("a.egg", "do(define(f, fun(n, if(==(n, 0), 0, +(1, f(-(n, 1)))))), print(f(100000)))"),
        ("a.tas", "def f n { return ? n == 0 : 0 : 1 + f(n - 1); } print(f(100000));"),
        ("a.wt", "let n 0 let f { let n inc n if gt 100000 n { run f } nop } run f println n"),
        ("b.egg", "do(define(f, fun(+(1, f()))), f())"),
        ("b.tas", "def f { try f(); except 0; } f();"),
        ("b.wt", "let f { run f } run f"),
    ]);
    for extension in ["egg", "tas", "wt"] {
        for engine in engines() {
            let run = |name: &str| {
                folder.eggc(&["run", "--engine", engine, &format!("{name}.{extension}")])
            };
            assert_eq!(run("a").ok(), "100000\n", "{extension} on {engine}");
            assert!(run("b").fails(1, "RangeError").stderr.lines().count() < 30);
        }
    }
}

#[test]
fn verify_notes_what_a_built_file_has_no_stack_for() {
    let locals = numbered(100, |n| format!("define(v{n}, +(n, {n})), "));
    let uses = numbered(100, |n| format!("v{n}, "));
    let egg = |step: &str| format!("do(define(f, fun(n, if(==(n, 0), 0, {step}))), print(f(@)))");
    let programs = [
        ("a.egg", egg("+(1, f(-(n, 1)))"), 8000, 20_000),
        ("a.egg", egg(&format!("do({locals}length(array(f(-(n, 1)), {uses})))")), 700, 2000),
        ("a.egg", egg("length(map(array(-(n, 1)), f))"), 2000, 9000),
        (
            "a.tas",
            "def f n { return ? n == 0 : 0 : 1 + f(n - 1); } print(f(@));".into(),
            5000,
            20_000,
        ),
    ];
    for (name, source, shallow, deep) in programs {
        for depth in [shallow, deep] {
            let folder = Folder::with(&[(name, &source.replace('@', &depth.to_string()))]);
            let report = folder.eggc(&["verify", name]).ok();
            assert!(report.starts_with("match"), "{report}");
            assert_eq!(report.contains("note: "), depth == deep, "{depth}: {source}");
            if has_node() {
                folder.eggc(&["build", name]).ok();
                let overflows = folder.node(&["a.js"]).stderr.contains("RangeError");
                assert_eq!(overflows, depth == deep, "{depth}: {source}");
            }
        }
    }
    assert!(
        !eggc(&["verify", "-e", &egg("f(-(n, 1))").replace('@', "50000")]).ok().contains("note")
    );
}

#[test]
fn ten_million_tail_calls() {
    let source = "do(define(count, fun(n, total, if(==(n, 0), total, count(-(n, 1), +(total, 2))))), print(count(10000000, 0)))";
    prints_everywhere("a.egg", source, "20000000\n");
}

#[test]
fn a_function_loops_however_it_gets_its_name() {
    let function = r#"fun(n, if(==(n, 0), "done", f(-(n, 1))))"#;
    let namings = [
        "define(f, do(define(k, 1), @))",
        "define(f, if(readLine(), 0, @))",
        "define(f, or(@, 0))",
        "define(f, define(g, @))",
        "define(f, fun(k, @)(1))",
        "define(f, element(array(@), 0))",
        "define(make, fun(@)), define(f, make())",
        "define(g, @), define(f, g)",
        "define(f, 0), fun(set(f, do(1, @)))()",
        "define(all, array()), while(<(length(all), 2), push(all, @)), define(f, element(all, 0))",
    ];
    for naming in namings {
        let source = format!("do({}, print(f(300000)))", naming.replace('@', function));
        prints_everywhere("a.egg", &source, "done\n");
    }
}

#[test]
fn a_list_nested_a_million_deep() {
    let source = "do(define(list, 0), define(i, 0), \
                  while(<(i, 1000000), do(define(list, array(list)), define(i, +(i, 1)))), \
                  print(list), print(+(list, \"\")))";
    let folder = Folder::with(&[("a.egg", source)]);
    for engine in engines() {
        let ended = folder.eggc(&["run", "--engine", engine, "a.egg"]).fails(1, "RangeError");
        assert_eq!(ended.stdout, "[ [ [ [Array] ] ] ]\n");
    }
}

#[test]
fn time_and_memory() {
    let folder = Folder::with(&[
        ("spin.egg", "do(print(1), while(true, 0))"),
        ("grow.egg", "do(print(1), define(a, 0), while(true, define(a, array(a, a))))"),
        (
            "churn.egg",
            "do(define(i, 0), while(<(i, 500000), define(i, element(array(+(i, 1), fun(i)), 0))), print(i))",
        ),
    ]);
    for engine in engines() {
        let run = |file, flag, limit| folder.eggc(&["run", "--engine", engine, file, flag, limit]);
        // On a busy machine a short limit may pass before the program has printed.
        assert!(["0.5", "2", "8", "32"].into_iter().any(|seconds| {
            let message = format!("time limit of {seconds} s");
            run("spin.egg", "--timeout", seconds).fails(1, &message).stdout == "1\n"
        }));
        assert_eq!(
            run("grow.egg", "--max-memory", "64").fails(1, "memory limit of 64 MiB").stdout,
            "1\n"
        );
        assert_eq!(run("churn.egg", "--max-memory", "32").ok(), "500000\n");
    }
}

#[test]
fn no_child_outlives_a_killed_eggc() {
    use sysinfo::{Pid, Process, ProcessStatus, ProcessesToUpdate, System};
    for engine in engines() {
        let folder = Folder::with(&[("spin.egg", "do(print(\"spinning\"), while(true, 0))")]);
        let running = folder.start(&["run", "--engine", engine, "--timeout", "600", "spin.egg"]);
        folder.wait_for("stdout.txt", "spinning");

        let mut system = System::new().unwrap();
        system.refresh_processes(ProcessesToUpdate::All, true);
        let parent = Some(Pid::from_u32(running.0.id()));
        let is_child = |it: &&Process| it.parent() == parent && it.thread_kind().is_none();
        let children: Vec<_> =
            system.processes().values().filter(is_child).map(Process::pid).collect();
        assert!(!children.is_empty());
        drop(running);
        assert!(eventually(|| {
            system.refresh_processes(ProcessesToUpdate::Some(&children), true);
            let mut left = children.iter().filter_map(|&it| system.process(it));
            left.all(|it| it.status() == ProcessStatus::Zombie)
        }));
    }
}

#[test]
#[cfg(unix)]
fn limits_reach_a_node_that_a_script_starts() {
    if !has_node() {
        return;
    }
    let folder =
        Folder::with(&[("shims/node", "#!/bin/sh\nPATH=${PATH#*:}\nnode \"$@\"; exit $?\n")]);
    let run = |flags: &str, program: &str| {
        folder.shell(&format!(
            "chmod +x shims/node; PATH=$PWD/shims:$PATH $EGGC run --engine node {flags} -e '{program}'"
        ))
    };
    assert_eq!(
        run("", "do(define(i, 0), while(<(i, 2e8), set(i, +(i, 1))), print(i))").ok(),
        "200000000\n"
    );
    // Had the real Node survived, it would hold the pipes open and the run would not end.
    run("--timeout 1", "while(true, 0)").fails(1, "time limit");
    // Buffers are outside the heap that Node limits by itself.
    folder.write(
        "hog.cjs",
        "const kept = []; for (let i = 0; i < 40; i++) kept.push(Buffer.alloc(1e7, 1));",
    );
    run("--max-memory 64", r#"do(import("./hog.cjs"), while(true, 0))"#).fails(1, "memory limit");
}

#[test]
#[cfg(target_os = "linux")]
fn a_small_address_space_gets_a_small_stack() {
    let folder = Folder::with(&[("a.egg", "do(print(1), define(f, fun(+(1, f()))), f())")]);
    for flags in ["--engine boa", "--engine interp", "--timeout 99"] {
        let ended = folder.shell(&format!("ulimit -v 1000000; $EGGC run {flags} a.egg"));
        assert_eq!(ended.fails(1, "RangeError").stdout, "1\n");
    }
    assert_eq!(folder.shell("ulimit -v 1000000; echo 7 | $EGGC repl").ok(), "7\n");
}

#[test]
fn a_text_of_very_many_words() {
    let text = "one\ttwo three ".repeat(300_000);
    prints_everywhere("a.egg", &format!("print(length(split(\"{text}\", \" \")))"), "600001\n");
    let words = &text[..text.len() / 10];
    prints_everywhere("a.wt", &format!("tostack {{ {words} }} print top"), "89999");
}

#[test]
fn dead_values_do_not_hold_on_to_memory() {
    let repeat = |start, step| {
        format!(
            "do(define(s, {start}), define(i, 0), while(<(i, 8000), do(set(s, {step}), set(i, +(i, 1)))))"
        )
    };
    let words = "one more word ".repeat(4);
    let long = format!("\"{}\"", words.repeat(400));
    let failing = "define(f, fun(t, n, if(==(n, 0), error(n), +(f(t, -(n, 1)), t))))";
    let grown = "define(a, array()), while(<(length(a), 9000), setElement(a, length(a), a))";
    let folder = Folder::with(&[
        ("strings.egg", &repeat("array(\"\")", format!("array(+(element(s, 0), \"{words}\"))"))),
        ("closures.egg", &repeat("fun(\"\")", format!("fun(t, fun(t))(+(s(), \"{words}\"))"))),
        ("items.egg", &repeat(&format!("array({})", "1, ".repeat(5000)), "slice(s, 0)".into())),
        ("errors.egg", &repeat(&long, "try(error(s), fun(message, message))".into())),
        ("keys.egg", &repeat(&long, "try(element(length(0), s), fun(message, s))".into())),
        (
            "calls.egg",
            &repeat(&long, format!("try(do({failing}, f(+(s, i), 1)), fun(message, s))")),
        ),
        ("stores.egg", &repeat("0", format!("do({grown}, a)")).replace("8000", "1200")),
        (
            "a.tas",
            &format!(
                "var s = [\"\"]; for var i = 0 : i < 8000 : i = i + 1 do s = [s[0] + \"{words}\"];"
            ),
        ),
    ]);
    for file in std::fs::read_dir(folder.path("")).unwrap().map(|it| it.unwrap().file_name()) {
        for engine in ["boa", "interp"] {
            let name = file.to_str().unwrap();
            let run = folder.eggc(&["run", "--engine", engine, "--max-memory", "80", name]);
            assert_eq!(run.status, Some(0), "{name} on {engine}: {}", run.stderr);
        }
    }
}

#[test]
fn every_character_of_long_tasarim_strings() {
    let [a, b] = ["eggs", "ş🥚gs"].map(|word| word.repeat(40_000));
    let source = format!(
        "const a = \"{a}\"; const b = \"{b}\"; var same = 0;
         for var i = 0 : i < length(b) : i = i + 1 do if a[i] == b[i] same = same + 1;
         print(same, b[159997]);"
    );
    prints_everywhere("a.tas", &source, "80000 🥚\n");
}
