//! `fieldlens pull`: saves a snapshot of a running server as a model file.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::cli::load::Loader;
use crate::cli::output::Destination;
use crate::cli::plan::ServerSource;
use crate::cli::status::CommandStatus;
use crate::source::json;

/// The arguments of `pull`.
#[derive(Args)]
pub(crate) struct PullCommand {
    /// The server's REST address, such as https://arsystem.example.com:8443
    url: String,
    /// The model file to write; an existing one is replaced only by a complete pull
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Only this form and the forms that its tables draw on; repeatable
    #[arg(long)]
    form: Vec<String>,
}

impl PullCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        let server = ServerSource {
            url: self.url.clone(),
            paths_before: 0,
        };
        let sources = loader.plan(&[])?.sources;
        let loaded = loader.for_server(&server, &sources).pull(&self.form)?;
        loader.console.report_load(&loaded);

        let destination = Destination::of(Some(&self.output));
        destination.write(|out| Ok(json::write_model(&loaded.model, out)?))?;
        Ok(CommandStatus::Done)
    }
}
