//! From the command line's sources and flags to a model.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use encoding_rs::Encoding;

use super::console::Console;
use super::flags::word;
use crate::model::{Name, State, SubmitterMode};
use crate::source::{Loaded, Sample, Sources};

#[derive(Args)]
#[command(next_help_heading = "Sources")]
pub(crate) struct LoadFlags {
    /// Read a bundled sample of invented data, before any other source
    #[arg(long, global = true, value_name = "NAME", value_parser = word::<Sample>(), ignore_case = true)]
    #[arg(num_args = 0..=1, default_missing_value = "service-desk")]
    sample: Option<Sample>,
    /// The server's Submitter Mode, which no export holds
    #[arg(long, global = true, value_name = "MODE", value_parser = word::<SubmitterMode>(), ignore_case = true)]
    submitter_mode: Option<SubmitterMode>,
    /// An application's state: production, test, maintenance or a custom one; repeatable
    #[arg(long, global = true, value_name = "APP=STATE", value_parser = application_state)]
    app_state: Vec<(Name, State)>,
    /// The encoding of files without a byte-order mark, such as windows-1252 or shift_jis
    #[arg(long, global = true, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    #[cfg(feature = "server")]
    #[command(flatten)]
    pub(crate) server: super::server::ServerFlags,
}

fn application_state(pair: &str) -> Result<(Name, State), String> {
    match pair
        .rsplit_once('=')
        .map(|(name, state)| (name.trim(), state.trim()))
    {
        Some((name, state)) if !name.is_empty() && !state.is_empty() => {
            Ok((name.into(), Name::from(state).into()))
        }
        _ => Err("write it as \"Help Desk=test\"".to_owned()),
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, String> {
    let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    let found = find(label)
        .or_else(|| find(&label.replace(['-', '_'], "")))
        .or_else(|| find(&label.replace("utf16", "utf-16")));
    found.ok_or_else(|| {
        "unknown encoding; try utf-8, windows-1252, utf-16le or shift_jis".to_owned()
    })
}

pub(crate) struct Loader {
    pub(crate) flags: LoadFlags,
    pub(crate) console: Console,
}

/// The sources of a command, with a server's URL taken out from among the files.
pub(crate) struct Plan {
    pub(crate) sources: Sources,
    /// The URL, and how many paths come before it.
    pub(crate) server: Option<(String, usize)>,
}

impl Loader {
    pub(crate) fn plan(&self, given: &[PathBuf]) -> Result<Plan> {
        let (mut paths, mut server) = (Vec::new(), None);
        for path in given {
            match path.to_str().filter(|text| text.contains("://")) {
                Some(_) if server.is_some() => bail!("only one server can be read at a time"),
                Some(url) => server = Some((url.to_owned(), paths.len())),
                None => paths.push(path.clone()),
            }
        }
        if server.is_some() && !cfg!(feature = "server") {
            bail!(
                "this fieldlens was built without the \"server\" feature, so it cannot read a URL"
            );
        }
        let LoadFlags {
            sample,
            submitter_mode,
            encoding,
            ..
        } = self.flags;
        Ok(Plan {
            sources: Sources {
                sample,
                paths,
                encoding,
                submitter_mode,
                application_states: self.flags.app_state.clone(),
            },
            server,
        })
    }

    pub(crate) fn load(&self, given: &[PathBuf]) -> Result<Loaded> {
        if given.is_empty() && self.flags.sample.is_none() {
            bail!("give at least one SOURCE, or --sample to try the bundled one");
        }
        self.load_plan(&self.plan(given)?)
    }

    pub(crate) fn load_plan(&self, plan: &Plan) -> Result<Loaded> {
        let loaded = match &plan.server {
            #[cfg(feature = "server")]
            Some(_) => super::server::load(self, plan, &[])?,
            _ => self
                .console
                .with_progress("reading", |progress| plan.sources.load(progress))?,
        };
        self.console.report_load(&loaded);
        // Freeing a large model takes a tenth of a second, and the process is about to end anyway.
        std::mem::forget(loaded.model.clone());
        Ok(loaded)
    }
}

/// Without a form there is nothing to answer, and an empty answer could pass for a clean one.
pub(crate) fn with_forms(loaded: Loaded) -> Result<Loaded> {
    if loaded.model.forms.is_empty() {
        let names: Vec<_> = loaded.origins.iter().map(|origin| &origin.name).collect();
        bail!(
            "there is no form in {}",
            crate::support::text::some(&names, 3)
        );
    }
    Ok(loaded)
}
