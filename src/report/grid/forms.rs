//! Which forms, fields and subjects a grid report covers, and their evaluation form by form.

use std::borrow::Cow;

use crate::access::{Cells, FormAccess, Operation, Perspective, Population, Scenario, Subject};
use crate::model::{Field, FieldId, Form, Model, tree};
use crate::report::error::Result;
use crate::support::Set;
use crate::support::progress::Progress;

/// The grid of one form: what is asked about it, and for which fields.
pub(crate) struct FormGrid<'a> {
    pub(crate) form: &'a Form,
    pub(crate) scenario: Scenario,
    /// The only fields to show, or `None` for all of them.
    pub(crate) fields: Option<Set<FieldId>>,
}

impl FormGrid<'_> {
    /// Names the form, the request or operation, the view if the form has several, and any
    /// perspective other than the permissions.
    pub(crate) fn title(&self) -> String {
        let mut title = match &self.scenario.request {
            Some(request) => format!("{}: request {}", self.form.name, request.id),
            None => format!("{}: {}", self.form.name, self.scenario.operation),
        };
        let perspective = self.scenario.perspective;
        if self.form.views.len() > 1
            && perspective != Perspective::Api
            && let Some(view) = self.form.views.get(self.scenario.view.0)
        {
            title.push_str(&format!(", view {view}"));
        }
        if perspective != Perspective::Permissions {
            title.push_str(&format!(", {perspective}"));
        }
        title
    }

    /// The most rows that the matrix can have, counting the form's own.
    pub(super) fn max_rows(&self) -> usize {
        let fields = match &self.fields {
            Some(chosen) => chosen.len(),
            None => self.form.fields().len(),
        };
        fields + 1
    }

    /// The fields to show, in the order of the form.
    pub(super) fn shown_fields<'a>(
        &self,
        access: &FormAccess<'a>,
    ) -> impl Iterator<Item = &'a Field> {
        access.fields().filter(|field| self.shows(field))
    }

    /// The rows of the matrix: the form's own, and then its fields as a tree.
    pub(super) fn matrix_rows<'a>(&self, access: &FormAccess<'a>) -> Vec<MatrixRow<'a>> {
        let mut rows = vec![MatrixRow {
            topic: MatrixTopic::Form,
            depth: 0,
            cells: access.form_cells(),
        }];

        // When containers may be left out, an indent would put a field under the wrong row.
        let is_indented = self.fields.is_none() && self.scenario.operation == Operation::Existing;
        for node in tree(access.form(), access.view(), None) {
            if self.shows(node.field) && access.is_about(node.field) {
                rows.push(MatrixRow {
                    topic: MatrixTopic::Field(node.field),
                    depth: if is_indented { node.depth } else { 0 },
                    cells: access.field_cells(node.field),
                });
            }
        }
        rows
    }

    fn shows(&self, field: &Field) -> bool {
        match &self.fields {
            Some(chosen) => chosen.contains(&field.id),
            None => true,
        }
    }
}

/// One row of a matrix, with a cell for each subject.
pub(super) struct MatrixRow<'a> {
    pub(super) topic: MatrixTopic<'a>,
    /// How many containers the row is indented by.
    pub(super) depth: usize,
    pub(super) cells: Cells,
}

/// What a row of a matrix is about.
#[derive(Clone, Copy)]
pub(super) enum MatrixTopic<'a> {
    Form,
    Field(&'a Field),
}

impl MatrixRow<'_> {
    pub(super) fn name(&self) -> &str {
        match self.topic {
            MatrixTopic::Form => "(form)",
            MatrixTopic::Field(field) => &field.name,
        }
    }
}

/// Whose access a grid report shows.
pub(crate) enum GridSubjects<'a> {
    /// Every form has these subjects, as it does when they are users.
    Same(Vec<Subject>),
    /// Each form has its own, since the stand-ins for roles depend on the form's application.
    PerForm(Box<SubjectsOfForm<'a>>),
}

/// Finds the subjects of a form.
type SubjectsOfForm<'a> = dyn Fn(&Form) -> Vec<Subject> + 'a;

impl GridSubjects<'_> {
    pub(super) fn of(&self, form: &Form) -> Cow<'_, [Subject]> {
        match self {
            Self::Same(subjects) => Cow::Borrowed(subjects),
            Self::PerForm(subjects_of) => Cow::Owned(subjects_of(form)),
        }
    }
}

/// The forms of a report, as each format goes through them.
pub(super) struct GridForms<'a> {
    pub(super) model: &'a Model,
    pub(super) grids: &'a [FormGrid<'a>],
    pub(super) subjects: &'a GridSubjects<'a>,
    pub(super) perspective: Perspective,
    /// What the sources lack, and what is in doubt about these forms.
    pub(super) gaps: &'a [String],
    /// What the screen answer could not consider.
    pub(super) screen_gaps: &'a [String],
    /// This counts fields. The format advances it as it writes them.
    pub(super) progress: &'a Progress,
}

impl GridForms<'_> {
    /// Calls `visit` for each form in turn, so that only one form's answers are in memory.
    pub(super) fn evaluate(
        &self,
        mut visit: impl FnMut(&FormGrid, &FormAccess) -> Result,
    ) -> Result {
        let field_counts = self.grids.iter().map(|grid| grid.form.fields().len());
        self.progress.start(field_counts.sum::<usize>() as u64);

        match self.subjects {
            GridSubjects::Same(subjects) => {
                // A population is costly to build and caches what it learns, so the forms share it.
                let population = Population::new(self.model, subjects);
                for grid in self.grids {
                    let access = FormAccess::new(&population, grid.form, &grid.scenario);
                    visit(grid, &access)?;
                }
            }
            GridSubjects::PerForm(subjects_of) => {
                for grid in self.grids {
                    let subjects = subjects_of(grid.form);
                    let population = Population::new(self.model, &subjects);
                    let access = FormAccess::new(&population, grid.form, &grid.scenario);
                    visit(grid, &access)?;
                }
            }
        }
        Ok(())
    }
}
