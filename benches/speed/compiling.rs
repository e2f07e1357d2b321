//! How fast programs compile.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::measure::{ROOT, Sample, TURNS, eggc, process, race, table, unheard};

/// A program that grows in one way.
type Shape = fn(usize) -> String;

const SHAPES: [(&str, Shape); 4] = [
    ("functions", functions),
    ("statements", statements),
    ("variables", variables),
    ("warnings", warnings),
];

fn repeated(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(line).collect()
}

/// Each calls the one before it, so none can be inlined or dropped.
pub fn functions(count: usize) -> String {
    let function = |n| {
        format!(
            "define(step{n}, fun(a, b, do(define(sum, +(*(a, {n}), b)), \
             if(<(sum, 1000), +(step{}(sum, -(b, 1)), 1), -(sum, a))))),\n",
            n - 1
        )
    };
    format!(
        "do(define(step0, fun(a, b, a)),\n{}print(step{count}(1, 2)))",
        repeated(count, function)
    )
}

fn statements(count: usize) -> String {
    let statement = |n| format!("if(<(total, {n}), define(total, +(total, {n})), print(total)),\n");
    format!("do(define(total, 0),\n{})", repeated(count, statement))
}

fn variables(count: usize) -> String {
    let variable = |n| format!("define(a-{n}, +(a-{}, {n})),\n", n - 1);
    format!("do(define(a-0, length(array())),\n{}print(a-{count}))", repeated(count, variable))
}

fn warnings(count: usize) -> String {
    format!("do({})", repeated(count, |n| format!("define(known{n}, fun(unknown{n})), ")))
}

pub fn build(source: &Path) -> Option<Sample> {
    process(eggc().arg("build").arg(source))
}

pub fn against_esbuild(folder: &Path) {
    let (source, equivalent) = (folder.join("large.egg"), folder.join("equivalent.js"));
    let text = functions(50_000);
    fs::write(&source, &text).unwrap();
    process(eggc().arg("build").arg(&source).arg("-o").arg(&equivalent)).unwrap();

    println!("\n## Building 50,000 functions ({:.1} MB)\n", text.len() as f64 / 1e6);
    let mut esbuild = Command::new(Path::new(ROOT).join("node_modules/.bin/esbuild"));
    esbuild.arg(&equivalent).arg(format!("--outfile={}", folder.join("reprinted.js").display()));
    let Some([ours, theirs]) =
        race(TURNS, |side| if side == 0 { build(&source) } else { process(&mut esbuild) })
    else {
        return println!("skipped: esbuild is missing; `npm ci` installs it");
    };
    println!("| | eggc build | esbuild | Ratio |\n|---|--:|--:|--:|");
    println!(
        "| time | {:.2} s | {:.2} s | {:.2} |",
        ours.seconds,
        theirs.seconds,
        ours.seconds / theirs.seconds
    );
    let ratio = ours.peak_mib / theirs.peak_mib;
    println!("| memory | {:.0} MiB | {:.0} MiB | {ratio:.2} |", ours.peak_mib, theirs.peak_mib);
}

/// Needs Linux's `taskset`.
pub fn two_cores_over_one(folder: &Path) {
    let folder = folder.join("programs");
    fs::create_dir(&folder).unwrap();
    for number in 0..1000 {
        fs::write(folder.join(format!("{number}.egg")), functions(10 + number % 30)).unwrap();
    }
    let rows = ["build", "verify"].into_iter().map(|command| {
        let run = |side: usize| {
            let mut pinned = Command::new("taskset");
            pinned.args(["-c", ["0,1", "0"][side]]).arg(eggc().get_program());
            // What `verify` prints has times in it.
            process(pinned.arg(command).arg(&folder)).map(unheard)
        };
        (command.to_owned(), race(TURNS / 2, run))
    });
    table("A folder of 1,000 programs", ["Two cores", "One core"], rows);
}

pub fn scaling(folder: &Path) {
    println!("\n## From 10,000 to 100,000\n\n| Of | Time | Memory |\n|---|--:|--:|");
    for (name, shape) in SHAPES {
        let sources = [10_000, 100_000].map(|count| {
            let path = folder.join(format!("{name}{count}.egg"));
            fs::write(&path, shape(count)).unwrap();
            path
        });
        // `check` prints every warning, where `build` stops after a few.
        let command = if name == "warnings" { "check" } else { "build" };
        let [small, large] =
            race(TURNS, |side| process(eggc().arg(command).arg(&sources[side]))).unwrap();
        let mut row = format!("| {name} |");
        for ratio in [large.seconds / small.seconds, large.peak_mib / small.peak_mib] {
            write!(row, " {ratio:.1}× |").unwrap();
        }
        println!("{row}");
    }
}
