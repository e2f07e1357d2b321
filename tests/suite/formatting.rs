//! `eggc fmt`.

use std::fs;

use crate::support::{EGGC, Ended, Folder, eggc, numbered, repository};

fn formatted(text: &str) -> String {
    Ended::of(Folder::with(&[]).command(EGGC, &["fmt", "-"]), text.as_bytes()).ok()
}

#[test]
fn the_samples_are_formatted() {
    assert_eq!(eggc(&["fmt", "--check", repository("samples").to_str().unwrap()]).ok(), "");
}

#[test]
fn the_style() {
    let long = "a-name-that-takes-thirty-columns";
    let programs = [
        "do ( def(x,010) ,\n print( 1e3 , ) )".to_owned(),
        format!("while({long}, do(print({long}), print({long}), 1))"),
        format!("define(f, fun(a, b, map({long}, fun(item, +({long}, item)))))"),
        format!("if(a, {long}, if(b, do({long}, {long}, {long}), if(c, 3, 4)))"),
        format!("array({})", numbered(40, |n| format!("{n}, "))),
        format!("do(1, print(\"{}\"))", "long ".repeat(14)),
        "#!/usr/bin/env eggc\n\n\n# Top.\ndo(\n# First.\na # Beside.\n,\n\n\n\n# Above.\nb, f(# In.\n),\nc # Last.\n\n) # End.\n\n# After.\n\n".into(),
        "define(f, fun(n, # Beside.\n# Above.\n\"two\n  lines\"))".into(),
        format!("object(\"a\", {long}, \"f\", fun(x, +({long}, {long})), 1, 2)"),
        format!("set(find( id ) .done, fetch(url) # Why.\n.then(f)\n.then(fun(x, +({long}, {long}, x))).length)"),
        format!("宽宽({long}, {long}, {long})"),
    ];
    insta::assert_snapshot!(programs.map(|it| formatted(&it)).join("\n"));
}

#[test]
fn deep_and_long_code_stays_within_the_line() {
    let nests =
        ["f(", "while(<(count, 10), do(print(count), ", "define(f, fun(x, ", "do(", "if(c, 1, f("];
    let mut programs = Vec::from(nests.map(|open| {
        open.repeat(200)
            + "0"
            + &")".repeat(200 * (open.matches('(').count() - open.matches(')').count()))
    }));
    programs.push(format!("f{}", "(argument)".repeat(400)));
    programs.push(
        numbered(10_000, |n| format!("if(==(x, {n}), do(1, 2), ")) + "0" + &")".repeat(10_000),
    );
    programs.push(numbered(10_000, |n| format!("if(c, {n}, do(1, ")) + "0" + &")".repeat(20_000));
    for program in programs {
        let result = formatted(&program);
        assert_eq!(result.lines().find(|line| line.len() > 80), None, "{}", &program[..40]);
        assert!(formatted(&result) == result, "{}", &program[..40]);
    }
}

