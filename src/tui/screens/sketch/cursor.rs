//! Where the cursor can go among the placed parts, and how far the sketch scrolls for it.
//!
//! Asking whether a part is drawn can evaluate its field, so each search starts where its answer
//! is likely to be and stops at the first that is drawn.

use std::cmp::Reverse;
use std::ops::Range;

use super::outline::SketchOutline;
use super::parts::DrawnFields;
use super::place::{PartShape, PlacedPart, Placement};
use crate::model::FieldId;
use crate::tui::action::Motion;

/// The placed parts, with what says which of them are drawn.
pub(super) struct DrawnParts<'p, 'a> {
    pub(super) placement: &'p Placement,
    pub(super) drawn: DrawnFields<'p, 'a>,
}

impl DrawnParts<'_, '_> {
    /// The field that `motion` leads to from `current`, where a page has this many lines.
    pub(super) fn destination(
        &self,
        current: &PlacedPart,
        motion: Motion,
        page: usize,
    ) -> Option<usize> {
        let mut stops = self.stops();
        let position = stops.iter().position(|part| part.index == current.index)?;
        match motion {
            Motion::First => {}
            Motion::Last => stops.reverse(),
            Motion::Down => stops = stops.split_off(position + 1),
            Motion::Up => {
                stops.truncate(position);
                stops.reverse();
            }
            Motion::PageUp => {
                stops.retain(|part| part.y < current.y);
                sort_by_distance(&mut stops, current.x, current.y.saturating_sub(page));
            }
            _ => {
                stops.retain(|part| part.y > current.y);
                sort_by_distance(&mut stops, current.x, current.y + page);
            }
        }
        Some(self.first_drawn(stops)?.index)
    }

    /// The field for a cursor that is on nothing drawn: the open tab of the `holder` that it is on,
    /// or else the first field.
    pub(super) fn resting_place(&self, holder: Option<usize>) -> Option<usize> {
        let outline = self.drawn.looks.outline;
        let mut stops = self.stops();
        stops.sort_by_cached_key(|part| {
            let is_inside = outline.path(part.index).any(|outer| Some(outer) == holder);
            let rank = match part.shape {
                PartShape::OpenTab if is_inside => 0,
                PartShape::Input(_) => 1,
                PartShape::Heading | PartShape::ClosedTab => 3,
                _ => 2,
            };
            (!is_inside, rank)
        });
        Some(self.first_drawn(stops)?.index)
    }

    /// The lines down to the last one that has something on it.
    pub(super) fn height(&self) -> usize {
        let mut parts: Vec<_> = self.placement.parts.iter().collect();
        parts.sort_by_key(|part| Reverse(part.y + part.height));
        self.first_drawn(parts)
            .map_or(0, |part| part.y + part.height)
    }

    /// The first of `room` lines to show. It moves from `top` just far enough to show `cursor`,
    /// with the lines around it.
    pub(super) fn scrolled(&self, top: usize, cursor: &PlacedPart, room: usize) -> usize {
        let last_top = self.height().saturating_sub(room);
        let margin = (room / 4).min(2);
        let mut earliest = (cursor.y + cursor.height + margin).saturating_sub(room);
        let mut latest = cursor.y.saturating_sub(margin);
        if !self.has_stop_on(cursor.y + 1..usize::MAX) {
            earliest = last_top;
        }
        if cursor.y < room && !self.has_stop_on(0..cursor.y) {
            latest = 0;
        }
        top.max(earliest).min(latest).min(last_top)
    }

    /// The parts that are drawn on any of `lines`. Their looks are known from then on.
    pub(super) fn on_lines(&self, lines: Range<usize>) -> Vec<PlacedPart> {
        let mut parts = Vec::new();
        for part in &self.placement.parts {
            let is_in_sight = part.y < lines.end && part.y + part.height > lines.start;
            if is_in_sight && self.drawn.contains(part.index) {
                self.drawn.looks.of(part.index);
                parts.push(*part);
            }
        }
        parts
    }

    fn has_stop_on(&self, lines: Range<usize>) -> bool {
        let mut stops = self.stops();
        stops.retain(|part| lines.contains(&part.y));
        self.first_drawn(stops).is_some()
    }

    /// The parts that take the cursor if they are drawn.
    fn stops(&self) -> Vec<&PlacedPart> {
        let parts = self.placement.parts.iter();
        parts.filter(|part| part.takes_cursor()).collect()
    }

    fn first_drawn<'p>(&self, parts: Vec<&'p PlacedPart>) -> Option<&'p PlacedPart> {
        let mut parts = parts.into_iter();
        parts.find(|part| self.drawn.contains(part.index))
    }
}

fn sort_by_distance(parts: &mut [&PlacedPart], x: usize, y: usize) {
    parts.sort_by_key(|part| (part.y.abs_diff(y), part.x.abs_diff(x)));
}

/// The next tab of the holder around `cursor`, or else of the first holder that has several.
pub(super) fn next_tab(
    outline: &SketchOutline,
    placement: &Placement,
    cursor: usize,
) -> Option<FieldId> {
    let mut open_tabs: Vec<_> = outline.path(cursor).collect();
    let parts = placement.parts.iter();
    let elsewhere = parts.filter(|part| part.shape == PartShape::OpenTab);
    open_tabs.extend(elsewhere.map(|part| part.index));
    open_tabs
        .into_iter()
        .find_map(|open| tab_after(outline, placement, open))
}

/// The tab that follows `open` in its holder, or after the last the first.
fn tab_after(outline: &SketchOutline, placement: &Placement, open: usize) -> Option<FieldId> {
    let holder = outline.holder_of_tab(open)?;
    let mut tabs = Vec::new();
    for part in &placement.parts {
        if part.is_tab() && outline.fields[part.index].parent == Some(holder) {
            tabs.push(part.index);
        }
    }
    let position = tabs.iter().position(|&tab| tab == open)?;
    let next = tabs[(position + 1) % tabs.len()];
    (next != open).then_some(outline.fields[next].id)
}
