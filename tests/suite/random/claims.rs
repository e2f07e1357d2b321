//! What the compiler says of an Egg program must hold when it runs: nothing with a warning that it
//! always fails may complete, and no value may contradict its declaration.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use eggc::{CompileOptions, Compiled, Diagnostic, Engine, Format, Program};

use super::{Checker, FILE_BREAK, emit, run_modules};
use crate::support::{Folder, options};

const ALWAYS_FAILS: &str = "this always fails";
const COMPLETED: &str = "an expression with a warning has completed";

/// How much has been put to the test.
#[derive(Default)]
pub struct Tally {
    pub warnings: AtomicU64,
    pub values: AtomicU64,
}

impl Checker<'_> {
    /// Of these programs, by their indexes, the first of which something false is said.
    pub(super) fn check_claims(
        &self,
        programs: &[(usize, &String)],
    ) -> Result<(), (usize, String)> {
        let (mut declared, mut marked_modules) = (Vec::new(), Vec::new());
        for &(index, source) in programs {
            let program = self.parse(source);
            // Its hints must at least be found without a panic.
            let found = program.warnings_and_hints();
            if !source.contains("import(\"awkward\"")
                && let Some(marked) = self.marked(source, &found)
            {
                let mut output = Vec::new();
                eggc::run(&self.parse(&marked), &options(Engine::Interp, true), &mut output)
                    .unwrap();
                if String::from_utf8_lossy(&output).contains(COMPLETED) {
                    return Err((index, format!("{COMPLETED} in {marked}")));
                }
            }
            if !self.uses_typescript {
                continue;
            }
            // Loose declarations say much less, so they get fewer turns.
            let module = with_declarations(&program, !source.len().is_multiple_of(4));
            if source.contains("import(")
                && let Some(marked) = self.marked(source, &module.warnings)
            {
                marked_modules.push((index, emit(&self.parse(&marked), Format::Cjs, false, false)));
            }
            declared.push((index, [module.code, module.declarations.unwrap()]));
        }
        let results = run_modules(&marked_modules.iter().map(|it| &it.1).collect::<Vec<_>>());
        for ((index, code), result) in marked_modules.iter().zip(results) {
            if result.is_some_and(|it| it.output.contains(COMPLETED)) {
                return Err((*index, format!("{COMPLETED} in {code}")));
            }
        }
        self.check_declarations(&declared)
    }

    /// The program with `do(EXPR, completed!("…"))` for each expression that is said to fail.
    fn marked(&self, source: &str, warnings: &[Diagnostic]) -> Option<String> {
        let certain: Vec<_> =
            warnings.iter().filter(|it| it.to_string().contains(ALWAYS_FAILS)).collect();
        self.tally.warnings.fetch_add(certain.len() as u64, Relaxed);
        let mark = |(number, text): (usize, &str)| {
            let is_entry = number == source.matches(FILE_BREAK).count();
            let name = if is_entry { self.name.clone() } else { format!("./{number}.egg") };
            let mut edits = Vec::new();
            for range in certain.iter().filter(|it| it.file() == name).map(|it| it.range()) {
                // These forms take no `do`. As a `do` themselves, they still get to the same failure.
                let before = &text[..range.start];
                let form =
                    ["become(", "set(", "(=(", " =("].into_iter().find(|it| before.ends_with(it));
                let form = form.map(|it| it.trim_start_matches(['(', ' ']));
                let start = range.start - form.map_or(0, str::len);
                edits.push((
                    start..range.start,
                    if form.is_some() { "do(do(" } else { "do(" }.to_owned(),
                ));
                edits.push((range.end..range.end, format!(", completed!(\"{COMPLETED}\"))")));
            }
            edits.sort_by_key(|(range, _)| std::cmp::Reverse((range.start, range.end)));
            let mut text = text.to_owned();
            edits.into_iter().for_each(|(range, new)| text.replace_range(range, &new));
            text.replacen("do(", "do(define(completed!, print), ", 1)
        };
        (!certain.is_empty()).then(|| {
            source.split(FILE_BREAK).enumerate().map(mark).collect::<Vec<_>>().join(FILE_BREAK)
        })
    }

    fn check_declarations(&self, modules: &[(usize, [String; 2])]) -> Result<(), (usize, String)> {
        if modules.is_empty() {
            return Ok(());
        }
        let input =
            serde_json::json!(modules.iter().map(|it| &it.1).collect::<Vec<_>>()).to_string();
        let answer = Folder::with(&[]).script("check-declarations.mjs", &[], &input).ok();
        let (compared, faults): (u64, Vec<Option<String>>) = serde_json::from_str(&answer).unwrap();
        self.tally.values.fetch_add(compared, Relaxed);
        let fault =
            |((index, [_, declarations]), fault): (&(usize, [String; 2]), Option<String>)| {
                Some((*index, format!("{}, in {declarations}", fault?)))
            };
        modules.iter().zip(faults).find_map(fault).map_or(Ok(()), Err)
    }
}

fn with_declarations(program: &Program, is_exact: bool) -> Compiled {
    let mut options = CompileOptions::default();
    (options.format, options.declarations, options.exact_declarations) =
        (Format::Cjs, true, is_exact);
    eggc::compile(program, &options).unwrap()
}
