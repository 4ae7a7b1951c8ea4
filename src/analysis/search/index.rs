//! Ranking many texts against a query, fast enough to do so on every key press.

use std::cmp::Reverse;
use std::iter;
use std::ops::Range;

use super::fold::fold;
use super::query::{Query, SCATTERED, START_OF_WORD, matcher};
use crate::support::Map;

/// The fuzzy matcher is slow, so it scores only this many texts: those with the best rough rank.
const MAX_SCORED: usize = 300;

/// A shorter word occurs in too many headings to say which one is meant.
const SHORTEST_WORD_IN_HEADING: usize = 3;

/// A word that occurs in an item's heading ranks like the start of a word in the item's own text.
const HEADING_RANK: usize = START_OF_WORD;

/// The items to search. Each has a text, and is known by its position.
///
/// Many forms have fields of the same name, so each distinct text is stored and ranked only once.
#[derive(Debug, Default)]
pub(crate) struct SearchIndex {
    /// The distinct texts, folded and put end to end.
    folded: String,
    texts: Vec<DistinctText>,
    /// For each item, the position of its text in `texts`.
    text_of: Vec<u32>,
    /// For each item, the next one that has the same text. The last of them has no valid entry.
    next_with_same_text: Vec<u32>,
    headings: Vec<IndexHeading>,
}

/// A text that one or more items have.
#[derive(Debug)]
struct DistinctText {
    /// The text's [`letter_mask`].
    letters: u64,
    /// Where the text is in [`SearchIndex::folded`].
    span: Range<u32>,
    first_item: u32,
    last_item: u32,
    item_count: u32,
}

/// What a run of items belongs to, such as the form of some fields.
#[derive(Debug)]
struct IndexHeading {
    folded: String,
    items: Range<usize>,
}

/// The result of a search.
#[derive(Clone, Debug, Default)]
pub(crate) struct SearchMatches {
    /// The positions of the best items, best first.
    pub(crate) best: Vec<usize>,
    /// The number of all items that match.
    pub(crate) total: usize,
}

/// A text that matches, with its rough rank.
struct RankedText<'a> {
    rank: usize,
    text: &'a DistinctText,
}

/// An item that matches, with its rough rank.
struct RankedItem {
    rank: usize,
    item: usize,
}

impl SearchIndex {
    /// Indexes one item for each of `texts`.
    pub(crate) fn new(texts: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let mut index = Self::default();
        let mut positions: Map<String, u32> = Map::default();
        for text in texts {
            let text = text.as_ref();
            match positions.get(text) {
                Some(&position) => index.push_item_with_known_text(position),
                None => {
                    positions.insert(text.to_owned(), index.texts.len() as u32);
                    index.push_item_with_new_text(text);
                }
            }
        }
        index
    }

    fn push_item_with_new_text(&mut self, text: &str) {
        let item = self.push_item(self.texts.len() as u32);

        let folded = fold(text);
        let start = self.folded.len() as u32;
        self.folded.push_str(&folded);
        self.texts.push(DistinctText {
            letters: letter_mask(&folded),
            span: start..self.folded.len() as u32,
            first_item: item,
            last_item: item,
            item_count: 1,
        });
    }

    fn push_item_with_known_text(&mut self, position: u32) {
        let item = self.push_item(position);

        let text = &mut self.texts[position as usize];
        self.next_with_same_text[text.last_item as usize] = item;
        text.last_item = item;
        text.item_count += 1;
    }

    /// Adds an item whose text is at `text_position`, and gives the item's own position.
    fn push_item(&mut self, text_position: u32) -> u32 {
        let item = self.text_of.len() as u32;
        self.text_of.push(text_position);
        self.next_with_same_text.push(0);
        item
    }

    /// Lets the words of a query also name the heading that an item is under, such as the form of a
    /// field. Each heading comes with the positions of its items.
    pub(crate) fn with_headings(mut self, headings: Vec<(&str, Range<usize>)>) -> Self {
        for (heading, items) in headings {
            let folded = fold(heading);
            self.headings.push(IndexHeading { folded, items });
        }
        self
    }

    /// Finds the best `limit` items. Among those with the same text, the `preferred` come first.
    pub(crate) fn search(
        &self,
        query: &Query,
        preferred: &Range<usize>,
        limit: usize,
    ) -> SearchMatches {
        let texts = self.matching_texts(query);
        let total_by_text: usize = texts
            .iter()
            .map(|ranked| ranked.text.item_count as usize)
            .sum();

        let mut items = Vec::new();
        for RankedText { rank, text } in self.best_texts(query, texts) {
            let room = limit - items.len();
            for item in self.items_with(text, preferred).take(room) {
                items.push(RankedItem { rank, item });
            }
        }

        let by_heading = self.matches_under_headings(query);
        let total = total_by_text + by_heading.len();
        items.extend(by_heading);
        items.sort_by_key(|ranked| Reverse(ranked.rank));
        items.truncate(limit);

        SearchMatches {
            best: items.iter().map(|ranked| ranked.item).collect(),
            total,
        }
    }