#[test]
fn encodings_marks_and_line_ends_are_kept() {
    type Store<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let storings: [(&[&str], Store); 6] = [
        (&[], &|text| text.replace('\n', "\r\n").into()),
        (&[], &|text| text.replace('\n', "\r").into()),
        (&[], &|text| format!("\u{feff}{text}").into()),
        (&[], &|text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
        (&[], &|text| utf16(text, u16::to_le_bytes)),
        (&["--encoding", "latin1"], &|text| text.chars().map(|c| c as u8).collect()),
    ];
    for (flags, store) in storings {
        let folder = Folder::with(&[]);
        folder.write("a.egg", store("# é\ndo( \"é\n \" ,\n\n\n2)"));
        folder.eggc(&[&["fmt", "a.egg"], flags].concat()).ok();
        assert_eq!(fs::read(folder.path("a.egg")).unwrap(), store("# é\ndo(\"é\n \",\n\n   2)\n"));
    }
    assert_eq!(formatted("f(\n\"a\r\nb\rc\nd\"\n)\n"), "f(\"a\r\nb\rc\nd\")\n");
}

#[test]
fn only_what_parses_and_differs_is_written() {
    let files = [
        ("bad.egg", "f( 1"),
        ("done.egg", "f(1)\n"),
        ("in/a.egg", "f( 1 )\n"),
        ("b.wt", "print  1"),
    ];
    let folder = Folder::with(&files);
    let modified = || fs::metadata(folder.path("done.egg")).unwrap().modified().unwrap();
    let (contents, before) = (|| files.map(|(name, _)| folder.read(name)), modified());

    let checked = folder.eggc(&["fmt", "--check", "in", "done.egg"]).fails(1, "");
    assert_eq!(checked.stdout, "--- in/a.egg\n+++ in/a.egg\n@@ -1 +1 @@\n-f( 1 )\n+f(1)\n");
    assert_eq!(contents(), files.map(|(_, text)| text));

    folder.eggc(&["fmt", "."]).fails(1, "bad.egg:1:5");
    assert_eq!(contents(), ["f( 1", "f(1)\n", "f(1)\n", "print  1"]);
    assert_eq!(modified(), before);
    folder.eggc(&["fmt", "b.wt"]).fails(2, "only Egg");
}

/// A program of any shape, with white space and numbered comments between any two tokens.
fn scribble(random: &mut fastrand::Rng, depth: usize, text: &mut String) {
    const WORDS: [&str; 15] = [
        "object",
        "if",
        "if",
        "do",
        "fun",
        "define",
        "while",
        "->",
        "or",
        "x",
        "010",
        "-1.50",
        "宽🥚",
        "a-rather-long-name-for-a-function",
        "\" # (not a comment,\n\n   \"",
    ];
    let space = |random: &mut fastrand::Rng, text: &mut String| {
        while random.u8(..8) == 0 {
            let comment = format!("# {} \"(, \n", text.len());
            text.push_str([" ", "\n", "\n\n", "\t", "\u{2028}", &comment][random.usize(..6)]);
        }
    };
    space(random, text);
    text.push_str(WORDS[random.usize(..WORDS.len())]);
    space(random, text);
    for _ in 0..[0, 1, 1, 1, 2][random.usize(..5)] * usize::from(depth > 0) {
        text.push('(');
        for remaining in (0..[0, 1, 2, 3, 3, 3][random.usize(..6)]).rev() {
            let depth = random.usize(depth.saturating_sub(3)..depth);
            scribble(random, depth, text);
            text.extend((remaining > 0 || random.u8(..8) == 0).then_some(','));
        }
        space(random, text);
        text.push(')');
        space(random, text);
    }
}

/// The comments, and the rest without white space or trailing commas. That decides the tree.
fn essence(mut text: &str) -> (Vec<&str>, String) {
    let (mut comments, mut code) = (Vec::new(), String::new());
    while let Some(first) = text.chars().next() {
        let length = match first {
            '#' => text.find('\n').unwrap(),
            '"' => text[1..].find('"').unwrap() + 2,
            _ => first.len_utf8(),
        };
        let piece = &text[..length];
        if first == '#' {
            comments.push(piece);
        } else if !first.is_whitespace() {
            code.push_str(piece);
        }
        text = &text[length..];
    }
    (comments, code.replace(",)", ")"))
}

#[test]
fn the_tree_and_the_comments_stay_and_a_second_run_changes_nothing() {
    let (folder, mut programs) = (Folder::with(&[]), vec![String::new(); 3000]);
    for (seed, text) in programs.iter_mut().enumerate() {
        scribble(&mut fastrand::Rng::with_seed(seed as u64), seed % 10, text);
        folder.write(&format!("{seed}.egg"), text);
    }
    folder.eggc(&["fmt", "."]).ok();
    for (seed, text) in programs.iter().enumerate() {
        assert_eq!(essence(&folder.read(&format!("{seed}.egg"))), essence(text), "seed {seed}");
    }
    let second = folder.eggc(&["fmt", "--check", "."]);
    assert!(second.status == Some(0), "{:.2000}", second.stdout);
}
