//! `fieldlens convert`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;

use crate::cli::flags::SourceList;
use crate::cli::load::Loader;
use crate::cli::output::Destination;
use crate::cli::status::CommandStatus;
use crate::source::{Format, json};

#[derive(Args)]
pub(crate) struct Convert {
    #[command(flatten)]
    sources: SourceList,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Convert {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        let loaded = loader.load(&self.sources.sources)?;
        let file = self
            .output
            .as_deref()
            .filter(|path| *path != Path::new("-"));
        Destination::of(file).refuse_source(&loaded, |format| format != Format::Json)?;
        Destination::of(file).write(|out| Ok(json::write_model(&loaded.model, out)?))?;
        Ok(CommandStatus::Done)
    }
}
