//! Working out the numbers of the whole server. All of this runs in jobs.

use std::sync::Arc;

use super::cell::{MarkedChange, OverviewCell};
use super::columns::is_foreign_role;
use super::rows::{FormSection, OverviewRowKey};
use crate::access::{Cell, FormAccess, Population, Subject, SubjectBounds, SubjectSet};
use crate::analysis::extent::{Extent, Extents, Tally};
use crate::model::{Model, Name};
use crate::session::marks::Marks;
use crate::support::Map;
use crate::support::progress::{Cancelled, Progress};

/// A row to count, with the forms that it sums.
pub(super) struct RowToCount {
    pub(super) key: OverviewRowKey,
    pub(super) forms: Vec<Name>,
}

/// Some rows, to be counted for a few subjects.
pub(super) struct RowsToCount {
    pub(super) model: Arc<Model>,
    pub(super) marks: Option<Marks>,
    pub(super) subjects: Vec<Subject>,
    pub(super) rows: Vec<RowToCount>,
}

/// The answer to [`RowsToCount`]. Each list is in the order of its subjects.
pub(crate) struct CountedRows {
    pub(super) cells: Map<OverviewRowKey, Vec<OverviewCell>>,
    /// The width of each subject's widest cell.
    pub(super) widths: Vec<usize>,
}

/// For each form, how many subjects can open it. For a heading, how many can open any of its forms.
pub(crate) struct OpenerCounts(pub(super) Map<OverviewRowKey, Tally>);

/// What a job brings for the whole server.
pub(crate) enum OverviewResult {
    /// The columns, when those are groups and roles.
    StandIns(Vec<Subject>),
    Rows(CountedRows),
    Openers(OpenerCounts),
}

impl RowsToCount {
    pub(super) fn count(&self, progress: &Progress) -> Result<CountedRows, Cancelled> {
        let population = Population::new(&self.model, &self.subjects);
        let mut cells = Map::default();
        for row in &self.rows {
            cells.insert(row.key.clone(), row_cells(&population, row, progress)?);
        }
        if let Some(marks) = &self.marks {
            self.mark(&mut cells, marks, progress)?;
        }

        let mut widths = vec![0; self.subjects.len()];
        for row in cells.values() {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.words().width().max(*width);
            }
        }
        Ok(CountedRows { cells, widths })
    }

    /// Forms are compared one by one, so that a gain on one does not hide a loss on another.
    fn mark(
        &self,
        cells: &mut Map<OverviewRowKey, Vec<OverviewCell>>,
        marks: &Marks,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let newer_model = marks.after_or(&self.model);
        let older_subjects = self.subjects_in(&marks.before);
        let newer_subjects = self.subjects_in(newer_model);
        let older = Population::new(&marks.before, &older_subjects);
        let newer = Population::new(newer_model, &newer_subjects);

        for row in &self.rows {
            let Some(cells) = cells.get_mut(&row.key) else {
                continue;
            };
            for form in &row.forms {
                progress.check()?;
                let old = form_cells(&older, form);
                let new = form_cells(&newer, form);
                for (subject, cell) in cells.iter_mut().enumerate() {
                    cell.change.add(&old[subject], &new[subject]);
                }
            }
        }
        Ok(())
    }

    fn subjects_in(&self, model: &Model) -> Vec<Subject> {
        let subjects = self.subjects.iter();
        subjects.map(|subject| subject.as_in(model)).collect()
    }
}

fn row_cells(
    population: &Population,
    row: &RowToCount,
    progress: &Progress,
) -> Result<Vec<OverviewCell>, Cancelled> {
    if let OverviewRowKey::Form(name) = &row.key {
        progress.check()?;
        return Ok(form_cells(population, name));
    }

    let mut sum = Extents::default();
    for name in &row.forms {
        progress.check()?;
        if let Some(form) = population.model.forms.get(name) {
            sum.add(&Extents::of_form(population, form));
        }
    }
    let cells = (0..population.size()).map(|subject| OverviewCell {
        opening: None,
        extent: sum.of(subject),
        stored_fields: sum.stored_fields,
        change: MarkedChange::default(),
    });
    Ok(cells.collect())
}

/// A form that the model lacks is closed to everybody.
fn form_cells(population: &Population, name: &Name) -> Vec<OverviewCell> {
    let Some(form) = population.model.forms.get(name) else {
        let closed = OverviewCell {
            opening: Some(Cell::None),
            extent: Extent::default(),
            stored_fields: 0,
            change: MarkedChange::default(),
        };
        return vec![closed; population.size()];
    };

    let opening = FormAccess::any_request(population, form).form_cells();
    let extents = Extents::of_form(population, form);
    let cells = (0..population.size()).map(|subject| OverviewCell {
        opening: Some(opening.of(subject)),
        extent: extents.of(subject),
        stored_fields: extents.stored_fields,
        change: MarkedChange::default(),
    });
    cells.collect()
}

/// Counts among all of `subjects`, and not only among those on screen.
pub(super) fn count_openers(
    model: &Model,
    subjects: &[Subject],
    sections: &[FormSection],
    progress: &Progress,
) -> Result<OpenerCounts, Cancelled> {
    let population = Population::new(model, subjects);
    let mut counts = Map::default();
    for section in sections {
        let concerned = all_but_foreign_roles(&population, section.heading.application());
        let mut of_any_form = SubjectBounds::NOBODY;
        for form in section
            .forms
            .iter()
            .filter_map(|name| model.forms.get(name))
        {
            progress.check()?;
            let can_open = FormAccess::any_request(&population, form).can_open();
            let openers = can_open.and(&concerned);
            let key = OverviewRowKey::Form(form.name.clone());
            counts.insert(key, tally(&openers, subjects.len()));
            of_any_form = of_any_form.or(&openers);
        }
        let key = OverviewRowKey::Heading(section.heading.clone());
        counts.insert(key, tally(&of_any_form, subjects.len()));
    }
    Ok(OpenerCounts(counts))
}

fn all_but_foreign_roles(population: &Population, application: Option<&Name>) -> SubjectBounds {
    let size = population.size();
    let roles = population.role_stand_ins.members(size);
    let foreign = roles.filter(|&role| is_foreign_role(&population.subjects[role], application));
    SubjectBounds::surely(&SubjectSet::Everybody.without(&SubjectSet::of(size, foreign)))
}

fn tally(subjects: &SubjectBounds, population_size: usize) -> Tally {
    Tally {
        always: subjects.always.count(population_size),
        on_some: subjects.on_some.count(population_size),
        possibly: subjects.possibly.count(population_size),
    }
}
