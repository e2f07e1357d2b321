//! The npm package's command, as `npm run package` leaves it.

use std::path::Path;
use std::process::Command;

use crate::measure::{ROOT, TURNS, process, race, table};
use crate::{compiling, running};

fn packaged() -> Command {
    let mut node = Command::new("node");
    node.arg(Path::new(ROOT).join("target/npm/eggc/command.cjs"));
    node
}

pub fn against_node_and_binary(folder: &Path) {
    running::startup("Start-up of the npm package", packaged);

    let source = folder.join("large.egg");
    std::fs::write(&source, compiling::functions(50_000)).unwrap();
    let samples = race(TURNS, |side| match side {
        0 => process(packaged().arg("build").arg(&source)),
        _ => compiling::build(&source),
    });
    let rows = [("50,000 functions".to_owned(), samples)];
    table("Building with the npm package", ["package", "binary"], rows.into_iter());
}
