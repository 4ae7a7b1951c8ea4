//! Evaluating only the cells that are on screen, so that a frame costs the same for any model.

use super::viewport::CellPosition;
use crate::access::{Answer, Cell, Cells, FormAccess, Population, Subject};
use crate::model::{Form, GridRow, Model};
use crate::report::Tone;
use crate::session::marks::Marks;
use crate::tui::selection::Selection;
use crate::tui::widgets::rich::{Rich, toned};

/// The rows and subjects on screen, and what is asked about them.
pub(super) struct VisibleQuestion<'a> {
    pub(super) selection: &'a Selection,
    /// The selected form in the current model.
    pub(super) form: &'a Form,
    pub(super) rows: Vec<GridRow>,
    pub(super) subjects: Vec<&'a Subject>,
}

impl VisibleQuestion<'_> {
    fn ask(&self, model: &Model) -> CellBlock {
        let Some(form) = model.forms.get(&self.selection.form) else {
            return CellBlock { rows: Vec::new() };
        };
        let mut subjects = Vec::with_capacity(self.subjects.len());
        for subject in &self.subjects {
            subjects.push(subject.as_in(model));
        }
        let population = Population::new(model, &subjects);
        let scenario = self.selection.scenario_across(self.form, form);
        let access = FormAccess::new(&population, form, &scenario);

        let mut rows = Vec::with_capacity(self.rows.len());
        for row in &self.rows {
            rows.push(match *row {
                GridRow::Form => Some(access.form_cells()),
                GridRow::Field(id) => form.field(id).map(|field| access.field_cells(field)),
            });
        }
        CellBlock { rows }
    }
}

/// The visible cells in one model. A row is missing where that model lacks it.
struct CellBlock {
    rows: Vec<Option<Cells>>,
}

impl CellBlock {
    fn get(&self, at: CellPosition) -> CellValue {
        match self.rows.get(at.row) {
            Some(Some(cells)) => CellValue {
                cell: cells.of(at.column),
                answer: cells.answers.of(at.column),
            },
            _ => CellValue {
                cell: Cell::None,
                answer: Answer::NONE,
            },
        }
    }
}

/// A cell's word, and the levels behind it.
#[derive(Clone, Copy)]
struct CellValue {
    cell: Cell,
    answer: Answer,
}

impl CellValue {
    fn shows_little(self) -> bool {
        matches!(self.cell, Cell::Blank | Cell::Hidden | Cell::None)
    }
}

/// The visible cells as they are now, and in the models that the marks compare.
pub(super) struct VisibleCells {
    current: CellBlock,
    before: Option<CellBlock>,
    /// This is `None` where the marks compare with the current model.
    after: Option<CellBlock>,
}

impl VisibleCells {
    pub(super) fn new(question: &VisibleQuestion, model: &Model, marks: Option<&Marks>) -> Self {
        let after = marks.and_then(|marks| marks.after.as_deref());
        Self {
            current: question.ask(model),
            before: marks.map(|marks| question.ask(&marks.before)),
            after: after.map(|after| question.ask(after)),
        }
    }

    /// The cell's word and its change mark. `at` counts from the first row and column on screen.
    pub(super) fn words(&self, at: CellPosition) -> Rich {
        let word = Rich::from(self.current.get(at).cell);
        let Some(before) = &self.before else {
            return word;
        };
        let after = self.after.as_ref().unwrap_or(&self.current);
        word.then(change_mark(before.get(at), after.get(at)))
    }
}

fn change_mark(old: CellValue, new: CellValue) -> Rich {
    let mut gains = new.answer.exceeds(old.answer);
    let mut loses = old.answer.exceeds(new.answer);
    if !gains && !loses {
        // At the same level, a table can still fill in, or a form go from hidden to visible.
        gains = old.shows_little() && !new.shows_little();
        loses = new.shows_little() && !old.shows_little();
    }

    if gains && loses {
        toned(Tone::Caution, "◆")
    } else if gains {
        toned(Tone::Good, "▲")
    } else if loses {
        toned(Tone::Bad, "▼")
    } else {
        Rich::default()
    }
}
