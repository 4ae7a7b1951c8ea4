//! Fuzzy search that forgives accents, case and word order, over hundreds of thousands of names.

use std::cmp::Reverse;
use std::ops::Range;

use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;
use unicode_normalization::char::{decompose_compatible, is_combining_mark};

use crate::support::Map;

/// Only this many texts, picked by a cheap ranking, are scored by the fuzzy matcher, which is slow.
const SCORED: usize = 300;

/// Calls `push` with `c` in lower case and without its accents.
fn fold_char(c: char, mut push: impl FnMut(char)) {
    if c.is_ascii() {
        return push(c.to_ascii_lowercase());
    }
    decompose_compatible(c, |base| {
        for lower in base.to_lowercase().filter(|&lower| !is_combining_mark(lower)) {
            match lower {
                'ß' => "ss".chars().for_each(&mut push),
                'æ' => "ae".chars().for_each(&mut push),
                'œ' => "oe".chars().for_each(&mut push),
                'ø' => push('o'),
                'ł' => push('l'),
                'đ' | 'ð' => push('d'),
                'ı' => push('i'),
                other => push(other),
            }
        }
    });
}

pub(crate) fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    text.chars().for_each(|c| fold_char(c, |plain| folded.push(plain)));
    folded
}

/// One bit for each letter or digit that occurs, to rule out most texts at a glance.
fn letters(folded: &str) -> u64 {
    folded.bytes().fold(0, |seen, byte| seen | 1 << (byte % 64))
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Query {
    words: Vec<String>,
}

impl Query {
    pub(crate) fn new(typed: &str) -> Self {
        Self { words: fold(typed).split_whitespace().map(str::to_owned).collect() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// For filters, where a loose match would leave too much: every word must occur as it is.
    pub(crate) fn occurs_in(&self, text: &str) -> bool {
        let folded = fold(text);
        self.words.iter().all(|word| folded.contains(word.as_str()))
    }

    /// `None` unless each word's letters occur in order. Whole words rank above starts, above parts.
    fn rough_rank(&self, folded: &str) -> Option<usize> {
        let rank = |word: &String| {
            let mut bytes = folded.bytes();
            if !word.bytes().all(|wanted| bytes.any(|byte| byte == wanted)) {
                return None;
            }
            let is_edge =
                |byte: Option<&u8>| byte.is_none_or(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric());
            let text = folded.as_bytes();
            let places = (0..=text.len() - word.len())
                .filter(|&at| text[at] == word.as_bytes()[0] && text[at..].starts_with(word.as_bytes()));
            let ranks =
                places.map(|at| match (is_edge(text[..at].last()), is_edge(text.get(at + word.len()))) {
                    (true, true) => 3,
                    (true, false) => 2,
                    (false, _) => 1,
                });
            Some(ranks.max().unwrap_or(0))
        };
        self.words.iter().map(rank).sum()
    }

    /// The positions of the characters of `text` that match.
    pub(crate) fn highlights(&self, text: &str) -> Vec<usize> {
        let (mut folded, mut origins) = (String::new(), Vec::new());
        for (position, c) in text.chars().enumerate() {
            fold_char(c, |plain| {
                folded.push(plain);
                origins.push(position);
            });
        }
        let matcher = SkimMatcherV2::default().respect_case();
        let matched =
            self.words.iter().filter_map(|word| matcher.fuzzy_indices(&folded, word)).flat_map(|(_, at)| at);
        matched.map(|at| origins[at]).collect()
    }
}

/// Texts to search, each known by its position. Equal texts are searched once.
#[derive(Debug, Default)]
pub(crate) struct Index {
    folded: String,
    texts: Vec<Text>,
    /// For each item, the next one with the same text.
    next_alike: Vec<u32>,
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
                continue;
            }
            let (folded, start) = (fold(text.as_ref()), index.folded.len() as u32);
            known.insert(text.as_ref().to_owned(), (index.texts.len(), item));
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

    fn folded(&self, text: &Text) -> &str {
        &self.folded[text.span.start as usize..text.span.end as usize]
    }

    /// Among items with the same text, those in `preferred` come first.
    pub(crate) fn search(&self, query: &Query, preferred: &Range<usize>, limit: usize) -> Matches {
        let wanted = query.words.iter().fold(0, |all, word| all | letters(word));
        let candidates = self.texts.iter().filter(|text| text.letters & wanted == wanted);
        let mut ranked: Vec<_> =
            candidates.filter_map(|text| Some((query.rough_rank(self.folded(text))?, text))).collect();
        let total = ranked.iter().map(|(_, text)| text.items as usize).sum();
        if ranked.len() > SCORED {
            ranked.select_nth_unstable_by_key(SCORED, |&(rank, text)| {
                (Reverse(rank), text.span.len(), text.first_item)
            });
            ranked.truncate(SCORED);
        }
        let matcher = SkimMatcherV2::default().respect_case();
        ranked.sort_by_cached_key(|&(rank, text)| {
            let score: i64 =
                query.words.iter().filter_map(|word| matcher.fuzzy_match(self.folded(text), word)).sum();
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
        Matches { best: ranked.iter().flat_map(|(_, text)| alike(text)).take(limit).collect(), total }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(typed: &str) -> Vec<&'static str> {
        let names = ["Émile Roy", "José Straße", "John Smith", "Smithy's job", "Status", "John Smith"];
        Index::new(names.iter())
            .search(&Query::new(typed), &(0..0), 9)
            .best
            .into_iter()
            .map(|at| names[at])
            .collect()
    }

    #[test]
    fn accents_case_and_word_order_are_forgiven() {
        assert_eq!(found("émile"), ["Émile Roy"]);
        assert_eq!(found("STRASSE jose"), ["José Straße"]);
        assert_eq!(found("smith john"), ["John Smith", "John Smith"]);
    }

    #[test]
    fn a_whole_word_beats_a_start_and_a_scattered_match() {
        assert_eq!(found("smith"), ["John Smith", "John Smith", "Smithy's job"]);
        assert_eq!(found("sttus"), ["Status"]);
    }

    #[test]
    fn highlights_point_into_the_unfolded_text() {
        assert_eq!(Query::new("asse").highlights("Straße"), [3, 4, 4, 5]);
    }
}
