//! The "did you mean" at the end of an error about a name.

use super::text;

/// A hint offers at most this many names.
const MAX_SUGGESTED: usize = 3;

/// Where no name is close, a hint lists this many and counts the rest.
const MAX_LISTED: usize = 12;

/// A name that is at most this many typos away is so likely that no farther one is offered.
const LIKELY_TYPOS: usize = 2;

/// Longer text is not checked for typos, because that takes quadratic time.
const MAX_LENGTH_FOR_TYPOS: usize = 300;

/// Shorter text is a part of too many names to say which one is meant.
const MIN_LENGTH_FOR_PARTS: usize = 3;

/// The end of an error message: `; did you mean "x"?`, or nothing if no candidate is close.
pub(crate) fn hint<S: AsRef<str>>(wanted: &str, candidates: impl IntoIterator<Item = S>) -> String {
    let names = nearest(wanted, candidates);
    if names.is_empty() {
        return String::new();
    }
    let options = text::join(names.iter().map(quoted), "or");
    format!("; did you mean {options}?")
}

/// Like [`hint`], but lists the first few candidates when none is close.
pub(crate) fn hint_or_list<S: AsRef<str>>(wanted: &str, candidates: &[S]) -> String {
    let hint = hint(wanted, candidates);
    if !hint.is_empty() || candidates.is_empty() {
        return hint;
    }
    let verb = text::agree(candidates.len(), "is", "are");
    let names = text::some_of(candidates.iter().map(quoted), candidates.len(), MAX_LISTED);
    format!("; there {verb} {names}")
}

fn quoted(name: impl AsRef<str>) -> String {
    format!("\"{}\"", name.as_ref())
}

/// A name that may be the one that was meant. The closest sorts first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct CloseName {
    distance: usize,
    name: String,
}

/// The candidates that are closest to `wanted`, best first.
fn nearest<S: AsRef<str>>(wanted: &str, candidates: impl IntoIterator<Item = S>) -> Vec<String> {
    let wanted = wanted.to_lowercase();
    let wanted_length = wanted.chars().count();

    let mut close = Vec::new();
    for candidate in candidates {
        let name = candidate.as_ref();
        if let Some(distance) = distance(&wanted, wanted_length, &name.to_lowercase()) {
            let name = name.to_owned();
            close.push(CloseName { distance, name });
        }
    }
    close.sort();
    close.dedup();

    let best = close.first().map_or(0, |first| first.distance);
    if best <= LIKELY_TYPOS {
        close.retain(|other| other.distance == best);
    }
    close.truncate(MAX_SUGGESTED);
    close.into_iter().map(|close| close.name).collect()
}

/// How far `candidate` is from `wanted`, or `None` if it is not close. Both are in lower case.
///
/// A candidate that merely contains `wanted` is farther than any that differs by typos.
fn distance(wanted: &str, wanted_length: usize, candidate: &str) -> Option<usize> {
    let allowed_typos = (wanted_length / 3).clamp(1, 8);

    let length_difference = candidate.chars().count().abs_diff(wanted_length);
    if length_difference <= allowed_typos && wanted_length <= MAX_LENGTH_FOR_TYPOS {
        let typos = strsim::osa_distance(wanted, candidate);
        if typos <= allowed_typos {
            return Some(typos);
        }
    }

    if wanted_length >= MIN_LENGTH_FOR_PARTS && candidate.contains(wanted) {
        return Some(allowed_typos + candidate.len());
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    const NAMES: [&str; 3] = ["permissions", "parent", "Short Description"];

    #[test]
    fn offers_typos_and_parts_but_no_unrelated_name() {
        assert_eq!(hint("permisions", NAMES), "; did you mean \"permissions\"?");
        assert_eq!(
            hint("descr", NAMES),
            "; did you mean \"Short Description\"?"
        );
        assert_eq!(hint("zebra", NAMES), "");
    }

    #[test]
    fn lists_the_names_when_none_is_close() {
        assert_eq!(
            hint_or_list("zebra", &NAMES[..2]),
            "; there are \"permissions\" and \"parent\""
        );
    }
}
