//! A list to choose from by typing. Every menu is one, and so is find.

use std::ops::Range;
use std::sync::Arc;

use crossterm::event::KeyCode;
use ratatui::layout::{Position, Rect};
use tui_input::Input;

use super::choice::{Choice, MenuKind};
use super::items::{PickerItem, PickerMatches, PickerSearch, SearchableItems};
use super::text_input;
use crate::analysis::search::{Query, SearchMatches};
use crate::report::Tone;
use crate::support::text;
use crate::tui::action::Motion;
use crate::tui::jobs::{JobResult, Jobs, Task};
use crate::tui::keys::KeyPress;
use crate::tui::layout;
use crate::tui::widgets::canvas::{Canvas, PaneBorder};
use crate::tui::widgets::rich::{Rich, muted, plain, strong, toned};

/// Up to this many items are searched at once. More are searched in a job.
const SEARCHED_AT_ONCE: usize = 1_000;
const ITEMS_PER_PAGE: usize = 10;

/// Where a picker's items come from, so that they can be made again after a reload.
#[derive(Clone, Debug)]
pub(super) enum PickerOrigin {
    /// The items do not depend on the model.
    Fixed,
    Menu(MenuKind),
    Find,
}

/// A line to type in, over the items that match it. `screen` below is the whole terminal.
pub(crate) struct Picker {
    pub(super) origin: PickerOrigin,
    pub(super) title: String,
    source: PickerSearch,
    input: Input,
    matches: PickerMatches,
    /// The selected match.
    cursor: usize,
    /// The label that was selected before the items were replaced, until their matches are known.
    label_to_select: Option<String>,
    /// The first match on screen.
    top: usize,
    /// Enter was pressed while a search was running, and counts when that ends.
    is_waiting_to_choose: bool,
}

impl Picker {
    pub(super) fn new(title: impl Into<String>, items: Vec<PickerItem>) -> Self {
        let source = PickerSearch {
            searchable: SearchableItems::new(Arc::new(items)),
            preferred: 0..0,
            reader: None,
        };
        Self::of_search(title.into(), source)
    }

    pub(super) fn of_search(title: String, source: PickerSearch) -> Self {
        Self {
            origin: PickerOrigin::Fixed,
            label_to_select: None,
            title,
            matches: PickerMatches::of(source.searchable.unfiltered()),
            source,
            input: Input::default(),
            cursor: 0,
            top: 0,
            is_waiting_to_choose: false,
        }
    }

    pub(super) fn with_origin(self, origin: PickerOrigin) -> Self {
        Self { origin, ..self }
    }

    /// Takes the items of `fresh`, and keeps what has been typed. A search must follow.
    pub(super) fn replace_items(&mut self, fresh: Self) {
        if let Some(item) = self.listed(self.cursor) {
            self.label_to_select = Some(item.label);
        }
        self.title = fresh.title;
        self.source = fresh.source;
        self.matches = PickerMatches::of(SearchMatches {
            best: Vec::new(),
            total: 0,
        });
        self.cursor = 0;
        self.is_waiting_to_choose = false;
    }

    /// Finds the matches on this thread, however many items there are.
    pub(super) fn search_at_once(&mut self) {
        self.show_matches(self.source.run(self.input.value()));
    }

    /// Puts the cursor on the item at `position`, if there is one and it is listed.
    pub(super) fn starting_at(mut self, position: Option<usize>) -> Self {
        if let Some(position) = position
            && position < self.matches.len()
        {
            self.cursor = position;
        }
        self
    }

    pub(super) fn press(&mut self, key: KeyPress, jobs: &mut Jobs) {
        use KeyPress::{Control, Plain};

        match key {
            Plain(KeyCode::Up | KeyCode::BackTab) | Control('p') => self.move_cursor(Motion::Up),
            Plain(KeyCode::Down | KeyCode::Tab) | Control('n') => self.move_cursor(Motion::Down),
            Plain(KeyCode::PageUp) => self.move_cursor(Motion::PageUp),
            Plain(KeyCode::PageDown) => self.move_cursor(Motion::PageDown),
            _ => {
                if text_input::press(&mut self.input, key) {
                    self.search(jobs);
                }
            }
        }
    }

    /// Types `text` as one line, and searches once.
    pub(super) fn paste(&mut self, text: impl Iterator<Item = char>, jobs: &mut Jobs) {
        for pasted in text {
            let typed = if pasted.is_whitespace() { ' ' } else { pasted };
            text_input::press(&mut self.input, KeyPress::Plain(KeyCode::Char(typed)));
        }
        self.search(jobs);
    }

    pub(super) fn move_cursor(&mut self, motion: Motion) {
        let wanted = match motion {
            Motion::Up => self.cursor.saturating_sub(1),
            Motion::Down => self.cursor + 1,
            Motion::PageUp => self.cursor.saturating_sub(ITEMS_PER_PAGE),
            Motion::PageDown => self.cursor + ITEMS_PER_PAGE,
            _ => return,
        };
        self.cursor = wanted.min(self.matches.len().saturating_sub(1));
    }

