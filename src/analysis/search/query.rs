//! The words that were typed, and how well they match one text.

use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;

use super::fold::{fold, push_folded};

/// The rank of a word whose letters occur in order, but not next to each other.
pub(super) const SCATTERED: usize = 0;
/// The rank of a word that occurs inside a word of the text.
const INSIDE_WORD: usize = 1;
/// The rank of a word that a word of the text starts with.
pub(super) const START_OF_WORD: usize = 2;
/// The rank of a word that is a whole word of the text.
const WHOLE_WORD: usize = 3;

/// What somebody is looking for. Every word has to match, in any order.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Query {
    /// These are folded, and none is empty.
    pub(super) words: Vec<String>,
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

    /// Whether every word occurs in `text` in one piece. Filters use this, because a fuzzy match
    /// would leave too much.
    pub(crate) fn occurs_in(&self, text: &str) -> bool {
        let folded = fold(text);
        self.words.iter().all(|word| folded.contains(word.as_str()))
    }

    /// A cheap measure of the match: the sum of the words' ranks, or `None` if one does not match.
    pub(super) fn rough_rank(&self, folded: &str) -> Option<usize> {
        let mut rank = 0;
        for word in &self.words {
            rank += rank_word(word.as_bytes(), folded.as_bytes())?;
        }
        Some(rank)
    }

    /// A fine but slow measure of the match, for ordering texts that have the same rough rank.
    pub(super) fn score(&self, matcher: &SkimMatcherV2, folded: &str) -> i64 {
        self.words
            .iter()
            .filter_map(|word| matcher.fuzzy_match(folded, word))
            .sum()
    }

    /// The positions of the characters of `text` that match.
    pub(crate) fn highlights(&self, text: &str) -> Vec<usize> {
        // For each character of the folded text, this has the position of the one it came from.
        let mut origins = Vec::new();
        let mut folded = String::new();
        for (position, c) in text.chars().enumerate() {
            let start = folded.len();
            push_folded(&mut folded, c);
            for _ in folded[start..].chars() {
                origins.push(position);
            }
        }

        let matcher = matcher();
        let mut highlights = Vec::new();
        for word in &self.words {
            if let Some((_score, matched)) = matcher.fuzzy_indices(&folded, word) {
                highlights.extend(matched.iter().map(|&position| origins[position]));
            }
        }
        highlights
    }
}

/// The fuzzy matcher. It need not ignore letter case, because both sides are folded already.
pub(super) fn matcher() -> SkimMatcherV2 {
    SkimMatcherV2::default().respect_case()
}

/// The rank of the best place where `word` occurs in `text`, or `None` if it does not even occur
/// scattered.
fn rank_word(word: &[u8], text: &[u8]) -> Option<usize> {
    if !occurs_in_order(word, text) {
        return None;
    }

    let mut best = SCATTERED;
    for start in 0..=text.len() - word.len() {
        // Looking at the first byte alone rules out most places without a call.
        if text[start] != word[0] || !text[start..].starts_with(word) {
            continue;
        }
        let rank = if !is_word_boundary(text[..start].last()) {
            INSIDE_WORD
        } else if is_word_boundary(text.get(start + word.len())) {
            WHOLE_WORD
        } else {
            START_OF_WORD
        };
        best = best.max(rank);
    }
    Some(best)
}

fn occurs_in_order(word: &[u8], text: &[u8]) -> bool {
    let mut rest = text.iter();
    word.iter().all(|wanted| rest.any(|byte| byte == wanted))
}

/// Whether a word ends beside this byte. `None` is an end of the text.
fn is_word_boundary(neighbour: Option<&u8>) -> bool {
    neighbour.is_none_or(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric())
}
