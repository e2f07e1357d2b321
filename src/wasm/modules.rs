//! One file as one ES module, for Node's loader and for bundlers.
//!
//! Its imports of other Egg files stay imports, so a file that several need is one instance.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::diagnostics;
use crate::cli::build::placement::{Folder, inline_map_comment};
use crate::cli::input::{Origin, Reading};
use crate::diagnostic::Error;
use crate::driver::compile::{CompileOptions, Compiled, Format, compile_at};
use crate::driver::program::{ParseOptions, Program};
use crate::system::path_argument;

pub fn compile(path: String) -> Value {
    match compiled(&path_argument(PathBuf::from(path))) {
        Ok(Compiled { code, source_map, warnings, .. }) => {
            let comment = source_map.as_deref().map(inline_map_comment);
            json!({ "code": code, "map": source_map, "mapComment": comment, "diagnostics": diagnostics(&warnings) })
        }
        Err(error) => {
            let errors = if let Error::Rejected(errors) = &error { &**errors } else { &[] };
            json!({ "message": error.to_string(), "diagnostics": diagnostics(errors) })
        }
    }
}

fn compiled(path: &Path) -> Result<Compiled, Error> {
    let reading = Reading::default();
    let mut files = reading.files(None);
    let source = files.read(&Origin::at(path))?;
    // Reading the whole program finds a cycle or a missing name, at its place in the source.
    let whole = Program::parse(source, &ParseOptions::default(), &mut files)?;
    let options =
        CompileOptions { format: Format::Esm, source_map: true, ..CompileOptions::default() };
    compile_at(&Program::parse_alone(whole)?, &options, &Folder::of(Some(path)))
}
