//! `eggc build`.

pub mod placement;
mod plan;
mod runtime_file;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::input::{ManyPrograms, Reading};
use super::javascript_files::imported_by;
use super::paths::{identity, names_folder, path_parser};
use super::progress::Progress;
use super::report::{self, Status};
use super::watch::{self, Watcher};
use super::{atomic, parallel};
use crate::diagnostic::{Diagnostic, Error};
use crate::driver::compile::{CompileOptions, Compiled, Format, compile_at};
use crate::driver::program::Program;
use placement::{Folder, inline_map_comment, map_comment, url};
use plan::Task;
use runtime_file::RuntimeFile;

/// Compile programs to JavaScript
#[derive(Args)]
#[command(after_help = "\
Examples:
  eggc build hello.egg                      Write hello.js beside it
  eggc build hello.egg -o -                 Print the JavaScript
  eggc build lib.egg -o lib.mjs --dts       An ES module, with TypeScript declarations
  eggc build src --out-dir dist --watch     Mirror a tree, and keep it up to date")]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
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
    #[arg(long)]
    dts: bool,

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
            declarations: self.dts
                || self.output.as_deref().is_some_and(plan::is_only_declarations),
        }
    }

    /// The folder that all outputs go in, if one is named.
    fn folder(&self) -> Option<&Path> {
        self.out_dir.as_deref().or(self.output.as_deref().filter(|output| names_folder(output)))
    }

    fn build_all(&self, watcher: Option<&Watcher>) -> Result<Status, Error> {
        let tasks = plan::tasks(self)?;
        let outputs: HashSet<_> = tasks
            .iter()
            .flatten()
            .filter(|_| watcher.is_some())
            .flat_map(Task::paths)
            .map(identity)
            .collect();
        let runtime = (self.runtime == Runtime::Shared).then(|| RuntimeFile::new(&self.options()));
        let progress = Progress::new(tasks.len());
        let mut status = Status::Success;
        let is_only_build = tasks.len() == 1 && watcher.is_none();
        let build = |task: Result<Task, Error>| {
            let task = task?;
            let program = self.reading.parse(&task.origin, watcher)?;
            if let Some(watcher) = watcher {
                // What this build writes must not start the next one.
                let imported = imported_by(&program, false);
                imported
                    .iter()
                    .filter(|file| !outputs.contains(&identity(file)))
                    .for_each(|it| watcher.add(it));
            }
            let built = self.build(&program, &task, runtime.as_ref());
            if is_only_build {
                // The process is about to end, and freeing a large tree takes a while.
                std::mem::forget(program);
            }
            built
        };
        parallel::in_order(tasks, parallel::cores(), build, |built| {
            progress.advance(!built.as_ref().is_ok_and(Vec::is_empty), || match built {
                Ok(warnings) => report::warnings(&warnings),
                Err(error) => status = status.max(report::settle(Err(error))),
            });
            Ok(())
        })?;
        Ok(status)
    }

    /// Builds one program and returns its warnings.
    fn build(
        &self,
        program: &Program,
        task: &Task,
        runtime: Option<&RuntimeFile>,
    ) -> Result<Vec<Diagnostic>, Error> {
        let (runtime_path, specifier) = runtime.map(|it| it.place(task)).transpose()?.unzip();
        let folder = Folder { runtime: specifier, ..Folder::of(task.output.as_deref()) };
        let Compiled { mut code, source_map, declarations, warnings } =
            compile_at(program, &self.options(), &folder)?;
        task.check_imports(program)?;

        if let Some(path) = task.output.as_deref().filter(|it| plan::is_only_declarations(it)) {
            atomic::write_all(&[(path, declarations.unwrap_or_default())], false)?;
            return Ok(warnings);
        }

        let mut files = Vec::new();
        if let Some((runtime, path)) = runtime.zip(runtime_path.as_deref())
            && folder.runtime.is_some_and(|specifier| code.contains(&specifier))
            && runtime.is_missing(path)?
        {
            files.push((path, runtime.text.clone()));
        }
        if let Some(map) = source_map {
            if let Some(path) = &task.source_map {
                code += &map_comment(&url(Path::new(path.file_name().unwrap_or_default())));
                files.push((path.as_path(), map));
            } else {
                code += &inline_map_comment(&map);
            }
        }
        files.extend(task.declarations.as_deref().zip(declarations));
        match &task.output {
            Some(path) => files.push((path, code)),
            None => report::print(&code)?,
        }
        if !task.is_discarded() {
            atomic::write_all(&files, self.folder().is_some())?;
        }
        Ok(warnings)
    }
}
