//! Which files `build` and `fmt` replace, and that nothing of a person's is lost.

use crate::support::{Folder, has_node};

fn names_in(folder: &Folder) -> Vec<String> {
    let entries = std::fs::read_dir(folder.path("")).unwrap();
    let mut names: Vec<_> =
        entries.filter_map(|it| it.ok()?.file_name().into_string().ok()).collect();
    names.sort();
    names
}

#[test]
fn each_file_says_that_eggc_built_it() {
    let name = if cfg!(windows) { "a b" } else { "a -->\"\n" };
    let (source, folder) = (format!("{name}.egg"), Folder::with(&[]));
    folder.write(&source, "define(a, print(1))");
    let kinds: [&[&str]; 5] = [
        &["--minify"],
        &["--format", "html"],
        &["--format", "esm", "--dts", "--source-map"],
        &["--format", "cjs", "--source-map=inline"],
        &["-o", "a.d.egg.ts"],
    ];
    for flags in [kinds, kinds].concat() {
        let built = folder.eggc(&[&["build", &source], flags].concat());
        assert_eq!((built.status, &*built.stderr), (Some(0), ""));
    }
    let outputs: Vec<_> = names_in(&folder).into_iter().filter(|it| *it != source).collect();
    assert_eq!(outputs.len(), 7, "{outputs:?}");
    for output in outputs {
        let text = folder.read(&output);
        let last = text.lines().rfind(|line| !line.starts_with("//# sourceMappingURL=")).unwrap();
        assert!(last.contains("Built by eggc from a ") && !last.contains("a -->"), "{text}");
    }
    let map: serde_json::Value = folder.read(&format!("{name}.mjs.map")).parse().unwrap();
    assert_eq!(map["version"], 3);
    assert!(!folder.eggc(&["build", &source, "-o", "-"]).ok().contains("Built by"));
}

#[test]
fn any_other_file_is_first_kept() {
    let outputs = ["game.html", "game.js", "game.js.map", "game.mjs", "game.d.mts"];
    let folder = Folder::with(&[("game.egg", "define(a, 1)")]);
    for backup in ["bak", "2.bak"] {
        outputs.iter().for_each(|output| folder.write(output, format!("{output} for {backup}")));
        let kinds: [&[&str]; 3] =
            [&["--format=html"], &["--source-map"], &["--format=esm", "--dts"]];
        let said = kinds.map(|flags| {
            folder.eggc(&[&["build", "game.egg"], flags].concat()).fails(0, "warning").stderr
        });
        assert!(outputs.iter().all(|it| said.concat().contains(&format!("as {it}.{backup}\n"))));
    }
    for (output, backup) in outputs.iter().flat_map(|it| [(it, "bak"), (it, "2.bak")]) {
        assert_eq!(folder.read(&format!("{output}.{backup}")), format!("{output} for {backup}"));
    }

    // Git may change the line ends, but what is added after the mark is a person's.
    let built = folder.read("game.js");
    folder.write("game.js", built.replace('\n', "\r\n"));
    assert_eq!(folder.eggc(&["build", "game.egg"]).stderr, "");
    folder.write("game.js", built + "mine();\n");
    folder.eggc(&["build", "game.egg"]).fails(0, "game.js.3.bak");
}

#[test]
fn only_the_file_that_is_named_needs_no_backup() {
    let folder = Folder::with(&[("a.egg", "1"), ("b.js", "mine"), ("b.js.map", "mine")]);
    folder.eggc(&["build", "a.egg", "-o", "b.js", "--source-map"]).ok();
    assert_eq!(names_in(&folder), ["a.egg", "b.js", "b.js.map", "b.js.map.bak"]);
    folder.write("a.js", "mine");
    folder.eggc(&["build", "a.egg", "-o", "./"]).fails(0, "a.js.bak");
}

