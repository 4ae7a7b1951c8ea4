//! `fieldlens check`: holds a model against a file of expectations.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;

use crate::analysis::expect;
use crate::cli::flags::SourceList;
use crate::cli::load::Loader;
use crate::cli::output::OutputFlags;
use crate::cli::status::CommandStatus;
use crate::support::progress::Progress;
use crate::{report, source};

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
        self.output.refuse_html_and_excel()?;

        let file_name = self.expect.display().to_string();
        let bytes = fs::read(&self.expect).with_context(|| file_name.clone())?;
        let expectations = source::read_text(&file_name, &bytes, None)?;
        let loaded = loader.load_forms(&self.sources.sources)?;

        let mut verdicts = expect::check(&loaded.model, &file_name, &expectations)?;
        expect::add_fixes(&loaded.model, &mut verdicts, &Progress::default())?;

        let gaps = report::check::screen_gaps(&loaded.model, &verdicts);
        self.output.warn_of_screen_gaps(loader.console, &gaps);
        self.output.write(loader.console, &[&loaded], |output| {
            report::check::write(&file_name, &verdicts, &gaps, output)
        })?;

        let has_failure = verdicts.iter().any(|verdict| verdict.failure.is_some());
        Ok(CommandStatus::failed_if(has_failure))
    }
}
