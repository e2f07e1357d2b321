//! Many files are worked on at once, and reported as if one by one.

use crate::support::{Folder, numbered};

/// The first is by far the slowest, so the others end before it. Some have warnings or errors.
fn uneven_programs() -> Folder {
    let folder = Folder::with(&[]);
    let slow = numbered(3000, |n| format!("define(f{n}, fun(x, print(+(x, {n})))), f{n}(1), "));
    folder.write("p/00.egg", format!("do({slow} if(false, missing0, 0))"));
    for n in 1..40 {
        let text = match n % 4 {
            0 => format!("if(false, missing{n}, 0)"),
            1 => format!("print({n}"),
            _ => "print(readLine())".into(),
        };
        folder.write(&format!("p/{n:02}.egg"), text);
    }
    folder
}

#[test]
fn a_build_says_and_writes_what_single_builds_do() {
    let folder = uneven_programs();
    let together = folder.eggc(&["build", "p", "--out-dir", "together"]).fails(1, "missing36");
    let mut said = String::new();
    for n in 0..40 {
        said += &folder.eggc(&["build", &format!("p/{n:02}.egg"), "--out-dir", "alone"]).stderr;
        let [first, second] = ["together", "alone"]
            .map(|it| std::fs::read(folder.path(&format!("{it}/{n:02}.js"))).ok());
        assert_eq!(first, second);
        assert_eq!(first.is_none(), n % 4 == 1);
    }
    assert_eq!(together.stderr.replace('\\', "/"), said);
}

#[test]
fn verdicts_come_in_the_order_of_the_files() {
    let report = uneven_programs().eggc(&["verify", "p"]).fails(1, "37.egg").stdout;
    let lines: Vec<_> = report.lines().collect();
    for (n, line) in lines[..40].iter().enumerate() {
        let mark = if n % 4 == 1 { "error" } else { "match" };
        assert!(line.starts_with(mark) && line.contains(&format!("{n:02}.egg")), "{report}");
    }
    assert_eq!(lines[40..], ["total: 40 files, 30 match, 10 error"]);
}

#[test]
fn a_large_program_is_printed_in_order_with_its_places() {
    let steps = numbered(5000, |n| format!("print({n}),\n"));
    let folder = Folder::with(&[("a.egg", &format!("do({steps}print(1)())"))]);
    let ended = folder.eggc(&["run", "a.egg"]).fails(1, "a.egg:5001:1");
    assert_eq!(ended.stdout, numbered(5000, |n| format!("{n}\n")) + "1\n");
}
