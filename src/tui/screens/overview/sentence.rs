//! The cell under the cursor in words, for the Why pane.

use super::cell::OverviewCell;
use super::rows::{FormSection, OverviewRow, OverviewRowKey, SectionHeading};
use super::state::{CellState, OverviewScreen};
use crate::access::{Subject, SubjectKind};
use crate::analysis::extent::Tally;
use crate::support::text;

/// What the numbers under the cursor say. On a form, this follows the sentence on whether it opens.
pub(crate) fn describe(overview: &OverviewScreen) -> Option<String> {
    let row = overview.row_at_cursor()?;
    let subject = overview.subjects.get(overview.cursor.column)?;
    let section = overview.rows.section_of(row);

    let mut sentences = Vec::new();
    match overview.cell(overview.cursor)? {
        CellState::Unfetched => {
            let words = "Nothing is known of a form until it is fetched. Enter on one fetches it.";
            return Some(words.to_owned());
        }
        CellState::Counting => sentences.push("The fields are still being counted.".to_owned()),
        CellState::ForeignRole => sentences.push(foreign_role(subject)),
        CellState::Counted(cell) => {
            if let OverviewRowKey::Heading(_) = row.key {
                sentences.push(forms_opened(cell, subject, section));
            }
            sentences.extend(fields(cell, subject, row));
        }
    }
    sentences.extend(openers(overview, row));
    Some(sentences.join(" "))
}

fn foreign_role(role: &Subject) -> String {
    let owner = match role.role_application() {
        Some(application) => application.as_str(),
        None => "no application",
    };
    format!(
        "{} is a role of {owner}, so it gives nothing here. Its holders get what their groups get.",
        role.label()
    )
}

fn forms_opened(cell: &OverviewCell, subject: &Subject, section: &FormSection) -> String {
    let owner = match &section.heading {
        SectionHeading::Application(name) => name.as_str(),
        SectionHeading::NoApplication | SectionHeading::Unfetched => "no application",
    };
    format!(
        "Of {} in {owner}, {} can open {}.",
        text::count(section.forms.len(), "form"),
        subject.label(),
        amount(cell.extent.forms)
    )
}

/// Says nothing where no form is known to open, or no field is stored.
fn fields(cell: &OverviewCell, subject: &Subject, row: &OverviewRow) -> Option<String> {
    if !cell.has_field_counts() {
        return None;
    }
    let whose = match row.key {
        OverviewRowKey::Heading(_) => "in all",
        OverviewRowKey::Form(_) => "on it",
    };
    Some(format!(
        "Of {} {whose}, {} can view {} and change {}, with any client.",
        text::count(cell.stored_fields, "stored field"),
        subject.label(),
        amount(cell.extent.fields_viewed),
        amount(cell.extent.fields_changed)
    ))
}

fn openers(overview: &OverviewScreen, row: &OverviewRow) -> Option<String> {
    let openers = amount(overview.openers(row)?);
    let among = match overview.selection.subject.kind() {
        SubjectKind::Users => format!("Of {}", text::count(overview.subjects.len(), "user")),
        SubjectKind::Groups => "Of the groups and roles".to_owned(),
    };
    let what = match row.key {
        OverviewRowKey::Heading(_) => "at least one of these forms",
        OverviewRowKey::Form(_) => "the form",
    };
    Some(format!("{among}, {openers} can open {what}."))
}

/// As in `12`, `none`, or `12 (3 only on some requests; unknown for 2 more)`.
fn amount(tally: Tally) -> String {
    let unknown = text::number(tally.unknown());
    if tally.possibly == 0 {
        return "none".to_owned();
    }
    if tally.on_some == 0 {
        return format!("none for certain (unknown for {unknown})");
    }

    let mut reservations = Vec::new();
    if tally.always == 0 {
        reservations.push("only on some requests".to_owned());
    } else if tally.always < tally.on_some {
        let conditional = text::number(tally.on_some - tally.always);
        reservations.push(format!("{conditional} only on some requests"));
    }
    if tally.unknown() > 0 {
        reservations.push(format!("unknown for {unknown} more"));
    }

    let known = text::number(tally.on_some);
    if reservations.is_empty() {
        return known;
    }
    format!("{known} ({})", reservations.join("; "))
}
