//! The patterns of LIKE: `%` is any run of characters, and `_` any one.

/// Whether `pattern` matches the whole of `text`.
///
/// Returns `None` where the database decides: if letter case makes the difference, or if the
/// pattern has a set such as `[a-f]`, which not every database knows.
pub(super) fn matches(text: &str, pattern: &str) -> Option<bool> {
    if pattern.contains('[') {
        return None;
    }
    if matches_exactly(text, pattern) {
        return Some(true);
    }
    if matches_exactly(&text.to_lowercase(), &pattern.to_lowercase()) {
        return None;
    }
    Some(false)
}

/// Only the latest `%` is ever tried again, so no pattern takes more than quadratic time.
fn matches_exactly(text: &str, pattern: &str) -> bool {
    let text: Vec<char> = text.chars().collect();
    let pattern: Vec<char> = pattern.chars().collect();

    let mut in_text = 0;
    let mut in_pattern = 0;
    let mut after_last_run = None;
    let mut end_of_last_run = 0;
    while in_text < text.len() {
        match pattern.get(in_pattern) {
            Some('%') => {
                in_pattern += 1;
                after_last_run = Some(in_pattern);
                end_of_last_run = in_text;
            }
            Some(&wanted) if wanted == '_' || wanted == text[in_text] => {
                in_pattern += 1;
                in_text += 1;
            }
            _ => {
                let Some(resume_at) = after_last_run else {
                    return false;
                };
                end_of_last_run += 1;
                in_text = end_of_last_run;
                in_pattern = resume_at;
            }
        }
    }
    pattern[in_pattern..].iter().all(|&rest| rest == '%')
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn a_pattern_must_match_the_whole_text() {
        assert_eq!(matches("temp_07", "temp%"), Some(true));
        assert_eq!(matches("aXbXc", "%X_"), Some(true));
        assert_eq!(matches("José", "Jos_"), Some(true));
        assert_eq!(matches("attempt", "temp%"), Some(false));
        assert_eq!(matches("temp", "temp_"), Some(false));
    }

    #[test]
    fn letter_case_and_sets_are_left_to_the_database() {
        assert_eq!(matches("Temp", "temp%"), None);
        assert_eq!(matches("a1", "[a-f]%"), None);
    }
}
