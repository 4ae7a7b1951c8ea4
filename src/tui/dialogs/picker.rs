//! A list to choose from by typing. Every menu is one, and so is find.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use tui_input::Input;

use super::menus::Choice;
use crate::analysis::search::{Index, Matches, Query};
use crate::tui::layout;

/// Nobody scrolls further than this instead of typing another letter.
const MOST_MATCHES: usize = 500;

#[derive(Clone, Debug)]
pub(crate) struct Item {
    /// Shown and searched.
    pub(crate) label: String,
    /// Shown only.
    pub(crate) detail: String,
    pub(crate) choice: Choice,
}

impl Item {
    pub(crate) fn new(label: impl Into<String>, detail: impl Into<String>, choice: Choice) -> Self {
        Self {
            label: label.into(),
            detail: detail.into(),
            choice,
        }
    }
}

/// Items that may be too many to hold all at once.
pub(crate) trait Items: Send + Sync {
    fn len(&self) -> usize;

    fn item(&self, position: usize) -> Item;

    fn label(&self, position: usize) -> String;

    /// Names that runs of items can be found by as well.
    fn headings(&self) -> Vec<(&str, Range<usize>)> {
        Vec::new()
    }
}

impl Items for Vec<Item> {
    fn len(&self) -> usize {
        self.len()
    }

    fn item(&self, position: usize) -> Item {
        self[position].clone()
    }

    fn label(&self, position: usize) -> String {
        self[position].label.clone()
    }
}

/// Items with their index, which is built on first use.
pub(crate) struct SearchableItems {
    pub(crate) items: Box<dyn Items>,
    index: OnceLock<Index>,
}

impl SearchableItems {
    pub(crate) fn new(items: impl Items + 'static) -> Arc<Self> {
        Arc::new(Self {
            items: Box::new(items),
            index: OnceLock::new(),
        })
    }

    pub(crate) fn index(&self) -> &Index {
        let labels = (0..self.items.len()).map(|position| self.items.label(position));
        self.index
            .get_or_init(|| Index::new(labels).with_headings(self.items.headings()))
    }

    pub(crate) fn search(&self, query: &Query, preferred: &Range<usize>) -> Matches {
        match query.is_empty() {
            true => Matches {
                best: (0..self.items.len().min(10 * MOST_MATCHES)).collect(),
                total: self.items.len(),
            },
            false => self.index().search(query, preferred, MOST_MATCHES),
        }
    }
}

pub(crate) struct Picker {
    pub(crate) title: String,
    pub(crate) searchable: Arc<SearchableItems>,
    /// The items that win among equals: in find, the fields of the open form.
    pub(crate) preferred: Range<usize>,
    pub(crate) input: Input,
    pub(crate) matches: Matches,
    pub(crate) cursor: usize,
    pub(crate) top: usize,
    /// Enter was pressed while the search was still running.
    pub(crate) is_accepted: bool,
}

impl Picker {
    pub(crate) fn new(title: impl Into<String>, searchable: Arc<SearchableItems>) -> Self {
        let matches = searchable.search(&Query::default(), &(0..0));
        Self {
            title: title.into(),
            searchable,
            preferred: 0..0,
            input: Input::default(),
            matches,
            cursor: 0,
            top: 0,
            is_accepted: false,
        }
    }

    pub(crate) fn of(title: impl Into<String>, items: impl IntoIterator<Item = Item>) -> Self {
        Self::new(
            title,
            SearchableItems::new(items.into_iter().collect::<Vec<_>>()),
        )
    }

    pub(crate) fn starting_at(self, cursor: Option<usize>) -> Self {
        Self {
            cursor: cursor
                .filter(|&cursor| cursor < self.matches.best.len())
                .unwrap_or(0),
            ..self
        }
    }

    pub(crate) fn query(&self) -> Query {
        Query::new(self.input.value())
    }

    pub(crate) fn chosen(&self) -> Option<Choice> {
        self.matches
            .best
            .get(self.cursor)
            .map(|&position| self.searchable.items.item(position).choice)
    }

    pub(crate) fn step(&mut self, by: isize) {
        self.cursor = self
            .cursor
            .saturating_add_signed(by)
            .min(self.matches.best.len().saturating_sub(1));
    }

    /// The input line and every item, so that the dialog keeps its size while typing.
    pub(crate) fn lines(&self) -> usize {
        self.searchable.items.len().max(1) + 1
    }

    pub(crate) fn keep_cursor_visible(&mut self, room: usize) {
        self.top = layout::scrolled(self.top, self.cursor, self.matches.best.len(), room);
    }
}
