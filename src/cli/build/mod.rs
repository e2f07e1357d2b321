//! `eggc build`.

mod mark;
pub mod placement;
mod plan;
mod runtime_file;
mod saving;

use std::collections::HashSet;
use std::mem::take;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::input::{ManyPrograms, Reading};
use super::javascript_files::{imported_by, is_installed};
use super::parallel;
use super::paths::{identity, is_stream, names_folder, path_parser};
use super::progress::Progress;
use super::report::{self, Status};
use super::watch::{self, Watcher};
use crate::diagnostic::{Diagnostic, Error};
use crate::driver::compile::{CompileOptions, Compiled, Format, compile_at};
use crate::driver::program::Program;
use crate::source::limits::with_deep_stack;
use crate::system::interrupts;
use mark::{Syntax, marked};
use placement::{Folder, inline_map_comment, map_comment, url};
use plan::{Plan, Task};
use runtime_file::RuntimeFile;
use saving::{Output, save};

/// Compile programs to JavaScript
#[derive(Args)]
#[command(after_help = "\
Examples:
  eggc build hello.egg                      Write hello.js beside it
  eggc build hello.egg -o -                 Print the JavaScript
  eggc build lib.egg -o lib.mjs --dts       An ES module, with TypeScript declarations
  eggc build src --out-dir dist --watch     Mirror a tree, and keep it up to date")]
pub struct Build {
    #[command(flatten)]
    programs: ManyPrograms,

    /// The file to write, a folder to write in, or - for standard output
    #[arg(short, long, value_name = "PATH", value_parser = path_parser())]
    output: Option<PathBuf>,

    /// The folder to write in, mirroring the folders that are built
    #[arg(long, value_name = "DIR", value_parser = path_parser(), conflicts_with_all = ["output", "eval"])]
    out_dir: Option<PathBuf>,

    /// The kind of file [default: script, or what the extension of -o implies]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// Write a source map, beside the output or inside it
    #[arg(long, value_enum, value_name = "WHERE", num_args = 0..=1, require_equals = true, default_missing_value = "file")]
    source_map: Option<SourceMap>,

    /// Write TypeScript declarations beside a module
    #[arg(long, value_enum, value_name = "KIND", num_args = 0..=1, require_equals = true, default_missing_value = "loose")]
    dts: Option<Declarations>,

    /// Where a module's helpers are
    #[arg(long, value_enum, value_name = "WHERE", default_value = "inline")]
    runtime: Runtime,

    /// Use short names and no white space
    #[arg(long)]
    minify: bool,

    /// Emit the direct translation, without the optimiser
    #[arg(long)]
    no_optimize: bool,

