//! The report of an audit: its findings grouped by rule, and those that are accepted apart.
//!
//! [`content`] is what every format is given, [`verdict`] sums it up, and [`details`] spells out
//! what a finding's message only counts. Each of the other files writes a format or two.

mod content;
mod csv;
mod details;
mod json;
mod tables;
mod text;
mod verdict;

pub(crate) use content::{AuditReport, by_rule, reach, tally};

use super::about::About;
use super::error::Result;
use super::formats::text::TextWriter;
use super::not_modelled::gap_sentences;
use super::output::{ListLength, Output, OutputFormat};
use crate::access::ObjectDoubt;
use crate::analysis::acceptance::ReviewedFindings;
use crate::analysis::audit::Finding;
use crate::model::Model;

/// Writes the findings of an audit of all forms, with none accepted.
pub(crate) fn write(
    findings: &[Finding],
    length: ListLength,
    output: Output,
    about: &About,
) -> Result {
    let report = AuditReport {
        findings: &ReviewedFindings::all_open(findings.to_vec()),
        policy: None,
        only_form: None,
        length,
    };
    write_report(&report, output, about)
}

pub(crate) fn write_report(report: &AuditReport, output: Output, about: &About) -> Result {
    let doubts = match report.only_form {
        Some(form) => ObjectDoubt::bearing_on(about.model, [form]),
        None => ObjectDoubt::in_model(about.model),
    };
    let about = &About {
        gaps: gap_sentences(about.model, &doubts),
        ..about.clone()
    };

    let out = output.out;
    match output.format {
        OutputFormat::Text => text::write(&mut TextWriter::new(out, output.style), report, about)?,
        OutputFormat::Csv => csv::write(out, report)?,
        OutputFormat::Json => json::write(out, report, about)?,
        OutputFormat::Html => tables::write_html(out, report, about)?,
        OutputFormat::Excel => tables::write_excel(out, report, about)?,
    }
    Ok(())
}

/// The lines of scope that hold for any audit of `model`, whatever was asked.
pub(crate) fn standing_scope(model: &Model) -> Vec<String> {
    let mut scope = vec!["Containers are judged on each form's default view".to_owned()];
    if model.users.is_empty() {
        scope.push("Each group or role is judged as held alone".to_owned());
    }
    scope
}
