//! How fast the formatter and the language server are.

#[path = "../../tests/suite/language_server/client.rs"]
mod client;

use std::fs;
use std::path::Path;
use std::time::Instant;

use serde_json::json;

use crate::compiling::{build, functions};
use crate::measure::{Sample, TURNS, eggc, process, race};
use crate::report::{Column, at_most, times};
use client::Client;

pub fn against_compiler(folder: &Path) {
    let rows = [
        ("`fmt` of 50,000 functions, over `build`".to_owned(), formatting(folder)),
        ("The language server's edit in 5,000 lines, over `check`".to_owned(), editing(folder)),
    ];
    times("Editing", ["Time", "Against"], Column::each(at_most(2.0)), rows);
}

fn formatting(folder: &Path) -> Option<[Sample; 2]> {
    let (source, text) = (folder.join("untidy.egg"), functions(50_000));
    race(TURNS, |side| {
        fs::write(&source, &text).ok()?;
        if side == 0 { process(eggc().arg("fmt").arg(&source)) } else { build(&source) }
    })
}

/// From sending a change to having its diagnostics.
fn editing(folder: &Path) -> Option<[Sample; 2]> {
    let (source, text) = (folder.join("edited.egg"), functions(5000));
    fs::write(&source, &text).ok()?;
    let uri = format!("file://{}", source.display());
    let mut client = Client::start(eggc(), &json!({}));
    client.open(&uri, &text);
    client.receive();
    let place = json!({ "line": 2500, "character": 0 });
    race(20, |side| {
        if side == 1 {
            return process(eggc().arg("check").arg(&source));
        }
        let started = Instant::now();
        client.change(&uri, &json!({ "range": { "start": place, "end": place }, "text": "1, " }));
        // A parameter that is not used gets a hint.
        let is_hint = |diagnostic: &serde_json::Value| diagnostic["severity"] == 4;
        let is_clean = client.receive()["params"]["diagnostics"].as_array()?.iter().all(is_hint);
        is_clean.then(|| Sample {
            output: String::new(),
            seconds: started.elapsed().as_secs_f64(),
            peak_mib: 0.0,
        })
    })
}
