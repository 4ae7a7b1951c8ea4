//! `fieldlens users`: a row for each user, over all forms.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;

use crate::analysis::acceptance::{self, AuditLimits};
use crate::analysis::audit;
use crate::analysis::users;
use crate::cli::flags::SourceList;
use crate::cli::load::Loader;
use crate::cli::output::OutputFlags;
use crate::cli::policy;
use crate::cli::status::CommandStatus;
use crate::report::users::UserReview;
use crate::report::{self, About, ReportInput};
use crate::source::Loaded;

/// The arguments of `users`.
#[derive(Args)]
pub(crate) struct UsersCommand {
    #[command(flatten)]
    sources: SourceList,
    /// Say who joined, left and gained since these earlier sources: a file or a folder
    #[arg(long, value_name = "OLD")]
    against: Option<PathBuf>,
    /// A policy file: flag the users who fail its expectations, and leave out its accepted findings
    #[arg(long, value_name = "FILE")]
    expect: Option<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
}

impl UsersCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        let policy = match &self.expect {
            Some(path) => Some(policy::read(path, loader, &self.output)?),
            None => None,
        };
        let loaded = loader.load(&self.sources.sources)?;
        let model = &loaded.model;
        if model.users.is_empty() {
            bail!("the sources hold no user; add an export of the User form");
        }
        if model.forms.is_empty() {
            let gap = "the sources hold no form, so what the users can reach is left empty";
            loader.console.warn(gap);
        }
        let earlier = match &self.against {
            Some(old) => Some(load_earlier(loader, old)?),
            None => None,
        };

        let mut findings = loader
            .console
            .with_progress("auditing", |progress| audit::audit(model, &[], progress))?;
        let mut verdicts = Vec::new();
        let mut scope = Vec::new();
        if let Some(policy) = &policy {
            verdicts = policy.verdicts(model)?;
            let today = policy::today();
            findings =
                acceptance::review(model, findings, policy, AuditLimits::default(), today)?.open;
            scope.push(format!(
                "Policy: {}. Findings that it accepts flag nobody",
                policy.name()
            ));
        }

        let list = loader.console.with_progress("counting", |progress| {
            let earlier = earlier.as_ref().map(|earlier| &earlier.model);
            users::list(model, earlier, &findings, &verdicts, progress)
        })?;
        let review = UserReview {
            list: &list,
            verdicts: &verdicts,
        };

        let mut about = About {
            scope,
            ..About::new(report::users::TITLE, &loaded)
        };
        let mut inputs = vec![&loaded];
        if let Some(earlier) = &earlier {
            about.inputs.push(ReportInput::new("Old sources", earlier));
            inputs.push(earlier);
        }
        self.output.write(loader.console, &inputs, |output| {
            report::users::write(&review, output, &about)
        })?;
        Ok(CommandStatus::Done)
    }
}

fn load_earlier(loader: &Loader, old: &Path) -> Result<Loaded> {
    let earlier = loader.load_earlier(old)?;
    if earlier.model.users.is_empty() {
        let old = old.display();
        bail!("{old} holds no user, so everybody would seem to have joined");
    }
    Ok(earlier)
}
