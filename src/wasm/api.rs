//! The npm package's functions. `npm/types/index.d.ts` describes them.

use std::time::Duration;

use clap::ValueEnum;
use serde::Deserialize;
use serde_json::{Value, json};

use super::diagnostics;
use crate::cli::build::placement::inline_map_comment;
use crate::cli::paths::tidy;
use crate::diagnostic::Error;
use crate::driver::compile::{CompileOptions, Format, Placement, Relocation, compile_at};
use crate::driver::format::format_file;
use crate::driver::program::{ParseOptions, Program};
use crate::driver::run::RunOptions;
use crate::driver::verify::{Transcript, Verdict};
use crate::front_end::outcome::Outcome;
use crate::source::{Source, SourceFile};
use crate::system::SYSTEM;
use crate::system::bridge::{ask, exchange};
use crate::world::Input;
use crate::world::limits::default_max_memory;

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub struct Options {
    filename: Option<String>,
    lang: Option<String>,
    book: bool,
    encoding: Option<String>,
    optimize: Option<bool>,
    format: Option<String>,
    minify: bool,
    source_map: Value,
    dts: Value,
    hints: bool,
    engine: Option<String>,
    input: String,
    args: Vec<String>,
    allow_read: bool,
    timeout: Option<f64>,
    max_memory: Option<u64>,
}

impl Options {
    fn file_name(&self) -> &str {
        self.filename.as_deref().unwrap_or("<text>")
    }

    fn parsing(&self) -> Result<ParseOptions, Error> {
        Ok(ParseOptions { language: choice("lang", self.lang.as_deref())?, book: self.book })
    }
}

pub fn format(source: &[u8], options: &Options) -> Result<Value, Error> {
    let formatted =
        format_file(options.file_name(), source, options.encoding.as_deref(), &options.parsing()?)?;
    let mark = if source.starts_with("\u{feff}".as_bytes()) { "\u{feff}" } else { "" };
    Ok(json!(mark.to_owned() + &formatted.after))
}

pub fn compile(source: &[u8], options: &Options) -> Result<Value, Error> {
    let (source_map, is_inline) = switch("sourceMap", &options.source_map, "inline")?;
    let (declarations, exact_declarations) = switch("dts", &options.dts, "exact")?;
    let wanted = CompileOptions {
        format: choice("format", options.format.as_deref())?.unwrap_or_default(),
        optimize: options.optimize.unwrap_or(true),
        minify: options.minify,
        source_map,
        declarations,
        exact_declarations,
        hints: options.hints,
    };
    let mut compiled = compile_at(&parse(source, options)?, &wanted, &Caller)?;
    compiled
        .code
        .extend(compiled.source_map.as_deref().filter(|_| is_inline).map(inline_map_comment));
    Ok(json!({
        "code": compiled.code,
        "map": compiled.source_map,
        "declarations": compiled.declarations,
        "warnings": diagnostics(&compiled.warnings),
    }))
}

pub fn check(source: &[u8], options: &Options) -> Result<Value, Error> {
    match parse(source, options) {
        Ok(program) if options.hints => Ok(diagnostics(&program.warnings_and_hints())),
        Ok(program) => Ok(diagnostics(&program.warnings())),
        Err(Error::Rejected(errors)) => Ok(diagnostics(&errors)),
        Err(error) => Err(error),
    }
}

pub fn run(source: &[u8], options: &Options) -> Result<Value, Error> {
    let (program, mut output) = (parse(source, options)?, Vec::new());
    let outcome = crate::driver::run::run(&program, &run_options(&program, options)?, &mut output)?;
    Ok(ending(&String::from_utf8_lossy(&output), &outcome))
}

