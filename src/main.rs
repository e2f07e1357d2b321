//! The `eggc` command.

/// Boa and the compiler both make many small allocations, which this serves faster than the system.
#[global_allocator]
static ALLOCATOR: eggc::Allocator = eggc::Allocator;

fn main() -> std::process::ExitCode {
    eggc::command_line()
}
