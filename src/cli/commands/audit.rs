//! `fieldlens audit`: finds grants that do nothing, do too much, or rest on something missing.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::analysis::acceptance::{self, AuditLimits, ReviewedFindings};
use crate::analysis::audit::{self, Finding, Rule, Severity};
use crate::analysis::expect::Policy;
use crate::cli::console::Console;
use crate::cli::flags::{SourceList, word};
use crate::cli::load::Loader;
use crate::cli::output::OutputFlags;
use crate::cli::policy;
use crate::cli::status::CommandStatus;
use crate::model::{Model, lookup};
use crate::report::audit::AuditReport;
use crate::report::{self, About, ListLength};
use crate::source::Loaded;
use crate::support::word::Word;

/// The arguments of `audit`.
#[derive(Args)]
pub(crate) struct AuditCommand {
    #[command(flatten)]
    sources: SourceList,
    /// Exit with status 1 if a finding is at least this severe
    #[arg(long, value_name = "SEVERITY", value_parser = word::<Severity>(), ignore_case = true)]
    fail_on: Option<Severity>,
    /// A policy file whose accepted findings are listed apart and do not fail, until they expire
    #[arg(long, value_name = "FILE")]
    expect: Option<PathBuf>,
    /// Turn rules off; repeatable, or separated by commas
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    #[arg(value_parser = word::<Rule>(), ignore_case = true)]
    skip: Vec<Rule>,
    /// Only the findings that bear on this form, and those about the whole server
    #[arg(long)]
    form: Option<String>,
    /// In text, list every finding with its id, instead of the first few of each rule. In JSON, list every login
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    output: OutputFlags,
}

impl AuditCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        let policy = match &self.expect {
            Some(path) => Some(policy::read(path, loader, &self.output)?),
            None => None,
        };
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

        let limits = AuditLimits {
            only_form,
            skipped: &self.skip,
        };
        let findings = match &policy {
            Some(policy) => {
                acceptance::review(&loaded.model, findings, policy, limits, policy::today())?
            }
            None => ReviewedFindings::all_open(findings),
        };

        let report = AuditReport {
            findings: &findings,
            policy: policy.as_ref(),
            only_form,
            length: ListLength::from_all_flag(self.all),
        };
        self.write(loader.console, &loaded, &report)?;
        Ok(CommandStatus::failed_if(self.fails_on(&findings.open)))
    }

    fn write(&self, console: Console, loaded: &Loaded, report: &AuditReport) -> Result<()> {
        let mut notes = report.not_found_sentences();
        notes.extend(report.policy.and_then(unjudged_expectations));
        self.output.warn_if_csv(console, &notes);

        let about = About {
            scope: self.scope(&loaded.model, report),
            ..About::new(&format!("Permission audit: {}", report.tally()), loaded)
        };
        self.output.write(console, &[loaded], |output| {
            report::audit::write_report(report, output, &about)
        })
    }

    /// The lines in which a report says what was left out.
    fn scope(&self, model: &Model, report: &AuditReport) -> Vec<String> {
        let mut scope = Vec::new();
        if let Some(form) = report.only_form {
            scope.push(format!("Form: {}", form.name));
        }
        for rule in &self.skip {
            scope.push(format!("Rule turned off: {}", rule.word()));
        }
        if let Some(policy) = report.policy {
            scope.push(format!("Accepted findings are those of {}", policy.name()));
            scope.extend(unjudged_expectations(policy));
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

/// An audit that passes must not be taken for a pass of the expectations in the same file.
fn unjudged_expectations(policy: &Policy) -> Option<String> {
    policy.require_expectations().ok()?;
    let name = policy.name();
    Some(format!(
        "The expectations in {name} are not judged here; fieldlens check judges them"
    ))
}
