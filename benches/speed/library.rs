//! Each built-in on Boa, against the interpreter and against a tenth of the work.

use std::fs::{self, File};
use std::path::Path;

use crate::measure::{Sample, eggc, process_reading, race, unheard};
use crate::workloads::{self, Workload};

const SMALL: usize = 50_000;
const LARGE: usize = 10 * SMALL;

/// There are many rows, and each is short.
const TURNS: usize = 3;

pub fn all(folder: &Path) {
    fs::write(folder.join("input.txt"), "a line\n").unwrap();
    fs::write(folder.join("lines"), "a line\n".repeat(LARGE)).unwrap();
    table("Egg's built-ins", &workloads::of_egg(), true, folder);
    table("Tasarım's operators and functions", &workloads::of_tasarim(), true, folder);
    table("Building a string", &workloads::of_strings(), false, folder);
}

fn table(title: &str, rows: &[Workload], has_rival: bool, folder: &Path) {
    println!(
        "\n## {title}\n\n| Of | Case | eggc run | Over interp | Over a tenth of the work |\n|---|---|--:|--:|--:|"
    );
    for row in rows {
        let scaling =
            race(TURNS, |side| run(row, "boa", [LARGE, SMALL][side], folder).map(unheard));
        let engines =
            has_rival.then(|| race(TURNS, |side| run(row, ["boa", "interp"][side], LARGE, folder)));
        let ratio = |samples: &Option<[Sample; 2]>| match samples {
            Some([first, second]) => format!("{:.2}", first.seconds / second.seconds),
            None => "failed".to_owned(),
        };
        let milliseconds = scaling.as_ref().map_or(f64::NAN, |[large, _]| large.seconds * 1e3);
        let (name, over_rival) =
            (row.name.replace('|', "\\|"), engines.as_ref().map(ratio).unwrap_or_default());
        println!(
            "| `{name}` | {} | {milliseconds:.0} ms | {over_rival} | {} |",
            row.case,
            ratio(&scaling)
        );
    }
}

fn run(workload: &Workload, engine: &str, size: usize, folder: &Path) -> Option<Sample> {
    fs::write(folder.join(workload.file), workload.program(size)).ok()?;
    let arguments = ["run", "--allow-read", "--engine", engine, workload.file];
    process_reading(
        File::open(folder.join("lines")).ok()?,
        eggc().current_dir(folder).args(arguments),
    )
}
