//! `fieldlens completions`: prints a shell's completion script.

use anyhow::Result;
use clap::Args;
use clap_complete::Shell;

use crate::cli::output::Destination;
use crate::cli::status::CommandStatus;

/// The arguments of `completions`.
#[derive(Args)]
pub(crate) struct CompletionsCommand {
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl CompletionsCommand {
    /// `definition` is that of the whole command line.
    pub(crate) fn run(&self, mut definition: clap::Command) -> Result<CommandStatus> {
        // clap_complete panics when a write fails, so it does not get the pipe itself.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut definition, "fieldlens", &mut script);

        Destination::Stdout.write(|out| Ok(out.write_all(&script)?))?;
        Ok(CommandStatus::Done)
    }
}
