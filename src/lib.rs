//! The `fieldlens` program: a terminal explorer for field permissions in BMC AR System.
//!
//! The stable interfaces are the command line and the model file. The library only runs the program.

// Each module uses only those above it in this list. `docs/architecture.md` has more.
//
//   support   helpers that know nothing about AR System
//   model     what a server holds: groups, users, forms, fields and workflow
//   source    files and servers in, a model out
//   edit      the changes that can be tried on a model
//   access    the rules: membership, gates, cells and explanations
//   analysis  questions over many answers: audit, diff, expectations and fixes
//   session   the loaded model, unsaved edits, undo and saving
//   report    text, CSV, JSON, HTML and Excel out
//   tui       the explorer
//   cli       the command line

mod access;
mod analysis;
mod cli;
mod edit;
mod model;
mod report;
mod session;
mod source;
mod support;
mod tui;

#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;
#[cfg(any(test, feature = "bench"))]
#[doc(hidden)]
pub mod fuzz;
#[cfg(test)]
mod testing;

/// Runs fieldlens with this process's arguments, and returns its exit status.
pub fn run() -> std::process::ExitCode {
    cli::run()
}
