//! Reducing text to the plain letters that someone would type to find it.

use unicode_normalization::char::{decompose_compatible, is_combining_mark};

/// `text` in lower case and without its accents.
pub(super) fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for c in text.chars() {
        push_folded(&mut folded, c);
    }
    folded
}

/// Appends the folded form of `c`, which can be any number of characters.
pub(super) fn push_folded(folded: &mut String, c: char) {
    if c.is_ascii() {
        folded.push(c.to_ascii_lowercase());
        return;
    }

    decompose_compatible(c, |part| {
        for lower in part.to_lowercase() {
            if !is_combining_mark(lower) {
                push_plain_letter(folded, lower);
            }
        }
    });
}

/// Unicode does not decompose these letters, but people type them as plain ones all the same.
fn push_plain_letter(folded: &mut String, letter: char) {
    match letter {
        'ß' => folded.push_str("ss"),
        'æ' => folded.push_str("ae"),
        'œ' => folded.push_str("oe"),
        'ø' => folded.push('o'),
        'ł' => folded.push('l'),
        'đ' | 'ð' => folded.push('d'),
        'ı' => folded.push('i'),
        other => folded.push(other),
    }
}
