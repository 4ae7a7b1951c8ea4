//! "Did you mean …?"

use super::text;

/// The candidates closest to `wanted`, best first; none when nothing is close.
fn nearest<S: AsRef<str>>(wanted: &str, candidates: impl IntoIterator<Item = S>) -> Vec<String> {
    let wanted = wanted.to_lowercase();
    let length = wanted.chars().count();
    let mut close: Vec<(usize, String)> = Vec::new();
    for candidate in candidates {
        let candidate = candidate.as_ref();
        let lower = candidate.to_lowercase();
        let allowed = (length / 3).clamp(1, 8);
        let typos = (lower.chars().count().abs_diff(length) <= allowed && length <= 300)
            .then(|| strsim::osa_distance(&wanted, &lower))
            .filter(|&typos| typos <= allowed);
        let part = (length >= 3 && lower.contains(&wanted)).then(|| allowed + lower.len());
        close.extend(
            typos
                .or(part)
                .map(|distance| (distance, candidate.to_owned())),
        );
    }
    close.sort();
    close.dedup();
    let best = close.first().map_or(0, |&(distance, _)| distance);
    close
        .into_iter()
        .take_while(|&(distance, _)| distance == best || best > 2)
        .take(3)
        .map(|c| c.1)
        .collect()
}

/// The end of an error message: `; did you mean "x"?`, or nothing.
pub(crate) fn hint<S: AsRef<str>>(wanted: &str, candidates: impl IntoIterator<Item = S>) -> String {
    let near = nearest(wanted, candidates);
    if near.is_empty() {
        return String::new();
    }
    format!(
        "; did you mean {}?",
        text::join(near.iter().map(|name| format!("\"{name}\"")), "or")
    )
}

/// Like [`hint`], but lists the first few candidates when none is close.
pub(crate) fn hint_or_list<S: AsRef<str>>(wanted: &str, candidates: &[S]) -> String {
    let hint = hint(wanted, candidates);
    if !hint.is_empty() || candidates.is_empty() {
        return hint;
    }
    let quoted = candidates
        .iter()
        .map(|name| format!("\"{}\"", name.as_ref()));
    let verb = text::agree(candidates.len(), "is", "are");
    format!(
        "; there {verb} {}",
        text::some_of(quoted, candidates.len(), 12)
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offers_typos_and_parts_but_not_strangers() {
        let names = ["permissions", "parent", "Short Description"];
        assert_eq!(hint("permisions", names), "; did you mean \"permissions\"?");
        assert_eq!(
            hint("descr", names),
            "; did you mean \"Short Description\"?"
        );
        assert_eq!(hint("zebra", names), "");
    }
}