    /// Build again whenever a program or a file that it imports changes
    #[arg(long, conflicts_with = "eval")]
    watch: bool,

    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum SourceMap {
    File,
    Inline,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Declarations {
    /// Parameters and members are `any`
    Loose,
    /// With the shapes of records and arrays, and what each parameter must be
    Exact,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Runtime {
    /// In each output
    Inline,
    /// In one module beside the outputs
    Shared,
}

impl Build {
    pub fn execute(&self) -> Result<Status, Error> {
        self.options().validate()?;
        if self.runtime == Runtime::Shared && !self.options().format.is_module() {
            let conflict =
                "only a module can import a shared runtime: add `--format esm` or `--format cjs`";
            return Err(Error::Usage(conflict.into()));
        }
        interrupts::watch();
        if !self.watch {
            return self.build_all(None);
        }
        if self.programs.paths().any(|path| path == Path::new("-")) {
            return Err(Error::Usage("`--watch` needs a file".into()));
        }
        watch::repeat(|watcher| {
            self.programs.paths().for_each(|path| watcher.add(path));
            self.build_all(Some(watcher))
        })
    }

    fn options(&self) -> CompileOptions {
        CompileOptions {
            format: self
                .format
                .or(self.output.as_deref().and_then(plan::implied_format))
                .unwrap_or_default(),
            optimize: !self.no_optimize,
            minify: self.minify,
            source_map: self.source_map.is_some(),
            declarations: self.dts.is_some()
                || self.output.as_deref().is_some_and(plan::is_only_declarations),
            exact_declarations: self.dts == Some(Declarations::Exact),
            hints: false,
        }
    }

    /// The folder that all outputs go in, if one is named.
    fn folder(&self) -> Option<&Path> {
        self.out_dir.as_deref().or(self.output.as_deref().filter(|output| names_folder(output)))
    }

    fn build_all(&self, watcher: Option<&Watcher>) -> Result<Status, Error> {
        let Plan { tasks, outputs } = plan::plan(self)?;
        let runtime = (self.runtime == Runtime::Shared).then(|| RuntimeFile::new(&self.options()));
        let progress = Progress::new(tasks.len());
        let mut status = Status::Success;
        let is_only_build = tasks.len() == 1 && watcher.is_none();
        let build = |task: Result<Task, Error>| {
            let task = task?;
            let program = self.reading.parse(&task.origin, watcher)?;
            if let Some(watcher) = watcher {
                // What this build writes must not start the next one.
                let imported = imported_by(&program, |file| !is_installed(file));
                imported
                    .iter()
                    .filter(|file| !outputs.contains(&identity(file)))
                    .for_each(|it| watcher.add(it));
            }
            let built = self.build(&program, &task, &outputs, runtime.as_ref());
            if is_only_build {
                // The process is about to end, and freeing a large tree takes a while.
                std::mem::forget(program);
            }
            built
        };
        // Otherwise parsing and compiling would each map a stack, and touch its pages anew.
        let build = |task| with_deep_stack(|| build(task));
        parallel::in_order(tasks, parallel::cores, build, |built| {
            progress.advance(!built.as_ref().is_ok_and(Warnings::is_empty), || match built {
                Ok(warnings) => warnings.report(),
                Err(error) => status = status.max(report::settle(Err(error))),
            });
            Ok(())
        })?;
        Ok(status)
    }

    /// Builds one program. `outputs` has the files of all.
    fn build(
        &self,
        program: &Program,
        task: &Task,
        outputs: &HashSet<PathBuf>,
        runtime: Option<&RuntimeFile>,
    ) -> Result<Warnings, Error> {
        let (runtime_path, specifier) = runtime.map(|it| it.place(task)).transpose()?.unzip();
        let folder = Folder { runtime: specifier, ..Folder::of(task.output.as_deref()) };
        let mut compiled = compile_at(program, &self.options(), &folder)?;
        task.check_imports(program, outputs)?;

        let mut warnings =
            Warnings { of_program: take(&mut compiled.warnings), backups: Vec::new() };
        let Some(output) = &task.output else {
            let map = compiled.source_map.as_deref().map(inline_map_comment);
            report::print(&(compiled.code + &map.unwrap_or_default()))?;
            return Ok(warnings);
        };
        if task.is_discarded() {
            return Ok(warnings);
        }
        let create_folders = self.folder().is_some();
        if let Some((runtime, path)) = runtime.zip(runtime_path.as_deref())
            && !plan::is_only_declarations(output)
            && folder.runtime.is_some_and(|specifier| compiled.code.contains(&specifier))
        {
            let save = |text| save(&[Output { path, text, is_named: false }], create_folders);
            warnings.backups = runtime.save_once(path, save)?;
        }
        warnings.backups.extend(save(&self.files(compiled, task, output), create_folders)?);
        Ok(warnings)
    }

    /// The files to write. The output comes last, so that whoever is watching it finds the others ready.
    fn files<'a>(&self, compiled: Compiled, task: &'a Task, output: &'a Path) -> Vec<Output<'a>> {
        let Compiled { code, source_map, declarations, .. } = compiled;
        let source = mark::source_name(&task.origin);
        let file = |path: &'a Path, text, syntax| Output {
            path,
            text: if is_stream(path) { text } else { marked(text, syntax, &source) },
            is_named: self.output.as_deref() == Some(path),
        };
        if plan::is_only_declarations(output) {
            return vec![file(output, declarations.unwrap_or_default(), Syntax::JavaScript)];
        }
        let is_page = self.options().format == Format::Html;
        let mut main = file(output, code, if is_page { Syntax::Html } else { Syntax::JavaScript });
        let mut files = Vec::new();
        match (source_map, &task.source_map) {
            (Some(map), Some(path)) => {
                main.text += &map_comment(&url(Path::new(path.file_name().unwrap_or_default())));
                files.push(file(path, map, Syntax::SourceMap));
            }
            (Some(map), None) => main.text += &inline_map_comment(&map),
            (None, _) => {}
        }
        let declarations = task.declarations.as_deref().zip(declarations);
        files.extend(declarations.map(|(path, text)| file(path, text, Syntax::JavaScript)));
        files.push(main);
        files
    }
}

struct Warnings {
    of_program: Vec<Diagnostic>,
    backups: Vec<String>,
}

impl Warnings {
    fn is_empty(&self) -> bool {
        self.of_program.is_empty() && self.backups.is_empty()
    }

    fn report(&self) {
        report::warnings(&self.of_program);
        self.backups.iter().for_each(|it| report::plain_warning(it));
    }
}
