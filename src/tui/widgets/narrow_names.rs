//! Names above compact columns: downwards, a letter to a line, or in pieces where there is room.

use std::collections::BTreeSet;

use unicode_segmentation::UnicodeSegmentation;

use super::rich::{Rich, plain};
use crate::report::Tone;
use crate::support::text;

/// Two characters, and the blank before them that a bracket or the neighbour's mark can take.
pub(crate) const COMPACT_SLOT: usize = 3;
/// Headings take a third of the pane, but half of it to reach the first of these many lines. They
/// go beyond the second only where no row needs the lines.
const FEWEST_LINES: usize = 6;
pub(crate) const MOST_LINES: usize = 8;

/// What the headings of compact columns have to fit in.
pub(crate) struct HeadingRoom {
    /// That of the pane's inside.
    pub(crate) height: usize,
    /// The lines that no row and no note needs.
    pub(crate) spare_lines: usize,
    /// The width that each column could have, with all of them on screen.
    pub(crate) column_width: usize,
}

/// How wide compact columns are, and how tall their headings.
pub(crate) struct HeadingShape {
    pub(crate) slot_width: usize,
    pub(crate) lines: usize,
}

impl HeadingRoom {
    /// Columns grow wider only if that keeps the `longest` name from being cut.
    pub(crate) fn shape(&self, longest: usize) -> HeadingShape {
        let share = (self.height / 3).clamp(FEWEST_LINES, MOST_LINES);
        let most = share.min(self.height / 2).max(self.spare_lines).max(1);

        if longest > most && self.column_width > COMPACT_SLOT {
            let letters = (self.column_width - 1).min(longest);
            let lines = longest.div_ceil(letters);
            if lines <= most {
                let slot_width = (letters + 1).max(COMPACT_SLOT);
                return HeadingShape { slot_width, lines };
            }
        }
        HeadingShape {
            slot_width: COMPACT_SLOT,
            lines: longest.clamp(1, most),
        }
    }
}

/// The lines of each of `names` above columns of `slot_width`, at most `height` of them.
pub(crate) fn headings(
    names: &[impl AsRef<str>],
    slot_width: usize,
    height: usize,
) -> Vec<Vec<Rich>> {
    if slot_width <= COMPACT_SLOT {
        return downwards(names, height);
    }
    let names = names.iter().map(|name| text::safe(name.as_ref()));
    names
        .map(|name| in_pieces(&name, slot_width - 1, height))
        .collect()
}

/// The last line takes the rest, and is cut if it must be.
fn in_pieces(name: &str, width: usize, height: usize) -> Vec<Rich> {
    let mut lines = Vec::new();
    let mut rest = name;
    while lines.len() + 1 < height && text::width(rest) > width {
        let piece = text::prefix(rest, width);
        lines.push(plain(piece));
        rest = &rest[piece.len()..];
    }
    lines.push(plain(rest).clipped(width));
    lines
}

/// The same with a letter to a line.
///
/// A longer name keeps the letters that tell it from the others. `…` stands beside a letter after
/// which some are left out.
fn downwards(names: &[impl AsRef<str>], height: usize) -> Vec<Vec<Rich>> {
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
