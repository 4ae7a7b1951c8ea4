//! `fieldlens` with no command: the explorer, or the grid where there is no terminal to explore in.

use std::env;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, bail};
use clap::Args;

use super::grid::GridCommand;
use crate::access::Operation;
use crate::cli::load::{Loader, require_forms};
use crate::cli::output::OutputFlags;
use crate::cli::plan::SourcePlan;
use crate::cli::status::CommandStatus;
use crate::model::{FieldId, GridRow};
use crate::session::recovery::{self, RecoveryStore};
use crate::source::follow::Following;
use crate::source::{Loaded, Sample, Sources, Watch};
use crate::tui::{self, FirstScreen, Options, Start};

// The bundled sample opens on a denial that the field's own list does not explain.
const SHOWCASE_USER: &str = "rick";
const SHOWCASE_FIELD: FieldId = FieldId(911);

/// The arguments of the explorer, which include those of `grid`.
#[derive(Args, Default, PartialEq)]
pub(crate) struct ExploreCommand {
    #[command(flatten)]
    grid: GridCommand,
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

impl ExploreCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        let given = &self.grid.sources.sources;
        let mut plan = loader.plan(given)?;
        if given.is_empty() {
            plan.sources.sample.get_or_insert(Sample::ServiceDesk);
        }

        let asks_for_output = self.grid.output != OutputFlags::default();
        if asks_for_output || !io::stdout().is_terminal() {
            return self.print_grid(loader, &plan);
        }

        if self.grid.user.len() > 1 || self.grid.field.len() > 1 {
            bail!(
                "the explorer starts at one --user and one --field; `fieldlens grid` takes several"
            );
        }
        self.explore(loader, plan)?;
        Ok(CommandStatus::Done)
    }

    fn print_grid(&self, loader: &Loader, plan: &SourcePlan) -> Result<CommandStatus> {
        if self.against.is_some() {
            bail!(
                "--against marks changes in the explorer, which needs a terminal; \
                 `fieldlens diff` prints them"
            );
        }
        let loaded = loader.load_plan(plan)?;
        require_forms(&loaded)?;
        self.grid.print(loader.console, &loaded)
    }

    /// Loads the sources, and runs the explorer until the user leaves it.
    fn explore(&self, loader: &Loader, plan: SourcePlan) -> Result<()> {
        // The watch comes first, so that it sees a change that is made during the load.
        let watch = Watch::new(&plan.sources.paths);

        #[cfg(feature = "server")]
        if let Some(server) = &plan.server {
            let form = self.grid.form.as_deref();
            let followed = loader.for_server(server, &plan.sources).follow(form)?;
            // The session logs out when it is dropped, however the explorer ends.
            let session = followed.session;
            let following = Following {
                sources: plan.sources,
                watch,
                remote: Some(followed.remote),
                last_good: Arc::new(followed.loaded),
            };
            let start = self.start(loader, &following)?;
            session.leave_signals_to_explorer();
            let store =
                self.recovery_store(&following.sources, Some(server.url.trim_end_matches('/')));
            return Ok(tui::run(start, following, store)?);
        }

        let loaded = loader.load_files(&plan.sources)?;
        let following = Following {
            sources: plan.sources,
            watch,
            remote: None,
            last_good: Arc::new(loaded),
        };
        let start = self.start(loader, &following)?;
        let store = self.recovery_store(&following.sources, None);
        Ok(tui::run(start, following, store)?)
    }

    /// An explorer that cannot edit leaves the recovery files to one that can.
    fn recovery_store(&self, sources: &Sources, server: Option<&str>) -> Option<RecoveryStore> {
        if self.read_only {
            return None;
        }
        Some(RecoveryStore::new(
            recovery::state_folder(),
            sources,
            server,
        ))
    }

    /// Works out what the explorer opens on.
    fn start(&self, loader: &Loader, following: &Following) -> Result<Start> {
        let loaded = &following.last_good;
        let model = &loaded.model;
        if model.forms.is_empty() {
            // The explorer will not open to show the warnings, and they may say why there is no
            // form.
            loader.console.report_load(loaded);
        }
        require_forms(loaded)?;
        let baseline = self.load_baseline(loader)?;

        let grid = self.grid.form_grids(model)?.swap_remove(0);
        let kind = self.grid.question.subject_kind(model)?;
        let mut user = self.grid.user.first().map(String::as_str);
        let mut field = grid.fields.and_then(|fields| fields.into_iter().next());
        if self.opens_on_showcase(&following.sources) {
            user = Some(SHOWCASE_USER);
            field = Some(SHOWCASE_FIELD);
        }
        let subject = match user {
            Some(wanted) => kind.find(model, grid.form, wanted)?,
            None => kind.subjects(model, grid.form).swap_remove(0),
        };

        let options = Options {
            read_only: self.read_only,
            ascii: self.ascii || locale_lacks_unicode(),
            palette: loader.console.terminal_palette(),
            is_remote: following.remote.is_some(),
        };
        Ok(Start {
            options,
            sources: following.sources.clone(),
            loaded: Arc::clone(loaded),
            baseline,
            first_screen: self.first_screen(following),
            form: grid.form.name.clone(),
            row: GridRow::field_or_form(field),
            subject,
            scenario: grid.scenario,
        })
    }

    /// The whole server comes first, unless a flag asks what only a form's grid can answer. A sample
    /// is there to make its point on a form.
    fn first_screen(&self, following: &Following) -> FirstScreen {
        let question = &self.grid.question;
        let asks_for_form = self.grid.form.is_some()
            || !self.grid.field.is_empty()
            || question.request.is_some()
            || question.view.is_some()
            || question.op == Some(Operation::Submit);
        let is_sample = following.sources.paths.is_empty() && following.remote.is_none();
        let loaded = &following.last_good;
        let form_count = loaded.model.forms.len() + loaded.unfetched.len();

        if asks_for_form || is_sample || form_count < 2 {
            FirstScreen::Form
        } else {
            FirstScreen::Overview
        }
    }

    fn load_baseline(&self, loader: &Loader) -> Result<Option<Arc<Loaded>>> {
        let Some(old) = &self.against else {
            return Ok(None);
        };
        Ok(Some(Arc::new(loader.load_earlier(old)?)))
    }

    /// Whether the bundled sample is all there is, and no flag says where to start.
    fn opens_on_showcase(&self, sources: &Sources) -> bool {
        let Self {
            grid,
            against,
            read_only: _,
            ascii: _,
        } = self;
        sources.sample == Some(Sample::ServiceDesk)
            && *grid == GridCommand::default()
            && against.is_none()
    }
}

/// Whether the locale names a character set other than Unicode. One that names none, such as `C`,
/// says nothing about the terminal.
fn locale_lacks_unicode() -> bool {
    for variable in ["LC_ALL", "LC_CTYPE", "LANG"] {
        let locale = env::var(variable).unwrap_or_default();
        if locale.is_empty() {
            continue;
        }
        return match locale.split_once('.') {
            Some((_, charset)) => !charset.to_lowercase().starts_with("utf"),
            None => false,
        };
    }
    false
}
