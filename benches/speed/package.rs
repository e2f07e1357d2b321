//! The npm package's command, as `npm run package` leaves it.

use std::path::Path;
use std::process::Command;

use crate::measure::{ROOT, TURNS, process, race};
use crate::report::{Column, at_most, times};
use crate::{compiling, running};

fn packaged() -> Command {
    let mut node = Command::new("node");
    node.arg(Path::new(ROOT).join("target/npm/eggc/command.cjs"));
    node
}

pub fn against_node_and_binary(folder: &Path) {
    running::startup("Start-up of the npm package", packaged, Column::PLAIN);

    let source = folder.join("large.egg");
    std::fs::write(&source, compiling::functions(50_000)).unwrap();
    let samples = race(TURNS, |side| match side {
        0 => process(packaged().arg("build").arg(&source)),
        _ => compiling::build(&source),
    });
    let rows = [("50,000 functions".to_owned(), samples)];
    times("Building with the npm package", ["package", "binary"], Column::each(at_most(3.0)), rows);
}
