//! What the library does with any features, even none. `.ci/run` runs it with none.

use std::time::Duration;

use eggc::{CompileOptions, Engine, Input, Outcome, Program, RunOptions};

fn interpreter() -> RunOptions {
    let mut options = RunOptions::default();
    options.engine = Engine::Interp;
    options
}

#[test]
fn checks_and_compiles() {
    let program = Program::from_text("do(define(f, fun(+(1, f()))), f(), prnt)").unwrap();
    assert!(program.warnings()[0].to_string().contains("did you mean `print`?"));
    assert!(eggc::compile(&program, &CompileOptions::default()).unwrap().code.contains("1 + f()"));
}

/// Of `runners.json`, which `npm/test/runners.test.js` holds every other runner to.
#[derive(serde::Deserialize, Default)]
#[serde(default, rename_all = "camelCase")]
struct Row {
    name: String,
    needs: Vec<String>,
    source: String,
    args: Vec<String>,
    input: String,
    timeout: Option<u64>,
    max_memory: Option<u64>,
    output: String,
    times: Option<usize>,
    ending: String,
    place: String,
}

#[test]
fn each_runner_behaves_as_the_table_says() {
    let rows: Vec<Row> = serde_json::from_str(include_str!("runners.json")).unwrap();
    let engines: &[_] =
        if cfg!(feature = "engines") { &[Engine::Interp, Engine::Boa] } else { &[Engine::Interp] };
    let has = |need: &String| cfg!(feature = "cli") && ["limits", "memory"].contains(&&**need);
    for row in rows.iter().filter(|row| row.needs.iter().all(has)) {
        let expected = row.output.repeat(row.times.unwrap_or(1));
        for &engine in engines {
            // On a busy machine the time may be up before the program has printed it all.
            let mut runs = [1, 4, 16].into_iter().map(|patience| run(row, engine, patience));
            let (_, ending) = runs.find(|(output, _)| *output == expected).expect(&row.name);
            assert!(ending.contains(&row.ending) && ending.contains(&row.place), "{ending}");
        }
    }
}

/// Gives the output, and words for how the program ended.
fn run(row: &Row, engine: Engine, patience: u64) -> (String, String) {
    let (mut options, mut output) = (RunOptions::default(), Vec::new());
    (options.engine, options.args, options.max_memory) = (engine, row.args.clone(), row.max_memory);
    options.input = Input::Bytes(row.input.as_bytes().into());
    options.timeout = row.timeout.map(|seconds| Duration::from_secs(seconds * patience));
    options.eggc_path = option_env!("CARGO_BIN_EXE_eggc").unwrap_or_default().into();
    let program = Program::from_text(&row.source).unwrap();
    let ending = match eggc::run(&program, &options, &mut output).unwrap() {
        Outcome::Failed(error) => error.to_string(),
        Outcome::Stopped(limit) => limit.to_string(),
        _ => "finished".into(),
    };
    (String::from_utf8(output).unwrap(), ending)
}

#[test]
fn output_that_cannot_be_written_is_an_error_of_the_run() {
    let (program, mut full) = (Program::from_text("print(1)").unwrap(), &mut [0_u8; 1][..]);
    assert!(matches!(eggc::run(&program, &interpreter(), &mut full), Err(eggc::Error::Io(_))));
}

#[test]
#[cfg(not(feature = "engines"))]
fn says_what_needs_the_engines() {
    let mut limited = interpreter();
    limited.max_memory = Some(64);
    for options in [RunOptions::default(), limited] {
        let result = eggc::run(&Program::from_text("1").unwrap(), &options, &mut std::io::sink());
        assert!(result.unwrap_err().to_string().contains("`engines` feature"));
    }
}
