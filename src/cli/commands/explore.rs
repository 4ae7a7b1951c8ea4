//! `fieldlens` with no command: the explorer, or the grid where there is no terminal to explore in.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, bail};
use clap::Args;

use super::grid::Grid;
use crate::cli::load::{Loader, Plan, with_forms};
use crate::cli::status::CommandStatus;
use crate::model::FieldId;
use crate::source::follow::{Following, Remote};
use crate::source::{Loaded, Sample, Watch};
use crate::tui::{self, Options, Start};

/// Where the bundled sample opens: on a denial that the field's own list does not explain.
const SHOWCASE: (&str, FieldId) = ("rick", FieldId(911));

#[derive(Args, Default, PartialEq)]
pub(crate) struct Explore {
    #[command(flatten)]
    grid: Grid,
    /// Mark what changed since these older sources: a file or a folder
    #[arg(long, value_name = "OLD", help_heading = "Explorer")]
    against: Option<PathBuf>,
    /// Turn editing off
    #[arg(long, help_heading = "Explorer")]
    read_only: bool,
    /// Draw with ASCII characters only
    #[arg(long, help_heading = "Explorer")]
    ascii: bool,
}

impl Explore {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        let mut plan = loader.plan(&self.grid.sources.sources)?;
        if self.grid.sources.sources.is_empty() {
            plan.sources.sample.get_or_insert(Sample::ServiceDesk);
        }
        if !io::stdout().is_terminal() || self.grid.destination != Default::default() {
            if self.against.is_some() {
                bail!(
                    "--against marks changes in the explorer, which needs a terminal; `fieldlens diff` prints them"
                );
            }
            return self
                .grid
                .print(loader, &with_forms(loader.load_plan(&plan)?)?);
        }
        if self.grid.user.len() > 1 || self.grid.field.len() > 1 {
            bail!(
                "the explorer starts at one --user and one --field; `fieldlens grid` takes several"
            );
        }
        let watch = Watch::new(&plan.sources.paths);
        #[cfg(feature = "server")]
        if plan.server.is_some() {
            // The session logs out when it is dropped, however the explorer ends.
            let (session, remote, loaded) =
                crate::cli::server::follow(loader, &plan, self.grid.form.as_deref())?;
            let (start, following) = self.prepare(loader, plan, watch, Some(remote), loaded)?;
            session.hand_over();
            return Ok(tui::run(start, following).map(|()| CommandStatus::Done)?);
        }
        let loaded = loader
            .console
            .with_progress("reading", |progress| plan.sources.load(progress))?;
        let (start, following) = self.prepare(loader, plan, watch, None, loaded)?;
        Ok(tui::run(start, following).map(|()| CommandStatus::Done)?)
    }

    fn prepare(
        &self,
        loader: &Loader,
        plan: Plan,
        watch: Watch,
        remote: Option<Box<dyn Remote>>,
        loaded: Loaded,
    ) -> Result<(Start, Following)> {
        if loaded.model.forms.is_empty() {
            loader.console.report_load(&loaded);
        }
        let (loaded, sources) = (Arc::new(with_forms(loaded)?), plan.sources);
        let baseline = self
            .against
            .as_ref()
            .map(|old| loader.load(std::slice::from_ref(old)))
            .transpose()?;
        let model = &loaded.model;
        let sheet = self.grid.sheets(model)?.swap_remove(0);
        let kind = self.grid.question.subject_kind(model)?;
        let is_showcase = sources.sample == Some(Sample::ServiceDesk)
            && *self
                == Self {
                    read_only: self.read_only,
                    ascii: self.ascii,
                    ..Self::default()
                };
        let showcase = Some(SHOWCASE).filter(|_| is_showcase);
        let subject = match self
            .grid
            .user
            .first()
            .map(String::as_str)
            .or(showcase.map(|(user, _)| user))
        {
            Some(wanted) => kind.find(model, sheet.form, wanted)?,
            None => kind.subjects(model, sheet.form).swap_remove(0),
        };
        let ascii = self.ascii || has_no_unicode();
        let options = Options {
            read_only: self.read_only,
            ascii,
            color: loader.console.colors_terminal(),
            is_remote: remote.is_some(),
        };
        let start = Start {
            options,
            sources: sources.clone(),
            loaded: loaded.clone(),
            baseline: baseline.map(Arc::new),
            form: sheet.form.name.clone(),
            field: sheet
                .fields
                .into_iter()
                .flatten()
                .next()
                .or(showcase.map(|(_, field)| field)),
            subject,
            scenario: sheet.scenario,
        };
        Ok((
            start,
            Following {
                sources,
                watch,
                remote,
                last_good: loaded,
            },
        ))
    }
}

/// A locale that names another character set. One that names none, such as C, says nothing about the terminal.
fn has_no_unicode() -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|value| !value.is_empty());
    locale.is_some_and(|locale| {
        locale
            .split_once('.')
            .is_some_and(|(_, charset)| !charset.to_lowercase().starts_with("utf"))
    })
}
