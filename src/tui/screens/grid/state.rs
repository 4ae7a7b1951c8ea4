//! The grid's state: its rows and columns, its cursor, and which of them fit on screen.

use std::ops::Range;
use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use crate::access::{FormAccess, ListOwner, Operation, Population, Scenario, Subject};
use crate::analysis::filter::CellFilter;
use crate::analysis::search::Query;
use crate::model::{FieldId, Form, Grantee, Model, Name, tree};
use crate::support::progress::{Cancelled, Progress};
use crate::support::{Set, text};
use crate::tui::action::Motion;
use crate::tui::layout;

/// The widest word, a change mark and the cursor's brackets.
const CELL_WIDTH: usize = 10;
const WIDEST_CELL: usize = 24;

/// What a screen is looking at, and as whom.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Selection {
    pub(crate) form: Name,
    pub(crate) scenario: Scenario,
    pub(crate) subject: Subject,
}

impl Selection {
    /// The request and the view belong to a form, so they stay behind.
    pub(crate) fn on_form(&self, form: &Name) -> Self {
        let scenario = if *form == self.form {
            self.scenario.clone()
        } else {
            Scenario::of(self.scenario.operation)
        };
        Self {
            form: form.clone(),
            scenario,
            subject: self.subject.clone(),
        }
    }
}

pub(crate) fn is_same(a: &Subject, b: &Subject) -> bool {
    a.grantee() == b.grantee() && (a.grantee().is_some() || a.label() == b.label())
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub(crate) subject: Subject,
    /// Others with identical access, who share the column.
    pub(crate) alike: Vec<Subject>,
}

impl Column {
    pub(crate) fn members(&self) -> impl Iterator<Item = &Subject> {
        std::iter::once(&self.subject).chain(&self.alike)
    }

