//! `fieldlens convert`: writes the sources as one model file.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::cli::flags::SourceList;
use crate::cli::load::Loader;
use crate::cli::output::Destination;
use crate::cli::status::CommandStatus;
use crate::source::{Format, json};

/// The arguments of `convert`.
#[derive(Args)]
pub(crate) struct ConvertCommand {
    #[command(flatten)]
    sources: SourceList,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl ConvertCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        let loaded = loader.load(&self.sources.sources)?;

        let destination = Destination::of(self.output.as_deref());
        // A model file may be rewritten in place, but an export would be lost.
        destination.refuse_source(&loaded, |format| format != Format::Json)?;
        destination.write(|out| Ok(json::write_model(&loaded.model, out)?))?;
        Ok(CommandStatus::Done)
    }
}
