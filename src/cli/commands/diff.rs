//! `fieldlens diff`: shows who gained and lost access between two sets of sources.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;

use crate::access::{Operation, Perspective, SubjectKind};
use crate::analysis::diff::Comparison;
use crate::cli::flags::{PerspectiveFlags, word};
use crate::cli::load::{Loader, require_forms};
use crate::cli::output::OutputFlags;
use crate::cli::status::CommandStatus;
use crate::model::{Form, Model, lookup};
use crate::report::{self, About, ListLength, ReportInput};

/// The arguments of `diff`.
#[derive(Args)]
pub(crate) struct DiffCommand {
    /// The earlier sources: a file or a folder
    old: PathBuf,
    /// The later sources: a file or a folder
    new: PathBuf,
    /// Exit with status 1 if anybody gains access on any request, in the chosen operation on a default view; with --screen or --api, in that answer
    #[arg(long)]
    fail_on_gain: bool,
    /// Exit with status 1 if anybody gains anything: in either operation, on any view, through an API client, in workflow, or on a web service
    #[arg(long)]
    fail_on_any_gain: bool,
    /// Only this form
    #[arg(long)]
    form: Option<String>,
    /// The operation whose cells are listed, and that --fail-on-gain judges [default: existing]
    #[arg(long, value_name = "OP", value_parser = word::<Operation>(), ignore_case = true)]
    op: Option<Operation>,
    /// Whom to compare [default: users, or groups if neither side has any]
    #[arg(long, value_name = "KIND", value_parser = word::<SubjectKind>(), ignore_case = true)]
    by: Option<SubjectKind>,
    #[command(flatten)]
    perspective: PerspectiveFlags,
    /// In text, list every cause, form and web service
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    output: OutputFlags,
}

impl DiffCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        let old = loader.load_one(&self.old)?;
        let new = loader.load_one(&self.new)?;
        // One side may be without forms, since every form can be new or gone.
        let has_services = !old.model.web_services.is_empty() || !new.model.web_services.is_empty();
        if old.model.forms.is_empty() && !has_services {
            require_forms(&new)?;
        }

        let comparison = self.comparison(&old.model, &new.model)?;
        let change = loader
            .console
            .with_progress("comparing", |progress| comparison.summary(progress))?;

        let gaps = report::diff::screen_gaps(comparison);
        self.output.warn_of_screen_gaps(loader.console, &gaps);
        if change.has_gain_beyond_cells {
            let note = format!(
                "there are gains that the CSV does not list, as it has only changed cells; \
                 text and JSON have them: {}",
                change.effect
            );
            self.output.warn_if_csv(loader.console, &[note]);
        }

        let about = About {
            inputs: vec![
                ReportInput::new("Old sources", &old),
                ReportInput::new("New sources", &new),
            ],
            scope: scope(comparison),
            has_cells: true,
            ..About::new("Changes in field access", &new)
        };
        self.output.write(loader.console, &[&old, &new], |output| {
            report::diff::write(
                comparison,
                &change,
                ListLength::from_all_flag(self.all),
                output,
                &about,
            )
        })?;

        let impact = &change.impact;
        let is_failed = (self.fail_on_gain && impact.has_gain_in_operation())
            || (self.fail_on_any_gain && change.has_any_gain);
        if self.fail_on_gain && !is_failed && change.has_any_gain {
            loader.console.warn(
                "there are gains that --fail-on-gain does not judge; --fail-on-any-gain covers them",
            );
        }
        Ok(CommandStatus::failed_if(is_failed))
    }

    /// The comparison of the two models that the flags ask for.
    fn comparison<'a>(&self, old: &'a Model, new: &'a Model) -> Result<Comparison<'a>> {
        let mut comparison = Comparison::new(old, new);
        comparison.operation = self.op.unwrap_or_default();
        comparison.perspective = self.perspective.chosen();

        if let Some(by) = self.by {
            // A comparison starts out by groups only if there are no users to go by.
            if by == SubjectKind::Users && comparison.by == SubjectKind::Groups {
                bail!("neither side has users; add exports of the User form, or use --by groups");
            }
            comparison.by = by;
        }
        if let Some(wanted) = &self.form {
            comparison.only = Some(&form_on_either_side(old, new, wanted)?.name);
        }
        Ok(comparison)
    }
}

/// If neither model has the form, the error offers the nearest name in the new one.
fn form_on_either_side<'a>(old: &'a Model, new: &'a Model, wanted: &str) -> Result<&'a Form> {
    let in_new = lookup::form(new, wanted);
    if in_new.is_err()
        && let Ok(in_old) = lookup::form(old, wanted)
    {
        return Ok(in_old);
    }
    Ok(in_new?)
}

/// The lines in which a report says what was compared.
fn scope(comparison: Comparison) -> Vec<String> {
    let compared = match comparison.perspective {
        Perspective::Permissions if comparison.only.is_none() => {
            "Both operations, every view, API clients, active links, guides and web services"
        }
        Perspective::Permissions => {
            "Both operations, every view, API clients, active links and guides"
        }
        Perspective::Screen => "Existing requests on every view, and new ones on the default view",
        Perspective::Api => "Both operations",
    };
    let mut listed = format!("Changed cells are listed for {}", comparison.operation);
    if comparison.perspective != Perspective::Api {
        listed.push_str(", on each form's default view");
    }

    let mut scope = vec![format!("{compared}, by {}", comparison.by), listed];
    if let Some(form) = comparison.only {
        scope.push(format!("Form: {form}"));
    }
    scope
}
