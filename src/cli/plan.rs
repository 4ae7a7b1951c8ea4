//! What a command is going to read, with a server's URL told apart from the files.

use std::path::PathBuf;

use anyhow::{Result, bail};

use crate::source::Sources;

/// The sources of a command.
pub(crate) struct SourcePlan {
    /// Everything but the server.
    pub(crate) sources: Sources,
    pub(crate) server: Option<ServerSource>,
}

/// A server among the sources.
#[cfg_attr(
    not(feature = "server"),
    expect(dead_code, reason = "it is only refused")
)]
pub(crate) struct ServerSource {
    pub(crate) url: String,
    /// How many paths come before the URL. Sources are merged in the order given.
    pub(crate) paths_before: usize,
}

impl SourcePlan {
    /// Adds the files, folders and URL that were `given` to `sources`, which has no paths yet.
    pub(crate) fn new(mut sources: Sources, given: &[PathBuf]) -> Result<Self> {
        let mut server = None;
        for path in given {
            let Some(url) = path.to_str().filter(|text| text.contains("://")) else {
                sources.paths.push(path.clone());
                continue;
            };
            if server.is_some() {
                bail!("only one server can be read at a time");
            }
            server = Some(ServerSource {
                url: url.to_owned(),
                paths_before: sources.paths.len(),
            });
        }

        if server.is_some() && !cfg!(feature = "server") {
            bail!(
                "this fieldlens was built without the \"server\" feature, so it cannot read a URL"
            );
        }
        Ok(Self { sources, server })
    }
}
