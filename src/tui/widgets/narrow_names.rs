//! Names written downwards, a letter to a line, to stand above columns that are three wide.

use std::collections::BTreeSet;

use unicode_segmentation::UnicodeSegmentation;

use super::rich::{Rich, plain};
use crate::report::Tone;
use crate::support::text;

/// The lines of each of `names`, at most `height` of them.
///
/// A longer name keeps the letters that tell it from the others. `…` stands beside a letter after
/// which some are left out.
pub(crate) fn downwards(names: &[impl AsRef<str>], height: usize) -> Vec<Vec<Rich>> {
    let safe_names: Vec<_> = names.iter().map(|name| text::safe(name.as_ref())).collect();
    let spelled: Vec<Vec<&str>> = safe_names
        .iter()
        .map(|name| name.graphemes(true).collect())
        .collect();

    let mut headings = Vec::with_capacity(names.len());
    for letters in &spelled {
        let kept = positions_to_keep(letters, &spelled, height);
        let mut lines = Vec::with_capacity(kept.len());
        for &position in &kept {
            let mut line = plain(letters[position]);
            let next = position + 1;
            if next < letters.len() && !kept.contains(&next) {
                line.push(Tone::Muted, "…");
            }
            lines.push(line);
        }
        headings.push(lines);
    }
    headings
}

/// The `height` letters that say the most: the first, those at which the name parts from another,
/// the rest of a number that it parts in, and then its start.
fn positions_to_keep(letters: &[&str], all_names: &[Vec<&str>], height: usize) -> BTreeSet<usize> {
    let mut partings = BTreeSet::new();
    for other in all_names {
        let pairs = letters.iter().zip(other);
        partings.insert(pairs.take_while(|(own, other)| own == other).count());
    }
    partings.remove(&letters.len());

    let mut ranked = vec![0];
    ranked.extend(partings.iter().rev());
    if let Some(&last) = partings.last() {
        ranked.extend(number_around(letters, last).into_iter().rev());
    }
    ranked.extend(0..letters.len());

    let mut kept = BTreeSet::new();
    for position in ranked {
        if kept.len() == height.min(letters.len()) {
            break;
        }
        kept.insert(position);
    }
    kept
}

/// The positions of the run of digits that `position` is in, if it is in one.
fn number_around(letters: &[&str], position: usize) -> Vec<usize> {
    if !is_digit(letters[position]) {
        return Vec::new();
    }
    let before = letters[..position].iter().rev();
    let start = position - before.take_while(|letter| is_digit(letter)).count();
    let positions = start..letters.len();
    positions.take_while(|&at| is_digit(letters[at])).collect()
}

fn is_digit(letter: &str) -> bool {
    letter.starts_with(|first: char| first.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_down(names: &[&str], height: usize) -> Vec<String> {
        let mut read = Vec::new();
        for lines in downwards(names, height) {
            assert!(lines.len() <= height);
            let runs = lines.iter().flat_map(Rich::runs);
            read.push(runs.map(|run| run.text.as_str()).collect());
        }
        read
    }

    #[test]
    fn a_name_that_is_like_no_other_keeps_its_start() {
        let names = ["john", "margaret", "山田太郎左衛門", ""];
        assert_eq!(read_down(&names, 4), ["john", "marg…", "山田太郎…", ""]);
    }

    #[test]
    fn similar_names_keep_what_tells_them_apart() {
        let numbered = ["user00117", "user00118"];
        assert_eq!(read_down(&numbered, 4), ["u…117", "u…118"]);

        let twice_parted = ["alice.ng.a", "alice.ng.b", "alina.ng.a", "alice.ng"];
        assert_eq!(
            read_down(&twice_parted, 4),
            ["a…c….a", "a…c….b", "alin…", "alic…"]
        );
    }
}
