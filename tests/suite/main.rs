//! The integration tests. They are one executable, so that Boa is linked once.

mod any_input;
mod building;
mod cases;
mod chains;
mod commands;
mod comments;
mod conform;
mod conform_work;
mod conversions;
mod debugging;
mod declarations;
mod docs;
mod files;
mod findings;
mod for_boa;
mod formatting;
mod imports;
mod javascript_imports;
mod javascript_values;
mod language_server;
mod larger_programs;
mod layers;
mod library;
mod limits;
mod modules;
mod names;
mod optimiser;
mod parallel;
mod passes;
mod playground;
mod printing;
mod random;
mod readable;
mod repl;
mod replacing;
mod samples;
mod snapshots;
mod source_maps;
mod streams;
mod support;
mod syntax_errors;
mod watching;
#[path = "../../benches/library/workloads.rs"]
mod workloads;

/// The binary's, which is much faster at what Boa and the compiler do in this process.
#[global_allocator]
static ALLOCATOR: eggc::Allocator = eggc::Allocator;
