//! Finding the rows and columns of a form from the boxes of its fields.
//!
//! The boxes are cut apart along the gaps that run between them, first across and then down, and
//! each piece is cut again.

use super::display::BoundingBox;

/// Fields whose tops differ by no more pixels than this are on one line. A line of text is about 21
/// pixels high, and forms are laid out by hand.
pub(crate) const SAME_LINE: i64 = 10;
/// Boxes that were placed by hand often overlap by this many pixels without meaning to.
const SLACK: i64 = 4;
/// Columns within columns are followed this deep, which bounds the recursion.
const DEEPEST_CUT: usize = 4;

/// A box in pixels, with room to compute on any [`BoundingBox`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct PixelBox {
    pub(crate) left: i64,
    pub(crate) top: i64,
    pub(crate) right: i64,
    pub(crate) bottom: i64,
}

impl PixelBox {
    /// Returns `None` for a box without an area, which says nothing about the layout.
    pub(crate) fn of(bounds: BoundingBox) -> Option<Self> {
        let has_area = bounds.right > bounds.left && bounds.bottom > bounds.top;
        has_area.then_some(Self {
            left: bounds.left.into(),
            top: bounds.top.into(),
            right: bounds.right.into(),
            bottom: bounds.bottom.into(),
        })
    }

    /// The smallest box that holds all of `boxes`.
    pub(crate) fn around(boxes: impl IntoIterator<Item = Self>) -> Self {
        boxes.into_iter().reduce(Self::union).unwrap_or_default()
    }

    pub(crate) fn width(self) -> i64 {
        self.right - self.left
    }

    fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    fn across(self) -> Extent {
        Extent::within(self.left, self.right)
    }

    fn down(self) -> Extent {
        Extent::within(self.top, self.bottom)
    }
}

/// What a box covers along one axis, less the slack.
#[derive(Clone, Copy)]
struct Extent {
    start: i64,
    end: i64,
}

impl Extent {
    fn within(start: i64, end: i64) -> Self {
        Self {
            start,
            end: (end - SLACK).max(start + 1),
        }
    }
}

/// Something with its box.
pub(crate) struct Boxed<T> {
    pub(crate) bounds: PixelBox,
    pub(crate) item: T,
}

/// Rows from top to bottom.
pub(crate) type RowStack<T> = Vec<Boxed<ArrangedRow<T>>>;

pub(crate) enum ArrangedRow<T> {
    Single(Boxed<T>),
    /// Columns from left to right.
    Columns(Vec<Boxed<RowStack<T>>>),
    /// Items that lie on top of each other. As a rule, workflow shows one of them at a time.
    Pile(Vec<Boxed<T>>),
}

pub(crate) fn arrange<T>(items: Vec<Boxed<T>>) -> RowStack<T> {
    rows(items, 0)
}

/// The items as [`arrange`] has them: row by row, and within a row column by column.
pub(crate) fn in_reading_order<T>(items: Vec<Boxed<T>>) -> Vec<T> {
    let mut listed = Vec::with_capacity(items.len());
    list(arrange(items), &mut listed);
    listed
}

fn list<T>(stack: RowStack<T>, listed: &mut Vec<T>) {
    for row in stack {
        match row.item {
            ArrangedRow::Single(only) => listed.push(only.item),
            ArrangedRow::Pile(pile) => listed.extend(pile.into_iter().map(|boxed| boxed.item)),
            ArrangedRow::Columns(columns) => {
                for column in columns {
                    list(column.item, listed);
                }
            }
        }
    }
}

fn rows<T>(items: Vec<Boxed<T>>, depth: usize) -> RowStack<T> {
    let mut stack = Vec::new();
    for section in join_bands(cut(items, PixelBox::down)) {
        stack.push(Boxed {
            bounds: bounds_of(&section),
            item: row(section, depth),
        });
    }
    stack
}

fn row<T>(mut items: Vec<Boxed<T>>, depth: usize) -> ArrangedRow<T> {
    if items.len() == 1 {
        return ArrangedRow::Single(items.remove(0));
    }
    if depth >= DEEPEST_CUT || column_extents(&items, &[]).len() == 1 {
        sort_into_lines(&mut items);
        return ArrangedRow::Pile(items);
    }

    let mut columns = Vec::new();
    for column in cut(items, PixelBox::across) {
        columns.push(Boxed {
            bounds: bounds_of(&column),
            item: rows(column, depth + 1),
        });
    }
    ArrangedRow::Columns(columns)
}

/// A line is measured from its highest item, so that a staircase of them is not one long line.
fn sort_into_lines<T>(items: &mut [Boxed<T>]) {
    items.sort_by_key(|boxed| boxed.bounds.top);

    let mut rest = items;
    while let Some(highest) = rest.first() {
        let lowest_top = highest.bounds.top + SAME_LINE;
        let length = rest.partition_point(|boxed| boxed.bounds.top <= lowest_top);
        let (line, below) = rest.split_at_mut(length);
        line.sort_by_key(|boxed| boxed.bounds.left);
        rest = below;
    }
}

