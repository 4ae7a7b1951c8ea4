//! What the report of an audit holds, and the words and values that its formats share.

use crate::analysis::acceptance::{OutgrownAcceptance, ReviewedFindings, UnmatchedAcceptance};
use crate::analysis::audit::{Finding, Rule, Severity};
use crate::analysis::expect::{Acceptance, Policy};
use crate::model::{Form, Model};
use crate::report::formats::table::TableValue;
use crate::report::output::ListLength;
use crate::support::text;
use crate::support::word::Word;

/// Each severity with the noun that counts it, the worst first.
const SEVERITY_NOUNS: [(Severity, &str); 3] = [
    (Severity::Error, "error"),
    (Severity::Warning, "warning"),
    (Severity::Info, "note"),
];

/// The findings of an audit, ready to be written.
pub(crate) struct AuditReport<'a> {
    pub(crate) findings: &'a ReviewedFindings,
    /// The file that accepts findings, if one was given.
    pub(crate) policy: Option<&'a Policy>,
    pub(crate) only_form: Option<&'a Form>,
    pub(crate) length: ListLength,
}

impl AuditReport<'_> {
    /// For example `2 warnings and 1 note open, 3 accepted`.
    pub(crate) fn tally(&self) -> String {
        let ReviewedFindings { open, accepted, .. } = self.findings;
        if accepted.is_empty() {
            return tally(open);
        }
        format!(
            "{} open, {} accepted",
            tally(open),
            text::number(accepted.len())
        )
    }

    /// What was audited, as in `12 forms`.
    pub(super) fn audited_forms(&self, model: &Model) -> String {
        match self.only_form {
            Some(form) => format!("the form {}", form.name),
            None => text::count(model.forms.len(), "form"),
        }
    }

    /// The acceptance of an open finding, if it had one that has run out.
    pub(super) fn expired(&self, finding: &Finding) -> Option<&Acceptance> {
        self.findings.expired.get(&finding.id)
    }

    /// The acceptance of an open finding, if it has grown beyond that.
    pub(super) fn outgrown(&self, finding: &Finding) -> Option<&OutgrownAcceptance> {
        self.findings.outgrown.get(&finding.id)
    }

    /// Why an open finding counts although it was accepted, if it was.
    pub(super) fn reopening_words(&self, finding: &Finding) -> Option<String> {
        if let Some(Acceptance { until, why, .. }) = self.expired(finding) {
            return Some(format!(
                "The acceptance has expired. It held until {until}: {why}"
            ));
        }
        let outgrown = self.outgrown(finding)?;
        Some(format!(
            "The acceptance does not cover {}. The rest was accepted: {}",
            outgrown.description, outgrown.acceptance.why
        ))
    }

    /// A sentence for each acceptance that matches no finding.
    pub(crate) fn not_found_sentences(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        for UnmatchedAcceptance { acceptance, hint } in &self.findings.not_found {
            let Acceptance { id, line, .. } = acceptance;
            let end = if hint.is_empty() { "." } else { hint };
            sentences.push(format!(
                "\"{id}\", accepted on line {line}, is no longer found in these sources{end}"
            ));
        }
        sentences
    }
}

/// Counts findings by severity, as in `1 error, 12 warnings and 3 notes`.
pub(crate) fn tally(findings: &[Finding]) -> String {
    if findings.is_empty() {
        return "no findings".to_owned();
    }

    let mut counts = Vec::new();
    for (severity, noun) in SEVERITY_NOUNS {
        let count = findings
            .iter()
            .filter(|finding| finding.rule.severity() == severity)
            .count();
        if count > 0 {
            counts.push(text::count(count, noun));
        }
    }
    text::join(counts, "and")
}

/// Each rule with its findings. An audit returns the findings of one rule next to each other.
pub(crate) fn by_rule(findings: &[Finding]) -> impl Iterator<Item = (Rule, &[Finding])> {
    findings
        .chunk_by(|first, second| first.rule == second.rule)
        .map(|of_rule| (of_rule[0].rule, of_rule))
}

/// What follows a finding's message if it touches any users, as in ` (4 users)`.
pub(crate) fn reach(finding: &Finding) -> String {
    match finding.users {
        None | Some(0) => String::new(),
        Some(users) => format!(" ({})", text::count(users, "user")),
    }
}

/// The first columns of a finding in CSV and in Excel: its rule, severity, message, form, first
/// field, number of users, advice and ID.
pub(super) fn finding_row(finding: &Finding) -> Vec<TableValue<'_>> {
    let form = finding.form.as_deref();
    let first_field = finding.fields.first().copied();
    vec![
        TableValue::text(finding.rule.word()),
        severity_value(finding.rule),
        TableValue::text(&finding.message),
        form.map_or(TableValue::Empty, TableValue::text),
        first_field.map_or(TableValue::Empty, TableValue::from),
        users_value(finding),
        TableValue::text(finding.rule.advice()),
        TableValue::text(finding.id.as_str()),
    ]
}

pub(super) fn severity_value(rule: Rule) -> TableValue<'static> {
    let severity = rule.severity();
    TableValue::Word(severity.word(), severity.into())
}

pub(super) fn users_value(finding: &Finding) -> TableValue<'static> {
    finding.users.map_or(TableValue::Empty, TableValue::count)
}
