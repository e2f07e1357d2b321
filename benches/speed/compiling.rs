//! How fast programs compile.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::measure::{ROOT, Sample, TURNS, eggc, process, race, unheard};
use crate::report::{Column, Row, at_most, milliseconds, table, time_ratio, times};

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

pub fn functions_that_run_once(count: usize) -> String {
    let function = |n| {
        format!(
            "define(step{n}, fun(a, b, do(define(sum, +(*(a, {n}), b)), if(<(sum, 1000), +(sum, 1), -(sum, a))))),\n\
             set(total, %(step{n}(total, {n}), 1009)),\n"
        )
    };
    format!("do(define(total, 0),\n{}print(total))", repeated(count, function))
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

/// esbuild only reprints what eggc has made. `npm ci` installs it.
pub fn against_esbuild(folder: &Path) {
    let large = folder.join("large.egg");
    fs::write(&large, functions(50_000)).unwrap();
    let ordinary = Path::new(ROOT).join("benches/spreadsheet/main.egg");
    let programs =
        [("300 lines in five files", ordinary, 10 * TURNS), ("50,000 functions", large, TURNS)];
    let rows = programs.into_iter().map(|(name, source, turns)| {
        let (built, reprinted) = (folder.join("built.js"), folder.join("reprinted.js"));
        let mut commands =
            [eggc(), Command::new(Path::new(ROOT).join("node_modules/.bin/esbuild"))];
        commands[0].arg("build").arg(source).arg("-o").arg(&built);
        commands[1].arg(&built).arg(format!("--outfile={}", reprinted.display()));
        let samples = race(turns, |side| {
            // Neither may save time by finding that its output is there already.
            _ = fs::remove_file([&built, &reprinted][side]);
            process(&mut commands[side])
        });
        let details = [0, 1].map(|side| {
            let sample = samples.as_ref().map(|it| &it[side]);
            format!("{}, {:.0} MiB", milliseconds(sample), sample.map_or(0.0, |it| it.peak_mib))
        });
        Row {
            name: name.into(),
            details: details.into(),
            ratios: time_and_memory(samples.as_ref()),
        }
    });
    let columns = time_and_memory_columns([0.75, 1.0]);
    table("Building, whole processes", &["eggc build", "esbuild"], columns, rows);
}

fn time_and_memory(samples: Option<&[Sample; 2]>) -> [Option<f64>; 2] {
    [time_ratio(samples), samples.map(|[first, second]| first.peak_mib / second.peak_mib)]
}

fn time_and_memory_columns(limits: [f64; 2]) -> [Column; 2] {
    [("Time", limits[0]), ("Memory", limits[1])]
        .map(|(heading, limit)| Column { heading, ..Column::each(at_most(limit)) })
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
    times(
        "A folder of 1,000 programs",
        ["Two cores", "One core"],
        Column::each(at_most(0.6)),
        rows,
    );
}

pub fn scaling(folder: &Path) {
    let rows = SHAPES.into_iter().map(|(name, shape)| {
        let sources = [100_000, 10_000].map(|count| {
            let path = folder.join(format!("{name}{count}.egg"));
            fs::write(&path, shape(count)).unwrap();
            path
        });
        // `check` prints every warning, where `build` stops after a few.
        let command = if name == "warnings" { "check" } else { "build" };
        let samples = race(TURNS, |side| process(eggc().arg(command).arg(&sources[side])));
        Row { name: name.into(), details: Vec::new(), ratios: time_and_memory(samples.as_ref()) }
    });
    table("Building 100,000, over 10,000", &[], time_and_memory_columns([12.0; 2]), rows);
}
