//! `fieldlens audit`.

use anyhow::Result;
use clap::Args;

use crate::analysis::audit::{self, Rule, Severity};
use crate::cli::flags::{SourceList, word};
use crate::cli::load::Loader;
use crate::cli::output::OutputFlags;
use crate::cli::status::CommandStatus;
use crate::model::lookup;
use crate::report::{self, About};
use crate::support::word::Word;

#[derive(Args)]
pub(crate) struct AuditCommand {
    #[command(flatten)]
    sources: SourceList,
    /// Exit with status 1 if a finding is at least this severe
    #[arg(long, value_name = "SEVERITY", value_parser = word::<Severity>(), ignore_case = true)]
    fail_on: Option<Severity>,
    /// Turn rules off; repeatable, or separated by commas
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = word::<Rule>(), ignore_case = true)]
    skip: Vec<Rule>,
    /// Only the findings on this form, and those about the whole server
    #[arg(long)]
    form: Option<String>,
    /// In text, list every finding instead of the first few of each rule
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    destination: OutputFlags,
}

impl AuditCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        let loaded = loader.load_forms(&self.sources.sources)?;
        let only = self
            .form
            .as_ref()
            .map(|name| lookup::form(&loaded.model, name))
            .transpose()?
            .map(|form| &form.name);
        let mut findings = loader.console.with_progress("auditing", |progress| {
            audit::audit(&loaded.model, &self.skip, progress)
        })?;
        findings.retain(|finding| {
            only.zip(finding.form.as_ref())
                .is_none_or(|(only, form)| only == form)
        });

        let skipped = self
            .skip
            .iter()
            .map(|rule| format!("Rule turned off: {}", rule.word()));
        let scope = only
            .map(|form| format!("Form: {form}"))
            .into_iter()
            .chain(skipped)
            .collect();
        let about = About {
            scope,
            ..About::new(
                &format!("Permission audit: {}", report::audit::tally(&findings)),
                &loaded,
            )
        };
        self.destination
            .write(loader.console, &[&loaded], |output| {
                report::audit::write(&findings, self.all, output, &about)
            })?;
        Ok(CommandStatus::failed_if(self.fail_on.is_some_and(
            |least| findings.iter().any(|it| it.rule.severity() >= least),
        )))
    }
}
