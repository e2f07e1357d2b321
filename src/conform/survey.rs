//! What the harness has found in a reader's JavaScript, and what to say when none of it works.

use serde::{Deserialize, Serialize};

use super::runs::{Run, shortened};

#[derive(Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Survey {
    /// The files that were loaded, the main one first.
    pub files: Vec<String>,
    /// Other files of the folder that are whole Eggs too.
    pub rivals: Vec<String>,
    /// What its table of forms and its top scope have, if those can be found.
    pub words: Vec<String>,
    /// The ways in which the Egg might be run, the likeliest first.
    pub ways: Vec<Way>,
    /// The names that the file exports.
    functions: Vec<String>,
    pub failures: Vec<LoadFailure>,
    /// Whether it has got as far as `parseExpression`, and not to `parseApply`.
    pub lacks_applications: bool,
    /// Whether it looks at its command line or its input, and so may work as a command.
    pub is_command: bool,
    pub reads_input: bool,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Way {
    pub kind: Kind,
    /// The name of a function, a file or a command.
    pub name: String,
    pub takes: Takes,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Command,
    Run,
    Compile,
    Evaluate,
    Parse,
    /// The main file, started as a command.
    Script,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Takes {
    Text,
    Lines,
    Path,
    Tree,
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct LoadFailure {
    file: String,
    line: Option<usize>,
    error: String,
    code: String,
    /// Whether definitions follow, which then never ran.
    pub cuts_off: bool,
}

impl Way {
    pub fn is_command(&self) -> bool {
        matches!(self.kind, Kind::Command | Kind::Script)
    }

    /// Why `program` did not work, given that it should have shown 7.
    pub fn advice(&self, program: &str, run: &Run) -> String {
        let name = &self.name;
        let remedy = match (self.kind, self.takes) {
            _ if run.stopped.is_some() => "It has to end by itself, and not wait for more input.".into(),
            _ if run.stderr.contains("document is not defined") => {
                "There is no page here. Let Egg's `print` call `console.log`.".into()
            }
            // What it said is the best advice.
            _ if run.facts.threw => String::new(),
            (Kind::Command | Kind::Script, Takes::Path) => "The command has to run the file that it is given, and Egg's `print` has to write a line.".into(),
            (Kind::Command | Kind::Script, _) => "The program is on its standard input. If it takes a file, write {} where the file's name goes.".into(),
            (Kind::Run, _) => format!("`{name}` has to parse and evaluate its argument, and Egg's `print` has to call `console.log`."),
            (Kind::Compile, _) => format!("`{name}` has to return JavaScript in which Egg's `print` calls `console.log`."),
            (Kind::Evaluate, _) => format!("`{name}` has to return the value of a tree."),
            (Kind::Parse, _) => format!("`{name}` has to return a tree."),
        };
        let wanted = if program.contains("print") { "did not print 7" } else { "did not give 7" };
        let ending = run.stopped.map_or(wanted.into(), |limit| format!("was {limit}"));
        let to = if self.is_command() { String::new() } else { format!(", given to `{name}`,") };
        let mut text = format!("`{program}`{to} {ending}. {remedy}").trim_end().to_owned();
        for (heading, lines) in
            [("It made", Vec::from_iter(run.facts.code.clone())), ("It said", run.said())]
        {
            text.extend(
                (!lines.is_empty())
                    .then(|| format!("\n{heading}:\n{}", shortened(&lines).trim_end())),
            );
        }
        text
    }
}

impl Survey {
    pub fn of(command: Way) -> Self {
        Self { ways: vec![command], ..Self::default() }
    }

    /// The advice for when there is no function to try. `run` is the survey's own.
    pub fn advice(&self, run: &Run, entry: Option<&str>) -> String {
        if let Some(limit) = run.stopped {
            return format!(
                "It did not finish loading, and was {limit}.\nLook for a demonstration that never ends, \
                 or a loop that waits for input. Put those under `if (require.main === module)`."
            );
        }
        if run.facts.survey.is_none() {
            return format!("It ended the process as it loaded.\n{}", shortened(&run.said()))
                .trim_end()
                .into();
        }
        if self.files.is_empty() {
            return "It has no JavaScript or TypeScript. For another language, use --command."
                .into();
        }
        let exports =
            self.functions.iter().take(10).map(String::as_str).collect::<Vec<_>>().join(", ");
        let exports = if exports.is_empty() { exports } else { format!(" It exports {exports}.") };
        match entry {
            Some(entry) => format!("No function `{entry}` was found.{exports}"),
            None => format!(
                "No function `run`, `compile`, `evaluate` or `parse` was found in {}.{exports}\n\
                 Start with `parse`, as the chapter does, or name your function with --entry NAME.",
                self.files[0]
            ),
        }
    }
}

impl LoadFailure {
    /// What happened, and then what to do about it.
    pub fn advice(&self) -> String {
        const OF_A_PAGE: [&str; 5] = ["document", "window", "alert", "localStorage", "$"];
        let Self { file, line, error, code, .. } = self;
        let error = error.lines().next().unwrap_or_default();
        let error = error.split(" imported from ").next().unwrap_or(error);
        let quoted = error.split('\'').nth(1).unwrap_or_default();
        let undefined =
            error.strip_prefix("ReferenceError: ").and_then(|it| it.split_once(" is not defined"));
        let extension = file.rsplit_once('.').map_or("js", |it| it.1).to_lowercase();
        let remedy = match (code.as_str(), undefined.map(|it| it.0)) {
            _ if !["js", "ts", "html", "htm"].iter().any(|it| extension.ends_with(it)) => {
                "For another language than JavaScript, use --command.".into()
            }
            ("EGGC_TYPESCRIPT", _) => "Use Node 22.13 or later, or compile it with `npx tsc` and check the JavaScript.".into(),
            ("EGGC_BROWSER_MODULE", _) if quoted.starts_with('.') => "Open that file together with this one.".into(),
            ("EGGC_BROWSER_MODULE", _) => "A browser has no such module. Take that line out, or use `eggc conform`.".into(),
            ("MODULE_NOT_FOUND" | "ERR_MODULE_NOT_FOUND", _) if quoted.starts_with(['.', '/']) || quoted.contains(':') => {
                "Check the path of that file.".into()
            }
            ("MODULE_NOT_FOUND" | "ERR_MODULE_NOT_FOUND", _) => format!("Install it in that file's folder: `npm install {quoted}`."),
            (_, Some(name)) if OF_A_PAGE.contains(&name) => {
                format!("Only a page has `{name}`. Put that code under `if (typeof {name} !== \"undefined\")`.")
            }
            (_, Some("process" | "Buffer" | "__dirname")) => "Only Node has that. Take that line out, or use `eggc conform`.".into(),
            (_, Some("specialForms" | "topScope" | "topEnv" | "parse" | "run")) => {
                "If this file only adds to an Egg in another, check them together, as a folder.".into()
            }
            _ if error.ends_with("it asks for input") => "Put the REPL last, or under `if (require.main === module)`.".into(),
            _ if self.cuts_off && line.is_some() && !error.starts_with("SyntaxError") => {
                "What follows that line never ran. If the error is meant, catch it, or move it to the end.".into()
            }
            _ => String::new(),
        };
        let place = line.map(|line| format!(" at line {line}")).unwrap_or_default();
        format!("{file} fails as it loads{place}, with {error}\n{remedy}").trim_end().into()
    }
}
