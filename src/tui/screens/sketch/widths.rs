//! How many columns of the terminal the parts of a sketch need, and how they share a line.

use super::parts::{PanelTab, PartKind, SketchPart};
use crate::model::arrangement::{ArrangedRow, Boxed, PixelBox, RowStack};

/// Before each part there is a column for the cursor and one for a mark.
pub(super) const GUTTER: usize = 2;
/// As in `[   ]`.
pub(super) const NARROWEST_INPUT: usize = 5;
/// What a frame adds to its content: a border and a space on either side.
pub(super) const FRAME: usize = 4;
/// A column of the terminal stands for no fewer pixels than this.
const PIXELS_PER_COLUMN: i64 = 7;
/// Labels are often right-aligned, so a smaller indent than this, in pixels, is not meant as one.
const SMALLEST_INDENT: i64 = 100;
/// A longer label is broken into lines if that keeps columns side by side.
const WRAPPED_LABEL: usize = 22;
/// A longer text is broken into lines before input areas are cramped.
const WIDEST_HEADING: usize = 34;
/// What even an empty input area likes to have room for.
const ROOMY_CONTENT: usize = 6;
/// No value or choice claims more than this.
const WIDEST_CONTENT: usize = 24;
/// A column's heading, or the label of a closed tab, is cut to no less than this to save a line.
const SHORTEST_HEADING: usize = 7;
/// The labels of closed tabs are cut before the tabs take more lines than this.
const MOST_TAB_LINES: usize = 2;

/// The room that something asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct WidthNeed {
    /// With long labels broken into lines, and values cut.
    pub(super) least: usize,
    /// With every label on one line.
    pub(super) labelled: usize,
    /// With input areas that do not look cramped.
    pub(super) roomy: usize,
    /// With the values in full as well.
    pub(super) full: usize,
}

impl WidthNeed {
    fn exactly(width: usize) -> Self {
        Self {
            least: width,
            labelled: width,
            roomy: width,
            full: width,
        }
    }

    fn of_label(width: usize) -> Self {
        Self {
            least: width.min(WRAPPED_LABEL),
            ..Self::exactly(width)
        }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            least: self.least + other.least,
            labelled: self.labelled + other.labelled,
            roomy: self.roomy + other.roomy,
            full: self.full + other.full,
        }
    }

    fn max(self, other: Self) -> Self {
        Self {
            least: self.least.max(other.least),
            labelled: self.labelled.max(other.labelled),
            roomy: self.roomy.max(other.roomy),
            full: self.full.max(other.full),
        }
    }

    /// A frame goes below its neighbours before its labels are broken into lines.
    fn framed(mut self) -> Self {
        self.least = self.labelled;
        self.plus(Self::exactly(FRAME))
    }

    pub(super) fn of_rows(rows: &RowStack<SketchPart>) -> Self {
        let label_width = widest_label(rows);
        let mut need = Self::default();
        for row in rows {
            for part in parts_of(&row.item) {
                need = need.max(Self::of_part(&part.item, label_width));
            }
            if let ArrangedRow::Columns(columns) = &row.item {
                let needs = columns.iter().map(|column| Self::of_rows(&column.item));
                need = need.max(needs.reduce(Self::plus).unwrap_or_default());
            }
        }
        need
    }

    /// `label_width` is that of the labels which an input field is lined up with.
    pub(super) fn of_part(part: &SketchPart, label_width: usize) -> Self {
        match &part.kind {
            PartKind::Input(content) => {
                let mut input = Self::exactly(GUTTER + 1 + NARROWEST_INPUT);
                input.roomy += ROOMY_CONTENT;
                input.full += content.clamp(&ROOMY_CONTENT, &WIDEST_CONTENT);
                input.plus(Self::of_label(label_width))
            }
            PartKind::Button => Self::exactly(GUTTER + part.label_width + 4),
            PartKind::Heading => {
                let mut heading = Self::of_label(part.label_width.min(WIDEST_HEADING));
                heading.full = part.label_width;
                heading.plus(Self::exactly(GUTTER))
            }
            PartKind::Column => {
                let mut column = Self::exactly(GUTTER + part.label_width.max(3));
                column.least = column.least.min(GUTTER + SHORTEST_HEADING);
                column
            }
            PartKind::Frame(content, _) => {
                let title = Self::exactly(GUTTER + part.label_width + 1);
                Self::of_rows(content).max(title).framed()
            }
            PartKind::Tabs(_, content) => {
                let least = Self::exactly(WRAPPED_LABEL);
                Self::of_rows(content).max(least).framed()
            }
            PartKind::Stacked(panels) => Self::of_rows(panels),
        }
    }
}

/// The parts that are in `row` itself, and not in its columns.
pub(super) fn parts_of(row: &ArrangedRow<SketchPart>) -> &[Boxed<SketchPart>] {
    match row {
        ArrangedRow::Single(part) => std::slice::from_ref(part),
        ArrangedRow::Pile(parts) => parts,
        ArrangedRow::Columns(_) => &[],
    }
}

/// The input fields that stand one below another are lined up behind their widest label.
pub(super) fn widest_label(rows: &RowStack<SketchPart>) -> usize {
    let mut widest = 0;
    for row in rows {
        for part in parts_of(&row.item) {
            if matches!(part.item.kind, PartKind::Input(_)) {
                widest = widest.max(part.item.label_width);
            }
        }
    }
    widest
}

/// A stretch of a line, and the pixels of the real form that it stands for.
#[derive(Clone, Copy, Debug)]
pub(super) struct LineShare {
    pub(super) x: usize,
    pub(super) width: usize,
    pub(super) pixels: PixelBox,
}

