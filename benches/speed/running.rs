//! How fast programs run.

use std::cell::RefCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use boa_engine::object::ObjectInitializer;
use boa_engine::property::Attribute;
use boa_engine::{Context, JsValue, NativeFunction, js_string};
use eggc::{CompileOptions, ParseOptions, Program, Source};

use crate::measure::{ROOT, Sample, eggc, process, race, table};

/// Node's compiler is so much faster than Boa that it needs more work for a steady time.
const NODE_ROUNDS: usize = 40;

/// The workloads with this extension, by name.
fn workloads(extension: &str) -> impl Iterator<Item = (String, PathBuf)> {
    let files = fs::read_dir(Path::new(ROOT).join("benches/workloads")).unwrap();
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

fn compile(path: &Path, text: &str) -> String {
    let source = Source::new(path.to_string_lossy(), text);
    let mut no_imports = |_: &str, _: &str| unreachable!("workloads import nothing");
    let program = Program::parse(source, &ParseOptions::default(), &mut no_imports).unwrap();
    eggc::compile(&program, &CompileOptions::default()).unwrap().code
}

/// The emitted code, and the hand-written code beside the workload.
fn contenders(path: &Path, rounds: usize) -> [String; 2] {
    [compile(path, &scaled(path, rounds)), scaled(&path.with_extension("js"), rounds)]
}

fn race_on_node(folder: &Path, scripts: &[String; 2]) -> Option<[Sample; 2]> {
    race(7, |side| {
        let script = folder.join("contender.js");
        fs::write(&script, &scripts[side]).unwrap();
        let timed = process(
            Command::new("node").arg(Path::new(ROOT).join("benches/time.mjs")).arg(script),
        )?;
        let (output, seconds) = timed.output.rsplit_once('\n')?;
        Some(Sample { output: output.to_owned(), seconds: seconds.parse().ok()?, ..timed })
    })
}

pub fn on_node(folder: &Path, language: &str, extension: &str) {
    let rows = workloads(extension)
        .map(|(name, path)| (name, race_on_node(folder, &contenders(&path, NODE_ROUNDS))));
    table(&format!("{language} on Node, without start-up"), ["Emitted", "Hand-written"], rows);
}

pub fn against_evaluator(folder: &Path) {
    let evaluator = process(eggc().arg("webtongue-evaluator")).unwrap().output;
    let rows = workloads("wt").map(|(name, path)| {
        let text = scaled(&path, NODE_ROUNDS);
        let evaluated =
            format!("{evaluator}process.stdout.write(evalWebtongue({}));", serde_json::json!(text));
        (name, race_on_node(folder, &[evaluated, compile(&path, &text)]))
    });
    table("Webtongue on Node, without start-up", ["Evaluator", "Compiled"], rows);
}

pub fn on_boa() {
    let rows = workloads("egg").map(|(name, path)| {
        let scripts = contenders(&path, 1);
        // Boa's heap belongs to its thread, so a new thread starts each run from nothing.
        let run = |side: usize| {
            std::thread::scope(|scope| scope.spawn(|| boa(&scripts[side])).join().ok())
        };
        (name, race(5, run))
    });
    table("Egg on Boa", ["Emitted", "Hand-written"], rows);
}

fn boa(script: &str) -> Sample {
    thread_local!(static OUTPUT: RefCell<String> = RefCell::default());
    let log = NativeFunction::from_fn_ptr(|_, args, context| {
        let text = args[0].to_string(context)?.to_std_string_lossy();
        OUTPUT.with_borrow_mut(|output| output.push_str(&text));
        Ok(JsValue::undefined())
    });
    let mut context = Context::default();
    let console = ObjectInitializer::new(&mut context).function(log, js_string!("log"), 1).build();
    context.register_global_property(js_string!("console"), console, Attribute::all()).unwrap();
    let started = Instant::now();
    context.eval(boa_engine::Source::from_bytes(script)).unwrap();
    Sample { seconds: started.elapsed().as_secs_f64(), output: OUTPUT.take(), peak_mib: 0.0 }
}

pub fn against_peer(command: &str) {
    let words: Vec<&str> = command.split_whitespace().collect();
    let rows = workloads("egg").map(|(name, path)| {
        let run = |side| match side {
            0 => process(Command::new(words.first()?).args(&words[1..]).arg(&path)),
            _ => process(eggc().arg("run").arg(&path)),
        };
        (name, race(3, run))
    });
    table(&format!("`{command}`, whole processes"), ["Peer", "eggc run"], rows);
}

pub fn startup(title: &str, eggc: fn() -> Command) {
    let samples = race(30, |side| match side {
        0 => process(eggc().args(["run", "-e", "print(+(1, 2))"]))
            .map(|it| Sample { output: String::new(), ..it }),
        _ => process(Command::new("node").args(["-e", "0"])),
    });
    table(title, ["eggc run", "node -e 0"], [("one line".to_owned(), samples)].into_iter());
}
