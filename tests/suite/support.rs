//! What the tests share: the binary, scratch folders, and the tools that may be missing.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use eggc::{Engine, ParseOptions, Program, RunOptions, Source};
use tempfile::TempDir;

pub const EGGC: &str = env!("CARGO_BIN_EXE_eggc");

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Whether a test can go on. A missing tool skips it aloud, or fails it when `CI=true`.
fn require(tool: &str, is_present: bool) -> bool {
    if !is_present {
        assert!(std::env::var("CI").as_deref() != Ok("true"), "{tool} is missing, and CI=true");
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        // Written directly, because the test harness hides what `eprintln!` prints.
        let _ = writeln!(std::io::stderr(), "skipped in {test}: the part that needs {tool}");
    }
    is_present
}

fn on_path(program: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    let name = format!("{program}{}", std::env::consts::EXE_SUFFIX);
    std::env::split_paths(&path).map(|folder| folder.join(&name)).find(|file| file.is_file())
}

pub fn has_node() -> bool {
    require("Node", on_path("node").is_some())
}

pub fn has_npm_packages() -> bool {
    has_node() && require("the packages from `npm ci`", repository("node_modules/esbuild").is_dir())
}

pub fn has_neovim() -> bool {
    require("Neovim", on_path("nvim").is_some())
}

pub fn chromium() -> Option<PathBuf> {
    let browser = ["chromium", "chromium-browser", "google-chrome"].into_iter().find_map(on_path);
    (has_npm_packages() && require("Chromium", browser.is_some())).then_some(browser?)
}

/// The names of the engines that can run here.
pub fn engines() -> Vec<&'static str> {
    ["boa", "interp"].into_iter().chain(has_node().then_some("node")).collect()
}

pub fn parse(name: &str, text: &str) -> Result<Program, eggc::Error> {
    let mut no_files = |_: &str, _: &str| Err(eggc::Error::Usage("no such file".into()));
    Program::parse(Source::new(name, text), &ParseOptions::default(), &mut no_files)
}

pub fn options(engine: Engine, optimize: bool) -> RunOptions {
    let mut options = RunOptions::default();
    (options.engine, options.optimize, options.eggc_path) = (engine, optimize, EGGC.into());
    options
}

/// A process that has ended.
#[derive(Debug)]
pub struct Ended {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ended {
    pub fn of(command: Command, input: &[u8]) -> Self {
        let mut command = assert_cmd::Command::from_std(command);
        let output = command.write_stdin(input).timeout(Duration::from_mins(5)).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
        Self { status: output.status.code(), stdout, stderr }
    }

    /// The standard output of a success.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, Some(0), "{self:#?}");
        self.stdout
    }

    #[track_caller]
    pub fn fails(self, status: i32, saying: &str) -> Self {
        assert_eq!(self.status, Some(status), "{self:#?}");
        assert!(self.stderr.contains(saying), "expected {saying:?} in:\n{}", self.stderr);
        self
    }
}

/// A scratch folder that commands run in.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>, args: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(args).current_dir(self.0.path());
        command
    }

    pub fn eggc(&self, args: &[&str]) -> Ended {
        Ended::of(self.command(EGGC, args), b"")
    }

    pub fn node(&self, args: &[&str]) -> Ended {
        Ended::of(self.command("node", args), b"")
    }

    /// Runs a line of the shell, in which `$EGGC` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, line: &str) -> Ended {
        let mut command = self.command("sh", &["-c", line]);
        command.env("EGGC", EGGC);
        Ended::of(command, b"")
    }

    /// Runs a script from `tests/js`.
    pub fn script(&self, name: &str, args: &[&str], input: &str) -> Ended {
        let script = repository("tests/js").join(name);
        let args = [&[script.to_str().unwrap()], args].concat();
        Ended::of(self.command("node", &args), input.as_bytes())
    }

    /// Starts `eggc` with its output going to `stdout.txt` and `stderr.txt`.
    pub fn start(&self, args: &[&str]) -> Running {
        let [stdout, stderr] =
            ["stdout.txt", "stderr.txt"].map(|it| fs::File::create(self.path(it)).unwrap());
        Running(
            self.command(EGGC, args)
                .stdin(Stdio::piped())
                .stdout(stdout)
                .stderr(stderr)
                .spawn()
                .unwrap(),
        )
    }

    #[track_caller]
    pub fn wait_for(&self, file: &str, text: &str) {
        assert!(
            eventually(|| self.read(file).contains(text)),
            "no {text:?} in {file}: {}",
            self.read(file)
        );
    }
}

/// Runs `eggc` where no files are needed.
pub fn eggc(args: &[&str]) -> Ended {
    Folder::with(&[]).eggc(args)
}

/// Checks the output on every engine, and of the emitted file on Node's own small stack.
#[track_caller]
pub fn prints_everywhere(name: &str, source: &str, expected: &str) {
    let folder = Folder::with(&[(name, source)]);
    for engine in engines() {
        assert_eq!(folder.eggc(&["run", "--engine", engine, name]).ok(), expected, "{engine}");
    }
    assert_eq!(folder.eggc(&["run", "--no-optimize", name]).ok(), expected);
    for flags in [&[][..], &["--no-optimize"]].into_iter().filter(|_| has_node()) {
        folder.eggc(&[&["build", name, "-o", "out.js"], flags].concat()).ok();
        assert_eq!(folder.node(&["out.js"]).ok(), expected);
    }
}

/// The pieces for the numbers below `count`, one after another.
pub fn numbered(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

/// A process that ends with the test.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Polls. The deadline only keeps a failing test from hanging.
pub fn eventually(mut condition: impl FnMut() -> bool) -> bool {
    let deadline = Instant::now() + Duration::from_mins(1);
    while !condition() {
        if Instant::now() > deadline {
            return false;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    true
}

/// What a program printed, and its error as `Class: message`.
#[derive(Debug, Clone, PartialEq, serde::Deserialize)]
pub struct Behaviour {
    pub output: String,
    pub error: Option<String>,
}

/// Runs many emitted scripts in one Node process.
pub fn run_on_node(scripts: &[String]) -> Vec<Behaviour> {
    let ended =
        Folder::with(&[]).script("run-scripts.mjs", &[], &serde_json::to_string(scripts).unwrap());
    serde_json::from_str(&ended.ok()).unwrap()
}
