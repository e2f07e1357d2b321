//! How fast programs run.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::json;

use crate::measure::{
    ROOT, Sample, TURNS, eggc, is_wanted, process, process_reading, race, unheard,
};
use crate::report::{Column, at_least, at_most, times};

/// Node's compiler is so much faster than Boa that it needs more work for a steady time.
const NODE_ROUNDS: usize = 40;

/// By name. `pattern` is a folder of `benches` and an extension, such as `workloads/*.egg`.
fn workloads(pattern: &str) -> impl Iterator<Item = (String, PathBuf)> {
    let (folder, extension) = pattern.split_once("/*.").unwrap();
    let files = fs::read_dir(Path::new(ROOT).join("benches").join(folder)).unwrap();
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == extension));
    paths.sort();
    let named = |path: PathBuf| (path.file_stem().unwrap().to_string_lossy().into_owned(), path);
    paths.into_iter().map(named).filter(|(name, _)| is_wanted(name))
}

/// A workload's text. Its first `rounds` is followed by a 1, which scales the work.
fn scaled(path: &Path, rounds: usize) -> String {
    let text = fs::read_to_string(path).unwrap();
    let (head, tail) = text.split_once("rounds").unwrap();
    format!("{head}rounds{}", tail.replacen('1', &rounds.to_string(), 1))
}

fn compile(folder: &Path, workload: &Path) -> String {
    let file = workload.file_name().unwrap().to_string_lossy();
    // The scaled copy is built in another folder.
    let text = scaled(workload, NODE_ROUNDS).replace("\"../../", &format!("\"{ROOT}/"));
    built_for_node(folder, &file, &text, file.starts_with("exported-"))
}

/// As a module, its functions must be ready for any argument.
pub fn built_for_node(folder: &Path, file: &str, text: &str, is_module: bool) -> String {
    fs::write(folder.join(file), text).unwrap();
    let options = ["-o", "-", "--format", if is_module { "cjs" } else { "script" }];
    let code =
        process(eggc().arg("build").arg(folder.join(file)).args(options)).expect(text).output;
    if is_module { format!("((exports) => {{\n{code}}})({{}});") } else { code }
}

/// Without Node's start-up.
pub fn time_on_node(folder: &Path, script: &str, input: impl Into<Stdio>) -> Option<Sample> {
    let (timer, file) = (Path::new(ROOT).join("benches/time.mjs"), folder.join("contender.js"));
    fs::write(&file, script).unwrap();
    let timed = process_reading(input, Command::new("node").arg(timer).arg(file))?;
    let (output, seconds) = timed.output.rsplit_once('\n')?;
    Some(Sample { output: output.to_owned(), seconds: seconds.parse().ok()?, ..timed })
}

fn race_on_node(folder: &Path, scripts: &[String; 2]) -> Option<[Sample; 2]> {
    race(TURNS, |side| time_on_node(folder, &scripts[side], Stdio::null()))
}

pub fn on_node(folder: &Path, language: &str, pattern: &str, targets: Column) {
    let rows = workloads(pattern).map(|(name, path)| {
        let by_hand = scaled(&path.with_extension("js"), NODE_ROUNDS);
        (name, race_on_node(folder, &[compile(folder, &path), by_hand]))
    });
    let title = format!("{language} on Node, without start-up");
    times(&title, ["Emitted", "Hand-written"], targets, rows);
}

pub fn against_evaluator(folder: &Path) {
    let evaluator = process(eggc().arg("webtongue-evaluator")).unwrap().output;
    let rows = workloads("workloads/*.wt").map(|(name, path)| {
        let text = scaled(&path, NODE_ROUNDS);
        let evaluated = format!("{evaluator}process.stdout.write(evalWebtongue({}));", json!(text));
        (name, race_on_node(folder, &[evaluated, compile(folder, &path)]))
    });
    let targets = Column { mean: at_least(10.0), ..Column::PLAIN };
    times("Webtongue on Node, without start-up", ["Evaluator", "Compiled"], targets, rows);
}

pub fn on_boa(folder: &Path, language: &str, pattern: &str, targets: Column) {
    let rows = workloads(pattern).map(|(name, path)| {
        let run = |side| match side {
            0 => process(eggc().arg("run").arg(&path)),
            _ => embedded_boa(folder, &path.with_extension("js")),
        };
        (name, race(TURNS, run))
    });
    times(
        &format!("{language} on Boa, whole processes"),
        ["eggc run", "Hand-written"],
        targets,
        rows,
    );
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
    let targets = Column::each(at_most(1.0));
    times("Against the reference interpreters", ["eggc run", "--engine interp"], targets, rows);
}

/// Here Boa can gain nothing, and must first parse and compile what the interpreter just reads.
pub fn once_each(folder: &Path) {
    let source = folder.join("once.egg");
    fs::write(&source, crate::compiling::functions_that_run_once(20_000)).unwrap();
    let run = |side: usize| {
        process(eggc().args(["run", "--engine", ["boa", "interp"][side]]).arg(&source))
    };
    let rows = [("20,000 functions".to_owned(), race(TURNS, run))];
    times("Code that runs once", ["eggc run", "--engine interp"], Column::each(at_most(4.0)), rows);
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
    // They are meant for the book's interpreter.
    let targets = Column { mean: at_least(9.0), ..Column::each(at_least(4.5)) };
    times(&format!("`{command}`, whole processes"), ["Peer", "eggc run"], targets, rows);
}

pub fn startup(title: &str, eggc: fn() -> Command, targets: Column) {
    let samples = race(30, |side| match side {
        0 => process(eggc().args(["run", "-e", "print(+(1, 2))"])).map(unheard),
        _ => process(Command::new("node").args(["-e", "0"])),
    });
    times(title, ["eggc run", "node -e 0"], targets, [("one line".to_owned(), samples)]);
}
