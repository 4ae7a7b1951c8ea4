//! `fieldlens audit`: finds grants that do nothing, do too much, or rest on something missing.

use anyhow::Result;
use clap::Args;

use crate::analysis::audit::{self, Finding, Rule, Severity};
use crate::cli::flags::{SourceList, word};
use crate::cli::load::Loader;
use crate::cli::output::OutputFlags;
use crate::cli::status::CommandStatus;
use crate::model::{Form, Model, lookup};
use crate::report::{self, About, ListLength};
use crate::support::word::Word;

/// The arguments of `audit`.
#[derive(Args)]
pub(crate) struct AuditCommand {
    #[command(flatten)]
    sources: SourceList,
    /// Exit with status 1 if a finding is at least this severe
    #[arg(long, value_name = "SEVERITY", value_parser = word::<Severity>(), ignore_case = true)]
    fail_on: Option<Severity>,
    /// Turn rules off; repeatable, or separated by commas
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    #[arg(value_parser = word::<Rule>(), ignore_case = true)]
    skip: Vec<Rule>,
    /// Only the findings that bear on this form, and those about the whole server
    #[arg(long)]
    form: Option<String>,
    /// In text, list every finding instead of the first few of each rule
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    output: OutputFlags,
}

impl AuditCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        let loaded = loader.load_forms(&self.sources.sources)?;
        let only_form = match &self.form {
            Some(wanted) => Some(lookup::form(&loaded.model, wanted)?),
            None => None,
        };

        let findings = loader
            .console
            .with_progress("auditing", |progress| match only_form {
                Some(form) => audit::audit_one_form(&loaded.model, form, &self.skip, progress),
                None => audit::audit(&loaded.model, &self.skip, progress),
            })?;

        let title = format!("Permission audit: {}", report::audit::tally(&findings));
        let about = About {
            scope: self.scope(&loaded.model, only_form),
            ..About::new(&title, &loaded)
        };
        self.output.write(loader.console, &[&loaded], |output| {
            report::audit::write_for(
                only_form,
                &findings,
                ListLength::from_all_flag(self.all),
                output,
                &about,
            )
        })?;

        Ok(CommandStatus::failed_if(self.fails_on(&findings)))
    }

    /// The lines in which a report says what was left out.
    fn scope(&self, model: &Model, only_form: Option<&Form>) -> Vec<String> {
        let mut scope = Vec::new();
        if let Some(form) = only_form {
            scope.push(format!("Form: {}", form.name));
        }
        for rule in &self.skip {
            scope.push(format!("Rule turned off: {}", rule.word()));
        }
        scope.extend(report::audit::standing_scope(model));
        scope
    }

    fn fails_on(&self, findings: &[Finding]) -> bool {
        let Some(threshold) = self.fail_on else {
            return false;
        };
        findings
            .iter()
            .any(|finding| finding.rule.severity() >= threshold)
    }
}