    pub(crate) fn count(&self) -> String {
        if self.alike.is_empty() {
            String::new()
        } else {
            format!(" ×{}", self.alike.len() + 1)
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    /// `None` is the form's own row.
    pub(crate) field: Option<FieldId>,
    pub(crate) depth: usize,
    /// For a container with rows inside it, whether it is folded.
    pub(crate) folded: Option<bool>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Filters {
    pub(crate) subject: String,
    pub(crate) field: String,
    pub(crate) member_of: Option<(Grantee, Option<Name>)>,
    pub(crate) cells: CellFilter,
}

/// What the filters leave.
pub(crate) struct Narrowed {
    fields: Set<FieldId>,
    columns: Vec<Column>,
}

impl Filters {
    pub(crate) fn describe(&self, model: &Model) -> Vec<String> {
        let quoted =
            |what: &str, typed: &str| (!typed.is_empty()).then(|| format!("{what} \"{typed}\""));
        let filters = [
            quoted("user", &self.subject),
            self.member_of.as_ref().map(|(grantee, owner)| {
                format!("members of {}", model.describe(*grantee, owner.as_ref()))
            }),
            quoted("field", &self.field),
            self.cells.cell.map(|cell| format!("level {}", cell.word())),
            self.cells
                .only_differing
                .then(|| "only rows that differ".to_owned()),
            self.cells
                .fold_alike
                .then(|| "identical users merged".to_owned()),
        ];
        filters.into_iter().flatten().collect()
    }

    /// Several names separated by commas keep whatever matches any of them.
    fn matcher(typed: &str) -> impl Fn(&dyn Fn() -> String) -> bool {
        let queries: Vec<_> = typed
            .split(',')
            .map(Query::new)
            .filter(|query| !query.is_empty())
            .collect();
        move |text| queries.is_empty() || queries.iter().any(|query| query.occurs_in(&text()))
    }

    pub(crate) fn narrow(
        &self,
        model: &Model,
        form: &Form,
        selection: &Selection,
        progress: &Progress,
    ) -> Result<Narrowed, Cancelled> {
        let (subject_fits, field_fits) = (Self::matcher(&self.subject), Self::matcher(&self.field));
        let mut subjects = selection.subject.kind().subjects(model, form);
        subjects.retain(|it| {
            subject_fits(&|| {
                format!(
                    "{} {}",
                    it.label(),
                    it.user()
                        .and_then(|user| user.name.as_deref())
                        .unwrap_or("")
                )
            })
        });
        if let Some((grantee, application)) = &self.member_of {
            let population = Population::new(model, &subjects);
            let owner = ListOwner {
                application: application.as_ref(),
                inherit: false,
            };
            let members = FormAccess::new(&population, form, &selection.scenario)
                .holding([*grantee], owner)
                .always;
            subjects = members
                .members(subjects.len())
                .map(|at| subjects[at].clone())
                .collect();
        }
        let population = Population::new(model, &subjects);
        let access = FormAccess::new(&population, form, &selection.scenario);
        let named = access.fields().filter(|it| {
            field_fits(&|| {
                format!(
                    "{} {} {}",
                    it.name,
                    it.label.as_deref().unwrap_or(""),
                    it.id
                )
            })
        });
        let sifted = self
            .cells
            .sift(&access, &named.collect::<Vec<_>>(), progress)?;
        let column = |members: Vec<usize>| Column {
            subject: subjects[members[0]].clone(),
            alike: members[1..]
                .iter()
                .map(|&at| subjects[at].clone())
                .collect(),
        };
        Ok(Narrowed {
            fields: sifted.fields,
            columns: sifted.columns.into_iter().map(column).collect(),
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Grid {
    /// With `field`, this is the cursor. `row` and `column` are where those two are now.
    pub(crate) selection: Selection,
    pub(crate) field: Option<FieldId>,
    pub(crate) filters: Filters,
    pub(crate) transposed: bool,
    pub(crate) rows: Vec<Row>,
    pub(crate) columns: Arc<Vec<Column>>,
    pub(crate) row: usize,
    pub(crate) column: usize,
    pub(crate) shown_fields: Option<Set<FieldId>>,
    /// How many subjects there are before any filter.
    pub(crate) subjects: usize,
    top: usize,
    left: usize,
    widest_field: usize,
    widest_subject: usize,
}

/// The part of the grid that is on screen. Lines run down and slots across, whichever way it is turned.
pub(crate) struct Window {
    pub(crate) label_width: usize,
    pub(crate) lines: Range<usize>,
    /// Each slot's position in the grid, its offset from the pane's inner edge, and its width.
    pub(crate) slots: Vec<(usize, usize, usize)>,
}

impl Grid {
    pub(crate) fn new(selection: Selection, field: Option<FieldId>) -> Self {
        let (filters, rows, columns) = Default::default();
        let (row, column, subjects, top, left, widest_field, widest_subject) = Default::default();
        Self {
            selection,
            field,
            filters,
            transposed: false,
            rows,
            columns,
            row,
            column,
            shown_fields: None,
            subjects,
            top,
            left,
            widest_field,
            widest_subject,
        }
    }

    pub(crate) fn is_filtered(&self) -> bool {
        self.filters != Filters::default()
    }

    /// Takes the subjects from `model`. Under filters the columns stay until [`Self::narrow_to`] brings new ones.
    pub(crate) fn load_columns(&mut self, model: &Model, form: &Form) {
        let kind = self.selection.subject.kind();
        let subjects = kind.subjects(model, form);
        self.subjects = subjects.len();
        if !self.is_filtered()
            || self
                .columns
                .first()
                .is_some_and(|column| column.subject.kind() != kind)
        {
            self.shown_fields = None;
            self.set_columns(
                subjects
                    .into_iter()
                    .map(|subject| Column {
                        subject,
                        alike: Vec::new(),
                    })
                    .collect(),
            );
        }
    }

    pub(crate) fn narrow_to(&mut self, narrowed: Narrowed) {
        self.shown_fields = Some(narrowed.fields);
        self.set_columns(narrowed.columns);
    }

    fn set_columns(&mut self, columns: Vec<Column>) {
        self.widest_subject = columns
            .iter()
            .map(|it| it.subject.label().len() + it.count().len())
            .max()
            .unwrap_or(0);
        self.columns = Arc::new(columns);
        self.select(
            self.row,
            self.column_of(&self.selection.subject)
                .unwrap_or(self.column),
            false,
        );
    }

    pub(crate) fn column_of(&self, subject: &Subject) -> Option<usize> {
        self.columns
            .iter()
            .position(|column| column.members().any(|member| is_same(member, subject)))
    }

    pub(crate) fn load_rows(&mut self, form: &Form, folded: &Set<FieldId>) {
        let scenario = &self.selection.scenario;
        self.rows = vec![Row {
            field: None,
            depth: 0,
            folded: None,
        }];
        self.widest_field = 0;
        // The depth in the tree, and the row, of each shown container around the node at hand.
        let mut around: Vec<(usize, usize)> = Vec::new();
        let mut cursor = self.field.is_none().then_some(0);
        for node in tree(form, scenario.view, None) {
            let field = node.field;
            around.retain(|&(depth, _)| depth < node.depth);
            let is_shown = (scenario.operation == Operation::Existing || form.stores(field))
                && self
                    .shown_fields
                    .as_ref()
                    .is_none_or(|shown| shown.contains(&field.id));
            if !is_shown {
                continue;
            }
            if let Some(parent) = around.last().map(|&(_, row)| &mut self.rows[row]) {
                parent.folded = parent.field.map(|id| folded.contains(&id));
            }
            if around
                .last()
                .is_none_or(|&(_, row)| self.rows[row].folded != Some(true))
            {
                self.rows.push(Row {
                    field: Some(field.id),
                    depth: around.len(),
                    folded: None,
                });
                self.widest_field = self
                    .widest_field
                    .max(2 * around.len() + text::width(&field.name) + 4 + tag(field).len());
                around.push((node.depth, self.rows.len() - 1));
            }
            // Inside a folded container, the cursor goes to the container.
            cursor = cursor.or((self.field == Some(field.id)).then_some(self.rows.len() - 1));
        }
        self.select(cursor.unwrap_or(self.row), self.column, true);
    }

    fn select(&mut self, row: usize, column: usize, with_row: bool) {
        self.column = column.min(self.columns.len().saturating_sub(1));
        if let Some(column) = self.columns.get(self.column) {
            let member = column
                .members()
                .find(|member| is_same(member, &self.selection.subject));
            self.selection.subject = member.unwrap_or(&column.subject).clone();
        }
        if with_row {
            self.row = row.min(self.rows.len().saturating_sub(1));
            self.field = self.rows.get(self.row).and_then(|row| row.field);
        }
    }

    /// Turns a row and a column into a line and a slot, and back.
    pub(crate) fn turned<T>(&self, pair: (T, T)) -> (T, T) {
        if self.transposed {
            (pair.1, pair.0)
        } else {
            pair
        }
    }

    pub(crate) fn go(&mut self, motion: Motion, form: &Form, area: Rect) {
        let window = self.window(form, area);
        let (line, slot) = self.turned((self.row, self.column));
        let (lines, slots) = (window.lines.len().max(1), window.slots.len().max(1));
        let (row, column) = self.turned(match motion {
            Motion::Up => (line.saturating_sub(1), slot),
            Motion::Down => (line + 1, slot),
            Motion::Left => (line, slot.saturating_sub(1)),
            Motion::Right => (line, slot + 1),
            Motion::First => (0, slot),
            Motion::Last => (usize::MAX, slot),
            Motion::Leftmost => (line, 0),
            Motion::Rightmost => (line, usize::MAX),
            Motion::PageUp => (line.saturating_sub(lines), slot),
            Motion::PageDown => (line + lines, slot),
            Motion::PageLeft => (line, slot.saturating_sub(slots)),
            Motion::PageRight => (line, slot + slots),
        });
        self.select(row, column, true);
    }

    /// Moves the cursor to what is at `at`. Says whether that is a cell, as opposed to a label.
    pub(crate) fn click(&mut self, at: Position, form: &Form, area: Rect) -> bool {
        let window = self.window(form, area);
        let (x, y) = (
            usize::from(at.x.saturating_sub(area.x)),
            usize::from(at.y.saturating_sub(area.y)),
        );
        let line = y
            .checked_sub(1)
            .map(|y| window.lines.start + y)
            .filter(|line| window.lines.contains(line));
        let slot = window
            .slots
            .iter()
            .find(|&&(_, offset, width)| (offset..offset + width).contains(&x))
            .map(|slot| slot.0);
        let (old_line, old_slot) = self.turned((self.row, self.column));
        let (row, column) = self.turned((line.unwrap_or(old_line), slot.unwrap_or(old_slot)));
        self.select(row, column, true);
        line.is_some() && slot.is_some()
    }

    fn label_width(&self, area: Rect) -> usize {
        let wanted = if self.transposed {
            self.widest_subject + 2
        } else {
            self.widest_field
        };
        wanted.max(12).min(usize::from(area.width) * 2 / 5)
    }

    fn slot_width(&self, form: &Form, slot: usize) -> usize {
        let title = match self.transposed {
            true => self.rows[slot]
                .field
                .and_then(|id| form.field(id))
                .map_or(0, |it| {
                    text::width(&it.name) + 2 * usize::from(it.kind.is_container())
                }),
            false => {
                text::width(self.columns[slot].subject.label())
                    + text::width(&self.columns[slot].count())
            }
        };
        (title + 2).clamp(CELL_WIDTH, WIDEST_CELL)
    }

    /// `area` is the pane's inside, with the header as its first line.
    pub(crate) fn window(&self, form: &Form, area: Rect) -> Window {
        let (lines, slots) = self.turned((self.rows.len(), self.columns.len()));
        let (label_width, width) = (self.label_width(area), usize::from(area.width));
        let mut window = Window {
            label_width,
            lines: self.top.min(lines)
                ..lines.min(self.top + usize::from(area.height.saturating_sub(1))),
            slots: Vec::new(),
        };
        let mut offset = label_width + 1;
        for slot in self.left..slots {
            let (wanted, room) = (self.slot_width(form, slot), width.saturating_sub(offset));
            // A header may be cut, but never a cell's word.
            if room < CELL_WIDTH && !window.slots.is_empty() || room == 0 {
                break;
            }
            window.slots.push((slot, offset, wanted.min(room)));
            offset += wanted;
        }
        window
    }

    pub(crate) fn keep_cursor_visible(&mut self, form: &Form, area: Rect) {
        let ((line, slot), (lines, slots)) = (
            self.turned((self.row, self.column)),
            self.turned((self.rows.len(), self.columns.len())),
        );
        self.top = layout::scrolled(
            self.top,
            line,
            lines,
            usize::from(area.height.saturating_sub(1)),
        );
        let room = usize::from(area.width).saturating_sub(self.label_width(area) + 1);
        // The leftmost slot from which everything up to `last` fits.
        let start_for = |last: usize| {
            let mut used = 0;
            let fits = |&slot: &usize| {
                used += self.slot_width(form, slot);
                used <= room
            };
            (0..slots.min(last + 1))
                .rev()
                .take_while(fits)
                .last()
                .unwrap_or(last)
        };
        self.left = self
            .left
            .min(start_for(slots.saturating_sub(1)))
            .min(slot)
            .max(start_for(slot));
    }
}

/// What stands after a field's name: its kind, or for a data field its ID.
pub(crate) fn tag(field: &crate::model::Field) -> String {
    match field.kind {
        crate::model::FieldKind::Data => field.id.to_string(),
        crate::model::FieldKind::Attachment => "file".to_owned(),
        kind => kind.to_string(),
    }
}
