//! The numbers that jobs have brought for one model, and the starting of jobs for those that the
//! screen still lacks. Once the screen is full, nothing runs.

use std::ops::Range;
use std::sync::Arc;

use super::cell::OverviewCell;
use super::columns::all_stand_ins;
use super::counting::{self, CountedRows, OpenerCounts, OverviewResult, RowToCount, RowsToCount};
use super::rows::{OverviewRow, OverviewRowKey, OverviewRows};
use crate::access::Subject;
use crate::analysis::extent::Tally;
use crate::model::Model;
use crate::session::marks::Marks;
use crate::support::Map;
use crate::tui::jobs::{JobResult, Jobs, OverviewPart, Task};

/// So many columns on either side of the screen are counted too, so that most steps find theirs.
const COLUMN_MARGIN: usize = 32;
/// A job takes no further heading once it has this many forms, so that sums come in one by one.
const FORMS_PER_JOB: usize = 100;

/// The numbers of one model, under one set of marks, for one list of subjects.
pub(super) struct OverviewCache {
    model: Arc<Model>,
    marks: Option<Marks>,
    /// This is `None` while a job lists the groups and roles. Nothing is counted until then.
    subjects: Option<Arc<[Subject]>>,
    /// The columns that `cells` has.
    columns: Range<usize>,
    cells: Map<OverviewRowKey, Vec<OverviewCell>>,
    openers: Option<OpenerCounts>,
    /// The rows that the last job of each kind was given.
    asked: Map<OverviewPart, Vec<OverviewRowKey>>,
}

impl OverviewCache {
    /// The caller must cancel the jobs of the cache that this replaces.
    pub(super) fn new(model: &Arc<Model>, marks: Option<&Marks>) -> Self {
        Self {
            model: model.clone(),
            marks: marks.cloned(),
            subjects: None,
            columns: 0..0,
            cells: Map::default(),
            openers: None,
            asked: Map::default(),
        }
    }

    pub(super) fn set_subjects(&mut self, subjects: &Arc<[Subject]>) {
        self.subjects = Some(subjects.clone());
    }

    pub(super) fn is_of(&self, model: &Arc<Model>, marks: Option<&Marks>) -> bool {
        Arc::ptr_eq(&self.model, model) && compared(self.marks.as_ref()) == compared(marks)
    }

    pub(super) fn cell(&self, row: &OverviewRowKey, column: usize) -> Option<&OverviewCell> {
        let offset = column.checked_sub(self.columns.start)?;
        self.cells.get(row)?.get(offset)
    }

    pub(super) fn openers(&self, row: &OverviewRowKey) -> Option<Tally> {
        self.openers.as_ref()?.0.get(row).copied()
    }

    /// Widens the columns in `widths` as far as the new cells need.
    pub(super) fn add_rows(&mut self, counted: CountedRows, widths: &mut [usize]) {
        for (column, needed) in self.columns.clone().zip(counted.widths) {
            widths[column] = widths[column].max(needed);
        }
        self.cells.extend(counted.cells);
    }

    pub(super) fn add_openers(&mut self, openers: OpenerCounts) {
        self.openers = Some(openers);
    }

    /// Starts what it takes to fill these `lines` and `columns`, unless that is under way.
    pub(super) fn fill(
        &mut self,
        rows: &OverviewRows,
        lines: Range<usize>,
        columns: Range<usize>,
        jobs: &mut Jobs,
    ) {
        let Some(subjects) = self.subjects.clone() else {
            self.list_stand_ins(jobs);
            return;
        };
        if columns.start < self.columns.start || columns.end > self.columns.end {
            let end = (columns.end + COLUMN_MARGIN).min(subjects.len());
            self.columns = columns.start.saturating_sub(COLUMN_MARGIN)..end;
            self.cells.clear();
            jobs.cancel(Task::Overview(OverviewPart::Forms));
            jobs.cancel(Task::Overview(OverviewPart::Sums));
        }

        for part in [OverviewPart::Forms, OverviewPart::Sums] {
            let missing = self.missing(part, rows, &rows.items[lines.clone()]);
            if missing.is_empty() {
                jobs.cancel(Task::Overview(part));
            } else if !self.is_counting_any(part, &missing, jobs) {
                self.start_counting(part, rows, &missing, &subjects, jobs);
            }
        }
        if self.openers.is_none() && !jobs.is_running(Task::Overview(OverviewPart::Openers)) {
            self.start_counting_openers(rows, subjects, jobs);
        }
    }

    fn list_stand_ins(&self, jobs: &mut Jobs) {
        let task = Task::Overview(OverviewPart::StandIns);
        if !jobs.is_running(task) {
            let model = self.model.clone();
            jobs.start(task, move |_| {
                JobResult::Overview(Ok(OverviewResult::StandIns(all_stand_ins(&model))))
            });
        }
    }

    /// Those of `shown` that are of this `part` and have no cells yet.
    fn missing<'a>(
        &self,
        part: OverviewPart,
        rows: &OverviewRows,
        shown: &'a [OverviewRow],
    ) -> Vec<&'a OverviewRow> {
        let mut missing = Vec::new();
        for row in shown {
            let part_of_row = match row.key {
                OverviewRowKey::Form(_) => OverviewPart::Forms,
                OverviewRowKey::Heading(_) => OverviewPart::Sums,
            };
            if part_of_row == part && rows.is_fetched(row) && !self.cells.contains_key(&row.key) {
                missing.push(row);
            }
        }
        missing
    }

    fn is_counting_any(&self, part: OverviewPart, missing: &[&OverviewRow], jobs: &Jobs) -> bool {
        let Some(asked) = self.asked.get(&part) else {
            return false;
        };
        jobs.is_running(Task::Overview(part)) && missing.iter().any(|row| asked.contains(&row.key))
    }

    fn start_counting(
        &mut self,
        part: OverviewPart,
        rows: &OverviewRows,
        missing: &[&OverviewRow],
        subjects: &[Subject],
        jobs: &mut Jobs,
    ) {
        let mut wanted = Vec::new();
        let mut form_count = 0;
        for row in missing {
            let forms = rows.forms_of(row).to_vec();
            form_count += forms.len();
            let key = row.key.clone();
            wanted.push(RowToCount { key, forms });
            if form_count >= FORMS_PER_JOB {
                break;
            }
        }
        let keys = wanted.iter().map(|row| row.key.clone());
        self.asked.insert(part, keys.collect());

        let question = RowsToCount {
            model: self.model.clone(),
            marks: self.marks.clone(),
            subjects: subjects[self.columns.clone()].to_vec(),
            rows: wanted,
        };
        jobs.start(Task::Overview(part), move |progress| {
            JobResult::Overview(question.count(progress).map(OverviewResult::Rows))
        });
    }

    fn start_counting_openers(
        &self,
        rows: &OverviewRows,
        subjects: Arc<[Subject]>,
        jobs: &mut Jobs,
    ) {
        let model = self.model.clone();
        let sections = rows.sections.clone();
        jobs.start(Task::Overview(OverviewPart::Openers), move |progress| {
            let counts = counting::count_openers(&model, &subjects, &sections, progress);
            JobResult::Overview(counts.map(OverviewResult::Openers))
        });
    }
}

/// The models that `marks` compare, by identity.
fn compared(marks: Option<&Marks>) -> [Option<*const Model>; 2] {
    let before = marks.map(|marks| &marks.before);
    let after = marks.and_then(|marks| marks.after.as_ref());
    [before.map(Arc::as_ptr), after.map(Arc::as_ptr)]
}
