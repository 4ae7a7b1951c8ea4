//! Drawing the grid of requests. Only the cells on screen are evaluated, so that a frame costs the
//! same for any number of requests.

use ratatui::layout::Rect;

use super::state::RequestGrid;
use crate::access::{Certainty, Population, Subject, SubjectBounds, SubjectKind};
use crate::analysis::requests::RequestAccess;
use crate::model::{Form, Model, Request};
use crate::report::Tone;
use crate::session::marks::Marks;
use crate::support::text;
use crate::tui::layout;
use crate::tui::screens::grid::painter::GridPainter;
use crate::tui::widgets::canvas::{Canvas, PaneBorder};
use crate::tui::widgets::rich::{Rich, muted, plain, strong, toned, toned_by};

/// A grid of requests, with what its cells are evaluated in.
pub(crate) struct RequestGridPane<'a> {
    pub(crate) grid: &'a RequestGrid,
    pub(crate) model: &'a Model,
    pub(crate) marks: Option<&'a Marks>,
    pub(crate) is_active: bool,
}

impl RequestGridPane<'_> {
    pub(crate) fn draw(&self, canvas: &mut Canvas, pane: Rect) {
        let grid = self.grid;
        let form = grid.selection.form_in(self.model);
        let area = layout::inside(pane);
        let border = PaneBorder {
            title: self.title(form),
            foot: self.foot(form, usize::from(layout::padded(pane).width)),
            is_active: self.is_active,
        };
        canvas.pane(pane, border);

        if form.requests.is_empty() {
            let notice = toned(Tone::Caution, "No request of this form is loaded now.");
            canvas.put(area, 1, 0, &notice);
            return;
        }

        let viewport = grid.viewport(area);
        let slots = viewport.slots.iter();
        let window = RequestWindow {
            form,
            requests: &form.requests[viewport.lines.clone()],
            subjects: slots
                .map(|visible| &grid.columns.items[visible.slot].subject)
                .collect(),
        };
        let now = window.viewers_in(self.model);
        let marked = self.marks.map(|marks| MarkedViewers {
            before: window.viewers_in(&marks.before),
            after: window.viewers_in(marks.after.as_deref().unwrap_or(self.model)),
        });

        let painter = GridPainter {
            area,
            viewport: &viewport,
            cursor: grid.cursor,
        };
        painter.headings(canvas, "Request", |slot, _| {
            plain(grid.columns.items[slot].subject.label())
        });
        painter.labels(canvas, |line, _| plain(&form.requests[line].id));
        painter.cells(canvas, |at| {
            let mut words = word(now[at.line].of(at.slot));
            if let Some(MarkedViewers { before, after }) = &marked {
                let old = before[at.line].of(at.slot);
                words.append(change_mark(old, after[at.line].of(at.slot)));
            }
            words
        });
    }

    /// As in `who sees which request · 16 users · 3 loaded requests`.
    fn title(&self, form: &Form) -> Rich {
        let kind = self.grid.selection.subject.kind();
        let mut subjects = text::count(self.grid.columns.items.len(), &kind.to_string());
        if kind == SubjectKind::Groups {
            subjects.push_str(" and roles");
        }
        let requests = text::count(form.requests.len(), "loaded request");
        strong("who sees which request").and(Tone::Muted, format!(" · {subjects} · {requests}"))
    }

    /// The fields that an export may have left out, and where the cursor is.
    fn foot(&self, form: &Form, room: usize) -> Rich {
        let grid = self.grid;
        if form.requests.is_empty() {
            return Rich::default();
        }
        let kind = grid.selection.subject.kind();
        let requests = form.requests.len();
        let columns = grid.columns.items.len();
        let line = grid.cursor.line + 1;
        let slot = (grid.cursor.slot + 1).min(columns);
        let position = muted(format!(
            " request {line}/{requests} · {kind} {slot}/{columns} "
        ));
        if grid.fields_never_given.is_empty() {
            return position;
        }

        let fields = text::join(&grid.fields_never_given, "or");
        let warning = toned(Tone::Caution, format!(" no request gives {fields} ·"));
        let spare = room.saturating_sub(position.width());
        warning.clipped(spare).then(position)
    }
}

/// The requests and the subjects that are on screen.
struct RequestWindow<'a> {
    form: &'a Form,
    requests: &'a [Request],
    subjects: Vec<&'a Subject>,
}

impl RequestWindow<'_> {
    /// For each request, those of the subjects who see it under the permissions of `model`.
    fn viewers_in(&self, model: &Model) -> Vec<SubjectBounds> {
        let Some(form) = model.forms.get(&self.form.name) else {
            return vec![SubjectBounds::NOBODY; self.requests.len()];
        };
        let subjects = self.subjects.iter().map(|subject| subject.as_in(model));
        let subjects: Vec<_> = subjects.collect();
        let population = Population::new(model, &subjects);
        let access = RequestAccess::new(&population, form);

        let requests = self.requests.iter();
        requests
            .map(|request| access.viewers(request).bounds)
            .collect()
    }
}

/// Who sees each request on screen, in the two models that the marks compare.
struct MarkedViewers {
    before: Vec<SubjectBounds>,
    after: Vec<SubjectBounds>,
}

fn word(sees: Certainty) -> Rich {
    match sees {
        Certainty::Always => toned_by(sees, "Sees"),
        Certainty::OnSomeRequests | Certainty::Unknown => toned_by(Certainty::Unknown, "Unknown"),
        Certainty::Never => muted("No"),
    }
}

fn change_mark(old: Certainty, new: Certainty) -> Rich {
    if new > old {
        toned(Tone::Good, "▲")
    } else if new < old {
        toned(Tone::Bad, "▼")
    } else {
        Rich::default()
    }
}
