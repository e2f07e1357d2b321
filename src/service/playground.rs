//! What the playground's page asks about a program, and the answers as JSON.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::diagnostic::{Diagnostic, Error};
use crate::driver::compile::{self, CompileOptions};
use crate::driver::explain::explain;
use crate::driver::format::format_text;
use crate::driver::language::Language;
use crate::driver::program::{ParseOptions, Program, no_files};
use crate::driver::run::RunOptions;
use crate::driver::verify::{self, Transcript, Verdict};
use crate::egg::tools::editing::indentation;
use crate::egg::tools::steps;
use crate::front_end::outcome::Outcome;
use crate::front_end::tree::Tree;
use crate::js::tokens::classify;
use crate::source::limits::with_deep_stack;
use crate::source::{Source, SourceFile};
use crate::world::Input;

/// For each of the two runs of a verification.
pub const TIMEOUT: Duration = Duration::from_secs(3);
pub const MAX_MEMORY: u64 = 256;

const MAX_OUTPUT_BYTES: usize = 100_000;
const MAX_DIAGNOSTICS: usize = 100;

#[derive(Serialize, Deserialize)]
pub struct Query {
    action: Action,
    source: String,
    #[serde(default)]
    language: Language,
    #[serde(default)]
    optimize: bool,
    #[serde(default)]
    input: String,
    #[serde(default)]
    pub book: bool,
    #[serde(default)]
    hints: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Action {
    Compile,
    Explain,
    Verify,
    Steps,
    Format,
    /// What the line after the source should start with.
    Indent,
    /// A question about a reader's own Egg. The query's source is empty.
    #[cfg(any(feature = "cli", all(feature = "commands", target_family = "wasm")))]
    Conform(crate::conform::replay::Question),
}

pub fn answer(question: Query) -> Value {
    let options = ParseOptions { language: Some(question.language), book: question.book };
    let source = Source::new("program", &question.source);
    let program = || {
        let program = Program::parse(source.clone(), &options, &mut no_files)?;
        compile::refuse_javascript_imports(&program).map(|()| program)
    };
    let answer = match question.action {
        Action::Compile => program().and_then(|it| compile(&it, question.optimize, question.hints)),
        Action::Explain => program().and_then(|program| {
            let options = CompileOptions { optimize: question.optimize, ..Default::default() };
            let (stages, _) = explain(&program, &options)?;
            let tokens = stages.last().map(|javascript| classify(&javascript.text));
            Ok(json!({ "stages": stages, "tokens": tokens }))
        }),
        Action::Verify => program().and_then(|it| verify(&it, question)),
        Action::Steps => program().and_then(|program| {
            // The direct translation has some code for every expression.
            let mut answer = compile(&program, false, false)?;
            answer["recording"] =
                json!(steps::record(source.clone(), question.book, question.input, &mut no_files)?);
            Ok(answer)
        }),
        Action::Format => {
            format_text(source.name(), source.text(), &options).map(|it| json!({ "text": it }))
        }
        #[cfg(any(feature = "cli", all(feature = "commands", target_family = "wasm")))]
        Action::Conform(exam) => Ok(crate::conform::replay::answer(exam)),
        Action::Indent => Ok(json!({ "text": indent(source.text(), question.language) })),
    };
    answer.unwrap_or_else(|error| match error {
        Error::Rejected(errors) => json!({ "diagnostics": diagnostics(&errors) }),
        other => json!({ "trouble": other.to_string() }),
    })
}

fn indent(text: &str, language: Language) -> String {
    match language {
        Language::Egg => " ".repeat(indentation(text)),
        _ => text
            .lines()
            .last()
            .unwrap_or_default()
            .chars()
            .take_while(|it| it.is_whitespace())
            .collect(),
    }
}

fn compile(program: &Program, optimize: bool, hints: bool) -> Result<Value, Error> {
    let compiled = compile::compile(
        program,
        &CompileOptions { optimize, hints, source_map: true, ..Default::default() },
    )?;
    let nodes = flatten(&with_deep_stack(|| program.front_end.tree()), &program.sources.files()[0]);
    let (code, map) = (compiled.code, compiled.source_map);
    Ok(json!({
        "tokens": classify(&code),
        "code": code,
        "map": map,
        "nodes": nodes,
        "diagnostics": diagnostics(&compiled.warnings),
    }))
}

fn diagnostics(diagnostics: &[Diagnostic]) -> Vec<Value> {
    diagnostics.iter().take(MAX_DIAGNOSTICS).map(Diagnostic::to_json).collect()
}

/// Parents before their children, with places as indexes into the page's string.
fn flatten(tree: &Tree, file: &SourceFile) -> Vec<Value> {
    let mut ancestors = Vec::new();
    let node = |(index, (tree, depth, _)): (usize, (&Tree, usize, bool))| {
        ancestors.truncate(depth);
        let (parent, [start, end]) = (
            ancestors.last().copied(),
            [tree.span.start, tree.span.end].map(|at| file.utf16_index(at)),
        );
        ancestors.push(index);
        json!({ "type": tree.kind, "text": tree.text, "parent": parent, "start": start, "end": end })
    };
    tree.nodes().enumerate().map(node).collect()
}

fn verify(program: &Program, question: Query) -> Result<Value, Error> {
    let options = RunOptions {
        optimize: question.optimize,
        input: Input::Bytes(question.input.into_bytes().into()),
        timeout: Some(TIMEOUT),
        max_memory: Some(MAX_MEMORY),
        ..RunOptions::in_this_executable()
    };
    let verification = verify::verify(program, &options)?;
    let note = verification.note().map(|it| format!(" But {it}.")).unwrap_or_default();
    let (verdict, remark) = match verification.verdict {
        Verdict::Match => {
            ("match", format!("The interpreter and the compiled program agree.{note}"))
        }
        Verdict::Mismatch(_) => ("mismatch", "They differ. That is a fault in eggc.".to_owned()),
        Verdict::Inconclusive(reason) => ("inconclusive", format!("Inconclusive: {reason}.")),
        Verdict::Stopped(limit) => ("stopped", format!("Inconclusive: {limit}.")),
    };
    let [reference, compiled] = [&verification.reference, &verification.compiled].map(transcript);
    Ok(
        json!({ "verdict": verdict, "remark": remark, "reference": reference, "compiled": compiled }),
    )
}

fn transcript(run: &Transcript) -> Value {
    let shown = &run.output[..run.output.floor_char_boundary(MAX_OUTPUT_BYTES)];
    let ending = match &run.outcome {
        Outcome::Finished(value) => format!("value: {value}"),
        Outcome::Failed(error) => error.to_string(),
        Outcome::Stopped(limit) => limit.to_string(),
        Outcome::Exited(status) => format!("exit status: {status}"),
    };
    json!({
        "output": shown,
        "isCut": shown.len() < run.output.len(),
        "ending": ending,
        "failed": !matches!(run.outcome, Outcome::Finished(_)),
        "milliseconds": run.elapsed.map(|elapsed| elapsed.as_secs_f64() * 1e3),
    })
}
