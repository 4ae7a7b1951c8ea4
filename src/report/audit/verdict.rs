//! What the first page of an audit says: its verdict and its legend.

use std::collections::BTreeSet;

use super::content::{AuditReport, tally};
use crate::analysis::acceptance::ReviewedFindings;
use crate::analysis::audit::{Finding, Severity};
use crate::model::{Form, Model};
use crate::report::about::LegendTerm;
use crate::support::text;

/// What an audit answers, for the scope of its report.
pub(super) const ANSWER: &str = "What the audit's rules find in the accounts, permissions, screens \
    and filters that are loaded. Each finding says which of them it is about";

/// The verdict quotes this many errors, and counts the rest.
const MOST_QUOTED_ERRORS: usize = 3;

/// `lists_left_out` counts the lists of users that the report has no room for.
pub(super) fn sentences(report: &AuditReport, model: &Model, lists_left_out: usize) -> Vec<String> {
    let ReviewedFindings {
        open,
        accepted,
        expired,
        outgrown,
        not_found,
    } = report.findings;
    let forms = report.audited_forms(model);

    let mut sentences = Vec::new();
    if !open.is_empty() {
        sentences.push(format!(
            "The audit of {forms} leaves {} to look at.",
            tally(open)
        ));
        sentences.extend(leading_findings(open, report.only_form));
    } else {
        sentences.push(format!("The audit of {forms} leaves no finding open."));
        sentences.push("That holds for the rules that ran, and for what was loaded.".to_owned());
    }

    if !accepted.is_empty() {
        let findings = text::count(accepted.len(), "further finding");
        let verb = text::agree(accepted.len(), "is", "are");
        sentences.push(format!("{findings} {verb} accepted, and listed apart."));
    }
    if !expired.is_empty() {
        let findings = text::count(expired.len(), "open finding");
        sentences.push(format!("The acceptance of {findings} has expired."));
    }
    if !outgrown.is_empty() {
        let findings = text::count(outgrown.len(), "open finding");
        sentences.push(format!("The acceptance of {findings} covers only a part."));
    }
    if !not_found.is_empty() {
        let findings = text::count(not_found.len(), "accepted finding");
        let verb = text::agree(not_found.len(), "is", "are");
        sentences.push(format!("{findings} {verb} no longer found."));
    }
    if lists_left_out > 0 {
        let lists = text::count(lists_left_out, "long list");
        sentences.push(format!(
            "This file has no room for {lists} of users. An audit with --form has those of one form."
        ));
    }
    sentences
}

/// Quotes the finding that comes first, and then the errors, which may stand far down the report.
/// In the audit of one form, the first is one of that form.
fn leading_findings(open: &[Finding], only_form: Option<&Form>) -> Vec<String> {
    let (first, place) = match only_form {
        Some(form) => {
            let mut findings = open.iter();
            let first = findings.find(|finding| finding.form.as_ref() == Some(&form.name));
            (first, format!(" on {}", form.name))
        }
        None => (open.first(), String::new()),
    };

    let lead = match first {
        Some(first) => {
            let severity = with_article(first.rule.severity());
            format!("The first{place} is {severity}: {}", first.message)
        }
        None => format!("None is listed{place} itself: they belong to no single form."),
    };
    let mut sentences = vec![format!(
        "Findings are in order of exposure, not of severity. {lead}"
    )];

    let mut errors = Vec::new();
    for finding in open {
        let is_quoted = first.is_some_and(|first| first.id == finding.id);
        if finding.rule.severity() == Severity::Error && !is_quoted {
            errors.push(finding);
        }
    }
    // This puts the errors of a form before those of the whole server.
    errors.sort_by_key(|error| only_form.is_some() && error.form.is_none());
    sentences.extend(describe_errors(&errors));
    sentences
}

fn describe_errors(errors: &[&Finding]) -> Vec<String> {
    let (quoted, rest) = errors.split_at(errors.len().min(MOST_QUOTED_ERRORS));
    let mut sentences = Vec::new();
    for error in quoted {
        sentences.push(format!("Error: {}", error.message));
    }

    if !rest.is_empty() {
        let rules: BTreeSet<_> = rest.iter().map(|error| error.rule).collect();
        let titles = text::join(rules.iter().map(|rule| format!("\"{rule}\"")), "and");
        let count = text::count(rest.len(), "more error");
        sentences.push(format!("{count}, under {titles}."));
    }
    sentences
}

fn with_article(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "an error",
        Severity::Warning => "a warning",
        Severity::Info => "a note",
    }
}

pub(super) fn legend() -> Vec<LegendTerm> {
    vec![
        LegendTerm::new("error", "almost surely a mistake").in_tone(Severity::Error.into()),
        LegendTerm::new(
            "warning",
            "may be a mistake or an exposure; somebody should decide",
        )
        .in_tone(Severity::Warning.into()),
        LegendTerm::new("info", "a note: worth knowing, and often intended")
            .in_tone(Severity::Info.into()),
        LegendTerm::new(
            "Users",
            "how many users a finding touches; empty if none are loaded",
        ),
        LegendTerm::new(
            "Who",
            "their logins, or the groups and roles that stand in for users",
        ),
        LegendTerm::new(
            "Fields, Links, Also",
            "in full, what the finding's sentence only counts",
        ),
        LegendTerm::new("ID", "what a policy file gives to accept the finding"),
    ]
}
