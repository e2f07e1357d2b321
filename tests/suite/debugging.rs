//! Breakpoints in a module that is built for a debugger, with Node's inspector.

use std::fs;

use crate::samples;
use crate::support::{EGGC, Folder, has_npm_packages, repository};

/// Shapes that the samples lack, most of which leave V8 nothing to pause at.
const AWKWARD: &str = r#"do(import("node:path", sep), # A comment goes above its import.
   # And this one between two.
   import("node:os", EOL),
   define(p, object("x", 1, "kind", typeOf(1))),
   define(again, fun(same, n, if(==(n, 0), same, again(same, -(set(n, n), 1))))),
   while(<(p.x, 3), do(if(==(p.x, 1), set(p.x, 2), set(p.x, 3)), 0, p, false)),
   if(false, print("never"), 0),
   print(array(and(true, 1), or(true, print("never")), or(1, 2), ==(typeOf(p), "object"))),
   try(error("caught"), fun(message, print(message))),
   define(last, fun(n, ??(p.missing, string("n is ", n)))),
   define(first, fun(n, ??(n, become(last(1))))),
   print(array(first(undefined), first(2), ??(1, print("never")))),
   print(again(1, 2)))"#;

#[test]
fn a_breakpoint_on_any_line_stops_when_it_runs() {
    if !has_npm_packages() {
        return;
    }
    let read =
        |path: String| (fs::read_to_string(repository("samples").join(&path)).unwrap(), path);
    let mut programs: Vec<_> = samples::all().into_iter().map(read).collect();
    programs.retain(|(_, path)| eggc::Language::from_file_name(path) == Some(eggc::Language::Egg));
    programs.push((AWKWARD.into(), "awkward.egg".into()));

    let (folder, mut paths) = (Folder::with(&[]), Vec::new());
    for (layout, breaks) in [("as it is", ""), ("commas", ","), ("parentheses #%", ",(")] {
        for (text, path) in &programs {
            paths.push(format!("{layout}/{path}"));
            folder.write(&paths[paths.len() - 1], with_line_ends_after(breaks, text));
        }
    }
    let args: Vec<_> = [EGGC].into_iter().chain(paths.iter().map(String::as_str)).collect();
    let complaints = folder.script("breakpoints.mjs", &args, "").ok();
    assert!(complaints.is_empty(), "{complaints}");
}

fn with_line_ends_after(breaks: &str, text: &str) -> String {
    let (mut broken, mut closer) = (String::new(), None);
    for character in text.chars() {
        broken.push(character);
        match (closer, character) {
            (None, '"') => closer = Some('"'),
            (None, '#') => closer = Some('\n'),
            (None, _) if breaks.contains(character) => broken.push('\n'),
            _ => closer = closer.filter(|&it| it != character),
        }
    }
    broken
}

#[test]
fn a_function_stops_at_each_call_and_under_its_name() {
    if !has_npm_packages() {
        return;
    }
    let program = "do(define(one-line, fun(n, n)),
   define(count-down!, fun(n,
     if(==(n, 0),
        one-line(n), count-down!(-(n, 1))))),
   map(array(1),
       fun(n, count-down!(n))))";
    let stops = Folder::with(&[("a.egg", program)])
        .script("breakpoints.mjs", &[EGGC, "--stops", "a.egg"], "")
        .ok();
    let expected = [
        "a.egg:2",
        "a.egg:5",
        "a.egg:6 fun",
        "a.egg:3 count-down! fun",
        "a.egg:4 count-down! fun",
        "a.egg:3 count-down! fun",
        "a.egg:4 count-down! fun",
        "a.egg:1 one-line count-down! fun",
    ];
    assert_eq!(stops.lines().collect::<Vec<_>>(), expected);
}
