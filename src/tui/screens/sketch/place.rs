//! Giving each part of a sketch its line and column, so that no two overlap.

use super::outline::SketchOutline;
use super::parts::{DrawnFields, PanelTab, PartKind, PartSource, SketchPart};
use super::widths::{self, FRAME, GUTTER, LineShare, NARROWEST_INPUT, TabSpot, WidthNeed};
use crate::model::arrangement::{ArrangedRow, Boxed, PixelBox, RowStack, SAME_LINE};
use crate::tui::widgets::rich::plain;

/// A gap of this many pixels becomes an empty line.
const EMPTY_LINE: i64 = 16;
const MOST_LABEL_LINES: usize = 4;
/// A container that is not drawn keeps no more lines than this free.
const LARGEST_GAP: usize = 8;

/// Something to draw, at its place in the whole sketch.
#[derive(Clone, Copy, Debug)]
pub(super) struct PlacedPart {
    /// The field's position in the outline.
    pub(super) index: usize,
    pub(super) shape: PartShape,
    pub(super) x: usize,
    pub(super) y: usize,
    pub(super) width: usize,
    pub(super) height: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum PartShape {
    /// A label in a column of this width, and an input area.
    Input(usize),
    Button,
    Heading,
    Column,
    /// A border whose top has this many lines, for the titles or tabs that follow it.
    Frame(usize),
    Title,
    OpenTab,
    ClosedTab,
    Remark(&'static str),
}

impl PlacedPart {
    pub(super) fn takes_cursor(&self) -> bool {
        !matches!(self.shape, PartShape::Frame(_) | PartShape::Remark(_))
    }

    pub(super) fn is_tab(&self) -> bool {
        matches!(self.shape, PartShape::OpenTab | PartShape::ClosedTab)
    }

    pub(super) fn contains(&self, x: usize, y: usize) -> bool {
        (self.x..self.x + self.width).contains(&x) && (self.y..self.y + self.height).contains(&y)
    }
}

/// Placed parts, in the order in which the cursor visits them. A lone field takes the same room
/// whoever looks, so it is among them even if it is not drawn, and placing it evaluates nothing.
#[derive(Default)]
pub(super) struct Placement {
    pub(super) parts: Vec<PlacedPart>,
    /// This includes the room of parts that are not drawn.
    pub(super) height: usize,
}

impl Placement {
    /// Places a whole view in at most `width` columns. Drawn fields that are not on it come last.
    pub(super) fn of_view(source: &PartSource, width: usize) -> Self {
        let outline = source.outline;
        let placer = Placer {
            outline,
            drawn: source.drawn,
        };
        let rows = source.rows(&outline.on_view);
        let pixels = PixelBox::around(rows.iter().map(|row| row.bounds));
        let natural = widths::natural_width(pixels);
        let needed = WidthNeed::of_rows(&rows).full;
        let mut placement = placer.rows(&rows, 0, natural.max(needed).min(width));

        let off_view = placer.rows(&source.rows(&outline.off_view), 0, width);
        if let Some(&first) = off_view.parts.first() {
            placement.add_below(Self::of_one(PlacedPart {
                shape: PartShape::Remark("Not on this view"),
                x: 0,
                y: 1,
                width,
                height: 1,
                ..first
            }));
            placement.add_below(off_view);
        }
        placement
    }

    /// Adds `other` from line `y` down.
    fn add_at(&mut self, y: usize, other: Self) {
        for mut part in other.parts {
            part.y += y;
            self.parts.push(part);
        }
        self.height = self.height.max(y + other.height);
    }

    fn add_below(&mut self, other: Self) {
        self.add_at(self.height, other);
    }

    /// Shows that the columns in `wrapped` are not the rest of those above them.
    fn set_off(&mut self, wrapped: &Self, line: LineShare) {
        if let Some(&first) = wrapped.parts.first()
            && first.shape == PartShape::Column
            && self.height > 0
        {
            self.add_below(Self::of_one(PlacedPart {
                shape: PartShape::Remark("more columns:"),
                x: line.x,
                y: 0,
                width: line.width,
                height: 1,
                ..first
            }));
        } else if self.height > 2 && wrapped.height > 2 {
            self.height += 1;
        }
    }

    fn of_one(part: PlacedPart) -> Self {
        Self {
            height: part.y + part.height,
            parts: vec![part],
        }
    }
}

/// Each method returns a placement that starts on line 0.
struct Placer<'p, 'a> {
    outline: &'p SketchOutline,
    drawn: DrawnFields<'p, 'a>,
}

impl Placer<'_, '_> {
    fn rows(&self, rows: &RowStack<SketchPart>, x: usize, width: usize) -> Placement {
        let pixels = PixelBox::around(rows.iter().map(|row| row.bounds));
        let line = LineShare::new(x, width, pixels);
        side_by_side(vec![self.each_row(rows, line)])
    }

    fn each_row(&self, rows: &RowStack<SketchPart>, line: LineShare) -> Vec<Boxed<Placement>> {
        let label_width = widths::widest_label(rows);
        let mut placed = Vec::new();
        for row in rows {
            let item = match &row.item {
                ArrangedRow::Columns(columns) => self.columns(columns, line),
                other => self.pile(widths::parts_of(other), line, label_width),
            };
            placed.push(Boxed {
                bounds: row.bounds,
                item,
            });
        }
        placed
    }

    /// Columns that do not fit beside the others go below them.
    fn columns(&self, columns: &[Boxed<RowStack<SketchPart>>], line: LineShare) -> Placement {
        let needs = columns
            .iter()
            .map(|column| WidthNeed::of_rows(&column.item));
        let needs: Vec<_> = needs.collect();
        let counts = widths::wrap_columns(columns, &needs, line.width);

        let mut placement = Placement::default();
        let mut first = 0;
        for &count in &counts {
            let group = &columns[first..first + count];
            let mut line = line;
            if counts.len() > 1 {
                let pixels = PixelBox::around(group.iter().map(|column| column.bounds));
                line = LineShare::new(line.x, line.width, pixels);
            }
            let shares = widths::share(line, group, &needs[first..first + count]);

            let mut placed = Vec::new();
            for (column, share) in group.iter().zip(shares) {
                placed.push(self.each_row(&column.item, share));
            }
            let placed = side_by_side(placed);
            placement.set_off(&placed, line);
            placement.add_below(placed);
            first += count;
        }
        placement
    }

    /// Parts on one spot share their room, and only those that are drawn at once need more.
    fn pile(&self, parts: &[Boxed<SketchPart>], line: LineShare, label_width: usize) -> Placement {
        if let [only] = parts
            && !only.item.kind.is_container()
        {
            return self.part(only, line, label_width);
        }

        let mut placement = Placement::default();
        for part in parts {
            if self.drawn.contains(part.item.index) {
                placement.add_below(self.part(part, line, label_width));
            }
        }
        if placement.height == 0
            && let Some(first) = parts.first()
        {
            let room = self.part(first, line, label_width).height;
            placement.height = room.min(LARGEST_GAP);
        }
        placement
    }

    fn part(&self, boxed: &Boxed<SketchPart>, line: LineShare, label_width: usize) -> Placement {
        let part = &boxed.item;
        let mut placed = spot(part, boxed.bounds, line, label_width);
        let text_width = placed.width.saturating_sub(GUTTER);
        match &part.kind {
            PartKind::Input(_) => {
                let label_width = label_width.min(text_width.saturating_sub(1 + NARROWEST_INPUT));
                placed.shape = PartShape::Input(label_width);
                placed.height = self.label_lines(part, label_width);
            }
            PartKind::Button => placed.shape = PartShape::Button,
            PartKind::Heading => placed.height = self.label_lines(part, text_width),
            PartKind::Column => {
                placed.shape = PartShape::Column;
                placed.height = 2;
            }
            PartKind::Frame(content, remark) => return self.titled(part, placed, content, *remark),
            PartKind::Tabs(tabs, content) => {
                return self.framed(placed, tab_strip(tabs, placed), content);
            }
            PartKind::Stacked(panels) => return self.rows(panels, placed.x, placed.width),
        }
        Placement::of_one(placed)
    }

    fn label_lines(&self, part: &SketchPart, width: usize) -> usize {
        if part.label_width <= width {
            return 1;
        }
        let label = plain(&self.outline.fields[part.index].label);
        label.wrapped(width).len().min(MOST_LABEL_LINES)
    }

    fn titled(
        &self,
        part: &SketchPart,
        spot: PlacedPart,
        content: &RowStack<SketchPart>,
        remark: Option<&'static str>,
    ) -> Placement {
        let room = spot.width.saturating_sub(FRAME);
        let title = PlacedPart {
            shape: PartShape::Title,
            x: spot.x + 2,
            width: (GUTTER + part.label_width + 1).min(room),
            ..spot
        };
        let mut placement = self.framed(spot, Placement::of_one(title), content);
        if let Some(remark) = remark {
            placement.parts.push(PlacedPart {
                shape: PartShape::Remark(remark),
                y: 1,
                width: room,
                ..title
            });
        }
        placement
    }

    fn framed(
        &self,
        spot: PlacedPart,
        top: Placement,
        content: &RowStack<SketchPart>,
    ) -> Placement {
        let content = self.rows(content, spot.x + 2, spot.width.saturating_sub(FRAME));
        let top_lines = top.height.max(1);
        let mut placement = Placement::of_one(PlacedPart {
            shape: PartShape::Frame(top_lines),
            x: spot.x + 1,
            width: spot.width.saturating_sub(1),
            height: top_lines + content.height.max(1) + 1,
            ..spot
        });
        placement.add_at(0, top);
        placement.add_at(top_lines, content);
        placement
    }
}

/// The stretch of `line` that `part` takes, as a heading of one line.
fn spot(part: &SketchPart, bounds: PixelBox, line: LineShare, label_width: usize) -> PlacedPart {
    let need = WidthNeed::of_part(part, label_width).full.min(line.width);
    let start = line.indent_of(bounds).min(line.width - need);

    // Right edges that are nearly in line look better quite in line.
    let mut end = line.offset_of(bounds.right).max(start + need);
    if matches!(part.kind, PartKind::Button) {
        end = start + need;
    } else if end * 10 >= line.width * 7 {
        end = line.width;
    }
    PlacedPart {
        index: part.index,
        shape: PartShape::Heading,
        x: line.x + start,
        y: 0,
        width: end - start,
        height: 1,
    }
}

/// The tabs along the top of the holder at `spot`.
fn tab_strip(tabs: &[PanelTab], spot: PlacedPart) -> Placement {
    let mut strip = Placement::default();
    let spots = widths::tab_spots(tabs, spot.width.saturating_sub(FRAME - 1));
    for (tab, TabSpot { x, y, width }) in tabs.iter().zip(spots) {
        let placed = PlacedPart {
            index: tab.index,
            shape: if tab.is_open {
                PartShape::OpenTab
            } else {
                PartShape::ClosedTab
            },
            x: spot.x + 2 + x,
            width,
            ..spot
        };
        strip.add_at(y, Placement::of_one(placed));
    }
    strip
}

/// One row of one column, while it waits for its line.
struct ColumnRow {
    column: usize,
    bounds: PixelBox,
    height: usize,
}

/// Stacks the rows of each column, so that rows which are level on the real form share a line.
fn side_by_side(columns: Vec<Vec<Boxed<Placement>>>) -> Placement {
    let mut rows = Vec::new();
    for (column, placed) in columns.iter().enumerate() {
        rows.extend(placed.iter().map(|row| ColumnRow {
            column,
            bounds: row.bounds,
            height: row.item.height,
        }));
    }
    rows.sort_by_key(|row| row.bounds.top);
    let lines = lines_of(&rows, columns.len());

    let mut placement = Placement::default();
    for (placed, lines) in columns.into_iter().zip(lines) {
        for (row, y) in placed.into_iter().zip(lines) {
            placement.add_at(y, row.item);
        }
    }
    placement
}

/// For each column, the first line of each of its rows. `rows` are sorted from top to bottom.
fn lines_of(mut rows: &[ColumnRow], column_count: usize) -> Vec<Vec<usize>> {
    let mut lines = vec![Vec::new(); column_count];
    let mut first_free = vec![0; column_count];
    let mut above: Option<PixelBox> = None;
    let mut y = 0;
    while let Some(first) = rows.first() {
        let (level, rest) = rows.split_at(level_count(rows));
        if let Some(above) = above {
            let gap = first.bounds.top - above.bottom;
            if gap >= EMPTY_LINE {
                y = first_free.iter().max().unwrap_or(&0) + 1;
            } else if gap >= -SAME_LINE {
                y += 1;
            }
        }
        for row in level {
            y = y.max(first_free[row.column]);
        }
        for row in level {
            lines[row.column].push(y);
            first_free[row.column] = y + row.height;
        }

        let bounds = level.iter().map(|row| row.bounds);
        above = Some(PixelBox::around(bounds.chain(above)));
        rows = rest;
    }
    lines
}

/// How many of `rows` are level with the first, each in a column of its own.
fn level_count(rows: &[ColumnRow]) -> usize {
    let mut count = 1;
    while let Some(next) = rows.get(count)
        && next.bounds.top - rows[0].bounds.top <= SAME_LINE
        && rows[..count].iter().all(|row| row.column != next.column)
    {
        count += 1;
    }
    count
}
