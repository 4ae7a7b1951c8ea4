//! Making a model's text safe to show, fitting it into columns, and wording counts and lists.

use std::borrow::Cow;
use std::fmt::Display;

use textwrap::core::Fragment;
use textwrap::wrap_algorithms::wrap_first_fit;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::shaping;

/// Whether `c` is never shown as itself: a terminal would act on it or reorder the text around it,
/// or it is invisible, so that two different names would look the same.
pub(crate) fn is_unsafe(c: char) -> bool {
    // These are the line and paragraph separators, and the marks that set the direction of text.
    let moves_text = matches!(
        c,
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{200e}' | '\u{200f}' | '\u{61c}'
    );
    // These are the soft hyphen, the spaces and operators without width, and the Hangul fillers.
    let is_invisible = matches!(
        c,
        '\u{ad}' | '\u{34f}' | '\u{200b}' | '\u{2060}'..='\u{206f}' | '\u{feff}'
            | '\u{fff9}'..='\u{fffb}' | '\u{115f}' | '\u{1160}' | '\u{3164}' | '\u{ffa0}'
    );
    c.is_control() || moves_text || is_invisible
}

/// `text` with every unsafe character spelled out, as in `\u{1b}`. So is a joiner or a selector
/// that has nothing to shape.
pub(crate) fn safe(text: &str) -> Cow<'_, str> {
    if !text.contains(|c| is_unsafe(c) || shaping::is_mark(c)) {
        return Cow::Borrowed(text);
    }

    let mut shown = String::with_capacity(text.len() + 8);
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        let is_stray = shaping::is_mark(c) && !shaping::is_needed(&shown, c, chars.peek().copied());
        if is_unsafe(c) || is_stray {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    Cow::Owned(shown)
}

/// The number of terminal columns that `text` takes up.
pub(crate) fn width(text: &str) -> usize {
    text.width()
}

/// The longest start of `text` that fits in `columns`.
pub(crate) fn prefix(text: &str, columns: usize) -> &str {
    let mut used = 0;
    for (offset, grapheme) in text.grapheme_indices(true) {
        used += grapheme.width();
        if used > columns {
            return &text[..offset];
        }
    }
    text
}

/// `text` followed by enough spaces to fill `columns`.
pub(crate) fn pad(text: &str, columns: usize) -> String {
    let spaces = " ".repeat(columns.saturating_sub(width(text)));
    format!("{text}{spaces}")
}

/// Breaks `text` at spaces into lines of at most `columns`. A longer word gets a line to itself.
pub(crate) fn wrap(text: &str, columns: usize) -> Vec<String> {
    let words: Vec<_> = text.split(' ').map(WrappedWord).collect();

    let mut lines = Vec::new();
    for line in wrap_first_fit(&words, &[columns as f64]) {
        let words: Vec<&str> = line.iter().map(|word| word.0).collect();
        lines.push(words.join(" "));
    }
    lines
}

/// A word for `textwrap` to place on a line.
///
/// The library's own words add up the widths of single characters, which is too wide for an emoji
/// sequence. This one has the [`width`] by which everything else is aligned.
#[derive(Debug)]
struct WrappedWord<'a>(&'a str);

impl Fragment for WrappedWord<'_> {
    fn width(&self) -> f64 {
        width(self.0) as f64
    }

    fn whitespace_width(&self) -> f64 {
        1.0
    }

    /// No word is hyphenated, so nothing is added at the end of a line.
    fn penalty_width(&self) -> f64 {
        0.0
    }
}