    fn folded(&self, text: &DistinctText) -> &str {
        &self.folded[text.span.start as usize..text.span.end as usize]
    }

    fn matching_texts(&self, query: &Query) -> Vec<RankedText<'_>> {
        let mut wanted_letters = 0;
        for word in &query.words {
            wanted_letters |= letter_mask(word);
        }

        let mut matching = Vec::new();
        for text in &self.texts {
            if text.letters & wanted_letters == wanted_letters
                && let Some(rank) = query.rough_rank(self.folded(text))
            {
                matching.push(RankedText { rank, text });
            }
        }
        matching
    }

    /// Keeps the best of `texts`, and sorts them. Of two that match equally, the shorter comes
    /// first.
    fn best_texts<'a>(&self, query: &Query, mut texts: Vec<RankedText<'a>>) -> Vec<RankedText<'a>> {
        if texts.len() > MAX_SCORED {
            texts.select_nth_unstable_by_key(MAX_SCORED, |&RankedText { rank, text }| {
                (Reverse(rank), text.span.len(), text.first_item)
            });
            texts.truncate(MAX_SCORED);
        }

        let matcher = matcher();
        texts.sort_by_cached_key(|&RankedText { rank, text }| {
            let score = query.score(&matcher, self.folded(text));
            (Reverse((rank, score)), text.span.len(), text.first_item)
        });
        texts
    }

    /// The items that have `text`, with the `preferred` ones first.
    fn items_with(
        &self,
        text: &DistinctText,
        preferred: &Range<usize>,
    ) -> impl Iterator<Item = usize> {
        let items = iter::successors(Some(text.first_item as usize), |&item| {
            Some(self.next_with_same_text[item] as usize)
        });
        let items = items.take(text.item_count as usize);

        let first = items.clone().filter(|item| preferred.contains(item));
        let others = items.filter(|item| !preferred.contains(item));
        first.chain(others)
    }

    /// The items that match only because some words of the query occur in their heading.
    fn matches_under_headings(&self, query: &Query) -> Vec<RankedItem> {
        // Both the words that a heading leaves and the items' texts repeat from form to form, so
        // the ranks are cached by those two.
        let mut cache: Map<Vec<String>, Map<u32, Option<usize>>> = Map::default();

        let mut found = Vec::new();
        for heading in &self.headings {
            let rest = heading.words_left(query);
            let words_in_heading = query.words.len() - rest.words.len();
            if words_in_heading == 0 || rest.is_empty() {
                continue;
            }

            let ranks = cache.entry(rest.words.clone()).or_default();
            for item in heading.items.clone() {
                let text = self.text_of[item];
                let rank = ranks
                    .entry(text)
                    .or_insert_with(|| self.rank_without_heading(text, query, &rest));
                if let Some(rank) = *rank {
                    let rank = rank + HEADING_RANK * words_in_heading;
                    found.push(RankedItem { rank, item });
                }
            }
        }
        found
    }

    /// The rank of a text for the `rest` of `query` that its heading leaves. A merely scattered
    /// match does not count, and neither does a text that the whole query finds by itself.
    fn rank_without_heading(&self, text: u32, query: &Query, rest: &Query) -> Option<usize> {
        let folded = self.folded(&self.texts[text as usize]);
        let rank = rest.rough_rank(folded)?;
        if rank == SCATTERED || query.rough_rank(folded).is_some() {
            return None;
        }
        Some(rank)
    }
}

impl IndexHeading {
    /// The words of `query` that this heading does not account for.
    fn words_left(&self, query: &Query) -> Query {
        let mut words = Vec::new();
        for word in &query.words {
            if word.len() < SHORTEST_WORD_IN_HEADING || !self.folded.contains(word.as_str()) {
                words.push(word.clone());
            }
        }
        Query { words }
    }
}

/// Sets one bit for each byte that occurs. A text that lacks a bit of the query cannot match, which
/// rules out most texts in one instruction.
fn letter_mask(folded: &str) -> u64 {
    let mut mask = 0;
    for byte in folded.bytes() {
        mask |= 1 << (byte % 64);
    }
    mask
}
