//! The files that the playground serves. They are part of the binary; it reads none from the disk.

use std::sync::LazyLock;

use crate::js::page::INSPECT;
use crate::js::runners::{browser_worker, conform_worker};

macro_rules! embed {
    ($folder:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../../", $folder, "/", $name)))),*]
    };
}

const PAGE: &[(&str, &str)] = embed!("runtime/playground":
    "index.html" "style.css" "main.js" "state.js" "tasks.js" "server.js" "keeping.js" "storage.js"
    "sharing.js" "files.js" "programs.js" "dom.js" "pane.js" "tokens.js" "links.js" "tabs.js" "editor.js"
    "source.js" "problems.js" "results.js" "tree.js" "pointing.js" "runner.js" "console.js" "steps.js"
    "replay.js" "reachable.js" "picture.js" "arrows.js"
);

/// The page that checks a reader's own Egg.
const CONFORM: &[(&str, &str)] =
    embed!("runtime/playground": "check.html" "check.css" "check.js" "examiner.js");
const SANDBOX: &[(&str, &str)] = embed!("runtime/conform": "sandbox.html" "sandbox.js");

/// They are served beside the page's own files.
const RUNNER: &[(&str, &str)] = embed!("runtime/runners": "browser-page.js" "time-limit.js");

pub const SAMPLES: &[(&str, &str)] = embed!("samples":
    "factorial.egg" "countdown.egg" "fizzbuzz.egg" "counters.egg" "hanoi.egg" "square-root.egg"
    "church.egg" "merge-sort.egg" "queens.egg" "mandelbrot.egg" "egg-in-egg.egg" "sieve.egg"
    "life.egg" "word-count.egg" "webtongue/collatz.wt" "webtongue/backwards.wt"
    "webtongue/rewrite.wt" "tasarim/big-numbers.tas" "tasarim/quicksort.tas" "tasarim/calculator.tas"
);

pub fn input_of(sample: &str) -> &'static str {
    if sample == "word-count.egg" { include_str!("../../../samples/word-count.in") } else { "" }
}

/// The pages for users. Each is served as HTML.
pub const MANUAL: &[(&str, &str)] = embed!("docs":
    "tutorial.md" "language.md" "commands.md" "conform.md" "javascript.md" "editors.md" "limits.md"
    "mistakes.md" "playground.md" "tour.md" "webtongue.md" "tasarim.md" "your-own-compiler.md"
);

/// Each file of the site, by name.
pub fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    static WORKER: LazyLock<String> = LazyLock::new(browser_worker);
    static PAGES: LazyLock<Vec<(String, String)>> = LazyLock::new(super::manual::pages);
    static CONFORM_WORKER: LazyLock<String> = LazyLock::new(conform_worker);
    // A page that may load no script has to contain its own.
    static SANDBOX_PAGE: LazyLock<String> =
        LazyLock::new(|| SANDBOX[0].1.replace("/* sandbox.js */", SANDBOX[1].1));
    let made = [
        ("inspect.js", INSPECT),
        ("worker.js", &**WORKER),
        ("conform-worker.js", &**CONFORM_WORKER),
        ("sandbox.html", &**SANDBOX_PAGE),
    ];
    let manual = PAGES.iter().map(|(name, html)| (&**name, &**html));
    PAGE.iter().chain(CONFORM).chain(RUNNER).copied().chain(made).chain(manual)
}

/// The media type and the text at a path.
pub fn find(path: &str) -> Option<(&'static str, &'static str)> {
    let wanted = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let (name, text) = all().find(|(name, _)| *name == wanted)?;
    let media_type = match name.rsplit('.').next()? {
        "html" => "text/html",
        "css" => "text/css",
        _ => "text/javascript",
    };
    Some((media_type, text))
}
