//! Evaluating only the cells that are on screen, so that a frame costs the same for any model.

use super::viewport::CellPosition;
use crate::access::{
    Answer, Cell, Cells, FormAccess, Perspective, Population, Subject, SubjectSet,
};
use crate::model::{Form, GridRow, Model};
use crate::report::Tone;
use crate::session::marks::Marks;
use crate::tui::selection::Selection;
use crate::tui::widgets::cell_size::CellSize;
use crate::tui::widgets::rich::{Rich, cell_symbol, cut_down_mark, toned};

/// The rows and subjects on screen, and what is asked about them.
pub(super) struct VisibleQuestion<'a> {
    pub(super) selection: &'a Selection,
    /// The selected form in the current model.
    pub(super) form: &'a Form,
    pub(super) rows: Vec<GridRow>,
    pub(super) subjects: Vec<&'a Subject>,
}

impl VisibleQuestion<'_> {
    /// Calls `evaluate` with the subjects' access in `model`. Where that lacks the form, the answer
    /// is empty.
    fn ask<T: Default>(&self, model: &Model, evaluate: impl FnOnce(&FormAccess) -> T) -> T {
        let Some(form) = model.forms.get(&self.selection.form) else {
            return T::default();
        };
        let mut subjects = Vec::with_capacity(self.subjects.len());
        for subject in &self.subjects {
            subjects.push(subject.as_in(model));
        }
        let population = Population::new(model, &subjects);
        let scenario = self.selection.scenario_across(self.form, form);
        evaluate(&FormAccess::new(&population, form, &scenario))
    }

    fn cells_in(&self, model: &Model) -> CellBlock {
        self.ask(model, |access| self.cells(access))
    }

    fn cells(&self, access: &FormAccess) -> CellBlock {
        let form = access.form();
        let mut rows = Vec::with_capacity(self.rows.len());
        for row in &self.rows {
            rows.push(match *row {
                GridRow::Form => Some(access.form_cells()),
                GridRow::Field(id) => form.field(id).map(|field| access.field_cells(field)),
            });
        }
        CellBlock { rows }
    }

    /// For each row of a permission grid, the subjects to whom the screen is known to give less.
    fn cut_down(&self, access: &FormAccess) -> Vec<SubjectSet> {
        if access.perspective() != Perspective::Permissions || access.form().record_definition {
            return Vec::new();
        }
        let mut rows = Vec::with_capacity(self.rows.len());
        for row in &self.rows {
            rows.push(match row.field(access.form()) {
                Some(field) => access.cut_down_on_screen(field),
                None => {
                    let on_screen = access.seen_from(Perspective::Screen).form_cells();
                    access.form_cells().answers.exceeding(&on_screen.answers)
                }
            });
        }
        rows
    }
}

/// The visible cells in one model. A row is missing where that model lacks it.
#[derive(Default)]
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

/// The visible cells in the current model.
#[derive(Default)]
struct CurrentCells {
    cells: CellBlock,
    /// For each row, the subjects whose cell the screen cuts down. Only a permission grid has any.
    cut_down: Vec<SubjectSet>,
}

/// The visible cells as they are now, and in the models that the marks compare.
pub(super) struct VisibleCells {
    current: CurrentCells,
    before: Option<CellBlock>,
    /// This is `None` where the marks compare with the current model.
    after: Option<CellBlock>,
    row_count: usize,
    column_count: usize,
}

impl VisibleCells {
    pub(super) fn new(question: &VisibleQuestion, model: &Model, marks: Option<&Marks>) -> Self {
        let after = marks.and_then(|marks| marks.after.as_deref());
        Self {
            current: question.ask(model, |access| CurrentCells {
                cells: question.cells(access),
                cut_down: question.cut_down(access),
            }),
            before: marks.map(|marks| question.cells_in(&marks.before)),
            after: after.map(|after| question.cells_in(after)),
            row_count: question.rows.len(),
            column_count: question.subjects.len(),
        }
    }

    pub(super) fn has_cut_down(&self) -> bool {
        let mut rows = self.current.cut_down.iter();
        rows.any(|subjects| !subjects.is_empty())
    }

    pub(super) fn has_cell(&self, cell: Cell) -> bool {
        self.any(|at| self.current.cells.get(at).cell == cell)
    }

    pub(super) fn has_change_mark(&self, mark: ChangeMark) -> bool {
        self.any(|at| self.change_mark(at) == Some(mark))
    }

    fn any(&self, test: impl Fn(CellPosition) -> bool) -> bool {
        let mut rows = 0..self.row_count;
        rows.any(|row| (0..self.column_count).any(|column| test(CellPosition { row, column })))
    }

    /// The cell's word or symbol, and its marks. `at` counts from the first row and column on screen.
    pub(super) fn words(&self, at: CellPosition, size: CellSize) -> Rich {
        let cell = self.current.cells.get(at).cell;
        let mut word = match size {
            CellSize::Normal => Rich::from(cell),
            CellSize::Compact => cell_symbol(cell),
        };

        let cut_down = self.current.cut_down.get(at.row);
        if cut_down.is_some_and(|subjects| subjects.contains(at.column)) {
            word.append(cut_down_mark());
        }
        if let Some(mark) = self.change_mark(at) {
            word.append(mark.symbol());
        }
        word
    }

    fn change_mark(&self, at: CellPosition) -> Option<ChangeMark> {
        let before = self.before.as_ref()?;
        let after = self.after.as_ref().unwrap_or(&self.current.cells);
        ChangeMark::between(before.get(at), after.get(at))
    }
}

/// How a cell differs between the models that the marks compare.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ChangeMark {
    Gained,
    Lost,
    Both,
}

impl ChangeMark {
    fn between(old: CellValue, new: CellValue) -> Option<Self> {
        let mut gains = new.answer.exceeds(old.answer);
        let mut loses = old.answer.exceeds(new.answer);
        if !gains && !loses {
            // At the same level, a table can still fill in, or a form go from hidden to visible.
            gains = old.shows_little() && !new.shows_little();
            loses = new.shows_little() && !old.shows_little();
        }

        if gains && loses {
            Some(Self::Both)
        } else if gains {
            Some(Self::Gained)
        } else if loses {
            Some(Self::Lost)
        } else {
            None
        }
    }

    pub(super) fn symbol(self) -> Rich {
        match self {
            Self::Gained => toned(Tone::Good, "▲"),
            Self::Lost => toned(Tone::Bad, "▼"),
            Self::Both => toned(Tone::Caution, "◆"),
        }
    }
}
