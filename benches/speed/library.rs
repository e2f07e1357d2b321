//! Each built-in: on Node against hand-written code, on Boa against the interpreter, and on both against a
//! tenth of the work.

use std::fs::{self, File};
use std::path::Path;

use crate::measure::{Sample, eggc, is_wanted, process_reading, race, unheard};
use crate::report::{Column, Row, at_most, milliseconds, table, time_ratio};
use crate::running::{built_for_node, time_on_node};
use crate::workloads::{self, Setting, Workload};

/// The size of a workload on Boa.
const SIZE: usize = 500_000;

/// On Node a workload grows until the hand-written code takes this long, but no further than that size.
const STEADY_SECONDS: f64 = 0.02;
const MAX_SIZE: usize = 20_000_000;

const OVER_A_TENTH: Column =
    Column { heading: "Over a tenth of the work", ..Column::each(at_most(14.0)) };

fn wanted(all: &[Workload]) -> impl Iterator<Item = (String, &Workload)> {
    let name = |it: &Workload| format!("`{}` {}", it.name, it.case).trim_end().to_owned();
    all.iter().map(move |it| (name(it), it)).filter(|(name, _)| is_wanted(name))
}

pub fn on_node(folder: &Path) {
    /// There are many rows, and each is short.
    const TURNS: usize = 5;
    let all = workloads::of_egg();
    let rows = wanted(&all).map(|(name, workload)| {
        let run = |script: &str, size| {
            let lines = if workload.name == "readLine" { size } else { 0 };
            fs::write(folder.join("lines"), "a line\n".repeat(lines)).ok()?;
            time_on_node(folder, script, File::open(folder.join("lines")).ok()?)
        };
        let built = |size, setting| {
            let is_module = matches!(setting, Setting::Exported);
            built_for_node(folder, workload.file, &workload.program(size, setting), is_module)
        };
        let size = steady_size(|size| run(&workload.by_hand(size, Setting::Script), size));
        let [script, exported] = [Setting::Script, Setting::Exported].map(|setting| {
            let scripts = [built(size, setting), workload.by_hand(size, setting)];
            race(TURNS, |side| run(&scripts[side], size))
        });
        let sized = [size, size / 10].map(|size| (built(size, Setting::Script), size));
        let scaling = race(2, |side| run(&sized[side].0, sized[side].1).map(unheard));
        let details = vec![size.to_string(), milliseconds(script.as_ref().map(|it| &it[1]))];
        Row { name, details, ratios: [script, exported, scaling].map(|it| time_ratio(it.as_ref())) }
    });
    let over_hand_written = |heading| Column { heading, each: at_most(1.5), mean: at_most(1.1) };
    let columns = [over_hand_written("In a script"), over_hand_written("Exported"), OVER_A_TENTH];
    table("Egg's built-ins on Node, over hand-written", &["Size", "Hand-written"], columns, rows);
}

fn steady_size(run: impl Fn(usize) -> Option<Sample>) -> usize {
    let mut size = MAX_SIZE / 1000;
    while size < MAX_SIZE && run(size).is_some_and(|it| it.seconds < STEADY_SECONDS) {
        size = MAX_SIZE.min(4 * size);
    }
    size
}

pub fn on_boa(folder: &Path) {
    const TURNS: usize = 3;
    fs::write(folder.join("input.txt"), "a line\n").unwrap();
    fs::write(folder.join("lines"), "a line\n".repeat(SIZE)).unwrap();
    let row = |workload: &Workload| {
        let scaling =
            race(TURNS, |side| run(workload, "boa", [SIZE, SIZE / 10][side], folder).map(unheard));
        (vec![milliseconds(scaling.as_ref().map(|it| &it[0]))], time_ratio(scaling.as_ref()))
    };
    for (title, all) in [
        ("Egg's built-ins on Boa", workloads::of_egg()),
        ("Tasarım's operators and functions on Boa", workloads::of_tasarim()),
    ] {
        let rows = wanted(&all).map(|(name, workload)| {
            let (details, scaling) = row(workload);
            let engines = race(TURNS, |side| run(workload, ["boa", "interp"][side], SIZE, folder));
            Row { name, details, ratios: [time_ratio(engines.as_ref()), scaling] }
        });
        let over_interpreter = Column { heading: "Over interp", ..Column::each(at_most(1.5)) };
        table(title, &["eggc run"], [over_interpreter, OVER_A_TENTH], rows);
    }
    let all = workloads::of_strings();
    let rows = wanted(&all).map(|(name, workload)| {
        let (details, scaling) = row(workload);
        Row { name, details, ratios: [scaling] }
    });
    table("Long strings on Boa", &["eggc run"], [OVER_A_TENTH], rows);
}

fn run(workload: &Workload, engine: &str, size: usize, folder: &Path) -> Option<Sample> {
    fs::write(folder.join(workload.file), workload.program(size, Setting::Script)).ok()?;
    let arguments = ["run", "--allow-read", "--engine", engine, workload.file];
    process_reading(
        File::open(folder.join("lines")).ok()?,
        eggc().current_dir(folder).args(arguments),
    )
}