impl LineShare {
    /// A stretch for what lies in `pixels`, which is not stretched out of all proportion.
    pub(super) fn new(x: usize, width: usize, mut pixels: PixelBox) -> Self {
        let narrowest = width as i64 * PIXELS_PER_COLUMN;
        pixels.right = pixels.right.max(pixels.left + narrowest);
        Self { x, width, pixels }
    }

    /// How far into the stretch something with these `bounds` starts.
    pub(super) fn indent_of(self, bounds: PixelBox) -> usize {
        if bounds.left - self.pixels.left < SMALLEST_INDENT {
            return 0;
        }
        self.offset_of(bounds.left)
    }

    /// How far into the stretch this pixel lies.
    pub(super) fn offset_of(self, pixel: i64) -> usize {
        let span = self.pixels.width().max(1);
        let into = (pixel - self.pixels.left).clamp(0, span);
        ((into * self.width as i64 + span / 2) / span) as usize
    }
}

/// The most columns that a form of this size is spread over, unless its labels need more.
pub(super) fn natural_width(pixels: PixelBox) -> usize {
    (pixels.width() / PIXELS_PER_COLUMN) as usize
}

/// Splits `columns` with these `needs` into groups that fit in `width`, and returns how many are in
/// each. The rest of a toolbar that has wrapped does not share a line with what stood apart from it.
pub(super) fn wrap_columns<T>(
    columns: &[Boxed<T>],
    needs: &[WidthNeed],
    width: usize,
) -> Vec<usize> {
    let mut counts = Vec::new();
    let mut used = 0;
    let mut is_rest = false;
    for (position, need) in needs.iter().enumerate() {
        let before = &columns[position.saturating_sub(1)];
        let is_apart = columns[position].bounds.left - before.bounds.right >= SMALLEST_INDENT;
        match counts.last_mut() {
            Some(count) if used + need.least <= width && !(is_rest && is_apart) => *count += 1,
            _ => {
                counts.push(1);
                used = 0;
                is_rest = position > 0 && !is_apart;
            }
        }
        used += need.least;
    }
    counts
}

/// Where a tab stands, from the start of its strip.
pub(super) struct TabSpot {
    pub(super) x: usize,
    pub(super) y: usize,
    pub(super) width: usize,
}

/// A spot for each of `tabs`, on lines of `room` columns.
pub(super) fn tab_spots(tabs: &[PanelTab], room: usize) -> Vec<TabSpot> {
    let widest = tabs.iter().map(|tab| tab.label_width).max().unwrap_or(0);
    for longest_label in (SHORTEST_HEADING..=widest.min(room)).rev() {
        let spots = tab_spots_cut_to(longest_label, tabs, room);
        if spots.last().is_none_or(|last| last.y < MOST_TAB_LINES) {
            return spots;
        }
    }
    tab_spots_cut_to(SHORTEST_HEADING, tabs, room)
}

/// The open tab keeps its whole label.
fn tab_spots_cut_to(longest_label: usize, tabs: &[PanelTab], room: usize) -> Vec<TabSpot> {
    let mut spots = Vec::new();
    let mut x = 0;
    let mut y = 0;
    for tab in tabs {
        let after_gutter = if tab.is_open {
            usize::from(tab.is_marked) + tab.label_width + 2
        } else {
            tab.label_width.min(longest_label) + 1
        };
        let width = (GUTTER + after_gutter).min(room);
        if x + width > room {
            x = 0;
            y += 1;
        }
        spots.push(TabSpot { x, y, width });
        x += width;
    }
    spots
}

/// Shares `line` among `columns`. Labels come first, then values, and then the proportions of the
/// real form.
pub(super) fn share<T>(
    line: LineShare,
    columns: &[Boxed<T>],
    needs: &[WidthNeed],
) -> Vec<LineShare> {
    let mut widths: Vec<_> = needs
        .iter()
        .map(|need| need.least.min(line.width))
        .collect();
    let labelled: Vec<_> = needs.iter().map(|need| need.labelled).collect();
    let roomy: Vec<_> = needs.iter().map(|need| need.roomy).collect();
    let full: Vec<_> = needs.iter().map(|need| need.full).collect();
    let mut in_proportion = Vec::new();
    for (position, column) in columns.iter().enumerate() {
        // A column takes in the gap after it, unless that is wide enough to be meant.
        let next = columns.get(position + 1);
        let limit = next.map_or(line.pixels.right, |next| next.bounds.left);
        let is_close = limit - column.bounds.right < SMALLEST_INDENT;
        let right = if is_close { limit } else { column.bounds.right };
        in_proportion.push(line.offset_of(right) - line.indent_of(column.bounds));
    }
    for wanted in [labelled, roomy, full, in_proportion] {
        grow(&mut widths, &wanted, line.width);
    }

    let mut shares = Vec::new();
    let mut still_to_come: usize = widths.iter().sum();
    let mut end = 0;
    for (column, width) in columns.iter().zip(widths) {
        let latest = line.width.saturating_sub(still_to_come);
        let start = line.indent_of(column.bounds).min(latest).max(end);
        shares.push(LineShare {
            x: line.x + start,
            width,
            pixels: column.bounds,
        });
        end = start + width;
        still_to_come -= width;
    }
    shares
}

/// Grows `widths` in turns towards what is `wanted`, until they add up to `total`.
fn grow(widths: &mut [usize], wanted: &[usize], total: usize) {
    let mut spare = total.saturating_sub(widths.iter().sum());
    loop {
        let before = spare;
        for (width, wanted) in widths.iter_mut().zip(wanted) {
            if spare > 0 && *width < *wanted {
                *width += 1;
                spare -= 1;
            }
        }
        if spare == before {
            return;
        }
    }
}
