//! The `fieldlens` binary: it chooses the allocator, and leaves the rest to the library.

use std::process::ExitCode;

use mimalloc::MiMalloc;

/// Loading and evaluating make millions of small allocations, on several threads.
#[global_allocator]
static ALLOCATOR: MiMalloc = MiMalloc;

fn main() -> ExitCode {
    fieldlens::run()
}