fn bounds_of<T>(items: &[Boxed<T>]) -> PixelBox {
    PixelBox::around(items.iter().map(|boxed| boxed.bounds))
}

/// Splits `items` wherever none of them covers the axis.
fn cut<T>(mut items: Vec<Boxed<T>>, axis: fn(PixelBox) -> Extent) -> Vec<Vec<Boxed<T>>> {
    items.sort_by_key(|boxed| axis(boxed.bounds).start);

    let mut pieces: Vec<Vec<Boxed<T>>> = Vec::new();
    let mut covered_to = i64::MIN;
    for boxed in items {
        let extent = axis(boxed.bounds);
        match pieces.last_mut() {
            Some(piece) if extent.start < covered_to => piece.push(boxed),
            _ => pieces.push(vec![boxed]),
        }
        covered_to = covered_to.max(extent.end);
    }
    pieces
}

/// Joins each band to the one above it if the two keep to the same columns, so that a column is
/// lined up, and wrapped, as a whole.
fn join_bands<T>(bands: Vec<Vec<Boxed<T>>>) -> Vec<Vec<Boxed<T>>> {
    let mut sections: Vec<Vec<Boxed<T>>> = Vec::new();
    let mut columns: Vec<Extent> = Vec::new();
    for band in bands {
        let own = column_extents(&band, &[]);
        let joined = column_extents(&band, &columns);
        let keeps_columns = joined.len() >= columns.len().max(own.len()).max(2);
        if keeps_columns
            && let Some(section) = sections.last_mut()
            && (columns.len() > 1 || is_just_above(section, &band))
        {
            section.extend(band);
            columns = joined;
        } else {
            sections.push(band);
            columns = own;
        }
    }
    sections
}

/// A lone field with a gap below it is a title or the like, and not the top of a column.
fn is_just_above<T>(upper: &[Boxed<T>], lower: &[Boxed<T>]) -> bool {
    bounds_of(lower).top - bounds_of(upper).bottom <= 2 * SLACK
}

/// The columns that `items` form together with the `known` ones.
fn column_extents<T>(items: &[Boxed<T>], known: &[Extent]) -> Vec<Extent> {
    let mut extents = known.to_vec();
    extents.extend(items.iter().map(|boxed| boxed.bounds.across()));
    extents.sort_by_key(|extent| extent.start);

    let mut columns: Vec<Extent> = Vec::new();
    for extent in extents {
        match columns.last_mut() {
            Some(column) if extent.start < column.end => column.end = column.end.max(extent.end),
            _ => columns.push(extent),
        }
    }
    columns
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Arranges one-line fields, each given by its name, left, top and right.
    fn arranged(fields: &[(char, i64, i64, i64)]) -> String {
        let mut items = Vec::new();
        for &(item, left, top, right) in fields {
            let bounds = PixelBox {
                left,
                top,
                right,
                bottom: top + 21,
            };
            items.push(Boxed { bounds, item });
        }
        written(&arrange(items))
    }

    fn written(stack: &RowStack<char>) -> String {
        let mut rows = Vec::new();
        for row in stack {
            rows.push(match &row.item {
                ArrangedRow::Single(only) => only.item.to_string(),
                ArrangedRow::Pile(pile) => {
                    let names: String = pile.iter().map(|boxed| boxed.item).collect();
                    format!("<{names}>")
                }
                ArrangedRow::Columns(columns) => {
                    let columns: Vec<_> = columns.iter().map(|each| written(&each.item)).collect();
                    format!("({})", columns.join("|"))
                }
            });
        }
        rows.join(" ")
    }

    #[test]
    fn rows_that_keep_to_the_same_columns_are_one_section() {
        let fields = [
            ('d', 320, 65, 600),
            ('t', 0, 0, 600),
            ('a', 10, 40, 300),
            ('c', 320, 42, 600),
            ('b', 30, 65, 280),
            ('w', 10, 90, 500),
        ];
        assert_eq!(arranged(&fields), "t (a b|c d) w");
    }

    #[test]
    fn a_lone_field_heads_a_column_only_if_it_is_just_above_it() {
        let below = [('b', 0, 50, 300), ('c', 320, 50, 600)];
        assert_eq!(
            arranged(&[('a', 0, 25, 300), below[0], below[1]]),
            "(a b|c)"
        );
        assert_eq!(arranged(&[('a', 0, 0, 300), below[0], below[1]]), "a (b|c)");
    }

    #[test]
    fn boxes_that_only_touch_are_apart_and_those_on_one_spot_are_a_pile() {
        let fields = [
            ('a', 0, 0, 302),
            ('b', 300, 0, 600),
            ('c', 0, 19, 600),
            ('d', 5, 22, 600),
        ];
        assert_eq!(arranged(&fields), "(a|b) <cd>");
    }
}
