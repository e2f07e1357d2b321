//! Differential testing: generated programs must do the same on the reference and when compiled.
//!
//! `EGGC_PROGRAMS` and `EGGC_SEED` set how many and which. `EGGC_EXPORT` names a file that gets each
//! program with its result, a JSON object to a line, for checking against another implementation.

mod choices;
mod claims;
mod egg;
mod tasarim;
mod webtongue;

use std::fmt::Write as _;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicU64;
use std::time::{Duration, Instant};

use eggc::{
    CompileOptions, Engine, Format, Outcome, ParseOptions, Program, Source, Transcript, Verdict,
};

use crate::support::{Behaviour, Folder, has_node, has_npm_packages, options, run_on_node};
use choices::{Choices, shrink};
use claims::Tally;

/// Between the files of one generated program.
const FILE_BREAK: &str = "\n# The next file.\n";
const BATCH: u64 = 500;
const SHRINKING_TIME: Duration = Duration::from_mins(1);

#[test]
fn egg() {
    check_many("egg", egg::generate);
}

#[test]
fn imports() {
    if has_node() {
        check_many("egg", egg::imports::generate);
    }
}

#[test]
fn tasarim() {
    check_many("tas", tasarim::generate);
}

#[test]
fn webtongue() {
    check_many("wt", webtongue::generate);
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a whole number"))
}

fn check_many(extension: &str, generate: fn(&mut Choices) -> String) {
    let (first, count) = (setting("EGGC_SEED", 0), setting("EGGC_PROGRAMS", 1000));
    let (is_egg, tally) = (extension == "egg", Tally::default());
    let checker = Checker {
        name: format!("random.{extension}"),
        uses_node: has_node(),
        uses_typescript: is_egg && has_npm_packages(),
        timeout: None,
        tally: &tally,
    };
    let (mut compared, mut finished, mut export) = (0, 0, String::new());
    for start in (first..first + count).step_by(BATCH as usize) {
        let seeds = start..(start + BATCH).min(first + count);
        let sources: Vec<String> = seeds.map(|seed| generate(&mut Choices::seeded(seed))).collect();
        let behaviours = checker.check(&sources).unwrap_or_else(|(index, fault)| {
            let mut choices = Choices::seeded(start + index as u64);
            generate(&mut choices);
            eprintln!("seed {}: {fault}\n{}\nshrinking...", start + index as u64, sources[index]);
            // Starting Node for every candidate is slow, so it is left out if Boa shows the fault.
            let mut careful = Checker {
                timeout: Some(Duration::from_secs(2)),
                uses_node: false,
                uses_typescript: false,
                ..checker.clone()
            };
            careful.uses_node = careful.check(&sources[index..=index]).is_ok();
            careful.uses_typescript =
                careful.uses_node && careful.check(&sources[index..=index]).is_ok();
            let deadline = Instant::now() + SHRINKING_TIME;
            let fails = |source: &str| {
                Instant::now() < deadline && careful.check(&[source.into()]).is_err()
            };
            let smallest = shrink(choices.made, generate, fails);
            panic!("{smallest}\n{:?}", careful.check(std::slice::from_ref(&smallest)));
        });
        for (source, Behaviour { output, error }) in
            sources.iter().zip(behaviours).filter_map(|(a, b)| Some((a, b?)))
        {
            compared += 1;
            finished += u64::from(error.is_none());
            writeln!(
                export,
                "{}",
                serde_json::json!({ "source": source, "stdout": output, "error": error })
            )
            .unwrap();
        }
        if std::env::var_os("EGGC_EXPORT").is_none() {
            export.clear();
        }
    }
    if let Some(path) = std::env::var_os("EGGC_EXPORT") {
        std::fs::write(path, export).unwrap();
    }
    println!(
        "{extension}: {count} programs, {compared} compared, {finished} of them without an error"
    );
    if is_egg {
        let [warnings, values] = [tally.warnings, tally.values].map(AtomicU64::into_inner);
        println!("{warnings} warnings and {values} declared values were put to the test");
        assert!(warnings * 100 > count && (values > count || !has_npm_packages()));
    }
    assert!(compared * 10 > count * 8, "too few programs have a result to compare");
    assert!(finished * 3 > count, "too few programs run to their end to test much");
}

#[derive(Clone)]
struct Checker<'a> {
    name: String,
    uses_node: bool,
    uses_typescript: bool,
    timeout: Option<Duration>,
    tally: &'a Tally,
}