#[test]
fn a_file_that_another_program_imports_is_kept() {
    let folder = Folder::with(&[
        ("util.egg", "define(k, 1)"),
        ("util.mjs", "export const k = 2;"),
        ("main.egg", r#"do(import("./util.mjs", k), print(k))"#),
    ]);
    folder.eggc(&["build", ".", "--format", "esm"]).fails(0, "util.mjs.bak");
    assert_eq!(folder.read("util.mjs.bak"), "export const k = 2;");
}

#[test]
fn a_module_may_be_imported_by_what_it_imports() {
    let folder =
        Folder::with(&[("m.egg", r#"import("./host.mjs")"#), ("host.mjs", "import './m.mjs';")]);
    for _ in 0..2 {
        folder.eggc(&["build", "m.egg", "--format", "esm"]).ok();
    }
    assert_eq!(names_in(&folder), ["host.mjs", "m.egg", "m.mjs"]);
}

#[test]
fn imported_javascript_is_never_overwritten() {
    let own = "export const k = 1;";
    let folder = Folder::with(&[
        ("d.mjs", own),
        ("d.js", own),
        ("lib/via.egg", r#"do(import("../d.mjs", k))"#),
        ("lib/through.mjs", "/* it's */ export * from '../d.mjs';"),
        ("lib/through.cjs", "module.exports = require(\"../d\");"),
        ("lib/mention.mjs", "// import '../d.mjs';\nexport const k = '../d.mjs';"),
    ]);
    let build = |specifier: &str, output| {
        folder.write("d.egg", format!("do(import(\"{specifier}\", k), print(k))"));
        folder.eggc(&["build", "d.egg", "--format", "esm", "-o", output])
    };
    for specifier in ["./d.mjs", "./lib/../%64.mjs?v=1", "./lib/via.egg", "./lib/through.mjs"] {
        build(specifier, "d.mjs").fails(2, "refusing to overwrite d.mjs, which d.egg imports");
    }
    for specifier in ["./d", "./lib/through.cjs"] {
        build(specifier, "d.js").fails(2, "refusing to overwrite d.js");
    }
    assert_eq!([folder.read("d.mjs"), folder.read("d.js")], [own; 2]);
    build("./lib/mention.mjs", "d.mjs").ok();
}

#[test]
fn no_way_of_importing_hides_a_file() {
    let own = "export default 1;";
    let deep = format!("import './q.mjs'; export const k = {}1", "[']', !".repeat(200_000));
    let manifest = r##"{ "name": "self", "exports": { "./q": { "node": ["./q.mjs"] } },
        "imports": { "#lib": "./q.mjs", "#any/*": { "default": "./*.mjs" }, "#other": "hens" } }"##;
    let folder = Folder::with(&[
        ("q.mjs", own),
        ("package.json", manifest),
        ("game.egg", "1"),
        ("game.mjs", "import './q.mjs';"),
        ("pattern.mjs", r"const slashes = /\/*$/, quote = /'/; import './q.mjs'; /* */"),
        ("later.mjs", "const f = () => `${import(`./q.mjs`)}`;"),
        ("worker.mjs", "new Worker(new URL('q.mjs', import.meta.url));"),
        ("renamed.mjs", "const load = createRequire(import.meta.url); load('./q.mjs');"),
        ("mapped.mjs", "import '#lib';"),
        ("broken.mjs", "export const = ; import './q.mjs';"),
        ("deep.mjs", &deep),
        ("node_modules/hens/package.json", r#"{ "main": "../../q.mjs" }"#),
    ]);
    let files = ["game", "pattern", "later", "worker", "renamed", "mapped", "broken", "deep"];
    let names = ["#lib", "#any/q", "#other", "self/q", "hens"].map(String::from);
    for specifier in files.map(|it| format!("./{it}.mjs")).into_iter().chain(names) {
        folder.write("q.egg", format!("import(\"{specifier}\")"));
        folder.eggc(&["build", "q.egg", "--format", "esm"]).fails(2, "refusing to overwrite q.mjs");
    }
    assert_eq!(folder.read("q.mjs"), own);
}

#[test]
fn built_output_may_be_imported() {
    let folder = Folder::with(&[
        ("a.egg", r#"do(import("./b.mjs", b), print(b))"#),
        ("b.egg", r#"do(import("./a.mjs"), define(b, 7))"#),
    ]);
    for _ in 0..2 {
        folder.eggc(&["build", ".", "--format", "esm"]).ok();
    }
    // As releases before the mark left them.
    for name in ["a", "b"] {
        let code = folder.eggc(&["build", &format!("{name}.egg"), "--format", "esm", "-o", "-"]);
        folder.write(&format!("{name}.mjs"), code.ok());
    }
    folder.eggc(&["build", ".", "--format", "esm"]).fails(0, "a.mjs.bak");
    if has_node() {
        assert_eq!(folder.node(&["a.mjs"]).ok(), "7\n");
    }
}

#[test]
#[cfg(unix)]
fn formatting_respects_what_a_file_is() {
    use std::os::unix::fs::{MetadataExt, chown};
    let folder = Folder::with(&["linked.egg", "locked.egg", "owned.egg"].map(|it| (it, "f( 1 )")));
    folder.shell("ln linked.egg twin; chmod a-w locked.egg; chmod 660 owned.egg").ok();
    // Only root may do this.
    let _ = chown(folder.path("owned.egg"), Some(1234), Some(5678));
    let rights = || folder.path("owned.egg").metadata().map(|it| (it.uid(), it.gid(), it.mode()));
    let before = rights().unwrap();
    folder.eggc(&["fmt", "."]).fails(2, "locked.egg: it is read-only");
    let texts = ["linked.egg", "twin", "locked.egg", "owned.egg"].map(|it| folder.read(it));
    assert_eq!(texts, ["f(1)\n", "f(1)\n", "f( 1 )", "f(1)\n"]);
    assert_eq!((rights().unwrap(), names_in(&folder).len()), (before, 4));
}

#[test]
#[cfg(unix)]
fn an_interrupt_or_a_full_disk_leaves_no_draft() {
    use nix::sys::signal::{Signal, kill};
    use std::os::unix::process::ExitStatusExt;
    let (source, folder) = (format!("print( \"{}\")", "x".repeat(8 << 20)), Folder::with(&[]));
    let has_draft = || names_in(&folder).iter().any(|name| name.starts_with(".eggc"));
    for (command, signal) in [("build", Signal::SIGINT), ("fmt", Signal::SIGTERM)] {
        // The command may be done before the signal comes.
        let was_caught_writing = || {
            folder.write("a.egg", &source);
            let child = &mut folder.start(&[command, "a.egg"]).0;
            while child.try_wait().unwrap().is_none() {
                if has_draft() {
                    kill(nix::unistd::Pid::from_raw(child.id().cast_signed()), signal).unwrap();
                    return child.wait().unwrap().signal() == Some(signal as i32);
                }
            }
            false
        };
        assert!((0..50).any(|_| was_caught_writing()) && !has_draft(), "{command}");
        folder.write("a.egg", &source);
        folder.shell(&format!("ulimit -f 100; $EGGC {command} a.egg")).fails(2, "cannot write");
        assert!(folder.read("a.egg") == source && !has_draft(), "{command}");
    }
}
