//! The benchmark. Every figure is a ratio of contenders that ran in turn, in this one run.
//!
//! ```text
//! cargo bench                                  everything
//! cargo bench -- node boa                      some sections
//! cargo bench -- --peer "node interpreter.js"  also against another Egg, which gets a file name
//! ```

mod compiling;
mod editing;
mod library;
mod measure;
mod package;
mod running;
#[path = "../library/workloads.rs"]
mod workloads;

use clap::{Parser, ValueEnum};

#[derive(Parser)]
struct Arguments {
    sections: Vec<Section>,

    /// A command that runs the Egg file whose name is added to it
    #[arg(long, value_name = "COMMAND")]
    peer: Vec<String>,

    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    Node,
    Boa,
    Become,
    Peer,
    Interp,
    Library,
    Build,
    Folder,
    Scaling,
    Editing,
    Startup,
    Package,
    Webtongue,
    Tasarim,
}

fn main() {
    let Arguments { sections, peer, .. } = Arguments::parse();
    let folder = tempfile::tempdir().expect("a temporary folder");
    let folder = folder.path();
    for section in if sections.is_empty() { Section::value_variants() } else { &sections } {
        match section {
            Section::Node => running::on_node(folder, "Egg", "workloads/*.egg"),
            Section::Boa => running::on_boa(folder, "Egg", "workloads/*.egg"),
            Section::Become => {
                running::on_node(folder, "become", "become/*.egg");
                running::on_boa(folder, "become", "become/*.egg");
            }
            Section::Interp => running::against_interpreters(),
            Section::Library => library::all(folder),
            Section::Folder => compiling::two_cores_over_one(folder),
            Section::Peer => peer.iter().for_each(|command| running::against_peer(command)),
            Section::Build => compiling::against_esbuild(folder),
            Section::Scaling => compiling::scaling(folder),
            Section::Editing => editing::against_compiler(folder),
            Section::Startup => running::startup("Start-up", measure::eggc),
            Section::Package => package::against_node_and_binary(folder),
            Section::Webtongue => running::against_evaluator(folder),
            Section::Tasarim => {
                running::on_node(folder, "Tasarım", "workloads/*.tas");
                running::on_boa(folder, "Tasarım", "workloads/*.tas");
            }
        }
    }
}
