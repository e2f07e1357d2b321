//! The docs' examples are run.
//!
//! A block marked `file=NAME` is written to that file. In a `console` block, each line that starts
//! with `$ ` is run, and must print the lines that follow it.

use std::path::Path;

use crate::support::{EGGC, Ended, Folder, has_npm_packages, repository};

#[test]
#[cfg(unix)]
fn examples_print_what_they_show() {
    if !has_npm_packages() {
        return;
    }
    let tools = [Path::new(EGGC).parent().unwrap().to_owned(), repository("node_modules/.bin")];
    let system = std::env::var_os("PATH").unwrap();
    let path =
        std::env::join_paths(tools.into_iter().chain(std::env::split_paths(&system))).unwrap();
    let pages = std::fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().path());

    let mut commands = 0;
    for page in pages
        .filter(|it| it.extension().is_some_and(|it| it == "md"))
        .chain([repository("README.md")])
    {
        let (text, folder) = (std::fs::read_to_string(&page).unwrap(), Folder::with(&[]));
        for name in ["samples", "tests"] {
            std::os::unix::fs::symlink(repository(name), folder.path(name)).unwrap();
        }
        for (label, body) in
            text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
        {
            if let Some((_, name)) = label.split_once("file=") {
                folder.write(name, body);
            }
            for example in format!("\n{body}").split("\n$ ").skip(1).filter(|_| label == "console")
            {
                let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
                let mut command = folder.command("sh", &["-c", &format!("exec 2>&1; {line}")]);
                command.env("PATH", &path);
                assert_eq!(
                    Ended::of(command, b"").stdout.trim_end(),
                    shown.trim_end(),
                    "{}: {line}",
                    page.display()
                );
                commands += 1;
            }
        }
    }
    assert!(commands >= 10);
}