impl Checker<'_> {
    /// What each program does, where that is specified; or the index of one that is miscompiled.
    fn check(&self, sources: &[String]) -> Result<Vec<Option<Behaviour>>, (usize, String)> {
        let (mut behaviours, mut scripts, mut owners) = (Vec::new(), Vec::new(), Vec::new());
        let mut modules = Vec::new();
        for (index, source) in sources.iter().enumerate() {
            let program = self.parse(source);
            if source.contains("import(") {
                modules.push((
                    index,
                    [false, true].map(|optimize| emit(&program, Format::Cjs, optimize, false)),
                ));
            }
            if source.contains("import(\"awkward\"") {
                behaviours.push(None);
                continue;
            }
            // A pass that breaks a rule of the tree panics, and that program should be shrunk too.
            let checked = catch_unwind(AssertUnwindSafe(|| self.check_on_boa(&program, source)));
            let checked = checked.unwrap_or_else(|_| Err("the compiler panicked".into()));
            behaviours.push(checked.map_err(|fault| (index, fault))?);
            if self.uses_node && behaviours[index].is_some() {
                scripts.extend(emit_every_way(&program));
                owners.resize(scripts.len(), index);
            }
        }
        if !scripts.is_empty() {
            for ((actual, script), index) in
                run_on_node(&scripts).into_iter().zip(&scripts).zip(owners)
            {
                if Some(essence(&actual)) != behaviours[index].as_ref().map(essence) {
                    return Err((
                        index,
                        format!("Node gave {actual:?}, not {:?}, for {script}", behaviours[index]),
                    ));
                }
            }
        }
        for (index, behaviour) in compare_modules(&modules)? {
            behaviours[index].get_or_insert(behaviour);
        }
        if self.name == "random.egg" {
            let ending = sources.iter().enumerate().filter(|it| behaviours[it.0].is_some());
            self.check_claims(&ending.collect::<Vec<_>>())?;
        }
        Ok(behaviours)
    }

    fn parse(&self, source: &str) -> Program {
        let files: Vec<_> = source.split(FILE_BREAK).collect();
        let mut loader = |_: &str, specifier: &str| {
            let number: usize =
                specifier.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap();
            Ok(Source::new(specifier, files[number]))
        };
        let entry = Source::new(&self.name, files[files.len() - 1]);
        Program::parse(entry, &ParseOptions::default(), &mut loader)
            .unwrap_or_else(|error| panic!("{error}\n{source}"))
    }

    fn check_on_boa(&self, program: &Program, source: &str) -> Result<Option<Behaviour>, String> {
        if is_greedy(program) {
            return Ok(None);
        }
        let mut expected = None;
        for optimize in [true, false] {
            let mut options = options(Engine::Boa, optimize);
            options.timeout = self.timeout;
            let eggc::Verification { verdict, reference, compiled, .. } =
                eggc::verify(program, &options).map_err(|error| error.to_string())?;
            match verdict {
                Verdict::Match if self.places_agree(&reference, &compiled, source) => {}
                Verdict::Inconclusive(_) => return Ok(None),
                _ => {
                    return Err(format!(
                        "Boa, optimize: {optimize}: {verdict:?}\n{reference:?}\n{compiled:?}"
                    ));
                }
            }
            let error = match reference.outcome {
                Outcome::Failed(error) => Some(format!("{}: {}", error.class(), error.message())),
                _ => None,
            };
            expected = Some(Behaviour { output: reference.output, error });
        }
        Ok(expected)
    }

    /// Compares an error's excerpt, notes and call stack.
    fn places_agree(&self, reference: &Transcript, compiled: &Transcript, source: &str) -> bool {
        // Compiled code keeps the first call of a chain of `become`s, and the stack of an error that is thrown again.
        let has_own_stack = source.contains("become(") || source.contains("error(thrown)");
        let [mut expected, actual] = [reference, compiled].map(|run| {
            let Outcome::Failed(error) = &run.outcome else { return Vec::new() };
            let text = error.to_string();
            let lines = text.split_once("-->").unwrap_or_default().1.lines();
            // A stack of one call gets no note, so the help after it must go on both sides.
            let is_past_place = |it: &str| it.contains("call stack") || it.contains("= help");
            let lines = lines.take_while(|it| !(has_own_stack && is_past_place(it)));
            lines.filter(|it| it.trim() != "|").map(str::to_owned).collect()
        });
        // It cannot tell apart two functions that have the same JavaScript.
        expected.retain(|line| {
            !line.contains("the function is at")
                || actual.iter().any(|it| it.contains("the function is at"))
        });
        // Webtongue's evaluator keeps no call stack, and takes two blocks with one text for one.
        self.name == "random.wt" || expected == actual
    }
}

/// A few programs double a string or a tree on every pass, and would end only with the machine's memory.
fn is_greedy(program: &Program) -> bool {
    let mut options = options(Engine::Interp, true);
    options.max_memory = Some(16);
    matches!(eggc::run(program, &options, &mut std::io::sink()).unwrap(), Outcome::Stopped(_))
}

/// Leaves out the key or the code that Node quotes in an error of its own, which the language does not fix.
fn essence(behaviour: &Behaviour) -> (&str, Option<&str>) {
    let error = behaviour.error.as_ref().and_then(|error| error.split(" (reading '").next());
    (&behaviour.output, error.and_then(|error| error.split(" of function '").next()))
}

/// No interpreter can run JavaScript, so there the direct code stands in for the reference.
fn compare_modules(
    modules: &[(usize, [String; 2])],
) -> Result<Vec<(usize, Behaviour)>, (usize, String)> {
    let results = run_modules(&modules.iter().flat_map(|(_, pair)| pair).collect::<Vec<_>>());
    let mut compared = Vec::new();
    for ((index, [_, code]), pair) in modules.iter().zip(results.chunks(2)) {
        match pair {
            [Some(direct), Some(optimised)] if essence(direct) != essence(optimised) => {
                return Err((*index, format!("{optimised:?}, not {direct:?}, from {code}")));
            }
            [Some(direct), Some(_)] => compared.push((*index, direct.clone())),
            _ => {}
        }
    }
    Ok(compared)
}

fn run_modules(codes: &[&String]) -> Vec<Option<Behaviour>> {
    if codes.is_empty() {
        return Vec::new();
    }
    let input = serde_json::json!(codes).to_string();
    serde_json::from_str(&Folder::with(&[]).script("run-modules.mjs", &[], &input).ok()).unwrap()
}

fn emit_every_way(program: &Program) -> [String; 3] {
    [(Format::Script, true, false), (Format::Script, false, false), (Format::Cjs, true, true)]
        .map(|(format, optimize, minify)| emit(program, format, optimize, minify))
}

fn emit(program: &Program, format: Format, optimize: bool, minify: bool) -> String {
    let mut options = CompileOptions::default();
    (options.format, options.optimize, options.minify) = (format, optimize, minify);
    eggc::compile(program, &options).unwrap().code
}
