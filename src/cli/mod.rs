//! The command line: it parses the arguments, runs a command, and turns the result into an exit
//! status.
//!
//! Each command is a file in [`commands`]. What they share is here:
//!
//! - [`flags`] has the sources and the question, as several commands take them.
//! - [`load`] turns sources into a model, by way of a [`plan`] and, for a URL, of `server`.
//! - [`policy`] reads the file that `--expect` names.
//! - [`output`] sends results to standard output or a file.
//! - [`console`] sends warnings, errors and progress to standard error.
//! - [`status`] has the exit statuses.
//!
//! The doc comments on commands and flags are the text of `--help`.

mod commands;
mod console;
mod flags;
mod load;
mod output;
mod plan;
mod policy;
#[cfg(feature = "server")]
mod server;
mod status;
mod typed_request;

use std::process::ExitCode;

use anyhow::{Result, bail};
use clap::{CommandFactory, Parser, Subcommand};

use commands::audit::AuditCommand;
use commands::check::CheckCommand;
use commands::completions::CompletionsCommand;
use commands::convert::ConvertCommand;
use commands::diff::DiffCommand;
use commands::explain::ExplainCommand;
use commands::explore::ExploreCommand;
use commands::grid::GridCommand;
#[cfg(feature = "server")]
use commands::pull::PullCommand;
use commands::requests::RequestsCommand;
use commands::users::UsersCommand;
use commands::who::WhoCommand;
use console::Console;
use load::{LoadFlags, Loader};
use status::{BAD_INPUT, CommandStatus};

const USAGE: &str = "\
fieldlens [OPTIONS] [SOURCE]...
       fieldlens <COMMAND> [OPTIONS] <SOURCE>...";

const AFTER_HELP: &str = "\
Examples:
  fieldlens                                  explore the bundled sample
  fieldlens app.def users.arx groups.arx     explore your own exports
  fieldlens explain --sample --user rick --form Ticket --field 'Internal Cost'
  fieldlens audit exports/ -o audit.html

Exit status: 0 done, 1 a stated expectation failed, 2 bad usage or bad input.";

/// See who can do what in BMC AR System (Remedy, Helix), and learn why.
///
/// With no command, opens the explorer; when standard output is not a terminal, prints the grid.
#[derive(Parser)]
#[command(name = "fieldlens", version, max_term_width = 100)]
#[command(override_usage = USAGE, after_help = AFTER_HELP)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<NamedCommand>,
    #[command(flatten)]
    explore: ExploreCommand,
    #[command(flatten)]
    load: LoadFlags,
    #[command(flatten)]
    console: Console,
}

/// Every command but the explorer, which runs when none is named.
#[derive(Subcommand)]
enum NamedCommand {
    /// Print the grid of users against fields
    Grid(GridCommand),
    /// Say why a user can or cannot use a field, a form, an active link or a web service
    Explain(ExplainCommand),
    /// List who can view or change a field or call a web service, and through which entry
    Who(WhoCommand),
    /// List who sees which loaded request, and through which entry or grant
    Requests(RequestsCommand),
    /// List each user with their privilege, groups, roles and reach, for sign-off
    Users(UsersCommand),
    /// Find grants that do nothing, do too much, or rest on something missing
    Audit(AuditCommand),
    /// Show who gained and lost access between two sets of sources
    Diff(DiffCommand),
    /// Check written expectations
    Check(CheckCommand),
    /// Write the sources as one JSON model
    Convert(ConvertCommand),
    /// Save a snapshot of a running server as a JSON model
    #[cfg(feature = "server")]
    Pull(PullCommand),
    /// Print a completion script
    Completions(CompletionsCommand),
}

/// Runs the command that this process's arguments name.
pub(crate) fn run() -> ExitCode {
    let command_line = CommandLine::parse();
    let console = command_line.console;

    match dispatch(command_line) {
        Ok(status) => status.exit_code(),
        Err(error) => {
            console.error(&format!("{error:#}"));
            ExitCode::from(BAD_INPUT)
        }
    }
}

fn dispatch(command_line: CommandLine) -> Result<CommandStatus> {
    let loader = Loader {
        flags: command_line.load,
        console: command_line.console,
    };

    let Some(command) = command_line.command else {
        return command_line.explore.run(&loader);
    };
    // Options before a command's name are parsed as the explorer's, and would be ignored.
    if command_line.explore != ExploreCommand::default() {
        bail!("a command's options go after its name");
    }

    match command {
        NamedCommand::Grid(grid) => grid.run(&loader),
        NamedCommand::Explain(explain) => explain.run(&loader),
        NamedCommand::Who(who) => who.run(&loader),
        NamedCommand::Requests(requests) => requests.run(&loader),
        NamedCommand::Users(users) => users.run(&loader),
        NamedCommand::Audit(audit) => audit.run(&loader),
        NamedCommand::Diff(diff) => diff.run(&loader),
        NamedCommand::Check(check) => check.run(&loader),
        NamedCommand::Convert(convert) => convert.run(&loader),
        #[cfg(feature = "server")]
        NamedCommand::Pull(pull) => pull.run(&loader),
        NamedCommand::Completions(completions) => completions.run(CommandLine::command()),
    }
}
