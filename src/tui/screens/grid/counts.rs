//! Counting who has each row, among all the subjects that the filters leave.

use super::columns::ColumnList;
use crate::access::{FormAccess, Operation, Population, SubjectBounds};
use crate::model::FieldId;
use crate::model::{GridRow, Model};
use crate::support::Map;
use crate::support::progress::{Cancelled, Progress};
use crate::tui::selection::Selection;

/// How many subjects have something. None is in more than one of the numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct SubjectCount {
    pub(super) always: usize,
    pub(super) on_some: usize,
    pub(super) unknown: usize,
}

impl SubjectCount {
    fn of(subjects: &SubjectBounds, population_size: usize) -> Self {
        let always = subjects.always.count(population_size);
        let at_least_on_some = subjects.on_some.count(population_size);
        Self {
            always,
            on_some: at_least_on_some - always,
            unknown: subjects.possibly.count(population_size) - at_least_on_some,
        }
    }
}

/// The counts of one row.
#[derive(Clone, Copy, Debug)]
pub(super) enum RowCount {
    Form {
        open: SubjectCount,
        /// This is `None` unless the grid asks about submitting.
        submit: Option<SubjectCount>,
    },
    /// Whoever can change is also among those who can view.
    Field {
        view: SubjectCount,
        change: SubjectCount,
    },
}

/// The counts of all of a form's rows, so that neither scrolling nor folding has to count again.
pub(crate) struct RowCounts {
    form: RowCount,
    fields: Map<FieldId, RowCount>,
}

impl RowCounts {
    /// This takes time in proportion to the subjects, and so belongs in a job.
    pub(super) fn new(
        model: &Model,
        selection: &Selection,
        columns: &ColumnList,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let mut subjects = Vec::with_capacity(columns.member_count);
        for column in &columns.items {
            subjects.extend(column.members().cloned());
        }
        let size = subjects.len();
        progress.check()?;

        let form = selection.form_in(model);
        let scenario = selection.scenario(form);
        let population = Population::new(model, &subjects);
        let access = FormAccess::new(&population, form, &scenario);

        progress.start(access.fields().count() as u64);
        let mut fields = Map::default();
        for field in access.fields() {
            let answers = access.answers(field);
            let view = SubjectCount::of(&answers.view, size);
            let change = SubjectCount::of(&answers.change, size);
            fields.insert(field.id, RowCount::Field { view, change });
            progress.advance(1)?;
        }

        let open = SubjectCount::of(&access.can_open(), size);
        let submit = match access.operation() {
            Operation::Existing => None,
            Operation::Submit => Some(SubjectCount::of(&access.form_cells().answers.change, size)),
        };
        Ok(Self {
            form: RowCount::Form { open, submit },
            fields,
        })
    }

    pub(super) fn of(&self, row: GridRow) -> Option<RowCount> {
        match row {
            GridRow::Form => Some(self.form),
            GridRow::Field(id) => self.fields.get(&id).copied(),
        }
    }
}
