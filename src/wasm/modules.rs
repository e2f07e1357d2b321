//! One file as one ES module, for Node's loader and for bundlers.
//!
//! Its imports of other Egg files stay imports, so a file that several need is one instance.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::{Value, json};

use super::diagnostics;
use crate::cli::build::placement::{Folder, inline_map_comment};
use crate::cli::input::{Origin, Reading};
use crate::cli::paths::{identity, joined};
use crate::cli::report;
use crate::diagnostic::{Error, Problem};
use crate::driver::compile::{CompileOptions, Compiled, Format, compile_at};
use crate::driver::program::{ParseOptions, Program, no_files};
use crate::egg::Egg;
use crate::egg::tools::editing::Index;
use crate::front_end::ForeignImport;
use crate::source::{Source, Sources};
use crate::system::SYSTEM;

/// What takes the module.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Consumer {
    Node,
    Bundler,
    /// A classic worker cannot import, so it gets the whole program as a script.
    ClassicWorker,
}

/// `npm/src/node/modules.js` works the last three out from the files' outlines.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Wanted {
    path: PathBuf,
    consumer: Consumer,
    /// The specifier of the shared runtime.
    runtime: String,
    /// Whether all that it imports is known to be in order.
    is_sound: bool,
    imports_javascript: bool,
    /// The specifiers of the files that were compiled earlier, for a program with no JavaScript.
    lack_methods: Vec<String>,
}

pub fn compile(wanted: Wanted) -> Value {
    let consumer = wanted.consumer;
    match compiled(wanted) {
        Ok(Compiled { code, source_map, warnings, .. }) => {
            if consumer == Consumer::Node {
                report::warnings(&warnings);
            }
            let comment = source_map.as_deref().map(inline_map_comment);
            json!({ "code": code, "map": source_map, "mapComment": comment, "diagnostics": diagnostics(&warnings) })
        }
        Err(error) => {
            let errors = if let Error::Rejected(errors) = &error { &**errors } else { &[] };
            json!({ "message": error.to_string(), "diagnostics": diagnostics(errors) })
        }
    }
}

fn compiled(
    Wanted { path, consumer, runtime, is_sound, imports_javascript, lack_methods }: Wanted,
) -> Result<Compiled, Error> {
    let (path, reading) = (SYSTEM.path(&path), Reading::default());
    let mut files = reading.files(None);
    let source = files.read(&Origin::at(&path))?;
    let mut options = CompileOptions { source_map: true, ..CompileOptions::default() };
    let mut folder =
        Folder { is_for_bundler: consumer == Consumer::Bundler, ..Folder::of(Some(&path)) };
    if !is_sound || consumer == Consumer::ClassicWorker {
        // Reading the whole program finds a cycle or a missing name, at its place in the source.
        let whole = Program::parse(source.clone(), &ParseOptions::default(), &mut files)?;
        if consumer == Consumer::ClassicWorker {
            return compile_at(&whole, &options, &folder);
        }
    }
    (options.format, folder.runtime) = (Format::Esm, Some(runtime));
    let program = Program::parse_alone(source, imports_javascript)?;
    let mut compiled = compile_at(&program, &options, &folder)?;
    let lacking = program
        .front_end
        .javascript_imports()
        .iter()
        .filter(|it| lack_methods.contains(&it.specifier));
    let warning = |import: &ForeignImport| {
        Problem::warning(
            "this file was loaded earlier, by a program that imports no JavaScript",
            import.span,
        )
        .label("so it cannot use `new`, or the methods of strings and arrays")
        .help("if it needs them, give it `import(\"globalThis\")`")
    };
    compiled.warnings.extend(program.diagnostics(lacking.map(warning).collect()));
    Ok(compiled)
}

/// `null` for a file that cannot be read or parsed.
pub fn outline(path: &Path) -> Value {
    let (path, reading, mut sources) = (SYSTEM.path(path), Reading::default(), Sources::default());
    let parsed = (reading.files(None).read(&Origin::at(&path)))
        .and_then(|source| Egg::parse_alone(&sources.add(source), &mut sources, false));
    let Ok(mut outline) = parsed.map(|it| it.outline()) else { return Value::Null };
    for import in &mut outline.imports {
        let file = joined(path.parent().unwrap_or(&path), &import.specifier);
        import.path = SYSTEM.written(&identity(&file));
    }
    json!(outline)
}

/// The specifiers of the Egg files that a source imports, so that a page can fetch them all at once.
pub fn imports(source: &[u8]) -> Value {
    let mut found = Vec::new();
    let mut note = |importer: &str, specifier: &str| {
        found.push(specifier.to_owned());
        no_files(importer, specifier)
    };
    // An editor's index goes on after an import that fails.
    Index::new(
        Source::decode("", source, None).unwrap_or(Source::new("", "")),
        false,
        None,
        &mut note,
    );
    json!(found)
}
