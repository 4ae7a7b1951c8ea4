//! Finding the form that a CSV of sample requests belongs to.
//!
//! A CSV does not name its form. So it is the one that the file's name or title mentions, or else
//! the one whose fields the header names best.

use super::header::{self, CsvHeader};
use super::table::CsvTable;
use crate::model::{Catalog, Field, FieldId, Form};
use crate::source::formats::rows::{DataColumn, simplified};
use crate::source::notes::ReadError;
use crate::support::text;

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

/// The first header in `text` that fits one of `forms`. It is an error if several fit equally well.
pub(super) fn find_table(
    text: &str,
    source_name: &str,
    forms: &Catalog<Form>,
) -> Result<Option<CsvTable>, ReadError> {
    for header in header::candidates(text) {
        if !header.cells.iter().any(|cell| drives_a_group(cell, forms)) {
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

/// Whether a header's cell names a field that drives a row-level group, on any form. A table
/// without such a column says nothing about permissions.
fn drives_a_group(cell: &str, forms: &Catalog<Form>) -> bool {
    if let Ok(id) = cell.trim().parse()
        && FieldId(id).drives_a_group()
    {
        return true;
    }

    let name = simplified(cell);
    if name.is_empty() {
        return false;
    }
    let mut fields = forms.iter().flat_map(Form::fields);
    fields.any(|field| field.id.drives_a_group() && is_called(field, &name))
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
    forms: &'f Catalog<Form>,
) -> Vec<FormMatch<'f>> {
    let mut matches: Vec<FormMatch> = forms
        .iter()
        .filter_map(|form| match_form(form, header, title))
        .collect();
    let best = matches.iter().map(|found| found.score).max();
    matches.retain(|found| Some(found.score) == best);
    matches
}

/// `None` unless the header has the form's Request ID and a field of it that drives a group.
fn match_form<'f>(form: &'f Form, header: &CsvHeader, title: &str) -> Option<FormMatch<'f>> {
    let names = names_and_labels(form);
    let columns = header.columns(|wanted| {
        let (_, id) = names.iter().find(|(name, _)| name == wanted)?;
        Some(*id)
    });

    let matched: Vec<FieldId> = columns
        .iter()
        .filter_map(|column| column.id)
        .filter(|&id| form.field(id).is_some())
        .collect();
    if !matched.contains(&FieldId::REQUEST_ID) || !matched.iter().any(|id| id.drives_a_group()) {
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
fn names_and_labels(form: &Form) -> Vec<(String, FieldId)> {
    let mut names = Vec::new();
    for field in form.fields() {
        names.push((simplified(&field.name), field.id));
    }
    for field in form.fields() {
        if let Some(label) = &field.label {
            names.push((simplified(label), field.id));
        }
    }
    names
}
