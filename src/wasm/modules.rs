//! One file as one ES module, for Node's loader and for bundlers.
//!
//! Its imports of other Egg files stay imports, so a file that several need is one instance.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::{Value, json};

use super::diagnostics;
use crate::cli::build::placement::{Folder, inline_map_comment};
use crate::cli::input::{Origin, Reading};
use crate::cli::report;
use crate::diagnostic::Error;
use crate::driver::compile::{CompileOptions, Compiled, Format, compile_at};
use crate::driver::program::{ParseOptions, Program, no_files};
use crate::egg::editing::Index;
use crate::source::Source;
use crate::system::path_argument;

/// What takes the module.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Consumer {
    Node,
    Bundler,
    /// It cannot import, so it gets the whole program as a script.
    ClassicWorker,
}

pub fn compile(path: String, consumer: Consumer) -> Value {
    match compiled(&path_argument(PathBuf::from(path)), consumer) {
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

fn compiled(path: &Path, consumer: Consumer) -> Result<Compiled, Error> {
    let reading = Reading::default();
    let mut files = reading.files(None);
    let source = files.read(&Origin::at(path))?;
    // Reading the whole program finds a cycle or a missing name, at its place in the source.
    let whole = Program::parse(source, &ParseOptions::default(), &mut files)?;
    let (program, format) = match consumer {
        Consumer::ClassicWorker => (whole, Format::Script),
        _ => (Program::parse_alone(whole)?, Format::Esm),
    };
    let options = CompileOptions { format, source_map: true, ..CompileOptions::default() };
    let folder = Folder { is_for_bundler: consumer == Consumer::Bundler, ..Folder::of(Some(path)) };
    compile_at(&program, &options, &folder)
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
