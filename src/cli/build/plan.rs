//! Which files each input becomes, settled before any is written.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::saving::read_unmarked;
use super::{Build, SourceMap};
use crate::cli::input::{Origin, is_source};
use crate::cli::javascript_files::{imported_by, is_installed};
use crate::cli::parallel;
use crate::cli::paths::{descriptor, identity, ignores_case};
use crate::diagnostic::Error;
use crate::driver::compile::Format;
use crate::driver::program::Program;
use crate::system::SYSTEM;

pub struct Plan {
    /// A task for each input, or the reason that it cannot be built.
    pub tasks: Vec<Result<Task, Error>>,
    /// The real paths of all the files that the tasks write.
    pub outputs: HashSet<PathBuf>,
}

pub struct Task {
    pub origin: Origin,
    /// The file to write, or `None` for standard output.
    pub output: Option<PathBuf>,
    pub source_map: Option<PathBuf>,
    pub declarations: Option<PathBuf>,
}

/// `a.d.egg.ts` is where TypeScript looks for the types of `a.egg`.
pub fn is_only_declarations(output: &Path) -> bool {
    output.to_string_lossy().ends_with(".d.egg.ts")
}

pub fn implied_format(output: &Path) -> Option<Format> {
    match output.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "mjs" => Some(Format::Esm),
        "ts" if is_only_declarations(output) => Some(Format::Esm),
        "cjs" => Some(Format::Cjs),
        "html" => Some(Format::Html),
        _ => None,
    }
}

pub fn plan(build: &Build) -> Result<Plan, Error> {
    let origins = build.programs.origins();
    if origins.len() > 1 && build.output.is_some() && build.folder().is_none() {
        return Err(Error::Usage(
            "`-o` names one output; use `--out-dir` for several inputs".into(),
        ));
    }
    let inputs: Vec<_> = origins.iter().flatten().filter_map(Origin::path).collect();
    let inputs: HashSet<PathBuf> = identities(inputs)?.into_values().collect();
    let tasks: Vec<_> = origins.into_iter().map(|origin| task(build, origin?)).collect();
    let targets = identities(tasks.iter().flatten().flat_map(Task::paths).collect())?;

    // Outputs are grouped as if case never mattered. The disk is asked only about those that then meet.
    let folded = |path: &Path| targets[path].to_string_lossy().to_lowercase();
    let mut writers = HashMap::<String, Vec<(&PathBuf, String)>>::new();
    for task in tasks.iter().flatten() {
        for path in task.paths() {
            writers.entry(folded(path)).or_default().push((&targets[path], task.origin.name()));
        }
    }
    let objection = |path: &Path| {
        let (target, shown) = (&targets[path], SYSTEM.written(path));
        // Any existing program may be an input, through an import or through standard input.
        if inputs.contains(target) || (is_source(target) && SYSTEM.exists(target)) {
            return Some(format!("refusing to overwrite the input {shown}"));
        }
        let rivals = writers[&folded(path)].iter();
        let rivals = rivals.filter(|(other, _)| *other == target || ignores_case(target));
        let writers: Vec<_> = rivals.map(|(_, name)| name.as_str()).collect();
        (writers.len() > 1).then(|| format!("{} would both write {shown}", writers.join(" and ")))
    };
    let check = |task: Task| {
        let objection = task.paths().find_map(objection);
        objection.map_or(Ok(task), |objection| Err(Error::Usage(objection)))
    };
    let tasks: Vec<_> = tasks.into_iter().map(|task| task.and_then(check)).collect();
    let outputs = tasks.iter().flatten().flat_map(Task::paths).map(|it| targets[it].clone());
    Ok(Plan { outputs: outputs.collect(), tasks })
}

/// Each takes several calls to the system, which adds up in a large folder.
fn identities(paths: Vec<&Path>) -> Result<HashMap<PathBuf, PathBuf>, Error> {
    let mut found = HashMap::new();
    let identify = |path: &Path| (path.to_owned(), identity(path));
    parallel::in_order(paths, parallel::cores, identify, |(path, identity)| {
        found.insert(path, identity);
        Ok(())
    })?;
    Ok(found)
}

impl Task {
    /// Refuses to write over a JavaScript module that the program needs, unless eggc built that.
    /// `replaced` has all outputs of this build. What those import today does not matter.
    pub fn check_imports(
        &self,
        program: &Program,
        replaced: &HashSet<PathBuf>,
    ) -> Result<(), Error> {
        if program.front_end.javascript_imports().is_empty() {
            return Ok(());
        }
        for path in self.paths() {
            if read_unmarked(path)?.is_none() {
                continue;
            }
            let real = identity(path);
            let enters = |file: &Path| {
                !replaced.contains(file) && (is_installed(&real) || !is_installed(file))
            };
            if imported_by(program, enters).iter().any(|file| identity(file) == real) {
                return Err(Error::Usage(format!(
                    "refusing to overwrite {}, which {} imports; choose another output with `-o`, \
                     or delete the file if an earlier eggc built it",
                    SYSTEM.written(path),
                    self.origin.name()
                )));
            }
        }
        Ok(())
    }

    /// Whether the output is Windows's `/dev/null`.
    pub fn is_discarded(&self) -> bool {
        let name = self.output.as_deref().and_then(Path::file_name);
        SYSTEM.is_windows() && name.is_some_and(|it| it.eq_ignore_ascii_case("nul"))
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        [&self.output, &self.source_map, &self.declarations]
            .into_iter()
            .filter_map(Option::as_deref)
            .filter(|_| !self.is_discarded())
    }
}

fn task(build: &Build, origin: Origin) -> Result<Task, Error> {
    let extension = match build.options().format {
        Format::Script => "js",
        Format::Esm => "mjs",
        Format::Cjs => "cjs",
        Format::Html => "html",
    };
    let output = match (&origin, build.folder(), &build.output) {
        (Origin::File { relative, .. }, Some(folder), _) => {
            Some(folder.join(relative).with_extension(extension))
        }
        (_, Some(_), _) => {
            return Err(Error::Usage(format!("{} has no name to write it under", origin.name())));
        }
        (_, None, Some(output)) => (!is_standard_output(output)).then(|| output.clone()),
        (_, None, None) => origin.path().map(|path| path.with_extension(extension)),
    };

    if output.as_deref().is_some_and(is_only_declarations) {
        return Ok(Task { origin, output, source_map: None, declarations: None });
    }
    let beside = |flag: &str, name: fn(&Path) -> PathBuf| {
        let needs_file = || {
            Error::Usage(format!("{flag} writes a file beside the output, so it needs `-o FILE`"))
        };
        output.as_deref().map(name).ok_or_else(needs_file)
    };
    let source_map = (build.source_map == Some(SourceMap::File))
        .then(|| beside("`--source-map` without `=inline`", source_map_path));
    let declarations = build.dts.map(|_| beside("`--dts`", declarations_path));
    Ok(Task {
        source_map: source_map.transpose()?,
        declarations: declarations.transpose()?,
        origin,
        output,
    })
}

fn is_standard_output(path: &Path) -> bool {
    path == Path::new("-") || descriptor(path) == Some(1)
}

/// Node follows a link to a module before it looks for the map.
fn source_map_path(output: &Path) -> PathBuf {
    let real = if SYSTEM.link_target(output).is_ok() { &identity(output) } else { output };
    real.with_added_extension("map")
}

/// Where TypeScript looks for a module's declarations.
fn declarations_path(module: &Path) -> PathBuf {
    module.with_extension(match implied_format(module) {
        Some(Format::Esm) => "d.mts",
        Some(Format::Cjs) => "d.cts",
        _ => "d.ts",
    })
}
