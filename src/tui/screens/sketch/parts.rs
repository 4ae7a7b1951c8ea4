//! What a sketch is made of: the parts to draw, in their rows and columns, with one tab of each
//! holder open.
//!
//! A field that the subject lacks is a part all the same. It keeps its room, so that the others stay
//! where they are from one subject to the next.

use std::mem::discriminant;

use super::field_text::InputContent;
use super::looks::FormLooks;
use super::outline::SketchOutline;
use super::tabs::ChosenTabs;
use crate::access::{Presence, Scenario};
use crate::model::arrangement::{self, Boxed, PixelBox, RowStack};
use crate::model::{DisplayStyle, FieldId, FieldKind, Form};

/// The size in pixels that stands in for the box of a field that has none.
const LINE_HEIGHT: i64 = 24;
const FORM_WIDTH: i64 = 720;
const BUTTON_WIDTH: i64 = 8;
/// Fewer fields without boxes than this stay in one column.
const FEWEST_FOR_TWO_COLUMNS: usize = 3;

/// A field with its room in the sketch.
pub(super) struct SketchPart {
    /// Its position in the outline.
    pub(super) index: usize,
    pub(super) label_width: usize,
    pub(super) kind: PartKind,
}

pub(super) enum PartKind {
    /// A label, and an input area whose content is this wide.
    Input(usize),
    Button,
    Heading,
    Column,
    /// A panel, table or pool: a frame with a title. An empty one may have a remark.
    Frame(RowStack<SketchPart>, Option<&'static str>),
    /// A holder with the tabs that are drawn, and the content of the open one.
    Tabs(Vec<PanelTab>, RowStack<SketchPart>),
    /// A holder that shows its panels one below another.
    Stacked(RowStack<SketchPart>),
}

impl PartKind {
    pub(super) fn is_container(&self) -> bool {
        matches!(self, Self::Frame(..) | Self::Tabs(..) | Self::Stacked(_))
    }
}

pub(super) struct PanelTab {
    pub(super) index: usize,
    pub(super) label_width: usize,
    pub(super) is_open: bool,
    pub(super) is_marked: bool,
}

/// Whether the fields that the subject lacks are drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum MissingFields {
    LeftOut,
    Drawn,
}

/// Says which fields of the outline are drawn.
#[derive(Clone, Copy)]
pub(super) struct DrawnFields<'p, 'a> {
    pub(super) looks: &'p FormLooks<'a>,
    pub(super) missing: MissingFields,
    pub(super) cursor: Option<usize>,
}

impl DrawnFields<'_, '_> {
    /// The field under the cursor is always drawn, and so is all of a missing container that it
    /// lies in.
    pub(super) fn contains(self, index: usize) -> bool {
        let outline = self.looks.outline;
        let is_around_cursor = self
            .cursor
            .is_some_and(|cursor| outline.path(cursor).any(|outer| outer == index));
        if self.missing == MissingFields::Drawn || is_around_cursor || self.looks.is_present(index)
        {
            return true;
        }

        let field = &outline.fields[index];
        field.parent.is_some_and(|outer| {
            field.is_never_shown == outline.fields[outer].is_never_shown
                && !self.looks.is_present(outer)
                && self.contains(outer)
        })
    }
}

/// All that decides which parts there are.
pub(super) struct PartSource<'p, 'a> {
    pub(super) form: &'p Form,
    pub(super) scenario: &'p Scenario,
    pub(super) outline: &'p SketchOutline,
    pub(super) chosen_tabs: &'p ChosenTabs,
    pub(super) drawn: DrawnFields<'p, 'a>,
}

impl PartSource<'_, '_> {
    /// The parts for the fields at `indexes`, which lie in one container.
    pub(super) fn rows(&self, indexes: &[usize]) -> RowStack<SketchPart> {
        let mut menu_items = Vec::new();
        let mut boxed = Vec::new();
        let mut without_box = Vec::new();
        for &index in indexes {
            if !self.has_room(index) {
                continue;
            }
            let field = &self.outline.fields[index];
            let item = self.part(index);
            match field.bounds {
                Some(bounds) => boxed.push(Boxed { bounds, item }),
                None if field.style == Some(DisplayStyle::MenuItem) => menu_items.push(item),
                None => without_box.push(item),
            }
        }

        let mut area = PixelBox::around(boxed.iter().map(|part| part.bounds));
        if boxed.is_empty() {
            area.right = FORM_WIDTH;
        }
        let mut rows = in_source_order(menu_items, area, area.top - LINE_HEIGHT);
        rows.extend(arrangement::arrange(boxed));
        rows.extend(in_source_order(without_box, area, area.bottom));
        rows
    }

    /// What nobody ever sees takes no room, unless it is drawn.
    fn has_room(&self, index: usize) -> bool {
        !self.outline.fields[index].is_never_shown || self.drawn.contains(index)
    }

