//! The integration tests. They are one executable, so that Boa is linked once.

mod any_input;
mod building;
mod cases;
mod chains;
mod commands;
mod conversions;
mod docs;
mod files;
mod imports;
mod javascript_imports;
mod layers;
mod limits;
mod modules;
mod names;
mod optimiser;
mod passes;
mod playground;
mod printing;
mod random;
mod repl;
mod samples;
mod snapshots;
mod source_maps;
mod streams;
mod support;
mod watching;
