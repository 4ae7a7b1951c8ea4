//! `fieldlens check`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;

use crate::analysis::expect;
use crate::cli::flags::SourceList;
use crate::cli::load::Loader;
use crate::cli::output::OutputFlags;
use crate::cli::status::CommandStatus;
use crate::{report, source};

#[derive(Args)]
pub(crate) struct CheckCommand {
    #[command(flatten)]
    sources: SourceList,
    /// A JSON file of expectations; exit with status 1 if one is not met
    #[arg(long, value_name = "FILE")]
    expect: PathBuf,
    #[command(flatten)]
    destination: OutputFlags,
}

impl CheckCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        self.destination.refuse_html_and_excel()?;
        let name = self.expect.display().to_string();
        let text = source::read_text(
            &name,
            &std::fs::read(&self.expect).with_context(|| name.clone())?,
            None,
        )?;
        let loaded = loader.load_forms(&self.sources.sources)?;
        let verdicts = expect::check(&loaded.model, &name, &text)?;
        self.destination
            .write(loader.console, &[&loaded], |output| {
                report::check::write(&name, &verdicts, output)
            })?;
        Ok(CommandStatus::failed_if(
            verdicts.iter().any(|verdict| verdict.failure.is_some()),
        ))
    }
}
