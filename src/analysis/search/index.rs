//! Ranking many texts against a query.

use std::cmp::Reverse;
use std::ops::Range;

use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;

use super::{Query, fold};
use crate::support::Map;

/// Only this many texts, picked by a cheap ranking, are scored by the fuzzy matcher, which is slow.
const SCORED: usize = 300;
/// A shorter word occurs in too many headings to say which is meant.
const SHORTEST_IN_HEADING: usize = 3;
/// A word in a heading ranks as the start of a word in the text itself.
const HEADING_RANK: usize = 2;

/// One bit for each letter or digit that occurs, to rule out most texts at a glance.
fn letters(folded: &str) -> u64 {
    folded.bytes().fold(0, |seen, byte| seen | 1 << (byte % 64))
}

/// Texts to search, each known by its position. Equal texts are searched once.
#[derive(Debug, Default)]
pub(crate) struct Index {
    folded: String,
    texts: Vec<Text>,
    /// For each item, the next one with the same text.
    next_alike: Vec<u32>,
    /// For each item, the position of its text.
    text_of: Vec<u32>,
    /// Folded, each with the items under it.
    headings: Vec<(String, Range<usize>)>,
}

#[derive(Debug)]
struct Text {
    letters: u64,
    span: Range<u32>,
    first_item: u32,
    items: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Matches {
    /// The best items' positions, best first.
    pub(crate) best: Vec<usize>,
    pub(crate) total: usize,
}

impl Index {
    pub(crate) fn new(texts: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let mut index = Self::default();
        let mut known: Map<String, (usize, u32)> = Map::default();
        for (text, item) in texts.zip(0..) {
            index.next_alike.push(0);
            if let Some((at, last)) = known.get_mut(text.as_ref()) {
                index.next_alike[std::mem::replace(last, item) as usize] = item;
                index.texts[*at].items += 1;
                index.text_of.push(*at as u32);
                continue;
            }
            let (folded, start) = (fold(text.as_ref()), index.folded.len() as u32);
            known.insert(text.as_ref().to_owned(), (index.texts.len(), item));
            index.text_of.push(index.texts.len() as u32);
            index.texts.push(Text {
                letters: letters(&folded),
                span: start..start + folded.len() as u32,
                first_item: item,
                items: 1,
            });
            index.folded.push_str(&folded);
        }
        index
    }

    /// Lets words of a query name the heading that an item is under: the form of a field.
    pub(crate) fn with_headings(self, headings: Vec<(&str, Range<usize>)>) -> Self {
        Self {
            headings: headings
                .into_iter()
                .map(|(heading, items)| (fold(heading), items))
                .collect(),
            ..self
        }
    }

    fn folded(&self, text: &Text) -> &str {
        &self.folded[text.span.start as usize..text.span.end as usize]
    }

    /// Among items with the same text, those in `preferred` come first.
    pub(crate) fn search(&self, query: &Query, preferred: &Range<usize>, limit: usize) -> Matches {
        let wanted = query.words.iter().fold(0, |all, word| all | letters(word));
        let candidates = self
            .texts
            .iter()
            .filter(|text| text.letters & wanted == wanted);
        let mut ranked: Vec<_> = candidates
            .filter_map(|text| Some((query.rough_rank(self.folded(text))?, text)))
            .collect();
        let total: usize = ranked.iter().map(|(_, text)| text.items as usize).sum();
        if ranked.len() > SCORED {
            ranked.select_nth_unstable_by_key(SCORED, |&(rank, text)| {
                (Reverse(rank), text.span.len(), text.first_item)
            });
            ranked.truncate(SCORED);
        }
        let matcher = SkimMatcherV2::default().respect_case();
        ranked.sort_by_cached_key(|&(rank, text)| {
            let score: i64 = query
                .words
                .iter()
                .filter_map(|word| matcher.fuzzy_match(self.folded(text), word))
                .sum();
            (Reverse((rank, score)), text.span.len(), text.first_item)
        });
        let alike = |text: &Text| {
            let chain = std::iter::successors(Some(text.first_item as usize), |&item| {
                Some(self.next_alike[item] as usize)
            });
            let items = chain.take(text.items as usize);
            items
                .clone()
                .filter(|item| preferred.contains(item))
                .chain(items.filter(|item| !preferred.contains(item)))
        };
        let by_text = ranked
            .iter()
            .flat_map(|&(rank, text)| alike(text).map(move |item| (rank, item)));
        let mut best: Vec<_> = by_text.take(limit).collect();
        let by_heading = self.under_headings(query);
        let total = total + by_heading.len();
        best.extend(by_heading);
        best.sort_by_key(|&(rank, _)| Reverse(rank));
        Matches {
            best: best.into_iter().map(|(_, item)| item).take(limit).collect(),
            total,
        }
    }

    /// The rank and position of each item that matches only with the help of its heading.
    fn under_headings(&self, query: &Query) -> Vec<(usize, usize)> {
        let mut found = Vec::new();
        // By the words that a heading leaves, and then by text. Both repeat from form to form.
        let mut ranks: Map<Vec<String>, Map<u32, Option<usize>>> = Map::default();
        for (heading, items) in &self.headings {
            let is_left = |word: &&String| {
                word.len() < SHORTEST_IN_HEADING || !heading.contains(word.as_str())
            };
            let left = Query {
                words: query.words.iter().filter(is_left).cloned().collect(),
            };
            let in_heading = query.words.len() - left.words.len();
            if in_heading == 0 || left.is_empty() {
                continue;
            }
            let known = ranks.entry(left.words.clone()).or_default();
            for (item, &text) in items.clone().zip(&self.text_of[items.clone()]) {
                let rank = known.entry(text).or_insert_with(|| {
                    let folded = self.folded(&self.texts[text as usize]);
                    left.rough_rank(folded)
                        .filter(|&rank| rank > 0 && query.rough_rank(folded).is_none())
                });
                found.extend(rank.map(|rank| (rank + HEADING_RANK * in_heading, item)));
            }
        }
        found
    }
}
