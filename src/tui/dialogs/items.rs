//! The items of a picker, and searching among them.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::choice::{Choice, EditMenu, MenuKind};
use crate::analysis::search::{Query, SearchIndex, SearchMatches};

/// Nobody scrolls through more matches than this instead of typing another letter.
const MOST_MATCHES: usize = 500;
/// How many items are listed before anything has been typed.
const MOST_UNFILTERED: usize = 5_000;

/// One line of a picker.
#[derive(Clone, Debug)]
pub(crate) struct PickerItem {
    /// This is shown and searched.
    pub(super) label: String,
    /// This is only shown.
    pub(super) detail: String,
    pub(super) choice: Choice,
}

impl PickerItem {
    pub(super) fn new(label: impl ToString, detail: impl ToString, choice: Choice) -> Self {
        Self {
            label: label.to_string(),
            detail: detail.to_string(),
            choice,
        }
    }

    /// An item that opens another edit menu.
    pub(super) fn submenu(label: impl ToString, detail: impl ToString, menu: EditMenu) -> Self {
        Self::new(label, detail, Choice::Menu(MenuKind::Edit(menu)))
    }
}

/// Items that are made when they are asked for, since there may be too many to hold at once.
pub(super) trait ItemSource: Send + Sync {
    fn len(&self) -> usize;

    fn item(&self, position: usize) -> PickerItem;

    /// The label alone, which is all that a search needs.
    fn label(&self, position: usize) -> String;

    /// Names by which whole runs of items can be found as well.
    fn headings(&self) -> Vec<(&str, Range<usize>)> {
        Vec::new()
    }
}

impl ItemSource for Vec<PickerItem> {
    fn len(&self) -> usize {
        self.as_slice().len()
    }

    fn item(&self, position: usize) -> PickerItem {
        self[position].clone()
    }

    fn label(&self, position: usize) -> String {
        self[position].label.clone()
    }
}

/// Makes items of the typed text itself, as find does of an error message.
pub(super) trait TypedTextReader: Send + Sync {
    fn items(&self, typed: &str) -> Vec<PickerItem>;
}

/// What a picker lists for the text that has been typed.
pub(crate) struct PickerMatches {
    found: SearchMatches,
    /// The items that were made of the text itself.
    read: Vec<PickerItem>,
    /// How many of those found are listed before these.
    read_from: usize,
}

impl PickerMatches {
    pub(super) fn of(found: SearchMatches) -> Self {
        Self {
            found,
            read: Vec::new(),
            read_from: 0,
        }
    }

    /// How many are listed.
    pub(super) fn len(&self) -> usize {
        self.found.best.len() + self.read.len()
    }

    /// How many there are, listed or not.
    pub(super) fn total(&self) -> usize {
        self.found.total + self.read.len()
    }

    pub(super) fn lists_same_as(&self, other: &Self) -> bool {
        self.found.best == other.found.best && self.read.len() == other.read.len()
    }

    /// The item that is listed at `rank`. `items` are those that were searched.
    pub(super) fn get(&self, rank: usize, items: &dyn ItemSource) -> Option<PickerItem> {
        let mut found_rank = rank;
        if rank >= self.read_from {
            if let Some(item) = self.read.get(rank - self.read_from) {
                return Some(item.clone());
            }
            found_rank -= self.read.len();
        }
        Some(items.item(*self.found.best.get(found_rank)?))
    }
}

/// All that a picker's search needs, so that it can run on any thread.
#[derive(Clone)]
pub(super) struct PickerSearch {
    pub(super) searchable: Arc<SearchableItems>,
    /// The positions of the items that win among equal matches.
    pub(super) preferred: Range<usize>,
    pub(super) reader: Option<Arc<dyn TypedTextReader>>,
}

impl PickerSearch {
    /// An item that holds the very text comes before what is read into it, so that a number finds a
    /// field by its ID before it is taken for an error.
    pub(super) fn run(&self, typed: &str) -> PickerMatches {
        let query = Query::new(typed);
        let mut matches = PickerMatches::of(self.searchable.search(&query, &self.preferred));
        if let Some(reader) = &self.reader {
            matches.read = reader.items(typed);
        }
        if !matches.read.is_empty() {
            let items = &self.searchable.items;
            let best = matches.found.best.iter();
            let holding = best.take_while(|&&item| query.occurs_in(&items.label(item)));
            matches.read_from = holding.count();
        }
        matches
    }
}

/// Items with their index, which is built on first use.
pub(super) struct SearchableItems {
    pub(super) items: Arc<dyn ItemSource>,
    index: OnceLock<SearchIndex>,
}

impl SearchableItems {
    pub(super) fn new(items: Arc<dyn ItemSource>) -> Arc<Self> {
        Arc::new(Self {
            items,
            index: OnceLock::new(),
        })
    }

    pub(super) fn index(&self) -> &SearchIndex {
        self.index.get_or_init(|| {
            let labels = (0..self.items.len()).map(|position| self.items.label(position));
            SearchIndex::new(labels).with_headings(self.items.headings())
        })
    }

    /// The first items, in their own order.
    pub(super) fn unfiltered(&self) -> SearchMatches {
        let total = self.items.len();
        SearchMatches {
            best: (0..total.min(MOST_UNFILTERED)).collect(),
            total,
        }
    }

    /// Among equal matches, those at the `preferred` positions win.
    fn search(&self, query: &Query, preferred: &Range<usize>) -> SearchMatches {
        if query.is_empty() {
            return self.unfiltered();
        }
        self.index().search(query, preferred, MOST_MATCHES)
    }
}
