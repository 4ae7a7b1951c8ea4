//! The `fieldlens` program: a terminal explorer for field permissions in BMC AR System.
//!
//! The stable interfaces are the command line and the model file. The library only runs the program.

// Data flows down this list, and each module uses only those above it:
//
//   support  helpers that know nothing about AR System
//   model    what a server holds: groups, users, forms, fields, workflow
//   source   files and servers in, a model out
//   access   the rules: membership, gates, cells, explanations
//   review   questions over many answers: audit, diff, expectations, fixes, edits
//   report   text, CSV, JSON, HTML and Excel out
//   tui      the explorer
//   cli      a file for each subcommand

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
#[cfg(test)]
mod testing;

/// Runs fieldlens with this process's arguments, and returns its exit status.
pub fn run() -> std::process::ExitCode {
    cli::run()
}
