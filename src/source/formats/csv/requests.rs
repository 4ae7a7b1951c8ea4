//! Finding the form that a CSV of sample requests belongs to.
//!
//! A CSV does not name its form. So it is the one that the file's name or title mentions, or else
//! the one whose fields the header names best.

use super::header::{self, CsvHeader};
use super::table::CsvTable;
use crate::model::{Field, FieldId, Form, Model, TestedFields};
use crate::source::formats::rows::{DataColumn, simplified};
use crate::source::notes::ReadError;
use crate::support::{Map, text};

/// A form that a header could belong to.
struct FormMatch<'f> {
    form: &'f Form,
    columns: Vec<DataColumn>,
    score: MatchScore,
}

/// How well a form matches. The first member decides, and the second breaks a tie.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct MatchScore {
    /// The length of the form's name if the title mentions it, and 0 if not.
    mentioned_length: usize,
    /// How many of the columns are fields of the form.
    fields: usize,
}

/// A form, with the fields of it that make a table worth reading.
struct CandidateForm<'f> {
    form: &'f Form,
    telling: Vec<&'f Field>,
}

/// The first header in `text` that fits a form of `model`.
///
/// A table with a row-level column is surely meant as requests, so it is an error if several forms
/// fit it equally well. One that has only tested columns is then left alone.
pub(super) fn find_table(
    text: &str,
    source_name: &str,
    model: &Model,
) -> Result<Option<CsvTable>, ReadError> {
    let by_row_level = candidate_forms(model, |_| |id: FieldId| id.drives_a_group());
    let mut found = find_among(text, source_name, &by_row_level)?;
    if found.is_none() {
        let by_tested = candidate_forms(model, |form| {
            let tested = TestedFields::of(form, &model.workflow);
            move |id| id != FieldId::REQUEST_ID && tested.contains(id)
        });
        found = find_among(text, source_name, &by_tested).unwrap_or_default();
    }

    if let Some(table) = &mut found
        && let Some(form) = model.forms.get(&table.form)
    {
        let tested = TestedFields::of(form, &model.workflow);
        for column in &mut table.columns {
            column.id = column
                .id
                .filter(|&id| id == FieldId::REQUEST_ID || tested.keeps(id));
        }
    }
    Ok(found)
}

/// `test_for` makes, for one form, the test of whether a field is telling.
fn candidate_forms<T: Fn(FieldId) -> bool>(
    model: &Model,
    test_for: impl Fn(&Form) -> T,
) -> Vec<CandidateForm<'_>> {
    let mut candidates = Vec::new();
    for form in model.forms.iter() {
        let is_telling = test_for(form);
        let telling = form.fields().iter().filter(|field| is_telling(field.id));
        candidates.push(CandidateForm {
            form,
            telling: telling.collect(),
        });
    }
    candidates
}

/// The first header in `text` that fits one of `forms`. It is an error if several fit equally well.
fn find_among(
    text: &str,
    source_name: &str,
    forms: &[CandidateForm],
) -> Result<Option<CsvTable>, ReadError> {
    for header in header::candidates(text) {
        if !header.cells.iter().any(|cell| is_telling(cell, forms)) {
            continue;
        }

        let title = title_of(text, &header, source_name);
        let mut best = best_matches(&header, &title, forms);
        if best.len() > 1 {
            let names: Vec<_> = best.iter().map(|found| &found.form.name).collect();
            return Err(ReadError::new(format!(
                "these requests could belong to {}; name the file after their form",
                text::some(&names, 4)
            )));
        }
        if let Some(FormMatch { form, columns, .. }) = best.pop() {
            return Ok(Some(CsvTable {
                form: form.name.clone(),
                header,
                columns,
            }));
        }
    }
    Ok(None)
}

/// Whether a header's cell names a telling field of any form. A table without such a column says
/// nothing about access.
fn is_telling(cell: &str, forms: &[CandidateForm]) -> bool {
    let id = cell.trim().parse().ok().map(FieldId);
    let name = simplified(cell);
    if name.is_empty() {
        return false;
    }
    let mut fields = forms.iter().flat_map(|candidate| &candidate.telling);
    fields.any(|field| id == Some(field.id) || is_called(field, &name))
}

fn is_called(field: &Field, simplified_name: &str) -> bool {
    let label = field.label.as_deref();
    simplified(&field.name) == simplified_name
        || label.is_some_and(|label| simplified(label) == simplified_name)
}

/// The words above the header and those of the file's name.
fn title_of(text: &str, header: &CsvHeader, source_name: &str) -> String {
    let file_name = source_name.rsplit(['/', '\\']).next().unwrap_or_default();
    let mut lines: Vec<&str> = text.lines().take(header.rows_above).collect();
    lines.push(file_name);
    spaced_words(&lines.join(" "))
}

/// Each word in lower case and with a space on either side, so that only whole words match.
fn spaced_words(text: &str) -> String {
    let mut spaced = String::from(" ");
    for word in text.split(|c: char| !c.is_alphanumeric()) {
        if !word.is_empty() {
            spaced.push_str(&word.to_lowercase());
            spaced.push(' ');
        }
    }
    spaced
}

/// The forms that share the highest score.
fn best_matches<'f>(
    header: &CsvHeader,
    title: &str,
    forms: &[CandidateForm<'f>],
) -> Vec<FormMatch<'f>> {
    let mut matches: Vec<FormMatch> = forms
        .iter()
        .filter_map(|candidate| match_form(candidate, header, title))
        .collect();
    let best = matches.iter().map(|found| found.score).max();
    matches.retain(|found| Some(found.score) == best);
    matches
}

/// `None` unless the header has the form's Request ID and a telling field of it.
fn match_form<'f>(
    candidate: &CandidateForm<'f>,
    header: &CsvHeader,
    title: &str,
) -> Option<FormMatch<'f>> {
    let form = candidate.form;
    let names = names_and_labels(form);
    let columns = header.columns(|wanted| names.get(wanted).copied());

    let matched: Vec<FieldId> = columns
        .iter()
        .filter_map(|column| column.id)
        .filter(|&id| form.field(id).is_some())
        .collect();
    let mut telling = candidate.telling.iter();
    if !matched.contains(&FieldId::REQUEST_ID) || !telling.any(|field| matched.contains(&field.id))
    {
        return None;
    }

    // A file may be named after "Work Order" as `work-order.csv` or as `workorder.csv`.
    let in_words = spaced_words(&form.name);
    let in_one_word = spaced_words(&simplified(&form.name));
    let is_mentioned = title.contains(&in_words) || title.contains(&in_one_word);
    let score = MatchScore {
        mentioned_length: if is_mentioned { in_words.len() } else { 0 },
        fields: matched.len(),
    };
    Some(FormMatch {
        form,
        columns,
        score,
    })
}

/// All that a header may call the form's fields, simplified. Names come before labels, and so win.
fn names_and_labels(form: &Form) -> Map<String, FieldId> {
    let mut names = Map::default();
    for field in form.fields() {
        names.entry(simplified(&field.name)).or_insert(field.id);
    }
    for field in form.fields() {
        if let Some(label) = &field.label {
            names.entry(simplified(label)).or_insert(field.id);
        }
    }
    names
}