pub fn verify(source: &[u8], options: &Options) -> Result<Value, Error> {
    let program = parse(source, options)?;
    let mut options = run_options(&program, options)?;
    options.timeout.get_or_insert(crate::world::limits::VERIFY_TIMEOUT);
    let verification = crate::driver::verify::verify(&program, &options)?;
    let note = verification.note();
    let (verdict, details) = match verification.verdict {
        Verdict::Match => ("match", None),
        Verdict::Mismatch(diff) => ("mismatch", Some(diff)),
        Verdict::Inconclusive(reason) => ("inconclusive", Some(reason)),
        Verdict::Stopped(limit) => ("stopped", Some(limit.to_string())),
    };
    let [reference, compiled] = [verification.reference, verification.compiled]
        .map(|it: Transcript| ending(&it.output, &it.outcome));
    let mut answer = json!({ "verdict": verdict, "details": details, "reference": reference, "compiled": compiled });
    if let Some(note) = note {
        answer["note"] = json!(note);
    }
    Ok(answer)
}

fn parse(source: &[u8], options: &Options) -> Result<Program, Error> {
    let encoding = options.encoding.as_deref();
    let source = Source::decode(options.file_name(), source, encoding)?;
    let mut loader = |importer: &str, specifier: &str| {
        let [file, relative] = [importer, specifier].map(|it| SYSTEM.path(it.as_ref()));
        let path = SYSTEM.written(&tidy(&file.with_file_name(relative)));
        // A loader gets the separator that the caller's own `filename` has.
        let keeps_slashes = SYSTEM.is_windows() && !options.file_name().contains('\\');
        let path = if keeps_slashes { path.replace('\\', "/") } else { path };
        let (name, bytes): (String, _) = exchange("load", (path, importer, specifier), &[])?;
        Source::decode(&name, &bytes, encoding)
    };
    Program::parse(source, &options.parsing()?, &mut loader)
}

fn run_options(program: &Program, options: &Options) -> Result<RunOptions, Error> {
    let duration = |seconds| Duration::try_from_secs_f64(seconds).ok().filter(|it| !it.is_zero());
    let bad_timeout = || Error::Usage("`timeout` must be a positive number of seconds".into());
    Ok(RunOptions {
        engine: choice("engine", options.engine.as_deref())?.unwrap_or_default(),
        optimize: options.optimize.unwrap_or(true),
        input: Input::Bytes(options.input.as_bytes().into()),
        args: options.args.clone(),
        allow_read: options.allow_read,
        timeout: options.timeout.map(|it| duration(it).ok_or_else(bad_timeout)).transpose()?,
        max_memory: options.max_memory.or(Some(default_max_memory(program.sources.next_offset()))),
        ..RunOptions::default()
    })
}

fn ending(output: &str, outcome: &Outcome) -> Value {
    let (key, value) = match outcome {
        Outcome::Finished(value) => ("value", json!(value)),
        Outcome::Failed(error) => {
            let mut diagnostic = error.diagnostic().to_json();
            diagnostic["name"] = json!(error.class());
            ("error", diagnostic)
        }
        Outcome::Stopped(limit) => ("stopped", json!(limit.to_string())),
        Outcome::Exited(status) => ("exitStatus", json!(status)),
    };
    json!({ "output": output, key: value })
}

/// For an option that is a boolean or one word: whether it is on, and whether it is that word.
fn switch(option: &str, value: &Value, word: &str) -> Result<(bool, bool), Error> {
    if value != word && !value.is_boolean() && !value.is_null() {
        return Err(Error::Usage(format!("`{option}` must be true, false or \"{word}\"")));
    }
    Ok((value == word || value == true, value == word))
}

/// An option that takes the same words as its flag.
fn choice<T: ValueEnum>(option: &str, word: Option<&str>) -> Result<Option<T>, Error> {
    let refusal = |_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let words: Vec<_> = values.map(|value| value.get_name().to_owned()).collect();
        Error::Usage(format!("`{option}` must be one of {}", words.join(", ")))
    };
    word.map(|word| T::from_str(word, false).map_err(refusal)).transpose()
}

/// The caller may know where the code will run.
struct Caller;

impl Placement for Caller {
    fn relocate(&self, importer: &SourceFile, specifier: &str, _: Format) -> Relocation {
        ask("resolve", [specifier, importer.name()])
    }
}
