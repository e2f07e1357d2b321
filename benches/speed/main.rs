//! The benchmark. Every figure is a ratio of contenders that ran in turn, in this one run. Under
//! each table stand its targets, and whether they are met.
//!
//! ```text
//! cargo bench                                  everything
//! cargo bench -- node boa                      some sections
//! cargo bench -- node-library --only sort      some workloads
//! cargo bench -- --peer "node interpreter.js"  also against another Egg, which gets a file name
//! ```

mod compiling;
mod editing;
mod library;
mod measure;
mod package;
mod report;
mod running;
#[path = "../library/workloads.rs"]
mod workloads;

use clap::{Parser, ValueEnum};

use report::{Column, at_most};

#[derive(Parser)]
struct Arguments {
    sections: Vec<Section>,

    /// A command that runs the Egg file whose name is added to it
    #[arg(long, value_name = "COMMAND")]
    peer: Vec<String>,

    /// Run only the workloads that have this in their names
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,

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
    NodeLibrary,
    Once,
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
    let Arguments { sections, peer, only, .. } = Arguments::parse();
    measure::ONLY.get_or_init(|| only.unwrap_or_default());
    let mean = |limit| Column { mean: at_most(limit), ..Column::PLAIN };
    let folder = tempfile::tempdir().expect("a temporary folder");
    let folder = folder.path();
    for section in if sections.is_empty() { Section::value_variants() } else { &sections } {
        match section {
            Section::Node => running::on_node(
                folder,
                "Egg",
                "workloads/*.egg",
                Column { each: at_most(1.3), ..mean(1.0) },
            ),
            Section::Boa => running::on_boa(folder, "Egg", "workloads/*.egg", mean(1.1)),
            Section::Become => {
                running::on_node(folder, "become", "become/*.egg", Column::each(at_most(1.5)));
                running::on_boa(folder, "become", "become/*.egg", Column::each(at_most(1.5)));
            }
            Section::Interp => running::against_interpreters(),
            Section::Library => library::on_boa(folder),
            Section::NodeLibrary => library::on_node(folder),
            Section::Once => running::once_each(folder),
            Section::Folder => compiling::two_cores_over_one(folder),
            Section::Peer => peer.iter().for_each(|command| running::against_peer(command)),
            Section::Build => compiling::against_esbuild(folder),
            Section::Scaling => compiling::scaling(folder),
            Section::Editing => editing::against_compiler(folder),
            Section::Startup => {
                running::startup("Start-up", measure::eggc, Column::each(at_most(0.2)));
            }
            Section::Package => package::against_node_and_binary(folder),
            Section::Webtongue => running::against_evaluator(folder),
            Section::Tasarim => {
                running::on_node(folder, "Tasarım", "workloads/*.tas", mean(1.25));
                running::on_boa(folder, "Tasarım", "workloads/*.tas", Column::PLAIN);
            }
        }
    }
}
