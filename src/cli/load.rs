//! From the command line's sources and flags to a model.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use encoding_rs::Encoding;

use super::console::Console;
use super::flags::word;
use super::plan::SourcePlan;
#[cfg(feature = "server")]
use super::{
    plan::ServerSource,
    server::{ServerFlags, ServerLoader},
};
use crate::model::{Name, State, SubmitterMode};
use crate::source::{Loaded, Sample, Sources};
use crate::support::text;

/// The flags that say how sources are read, and supply what they lack.
#[derive(Args)]
#[command(next_help_heading = "Sources")]
pub(crate) struct LoadFlags {
    /// Read a bundled sample of invented data, before any other source
    #[arg(long, global = true, value_name = "NAME")]
    #[arg(value_parser = word::<Sample>(), ignore_case = true)]
    #[arg(num_args = 0..=1, default_missing_value = "service-desk")]
    sample: Option<Sample>,
    /// The server's Submitter Mode, which no export holds
    #[arg(long, global = true, value_name = "MODE")]
    #[arg(value_parser = word::<SubmitterMode>(), ignore_case = true)]
    submitter_mode: Option<SubmitterMode>,
    /// An application's state: production, test, maintenance or a custom one; repeatable
    #[arg(long, global = true, value_name = "APP=STATE", value_parser = parse_application_state)]
    app_state: Vec<(Name, State)>,
    /// The encoding of files without a byte-order mark, such as windows-1252 or shift_jis
    #[arg(long, global = true, value_name = "NAME", value_parser = parse_encoding)]
    encoding: Option<&'static Encoding>,
    #[cfg(feature = "server")]
    #[command(flatten)]
    server: ServerFlags,
}

fn parse_application_state(pair: &str) -> Result<(Name, State), &'static str> {
    let (application, state) = pair.rsplit_once('=').unwrap_or_default();
    let application = Name::from(application.trim());
    let state = Name::from(state.trim());

    if application.is_empty() || state.is_empty() {
        return Err("write it as \"Help Desk=test\"");
    }
    Ok((application, state.into()))
}

/// Takes the standard labels of encodings, and also the same with a hyphen too many or too few.
fn parse_encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let spellings = [
        label.to_owned(),
        label.replace(['-', '_'], ""),
        label.replace("utf16", "utf-16"),
    ];
    spellings
        .iter()
        .find_map(|spelling| Encoding::for_label_no_replacement(spelling.as_bytes()))
        .ok_or("unknown encoding; try utf-8, windows-1252, utf-16le or shift_jis")
}

/// Loads a command's sources, and tells the user how that goes.
pub(crate) struct Loader {
    pub(crate) flags: LoadFlags,
    pub(crate) console: Console,
}

impl Loader {
    /// Combines the sources that were `given` with the flags.
    pub(crate) fn plan(&self, given: &[PathBuf]) -> Result<SourcePlan> {
        let sources = Sources {
            sample: self.flags.sample,
            paths: Vec::new(),
            encoding: self.flags.encoding,
            submitter_mode: self.flags.submitter_mode,
            application_states: self.flags.app_state.clone(),
        };
        SourcePlan::new(sources, given)
    }

    /// The encoding that the user has named for files without a byte-order mark.
    pub(crate) fn encoding(&self) -> Option<&'static Encoding> {
        self.flags.encoding
    }

    /// Loads the sources that were `given`, which must hold a form.
    pub(crate) fn load_forms(&self, given: &[PathBuf]) -> Result<Loaded> {
        let loaded = self.load(given)?;
        require_forms(&loaded)?;
        Ok(loaded)
    }

    /// Loads one file, folder or URL.
    pub(crate) fn load_one(&self, source: &Path) -> Result<Loaded> {
        self.load(&[source.to_owned()])
    }

    /// Loads what the other sources are compared with. A sample belongs to those, and not to this.
    pub(crate) fn load_earlier(&self, source: &Path) -> Result<Loaded> {
        let mut plan = self.plan(&[source.to_owned()])?;
        plan.sources.sample = None;
        self.load_plan(&plan)
    }

    pub(crate) fn load(&self, given: &[PathBuf]) -> Result<Loaded> {
        if given.is_empty() && self.flags.sample.is_none() {
            bail!("give at least one SOURCE, or --sample to try the bundled one");
        }
        self.load_plan(&self.plan(given)?)
    }

    pub(crate) fn load_plan(&self, plan: &SourcePlan) -> Result<Loaded> {
        let loaded = match &plan.server {
            #[cfg(feature = "server")]
            Some(server) => self.for_server(server, &plan.sources).pull(&[])?,
            _ => self.load_files(&plan.sources)?,
        };
        self.console.report_load(&loaded);

        // Freeing a large model takes a tenth of a second, and the process is about to end anyway.
        std::mem::forget(loaded.model.clone());
        Ok(loaded)
    }

    /// Loads `sources`, and prints nothing about what they held.
    pub(crate) fn load_files(&self, sources: &Sources) -> Result<Loaded> {
        let loaded = self
            .console
            .with_progress("reading", |progress| sources.load(progress))?;
        Ok(loaded)
    }

    /// The loader for `server`, which reads the files of `sources` along with it.
    #[cfg(feature = "server")]
    pub(crate) fn for_server<'a>(
        &'a self,
        server: &'a ServerSource,
        sources: &'a Sources,
    ) -> ServerLoader<'a> {
        ServerLoader {
            flags: &self.flags.server,
            console: self.console,
            server,
            sources,
        }
    }
}

/// Without a form there is nothing to answer, and an empty answer could pass for a clean one.
pub(crate) fn require_forms(loaded: &Loaded) -> Result<()> {
    if loaded.model.forms.is_empty() {
        let names: Vec<_> = loaded.origins.iter().map(|origin| &origin.name).collect();
        bail!("there is no form in {}", text::some(&names, 3));
    }
    Ok(())
}
