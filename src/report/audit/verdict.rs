//! What the first page of an audit says: its verdict and its legend.

use super::content::{AuditReport, tally};
use crate::analysis::acceptance::ReviewedFindings;
use crate::analysis::audit::Severity;
use crate::model::Model;
use crate::report::about::LegendTerm;
use crate::support::text;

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
    if let Some(first) = open.first() {
        sentences.push(format!(
            "The audit of {forms} leaves {} to look at.",
            tally(open)
        ));
        sentences.push(format!("The first: {}", first.message));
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
