//! `eggc build`: where files go, and that nothing is lost.

use crate::support::{Folder, eggc, has_node, repository};

#[test]
fn a_script_runs_in_any_package_and_leaks_nothing() {
    let folder = Folder::with(&[
        ("a.egg", "do(define(f, fun(g, g(1))), f(print))"),
        ("esm/package.json", r#"{"type":"module"}"#),
    ]);
    assert_eq!(folder.eggc(&["build", "a.egg"]).ok(), "");
    folder.eggc(&["build", "a.egg", "-o", "esm"]).ok();
    if has_node() {
        assert_eq!(folder.node(&["a.js"]).ok(), "1\n");
        assert_eq!(folder.node(&["esm/a.js"]).ok(), "1\n");
        let globals = "const names = () => Object.getOwnPropertyNames(globalThis).join(), before = names();\
                       vm.runInThisContext(fs.readFileSync('a.js', 'utf8') + ';typeof f'); before === names()";
        assert_eq!(folder.node(&["-p", globals]).ok(), "1\ntrue\n");
    }
}

#[test]
fn only_what_is_used_is_linked() {
    let minified = eggc(&["build", "--minify", "-e", "print(\"hi\")"]).ok();
    assert!(minified.len() < 64, "{minified}");
    let webtongue = |text| eggc(&["build", "--lang", "webtongue", "-e", text]).ok();
    assert!(
        !webtongue("let f { get a inc a } print run f run size { a b }").contains("$Evaluator")
    );
    let mixed = webtongue("let i 9 loop i { let i dec i } push { print 1 } run pop");
    assert!(mixed.contains("$Evaluator") && mixed.contains("while ($test(i"), "{mixed}");
}

#[test]
fn a_tree_is_mirrored_and_good_files_survive_bad_ones() {
    let folder = Folder::with(&[
        ("src/a.egg", "("),
        ("src/b/c.egg", "print(1)"),
        ("src/d.egg", ")"),
        ("out/a.js", "old"),
    ]);
    folder.eggc(&["build", "src", "--out-dir", "out"]).fails(1, "a.egg:1:1").fails(1, "d.egg:1:1");
    assert_eq!(folder.read("out/a.js"), "old");
    assert!(folder.read("out/b/c.js").contains("console.log(1)"));
    assert_eq!(std::fs::read_dir(folder.path("out")).unwrap().count(), 2);
}

#[test]
fn an_input_is_never_overwritten() {
    let main = "do(import(\"./b.egg\", b))";
    let folder = Folder::with(&[("a.egg", main), ("b.egg", "define(b, 1)"), ("c.js", "print(1)")]);
    for args in [&["a.egg", "-o", "./a.egg"][..], &["a.egg", "-o", "b.egg"], &["c.js"]] {
        folder.eggc(&[&["build"], args].concat()).fails(2, "refusing to overwrite");
    }
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("a.egg", folder.path("link.js")).unwrap();
        folder.eggc(&["build", "a.egg", "-o", "link.js"]).fails(2, "refusing to overwrite");
    }
    assert_eq!(
        [folder.read("a.egg"), folder.read("b.egg"), folder.read("c.js")],
        [main, "define(b, 1)", "print(1)"]
    );
}

#[test]
fn two_inputs_never_share_an_output() {
    let folder = Folder::with(&[("a.egg", "1"), ("a.wt", "print 1"), ("b.egg", "2")]);
    folder
        .eggc(&["build", "a.egg", "a.wt", "b.egg", "./b.egg"])
        .fails(2, "a.egg and a.wt would both write a.js");
    assert!(!folder.path("a.js").exists() && folder.path("b.js").exists());
    folder.eggc(&["build", "a.egg", "b.egg", "-o", "both.js"]).fails(2, "--out-dir");
}

#[test]
fn a_failed_write_names_its_path_and_replaces_nothing() {
    let folder = Folder::with(&[("a.egg", "1"), ("a.js", "old"), ("a.js.map/in-the-way", "")]);
    folder.eggc(&["build", "a.egg", "-o", "missing/a.js"]).fails(2, "cannot write missing/a.js");
    folder.eggc(&["build", "a.egg", "--source-map"]).fails(2, "cannot write a.js.map");
    assert_eq!(folder.read("a.js"), "old");
    #[cfg(target_os = "linux")]
    folder.eggc(&["build", "a.egg", "-o", "/dev/full"]).fails(2, "/dev/full: No space left");
}

#[test]
fn flags_that_do_not_go_together() {
    eggc(&["build", "-e", "1", "--dts"]).fails(2, "--format esm");
    eggc(&["build", "-e", "1", "--source-map"]).fails(2, "-o FILE");
    eggc(&["build", "-e", "1", "--source-map=inline", "--format", "html"]).fails(2, "html");
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    for sample in crate::samples::all() {
        let path = repository("samples").join(&sample);
        let build = || {
            eggc(&[
                "build",
                path.to_str().unwrap(),
                "--format",
                "esm",
                "--source-map=inline",
                "-o",
                "-",
            ])
            .ok()
        };
        assert_eq!(build(), build(), "{sample}");
    }
}

#[test]
fn a_final_slash_makes_a_folder() {
    let folder = Folder::with(&[("a.egg", "print(1)"), ("b.egg", "print(2)")]);
    folder.eggc(&["build", "a.egg", "-o", "one/"]).ok();
    folder.eggc(&["build", "a.egg", "b.egg", "-o", "deep/two/"]).ok();
    assert!(folder.path("one/a.js").is_file() && folder.path("deep/two/b.js").is_file());
    folder.eggc(&["build", "a.egg", "-o", "one/a.js/"]).fails(2, "cannot write");
}

#[test]
#[cfg(unix)]
fn a_stream_that_the_shell_opened_is_added_to() {
    let folder = Folder::with(&[("a.egg", "print(1)"), ("log", "first\n")]);
    for stream in ["/dev/stdout >>", "/dev/stderr 2>>", "/dev/fd/3 3>>"] {
        folder.shell(&format!("$EGGC build a.egg -o {stream} log")).ok();
    }
    let code = folder.eggc(&["build", "a.egg", "-o", "-"]).ok();
    assert_eq!(folder.read("log"), format!("first\n{}", code.repeat(3)));
}

#[test]
#[cfg(unix)]
fn links_are_followed() {
    let folder = Folder::with(&[("a.egg", "length(element(array(), 0))"), ("real/.keep", "")]);
    folder.shell("ln -s real/target.js step.js; ln -s step.js link.js; ln -s loop loop").ok();
    folder.eggc(&["build", "a.egg", "-o", "link.js", "--source-map"]).ok();
    assert!(folder.path("link.js").is_symlink() && folder.path("real/target.js").is_file());
    if has_node() {
        folder.node(&["--enable-source-maps", "link.js"]).fails(1, "a.egg:1:1");
    }
    folder.eggc(&["build", "a.egg", "-o", "loop"]).fails(2, "cannot write loop");
}