    /// Selects the item at `at`. Returns whether there is one.
    pub(super) fn select_at(&mut self, at: Position, screen: Rect) -> bool {
        let area = layout::inside(self.pane(screen));
        // The first line is the one to type in.
        if !area.contains(at) || at.y == area.y {
            return false;
        }
        let clicked = self.top + usize::from(at.y - area.y - 1);
        let is_item = clicked < self.matches.len();
        if is_item {
            self.cursor = clicked;
        }
        is_item
    }

    /// Finds the matches for what has been typed.
    pub(super) fn search(&mut self, jobs: &mut Jobs) {
        if self.item_count() <= SEARCHED_AT_ONCE {
            self.search_at_once();
            return;
        }

        let typed = self.input.value().to_owned();
        let source = self.source.clone();
        jobs.start(Task::Search, move |_| {
            // The index is built even for an empty query, so that it is ready by the first letter.
            source.searchable.index();
            JobResult::Searched(source.run(&typed))
        });
    }

    pub(super) fn show_matches(&mut self, matches: PickerMatches) {
        if !matches.lists_same_as(&self.matches) {
            self.cursor = 0;
        }
        self.matches = matches;

        if let Some(label) = self.label_to_select.take() {
            self.cursor = (0..self.matches.len())
                .find(|&rank| self.listed(rank).is_some_and(|item| item.label == label))
                .unwrap_or(0);
        }
    }

    /// The choice under the cursor. While a search is running, the matches on screen are not those
    /// of what was typed, so nothing is chosen yet.
    pub(super) fn choose(&mut self, jobs: &Jobs) -> Option<Choice> {
        self.is_waiting_to_choose = jobs.is_running(Task::Search);
        if self.is_waiting_to_choose {
            return None;
        }
        Some(self.listed(self.cursor)?.choice)
    }

    pub(super) fn is_waiting_to_choose(&self) -> bool {
        self.is_waiting_to_choose
    }

    /// There is room for the input and for every item, so that the size stays the same while typing.
    pub(super) fn pane(&self, screen: Rect) -> Rect {
        layout::dialog(screen, 1 + self.item_count().max(1))
    }

    pub(super) fn keep_cursor_visible(&mut self, screen: Rect) {
        let room = layout::inside(self.pane(screen)).height.saturating_sub(1);
        self.top = layout::scrolled(self.top, self.cursor, self.matches.len(), room.into());
    }

    /// Returns where the text cursor goes.
    pub(super) fn draw(&self, canvas: &mut Canvas, screen: Rect) -> Position {
        let pane = self.pane(screen);
        let area = layout::padded(pane);
        let matching = text::number(self.matches.total());
        let all = text::number(self.item_count());
        let border = PaneBorder {
            title: strong(&self.title),
            foot: muted(format!(" {matching} of {all} ")),
            is_active: true,
        };
        canvas.pane(pane, border);
        if self.matches.len() == 0 {
            canvas.put(area, 0, 1, &muted("Nothing matches."));
        }

        let query = self.query();
        for (y, rank) in (1..area.height.into()).zip(self.top..self.matches.len()) {
            let Some(item) = self.listed(rank) else {
                break;
            };
            let line = ItemLine::new(&item, area.width.into());
            canvas.put(area, 0, y, &line.words());

            let mut match_tone = Tone::Calm;
            if rank == self.cursor {
                canvas.select_line(pane, y, "›");
                match_tone = Tone::Plain;
            }
            for letter in line.matched_columns(&query) {
                let span = canvas.span(area, letter.start, y, letter.len());
                let style = canvas.style(match_tone).bold().underlined();
                canvas.buffer.set_style(span, style);
            }
        }
        text_input::draw(canvas, area, 0, toned(Tone::Calm, "> "), &self.input)
    }

    fn item_count(&self) -> usize {
        self.source.searchable.items.len()
    }

    fn listed(&self, rank: usize) -> Option<PickerItem> {
        self.matches.get(rank, &*self.source.searchable.items)
    }

    fn query(&self) -> Query {
        Query::new(self.input.value())
    }
}

/// An item on its line: the label at the left, and the detail at the right.
struct ItemLine {
    label: String,
    label_width: usize,
    detail: Rich,
}

impl ItemLine {
    /// A long label leaves the detail a third of the line.
    fn new(item: &PickerItem, width: usize) -> Self {
        let label = text::safe(&item.label).into_owned();
        let spare = width.saturating_sub(text::width(&label) + 2);
        let detail = muted(&item.detail).clipped(spare.max(width / 3));
        Self {
            label,
            label_width: width.saturating_sub(detail.width() + 1),
            detail,
        }
    }

    fn words(&self) -> Rich {
        let label = plain(&self.label).fitted(self.label_width);
        label.and(Tone::Plain, " ").then(self.detail.clone())
    }

    /// The columns of each letter that `query` matches, and that is not cut off.
    fn matched_columns(&self, query: &Query) -> Vec<Range<usize>> {
        let matched = query.highlights(&self.label);
        let mut columns = Vec::new();
        for (number, (at, letter)) in self.label.char_indices().enumerate() {
            if !matched.contains(&number) {
                continue;
            }
            let start = text::width(&self.label[..at]);
            let end = start + text::width(&self.label[at..at + letter.len_utf8()]);
            if end < self.label_width {
                columns.push(start..end);
            }
        }
        columns
    }
}
