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
    pub(super) fn search(&self, query: &Query, preferred: &Range<usize>) -> SearchMatches {
        if query.is_empty() {
            return self.unfiltered();
        }
        self.index().search(query, preferred, MOST_MATCHES)
    }
}
