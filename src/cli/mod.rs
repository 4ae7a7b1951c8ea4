//! The command line: a file for each subcommand.

mod commands;
mod console;
mod flags;
mod load;
mod output;
#[cfg(feature = "server")]
mod server;
mod status;

use std::process::ExitCode;

use anyhow::{Result, bail};
use clap::{CommandFactory, Parser, Subcommand};

use commands::{audit, check, convert, diff, explain, explore, grid, who};
use console::Console;
use load::Loader;
use status::{BAD_INPUT, CommandStatus};

/// See who can do what in BMC AR System (Remedy, Helix), and learn why.
///
/// With no command, opens the explorer; when standard output is not a terminal, prints the grid.
#[derive(Parser)]
#[command(name = "fieldlens", version, max_term_width = 100, after_help = AFTER_HELP)]
#[command(
    override_usage = "fieldlens [OPTIONS] [SOURCE]...\n       fieldlens <COMMAND> [OPTIONS] <SOURCE>..."
)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    explore: explore::Explore,
    #[command(flatten)]
    load: load::LoadFlags,
    #[command(flatten)]
    console: Console,
}

const AFTER_HELP: &str = "\
Examples:
  fieldlens                                  explore the bundled sample
  fieldlens app.def users.arx groups.arx     explore your own exports
  fieldlens explain --sample --user rick --form Ticket --field 'Internal Cost'
  fieldlens audit exports/ -o audit.html

Exit status: 0 done, 1 a stated expectation failed, 2 bad usage or bad input.";

#[derive(Subcommand)]
enum Command {
    /// Print the grid of users against fields
    Grid(grid::Grid),
    /// Say why a user can or cannot use a field, a form or an active link
    Explain(explain::Explain),
    /// List who can view or change a field, and through which entry
    Who(who::Who),
    /// Find grants that do nothing, do too much, or rest on something missing
    Audit(audit::Audit),
    /// Show who gained and lost access between two sets of sources
    Diff(diff::Diff),
    /// Check written expectations
    Check(check::Check),
    /// Write the sources as one JSON model
    Convert(convert::Convert),
    /// Save a snapshot of a running server as a JSON model
    #[cfg(feature = "server")]
    Pull(server::Pull),
    /// Print a completion script
    Completions {
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

pub(crate) fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let console = arguments.console;
    match dispatch(arguments) {
        Ok(status) => status.exit_code(),
        Err(error) => {
            console.error(&format!("{error:#}"));
            ExitCode::from(BAD_INPUT)
        }
    }
}

fn dispatch(
    Arguments {
        command,
        explore,
        load,
        console,
    }: Arguments,
) -> Result<CommandStatus> {
    let loader = Loader {
        flags: load,
        console,
    };
    let Some(command) = command else {
        return explore.run(&loader);
    };
    if explore != explore::Explore::default() {
        bail!("a command's options go after its name");
    }
    match command {
        Command::Grid(grid) => grid.run(&loader),
        Command::Explain(explain) => explain.run(&loader),
        Command::Who(who) => who.run(&loader),
        Command::Audit(audit) => audit.run(&loader),
        Command::Diff(diff) => diff.run(&loader),
        Command::Check(check) => check.run(&loader),
        Command::Convert(convert) => convert.run(&loader),
        #[cfg(feature = "server")]
        Command::Pull(pull) => pull.run(&loader),
        Command::Completions { shell } => {
            // clap_complete panics when a write fails, so it does not get the pipe itself.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "fieldlens", &mut script);
            output::Destination::Stdout
                .write(|out| Ok(out.write_all(&script)?))
                .map(|()| CommandStatus::Done)
        }
    }
}
