//! Text that is too long for one cell, and is carried on in others.

/// Excel's own limit, counted in UTF-16 code units.
const MAX_CELL_LENGTH: usize = 32_767;

/// The length of each piece, which leaves room for a note on where the next one is.
const PIECE_LENGTH: usize = 32_000;

/// How many bytes a piece may fall short, so that it ends between two items of a list.
const MAX_SHORTFALL: usize = 1_000;

pub(super) fn fits_in_a_cell(words: &str) -> bool {
    // Comparing the bytes first spares counting the characters of nearly every cell.
    words.len() <= MAX_CELL_LENGTH || words.encode_utf16().count() <= MAX_CELL_LENGTH
}

/// Splits `words` into pieces that each fit in a cell. There is at least one, and nothing is lost.
pub(super) fn pieces(words: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut rest = words;
    while let Some(end) = end_of_piece(rest) {
        pieces.push(&rest[..end]);
        rest = &rest[end..];
    }
    pieces.push(rest);
    pieces
}

/// Where the first piece of `words` ends, unless it is the only one.
fn end_of_piece(words: &str) -> Option<usize> {
    let mut length = 0;
    for (offset, character) in words.char_indices() {
        length += character.len_utf16();
        if length > PIECE_LENGTH {
            return Some(end_of_last_item(&words[..offset]));
        }
    }
    None
}

/// A name that is split over two cells could not be searched for.
fn end_of_last_item(piece: &str) -> usize {
    match piece.rfind([';', ',']) {
        Some(separator) if piece.len() - separator <= MAX_SHORTFALL => separator + 1,
        _ => piece.len(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_is_split_between_its_items() {
        let logins: Vec<String> = (0..9_000).map(|number| format!("user {number}")).collect();
        let list = logins.join(", ");

        let pieces = pieces(&list);
        assert_eq!(pieces.len(), 4);
        assert_eq!(pieces.concat(), list);
        assert!(pieces[..3].iter().all(|piece| piece.ends_with(',')));
    }

    #[test]
    fn length_is_counted_as_excel_counts_it() {
        assert!(fits_in_a_cell(&"é".repeat(MAX_CELL_LENGTH)));

        let emoji = "\u{1f469}".repeat(20_000);
        assert!(!fits_in_a_cell(&emoji));
        let pieces = pieces(&emoji);
        assert_eq!(pieces.concat(), emoji);
        assert!(pieces.iter().all(|piece| fits_in_a_cell(piece)));
    }
}
