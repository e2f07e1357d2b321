//! How fast programs run.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::json;

use crate::measure::{ROOT, Sample, TURNS, eggc, process, process_reading, race, table, unheard};

/// Node's compiler is so much faster than Boa that it needs more work for a steady time.
const NODE_ROUNDS: usize = 40;

/// By name. `pattern` is a folder of `benches` and an extension, such as `workloads/*.egg`.
fn workloads(pattern: &str) -> impl Iterator<Item = (String, PathBuf)> {
    let (folder, extension) = pattern.split_once("/*.").unwrap();
    let files = fs::read_dir(Path::new(ROOT).join("benches").join(folder)).unwrap();
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == extension));
    paths.sort();
    paths.into_iter().map(|path| (path.file_stem().unwrap().to_string_lossy().into_owned(), path))
}

/// A workload's text. Its first `rounds` is followed by a 1, which scales the work.
fn scaled(path: &Path, rounds: usize) -> String {
    let text = fs::read_to_string(path).unwrap();
    let (head, tail) = text.split_once("rounds").unwrap();
    format!("{head}rounds{}", tail.replacen('1', &rounds.to_string(), 1))
}

fn compile(folder: &Path, workload: &Path) -> String {
    let source = folder.join(workload.file_name().unwrap());
    fs::write(&source, scaled(workload, NODE_ROUNDS)).unwrap();
    let build =
        |format| process(eggc().arg("build").arg(&source).args(["-o", "-", "--format", format]));
    // As a module, its functions must be ready for any argument.
    if workload.file_name().unwrap().to_string_lossy().starts_with("exported-") {
        return format!("((exports) => {{\n{}}})({{}});", build("cjs").unwrap().output);
    }
    build("script").unwrap().output
}

fn race_on_node(folder: &Path, scripts: &[String; 2]) -> Option<[Sample; 2]> {
    race(TURNS, |side| {
        let script = folder.join("contender.js");
        fs::write(&script, &scripts[side]).unwrap();
        let timed = process(
            Command::new("node").arg(Path::new(ROOT).join("benches/time.mjs")).arg(script),
        )?;
        let (output, seconds) = timed.output.rsplit_once('\n')?;
        Some(Sample { output: output.to_owned(), seconds: seconds.parse().ok()?, ..timed })
    })
}

pub fn on_node(folder: &Path, language: &str, pattern: &str) {
    let rows = workloads(pattern).map(|(name, path)| {
        let by_hand = scaled(&path.with_extension("js"), NODE_ROUNDS);
        (name, race_on_node(folder, &[compile(folder, &path), by_hand]))
    });
    table(&format!("{language} on Node, without start-up"), ["Emitted", "Hand-written"], rows);
}

pub fn against_evaluator(folder: &Path) {
    let evaluator = process(eggc().arg("webtongue-evaluator")).unwrap().output;
    let rows = workloads("workloads/*.wt").map(|(name, path)| {
        let text = scaled(&path, NODE_ROUNDS);
        let evaluated = format!("{evaluator}process.stdout.write(evalWebtongue({}));", json!(text));
        (name, race_on_node(folder, &[evaluated, compile(folder, &path)]))
    });
    table("Webtongue on Node, without start-up", ["Evaluator", "Compiled"], rows);
}

pub fn on_boa(folder: &Path, language: &str, pattern: &str) {
    let rows = workloads(pattern).map(|(name, path)| {
        let run = |side| match side {
            0 => process(eggc().arg("run").arg(&path)),
            _ => embedded_boa(folder, &path.with_extension("js")),
        };
        (name, race(TURNS, run))
    });
    table(&format!("{language} on Boa, whole processes"), ["eggc run", "Hand-written"], rows);
}

/// Runs JavaScript on the very engine that `eggc run` has, by the protocol of `src/driver/runners/child.rs`.
fn embedded_boa(folder: &Path, script: &Path) -> Option<Sample> {
    let text = fs::read_to_string(script).ok()?;
    let work = json!({ "script": { "code": text } });
    let job = json!({ "work": work, "args": [], "allowRead": false });
    let request = json!({ "job": job, "token": "" }).to_string();
    let path = folder.join("request");
    fs::write(&path, format!("{:010}{request}", request.len())).ok()?;
    process_reading(File::open(path).ok()?, eggc().arg("--internal-job"))
}

pub fn against_interpreters() {
    let rows = ["workloads/*.egg", "workloads/*.wt", "workloads/*.tas"]
        .into_iter()
        .flat_map(workloads)
        .map(|(name, path)| {
            let engines = ["boa", "interp"];
            (
                name,
                race(TURNS, |side| {
                    process(eggc().args(["run", "--engine", engines[side]]).arg(&path))
                }),
            )
        });
    table("Against the reference interpreters", ["eggc run", "--engine interp"], rows);
}

pub fn against_peer(command: &str) {
    let words: Vec<&str> = command.split_whitespace().collect();
    let rows = workloads("workloads/*.egg").map(|(name, path)| {
        let run = |side| match side {
            0 => process(Command::new(words.first()?).args(&words[1..]).arg(&path)),
            _ => process(eggc().arg("run").arg(&path)),
        };
        (name, race(TURNS, run))
    });
    table(&format!("`{command}`, whole processes"), ["Peer", "eggc run"], rows);
}

pub fn startup(title: &str, eggc: fn() -> Command) {
    let samples = race(30, |side| match side {
        0 => process(eggc().args(["run", "-e", "print(+(1, 2))"])).map(unheard),
        _ => process(Command::new("node").args(["-e", "0"])),
    });
    table(title, ["eggc run", "node -e 0"], [("one line".to_owned(), samples)].into_iter());
}