    fn part(&self, index: usize) -> SketchPart {
        SketchPart {
            index,
            label_width: self.outline.fields[index].label_width,
            kind: self.kind(index),
        }
    }

    fn kind(&self, index: usize) -> PartKind {
        let field = &self.outline.fields[index];
        let is_container = field.kind.is_container() || !field.children.is_empty();
        if is_container && self.outline.is_too_deep(index) {
            return PartKind::Heading;
        }
        if self.outline.has_tabs(index) {
            return self.tabs(index);
        }
        if field.kind == FieldKind::PanelHolder {
            return PartKind::Stacked(self.rows(&field.children));
        }
        if is_container {
            return PartKind::Frame(self.rows(&field.children), self.remark(index));
        }

        match field.kind {
            FieldKind::Button => PartKind::Button,
            FieldKind::Trim => PartKind::Heading,
            FieldKind::Column => PartKind::Column,
            _ => PartKind::Input(self.content_width(field.id)),
        }
    }

    fn content_width(&self, id: FieldId) -> usize {
        let Some(field) = self.form.field(id) else {
            return 0;
        };
        InputContent::of(field, self.scenario.view, self.scenario.request.as_ref()).width()
    }

    /// What to say in a table or pool that is shown with nothing in it.
    fn remark(&self, index: usize) -> Option<&'static str> {
        let field = &self.outline.fields[index];
        if !matches!(field.kind, FieldKind::Table | FieldKind::AttachmentPool) {
            return None;
        }
        let looks = self.drawn.looks;
        let mut children = field.children.iter();
        if !looks.is_present(index) || children.any(|&child| self.drawn.contains(child)) {
            return None;
        }
        if field.kind == FieldKind::Table && looks.access.has_stray_columns() {
            return Some("columns not known");
        }
        Some("blank")
    }

    fn tabs(&self, holder: usize) -> PartKind {
        let open = self.open_panel(holder);
        let mut tabs = Vec::new();
        for &index in &self.outline.fields[holder].children {
            if self.drawn.contains(index) {
                tabs.push(PanelTab {
                    index,
                    label_width: self.outline.fields[index].label_width,
                    is_open: open == Some(index),
                    is_marked: self.drawn.looks.of(index).is_marked(),
                });
            }
        }
        let content = match open {
            Some(panel) => self.rows(&self.outline.fields[panel].children),
            None => Vec::new(),
        };
        PartKind::Tabs(tabs, content)
    }

    /// The chosen panel if it is drawn, or else the first that the subject is surest to get.
    fn open_panel(&self, holder: usize) -> Option<usize> {
        let holder = &self.outline.fields[holder];
        let chosen = self.chosen_tabs.in_holder(holder.id);
        let panels = holder.children.iter().copied();
        let with_room = panels.filter(|&panel| self.has_room(panel));
        with_room.min_by_key(|&panel| {
            let look = self.drawn.looks.of(panel);
            (
                !self.drawn.contains(panel),
                chosen != Some(self.outline.fields[panel].id),
                !look.is_present(),
                look.presence != Presence::Shown,
            )
        })
    }
}

/// Arranges parts that have no box, across the width of `area` and from `top` down. Input fields
/// fill two columns, and buttons and the columns of a table stand side by side.
fn in_source_order(parts: Vec<SketchPart>, area: PixelBox, mut top: i64) -> RowStack<SketchPart> {
    let mut rows = Vec::new();
    for run in runs_of_one_kind(parts) {
        let count = run.len();
        let columns = match run[0].kind {
            PartKind::Input(_) if count >= FEWEST_FOR_TWO_COLUMNS => 2,
            PartKind::Button | PartKind::Column => count,
            _ => 1,
        };
        let width = match run[0].kind {
            PartKind::Button => BUTTON_WIDTH,
            _ => (area.width() / columns as i64).max(BUTTON_WIDTH),
        };
        let lines = count.div_ceil(columns);

        let mut boxed = Vec::new();
        for (position, item) in run.into_iter().enumerate() {
            let left = area.left + (position / lines) as i64 * width;
            let line_top = top + (position % lines) as i64 * LINE_HEIGHT;
            let bounds = PixelBox {
                left,
                top: line_top,
                right: left + width,
                bottom: line_top + LINE_HEIGHT,
            };
            boxed.push(Boxed { bounds, item });
        }
        rows.extend(arrangement::arrange(boxed));
        top += lines as i64 * LINE_HEIGHT;
    }
    rows
}

fn runs_of_one_kind(parts: Vec<SketchPart>) -> Vec<Vec<SketchPart>> {
    let mut runs: Vec<Vec<SketchPart>> = Vec::new();
    for part in parts {
        match runs.last_mut() {
            Some(run) if discriminant(&run[0].kind) == discriminant(&part.kind) => run.push(part),
            _ => runs.push(vec![part]),
        }
    }
    runs
}
