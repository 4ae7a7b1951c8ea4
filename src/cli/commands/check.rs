//! `fieldlens check`: holds a model against a file of expectations.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::analysis::expect;
use crate::cli::flags::SourceList;
use crate::cli::load::{Loader, require_forms};
use crate::cli::output::OutputFlags;
use crate::cli::policy;
use crate::cli::status::CommandStatus;
use crate::report;
use crate::support::progress::Progress;

/// The arguments of `check`.
#[derive(Args)]
pub(crate) struct CheckCommand {
    #[command(flatten)]
    sources: SourceList,
    /// A JSON file of expectations; exit with status 1 if one is not met
    #[arg(long, value_name = "FILE")]
    expect: PathBuf,
    #[command(flatten)]
    output: OutputFlags,
}

impl CheckCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        let policy = policy::read(&self.expect, loader, &self.output)?;
        policy.require_expectations()?;
        let loaded = loader.load(&self.sources.sources)?;
        if policy.needs_forms() {
            require_forms(&loaded)?;
        }

        let mut verdicts = policy.verdicts(&loaded.model)?;
        expect::add_fixes(&loaded.model, &mut verdicts, &Progress::default())?;

        let gaps = report::check::screen_gaps(&loaded.model, &verdicts);
        self.output.warn_of_screen_gaps(loader.console, &gaps);
        self.output.write(loader.console, &[&loaded], |output| {
            report::check::write(policy.name(), &loaded, &verdicts, &gaps, output)
        })?;

        let has_failure = verdicts.iter().any(|verdict| verdict.failure.is_some());
        Ok(CommandStatus::failed_if(has_failure))
    }
}
