//! The invisible marks that shape an emoji or a script, and where they are needed.

const NON_JOINER: char = '\u{200c}';
const JOINER: char = '\u{200d}';
const TEXT_STYLE: char = '\u{fe0e}';
const EMOJI_STYLE: char = '\u{fe0f}';
const KEYCAP: char = '\u{20e3}';
/// Tags after this emoji make it the flag of a region.
const BLACK_FLAG: char = '\u{1f3f4}';

/// Whether `c` has no look of its own, and only changes that of its neighbours.
pub(super) fn is_mark(c: char) -> bool {
    matches!(c, NON_JOINER | JOINER) || is_selector(c) || is_mongolian_selector(c) || is_tag(c)
}

/// Whether `mark` has something to shape, where it stands after `before` and in front of `next`.
pub(super) fn is_needed(before: &str, mark: char, next: Option<char>) -> bool {
    let Some(previous) = before.chars().next_back() else {
        return false;
    };

    match mark {
        NON_JOINER => takes_joiners(previous),
        JOINER => {
            let follows_emoji = is_pictograph(previous) || previous == EMOJI_STYLE;
            takes_joiners(previous) || (follows_emoji && next.is_some_and(is_pictograph))
        }
        TEXT_STYLE | EMOJI_STYLE => is_pictograph(previous) || next == Some(KEYCAP),
        _ => selects_a_variant(before, previous, mark),
    }
}

/// Whether `mark` picks a flag, or one of the forms of the letter `previous`, which ends `before`.
fn selects_a_variant(before: &str, previous: char, mark: char) -> bool {
    if is_tag(mark) {
        return before.trim_end_matches(is_tag).ends_with(BLACK_FLAG);
    }
    if is_mongolian_selector(mark) {
        return matches!(previous, '\u{1820}'..='\u{18af}');
    }
    is_ideograph(previous)
}

fn is_selector(c: char) -> bool {
    matches!(c, '\u{fe00}'..='\u{fe0f}' | '\u{e0100}'..='\u{e01ef}')
}

fn is_mongolian_selector(c: char) -> bool {
    matches!(c, '\u{180b}'..='\u{180f}')
}

fn is_tag(c: char) -> bool {
    matches!(c, '\u{e0000}'..='\u{e007f}')
}

/// These are Arabic and its neighbours, the scripts of India, Tibetan, Myanmar, Khmer and
/// Mongolian.
fn takes_joiners(c: char) -> bool {
    matches!(
        c,
        '\u{600}'..='\u{dff}' | '\u{f00}'..='\u{109f}' | '\u{1780}'..='\u{18af}'
            | '\u{fb50}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}'
    )
}

fn is_pictograph(c: char) -> bool {
    matches!(
        c,
        '\u{a9}' | '\u{ae}' | '\u{203c}' | '\u{2049}' | '\u{2122}'..='\u{2bff}' | '\u{3030}'
            | '\u{303d}' | '\u{3297}' | '\u{3299}' | '\u{1f000}'..='\u{1faff}'
    )
}

fn is_ideograph(c: char) -> bool {
    matches!(c, '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3ffff}')
}
