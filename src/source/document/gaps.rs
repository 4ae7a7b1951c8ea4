//! The gaps of one source, until it is known whether another source fills them.

use crate::model::{Gap, GapTopic};
use crate::support::Map;

/// Where a gap is among those of its source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct GapIndex(pub(in crate::source) usize);

/// A gap, and the first line on which it showed.
#[derive(Clone, Debug)]
pub(in crate::source) struct SourceGap {
    pub(in crate::source) gap: Gap,
    pub(in crate::source) line: Option<usize>,
    /// Other sources give all that was lacking.
    pub(in crate::source) is_filled: bool,
}

#[derive(Clone, Debug, Default)]
pub(in crate::source) struct SourceGaps {
    pub(in crate::source) list: Vec<SourceGap>,
    by_wording: Map<(GapTopic, String), GapIndex>,
}

impl SourceGaps {
    /// Gaps with the same topic and text become one, which has the scopes of all.
    pub(in crate::source) fn add(&mut self, line: Option<usize>, gap: Gap) -> GapIndex {
        let next = GapIndex(self.list.len());
        let wording = (gap.topic, gap.text.clone());
        let index = *self.by_wording.entry(wording).or_insert(next);

        match self.list.get_mut(index.0) {
            Some(known) => known.gap.scope.widen(gap.scope),
            None => self.list.push(SourceGap {
                gap,
                line,
                is_filled: false,
            }),
        }
        index
    }

    pub(in crate::source) fn get_mut(&mut self, index: GapIndex) -> &mut SourceGap {
        &mut self.list[index.0]
    }

    pub(in crate::source) fn topic(&self, index: GapIndex) -> GapTopic {
        self.list[index.0].gap.topic
    }
}
