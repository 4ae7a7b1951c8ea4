//! `fieldlens diff`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::access::{Operation, SubjectKind};
use crate::analysis::diff::Comparison;
use crate::cli::flags::word;
use crate::cli::load::{Loader, with_forms};
use crate::cli::output::OutputFlags;
use crate::cli::status::CommandStatus;
use crate::model::lookup;
use crate::report::{self, About};

#[derive(Args)]
pub(crate) struct Diff {
    /// The earlier sources: a file or a folder
    old: PathBuf,
    /// The later sources: a file or a folder
    new: PathBuf,
    /// Exit with status 1 if anybody gains access, on every request or on some
    #[arg(long)]
    fail_on_gain: bool,
    /// Only this form
    #[arg(long)]
    form: Option<String>,
    /// Compare access to existing requests, or to new ones [default: existing]
    #[arg(long, value_name = "OP", value_parser = word::<Operation>(), ignore_case = true)]
    op: Option<Operation>,
    /// Whom to compare [default: users, or groups if neither side has any]
    #[arg(long, value_name = "KIND", value_parser = word::<SubjectKind>(), ignore_case = true)]
    by: Option<SubjectKind>,
    /// In text, list every cause and form
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    destination: OutputFlags,
}

impl Diff {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        let old = loader.load(std::slice::from_ref(&self.old))?;
        let new = loader.load(std::slice::from_ref(&self.new))?;
        let new = if old.model.forms.is_empty() {
            with_forms(new)?
        } else {
            new
        };
        let form = |name: &String| {
            lookup::form(&new.model, name)
                .or_else(|error| lookup::form(&old.model, name).or(Err(error)))
        };
        let usual = Comparison::new(&old.model, &new.model);
        if self.by == Some(SubjectKind::Users) && usual.by == SubjectKind::Groups {
            anyhow::bail!(
                "neither side has users; add exports of the User form, or use --by groups"
            );
        }
        let only = self
            .form
            .as_ref()
            .map(form)
            .transpose()?
            .map(|form| &form.name);
        let comparison = Comparison {
            by: self.by.unwrap_or(usual.by),
            operation: self.op.unwrap_or_default(),
            only,
            ..usual
        };
        let change = loader
            .console
            .with_progress("comparing", |progress| comparison.change(progress))?;

        let scope = [format!(
            "Access to {}, by {}",
            comparison.operation, comparison.by
        )];
        let about = About {
            inputs: vec![("Old sources", &old), ("New sources", &new)],
            scope: scope
                .into_iter()
                .chain(only.map(|form| format!("Form: {form}")))
                .collect(),
            has_cells: true,
            ..About::new("Changes in field access", &new)
        };
        self.destination
            .write(loader.console, &[&old, &new], |output| {
                report::diff::write(comparison, &change, self.all, output, &about)
            })?;
        Ok(CommandStatus::failed_if(
            self.fail_on_gain && change.impact.totals.cells_gained > 0,
        ))
    }
}
