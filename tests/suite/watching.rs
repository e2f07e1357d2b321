//! `--watch`.

use std::io::Write;

use crate::support::{Folder, engines, has_node};

/// Saves as many editors do, by renaming a new file over the old one.
fn save(folder: &Folder, name: &str, text: &str) {
    folder.write("draft", text);
    std::fs::rename(folder.path("draft"), folder.path(name)).unwrap();
}

#[test]
fn build_follows_imports_and_survives_errors() {
    let folder = Folder::with(&[("src/main.egg", r#"do(import("../lib/a.egg", a), print(a))"#)]);
    let _running = folder.start(&["build", "src", "--out-dir", "out", "--watch"]);
    folder.wait_for("stderr.txt", "cannot read lib/a.egg");
    folder.write("lib/a.egg", "define(a, 111)");
    folder.wait_for("out/main.js", "111");
    save(&folder, "lib/a.egg", "define(a, ");
    folder.wait_for("stderr.txt", "SyntaxError");
    save(&folder, "lib/a.egg", "define(a, 222)");
    folder.wait_for("out/main.js", "222");
    folder.write("src/new/b.egg", "print(333)");
    folder.wait_for("out/new/b.js", "333");
}

#[test]
fn run_starts_again_even_from_an_endless_loop() {
    let folder = Folder::with(&[("a.egg", "do(print(111), while(true, 0))")]);
    let _running = folder.start(&["run", "--watch", "a.egg"]);
    folder.wait_for("stdout.txt", "111");
    save(&folder, "a.egg", "nowhere");
    folder.wait_for("stderr.txt", "Undefined binding: nowhere");
    save(&folder, "a.egg", "print(222)");
    folder.wait_for("stdout.txt", "222");
}

#[test]
fn a_restart_loses_no_typed_line() {
    for engine in engines() {
        let folder = Folder::with(&[]);
        let program =
            |round| format!(r#"do(print("ready {round}"), print(+("got ", readLine())))"#);
        folder.write("a.egg", program(0));
        let mut running = folder.start(&["run", "--engine", engine, "--watch", "a.egg"]);
        for round in 0..4 {
            folder.wait_for("stdout.txt", &format!("ready {round}"));
            // Some runs end by themselves, and the others are still waiting at the restart.
            if round % 2 == 1 {
                writeln!(running.0.stdin.as_mut().unwrap(), "line {round}").unwrap();
                folder.wait_for("stdout.txt", &format!("got line {round}"));
            }
            save(&folder, "a.egg", &program(round + 1));
        }
    }
}

#[test]
#[cfg(unix)]
fn a_replaced_folder_and_a_moved_link_are_noticed() {
    let folder = Folder::with(&[
        ("src/a.egg", "print(111)"),
        ("one/lib.egg", "define(n, 333)"),
        ("two/lib.egg", "define(n, 444)"),
    ]);
    let _running = folder.start(&["build", "src", "--out-dir", "out", "--watch"]);
    folder.wait_for("out/a.js", "111");
    folder.shell("mv src old").ok();
    folder.wait_for("stderr.txt", "cannot read src");
    folder.shell("mkdir src; ln -s one current").ok();
    folder.wait_for("stderr.txt", "no programs in src");
    folder.write("src/b.egg", r#"do(import("../current/lib.egg", n), print(n))"#);
    folder.wait_for("out/b.js", "333");
    folder.shell("rm current; ln -s two current").ok();
    folder.wait_for("out/b.js", "444");
}

#[test]
fn run_follows_imported_javascript() {
    if !has_node() {
        return;
    }
    let folder = Folder::with(&[
        ("a.egg", r#"do(import("./b.mjs", n), print(n))"#),
        ("b.mjs", "export const n = 111;"),
    ]);
    let _running = folder.start(&["run", "--engine", "node", "--watch", "a.egg"]);
    folder.wait_for("stdout.txt", "111");
    save(&folder, "b.mjs", "export { n } from './c.mjs';");
    folder.wait_for("stderr.txt", "cannot import");
    save(&folder, "c.mjs", "export const n = 222;");
    folder.wait_for("stdout.txt", "222");
}
