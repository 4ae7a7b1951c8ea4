//! Fuzzy search that forgives accents, case and word order, over hundreds of thousands of names.

mod index;

use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;
pub(crate) use index::{Index, Matches};
use unicode_normalization::char::{decompose_compatible, is_combining_mark};

/// Calls `push` with `c` in lower case and without its accents.
fn fold_char(c: char, mut push: impl FnMut(char)) {
    if c.is_ascii() {
        return push(c.to_ascii_lowercase());
    }
    decompose_compatible(c, |base| {
        for lower in base
            .to_lowercase()
            .filter(|&lower| !is_combining_mark(lower))
        {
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
    text.chars()
        .for_each(|c| fold_char(c, |plain| folded.push(plain)));
    folded
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Query {
    words: Vec<String>,
}

impl Query {
    pub(crate) fn new(typed: &str) -> Self {
        Self {
            words: fold(typed).split_whitespace().map(str::to_owned).collect(),
        }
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
            let is_edge = |byte: Option<&u8>| {
                byte.is_none_or(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric())
            };
            let text = folded.as_bytes();
            let places = (0..=text.len() - word.len()).filter(|&at| {
                text[at] == word.as_bytes()[0] && text[at..].starts_with(word.as_bytes())
            });
            let ranks = places.map(|at| {
                match (
                    is_edge(text[..at].last()),
                    is_edge(text.get(at + word.len())),
                ) {
                    (true, true) => 3,
                    (true, false) => 2,
                    (false, _) => 1,
                }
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
        let matched = self
            .words
            .iter()
            .filter_map(|word| matcher.fuzzy_indices(&folded, word))
            .flat_map(|(_, at)| at);
        matched.map(|at| origins[at]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(typed: &str) -> Vec<&'static str> {
        let names = [
            "Émile Roy",
            "José Straße",
            "John Smith",
            "Smithy's job",
            "Status",
            "John Smith",
        ];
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
    fn words_may_name_the_heading_but_the_text_itself_ranks_higher() {
        let index = Index::new(["Status", "Cost", "Status", "Cost", "Asset Status"].iter())
            .with_headings(vec![("Ticket", 0..2), ("Asset", 2..5)]);
        let found = |typed| index.search(&Query::new(typed), &(0..0), 9);
        assert_eq!(found("ticket status").best, [0]);
        assert_eq!(
            (found("status asset").best, found("status asset").total),
            (vec![4, 2], 2)
        );
        assert_eq!(found("ticket").total, 0);
    }

    #[test]
    fn highlights_point_into_the_unfolded_text() {
        assert_eq!(Query::new("asse").highlights("Straße"), [3, 4, 4, 5]);
    }
}