/// `50000` as `50,000`.
pub(crate) fn number(n: usize) -> String {
    let digits = n.to_string();
    let mut grouped = String::new();
    for (position, digit) in digits.chars().enumerate() {
        let digits_left = digits.len() - position;
        if position > 0 && digits_left.is_multiple_of(3) {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

/// A number with its noun, as in `1 user` and `2 users`.
pub(crate) fn count(n: usize, noun: &str) -> String {
    format!("{} {noun}{}", number(n), agree(n, "", "s"))
}

/// The singular or the plural, whichever agrees with `n`.
pub(crate) fn agree<'a>(n: usize, one: &'a str, many: &'a str) -> &'a str {
    if n == 1 { one } else { many }
}

/// A list in a sentence, as in `a, b and c` or `a, b or c`.
pub(crate) fn join<T: Display>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    let Some(last) = items.pop() else {
        return String::new();
    };
    if items.is_empty() {
        return last;
    }
    format!("{} {conjunction} {last}", items.join(", "))
}

/// Names the first `limit` of `total` items and counts the rest, as in `a, b and 12 more`.
pub(crate) fn some_of<T: Display>(
    items: impl IntoIterator<Item = T>,
    total: usize,
    limit: usize,
) -> String {
    // Saying "1 more" would take as much room as naming it.
    let limit = if total == limit + 1 { total } else { limit };

    let mut parts = Vec::new();
    for item in items.into_iter().take(limit) {
        parts.push(item.to_string());
    }
    if total > limit {
        parts.push(format!("{} more", number(total - limit)));
    }
    join(parts, "and")
}

/// [`some_of`] for a slice.
pub(crate) fn some<T: Display>(items: &[T], limit: usize) -> String {
    some_of(items, items.len(), limit)
}

/// `text` with its first letter in upper case.
pub(crate) fn capitalize(text: &str) -> String {
    let mut chars = text.chars();
    match chars.next() {
        Some(first) => format!("{}{}", first.to_uppercase(), chars.as_str()),
        None => String::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_and_direction_characters_are_spelled_out() {
        assert_eq!(
            safe("a\x1b[2J\n\u{9b}\u{202e}é"),
            "a\\u{1b}[2J\\n\\u{9b}\\u{202e}é"
        );
    }

    #[test]
    fn invisible_characters_are_spelled_out() {
        for invisible in "\u{200b}\u{200c}\u{200d}\u{2060}\u{feff}\u{ad}\u{fe0f}\u{e0041}".chars() {
            let spelled = format!("jo\\u{{{:x}}}hn", u32::from(invisible));
            assert_eq!(safe(&format!("jo{invisible}hn")), spelled);
        }
        assert_eq!(safe("田\u{200d}中"), "田\\u{200d}中");
        assert_eq!(safe("\u{1f469}\u{200d}"), "\u{1f469}\\u{200d}");
        assert_eq!(safe("ی\u{200c}\u{200c}خ"), "ی\u{200c}\\u{200c}خ");
    }

    #[test]
    fn marks_that_shape_an_emoji_or_a_script_are_kept() {
        for name in [
            "\u{1f468}\u{200d}\u{1f469}\u{200d}\u{1f467}",
            "\u{2764}\u{fe0f}\u{200d}\u{1f525}",
            "1\u{fe0f}\u{20e3}",
            "\u{1f3f4}\u{e0067}\u{e0062}\u{e0077}\u{e006c}\u{e0073}\u{e007f}",
            "علی\u{200c}رضا",
            "ශ්\u{200d}රී",
            "葛\u{e0100}",
        ] {
            assert_eq!(safe(name), name);
        }
    }

    #[test]
    fn a_wide_character_is_never_cut_in_half() {
        assert_eq!(prefix("日本語", 5), "日本");
    }

    #[test]
    fn lines_break_only_at_spaces() {
        assert_eq!(wrap("one two three", 7), ["one two", "three"]);
        assert_eq!(wrap("a display-only b", 9), ["a", "display-only", "b"]);
        assert_eq!(wrap("two  spaces ", 20), ["two  spaces "]);
        assert_eq!(wrap("", 20), [""]);
    }

    #[test]
    fn wrapping_counts_columns_as_a_terminal_does() {
        assert_eq!(wrap("日本語 abc", 9), ["日本語", "abc"]);

        let technologist = "\u{1f469}\u{200d}\u{1f4bb}";
        assert_eq!(wrap(&format!("{technologist} ab"), 5).len(), 1);
    }

    #[test]
    fn long_lists_are_counted() {
        assert_eq!(some(&["a", "b", "c"], 2), "a, b and c");
        assert_eq!(some_of(["a", "b", "c"], 1_502, 2), "a, b and 1,500 more");
    }
}
