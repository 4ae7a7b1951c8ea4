//! What a grid adds up to, for the first page of a report.

use std::collections::BTreeMap;

use super::forms::{FormGrid, GridForms, GridSubjects, MatrixRow, MatrixTopic};
use crate::access::{Cell, Operation, Subject};
use crate::report::error::Result;
use crate::support::{Map, text};

/// The verdict gives this many of the highest counts of fields.
const MOST_RANKS: usize = 3;

/// A list in the verdict names this many subjects or forms.
const MOST_NAMED: usize = 4;

/// Says who can change the most fields, which forms everybody gets, and what that covers.
///
/// The verdict is written before the tables, so this evaluates every form once more.
pub(super) fn sentences(forms: &GridForms) -> Result<Vec<String>> {
    let Some(first) = forms.grids.first() else {
        return Ok(Vec::new());
    };

    let mut totals = GridTotals::default();
    forms.evaluate(|grid, access| {
        let subjects = access.population().subjects;
        let mut counts = vec![ChangeCount::default(); subjects.len()];
        for row in grid.matrix_rows(access) {
            forms.progress.check()?;
            match row.topic {
                MatrixTopic::Form => totals.add_form(grid, &row, subjects),
                MatrixTopic::Field(_) => totals.add_field(&row, &mut counts),
            }
        }
        totals.add_counts(subjects, &counts);
        Ok(())
    })?;

    let mut sentences = vec![
        totals.describe_most_changed(),
        totals.describe_common_forms(first.scenario.operation),
        describe_coverage(forms, first, totals.fields),
    ];
    if totals.has_unknown {
        sentences.push(
            "An Unknown answer rests on something that is not loaded, and may be access."
                .to_owned(),
        );
    }
    Ok(sentences)
}

/// How many fields a subject can change. The order is that of the ranking.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct ChangeCount {
    /// This adds the fields on which it depends.
    at_most: usize,
    always: usize,
}

impl ChangeCount {
    fn describe(self) -> String {
        let at_most = text::number(self.at_most);
        if self.always == self.at_most {
            return at_most;
        }
        match self.always {
            0 => format!("up to {at_most}, none for certain"),
            always => format!("up to {at_most}, {} for certain", text::number(always)),
        }
    }
}

/// What the forms of a grid add up to.
#[derive(Default)]
struct GridTotals {
    fields: usize,
    /// The subjects who may change any field, by name.
    changes: Map<String, ChangeCount>,
    /// The forms that every enabled subject can open, or submit to if that is the operation.
    common_forms: Vec<String>,
    has_disabled: bool,
    has_unknown: bool,
}

impl GridTotals {
    fn add_form(&mut self, grid: &FormGrid, row: &MatrixRow, subjects: &[Subject]) {
        let mut is_common = subjects.iter().any(Subject::is_enabled);
        for (position, subject) in subjects.iter().enumerate() {
            let cell = row.cells.of(position);
            self.has_unknown |= cell == Cell::Unknown;
            if subject.is_enabled() {
                is_common &= matches!(cell, Cell::Visible | Cell::Hidden | Cell::Submit);
            } else {
                self.has_disabled = true;
            }
        }
        if is_common {
            self.common_forms.push(grid.form.name.to_string());
        }
    }

    fn add_field(&mut self, row: &MatrixRow, counts: &mut [ChangeCount]) {
        self.fields += 1;
        for (position, count) in counts.iter_mut().enumerate() {
            match row.cells.of(position) {
                Cell::Change => {
                    count.always += 1;
                    count.at_most += 1;
                }
                Cell::ChangeOnSome | Cell::ViewAndChangeOnSome => count.at_most += 1,
                Cell::Unknown => self.has_unknown = true,
                _ => {}
            }
        }
    }

    fn add_counts(&mut self, subjects: &[Subject], counts: &[ChangeCount]) {
        for (subject, count) in subjects.iter().zip(counts) {
            if count.at_most > 0 {
                let total = self.changes.entry(distinct_name(subject)).or_default();
                total.at_most += count.at_most;
                total.always += count.always;
            }
        }
    }

    /// For example `Who can change the most fields: ada (25); john and sam (9).`
    fn describe_most_changed(&self) -> String {
        if self.changes.is_empty() {
            let verb = if self.has_unknown {
                "is known to be able to"
            } else {
                "can"
            };
            return format!("Nobody in this report {verb} change any of its fields.");
        }

        let mut ranks: BTreeMap<ChangeCount, Vec<&str>> = BTreeMap::new();
        for (name, count) in &self.changes {
            ranks.entry(*count).or_default().push(name);
        }
        let mut parts = Vec::new();
        for (count, names) in ranks.iter_mut().rev().take(MOST_RANKS) {
            names.sort_unstable();
            parts.push(format!(
                "{} ({})",
                text::some(names, MOST_NAMED),
                count.describe()
            ));
        }
        format!(
            "Who can change the most fields in this report: {}.",
            parts.join("; ")
        )
    }

    fn describe_common_forms(&self, operation: Operation) -> String {
        let verb = if operation == Operation::Existing {
            "open"
        } else {
            "submit to"
        };
        let aside = if self.has_disabled {
            ", disabled accounts aside,"
        } else {
            ""
        };
        if self.common_forms.is_empty() {
            return format!(
                "This report has no form that everybody in it{aside} can {verb} for certain."
            );
        }
        let forms = text::some(&self.common_forms, MOST_NAMED);
        format!("Everybody in this report{aside} can {verb} {forms}.")
    }
}

/// Roles of different applications can have the same name.
fn distinct_name(subject: &Subject) -> String {
    match subject {
        Subject::StandIn {
            application: Some(application),
            ..
        } => format!("{} in {application}", subject.label()),
        _ => subject.label().to_owned(),
    }
}

/// Says which slice of the server the other sentences hold for.
fn describe_coverage(forms: &GridForms, first: &FormGrid, fields: usize) -> String {
    let subjects = describe_subjects(forms.subjects);
    let fields = text::count(fields, "field");
    let place = match forms.grids.len() {
        1 => first.title(),
        count => format!(
            "{}: {}",
            text::count(count, "form"),
            first.scenario.operation
        ),
    };
    format!("That is for {subjects}, over {fields} (stored or not) of {place}.")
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
        _ => "groups and roles, each held alone".to_owned(),
    }
}
