//! What a grid adds up to, for the first page of a report.

use super::forms::{GridForms, GridSubjects, MatrixTopic};
use crate::access::{Cell, Subject};
use crate::report::error::Result;
use crate::support::{Map, text};

/// Says what the grid covers, and how often each answer occurs in it.
///
/// The verdict is written before the tables, so this evaluates every form once more.
pub(super) fn sentences(forms: &GridForms) -> Result<Vec<String>> {
    let mut fields = 0;
    let mut counts: Map<Cell, usize> = Map::default();
    forms.evaluate(|grid, access| {
        for row in grid.matrix_rows(access) {
            forms.progress.check()?;
            if matches!(row.topic, MatrixTopic::Form) {
                continue;
            }
            fields += 1;
            for subject in 0..access.population().size() {
                *counts.entry(row.cells.of(subject)).or_default() += 1;
            }
        }
        Ok(())
    })?;

    let subjects = describe_subjects(forms.subjects);
    let fields = text::count(fields, "field");
    let place = match forms.grids {
        [only] => only.title(),
        all => text::count(all.len(), "form"),
    };
    let mut sentences = vec![format!("The access of {subjects} to {fields} of {place}.")];
    sentences.extend(describe_counts(&counts));
    if counts.contains_key(&Cell::Unknown) {
        sentences.push(
            "An Unknown answer rests on something that is not loaded, and may be access."
                .to_owned(),
        );
    }
    Ok(sentences)
}

fn describe_subjects(subjects: &GridSubjects) -> String {
    match subjects {
        GridSubjects::Same(subjects) if !subjects.iter().any(Subject::is_stand_in) => {
            let users = subjects
                .iter()
                .filter(|subject| !matches!(subject, Subject::Guest));
            let count = users.count();
            if count == subjects.len() {
                return text::count(count, "user");
            }
            format!("{} and a guest", text::count(count, "user"))
        }
        _ => "groups and roles, each held alone,".to_owned(),
    }
}

/// For example `The answers for these fields: 12 "Change", 8 "View" and 10 without access.`
fn describe_counts(counts: &Map<Cell, usize>) -> Option<String> {
    let mut parts = Vec::new();
    for cell in Cell::OF_FIELDS {
        let Some(&count) = counts.get(&cell) else {
            continue;
        };
        let count = text::number(count);
        if cell == Cell::None {
            parts.push(format!("{count} without access"));
        } else {
            parts.push(format!("{count} \"{}\"", cell.word()));
        }
    }

    if parts.is_empty() {
        return None;
    }
    Some(format!(
        "The answers for these fields: {}.",
        text::join(parts, "and")
    ))
}
