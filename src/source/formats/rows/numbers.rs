//! IDs that have been through a spreadsheet, which writes 1001 as `1001.0`, `1,001` or `1.001E+03`.

use unicode_normalization::UnicodeNormalization;

const DECIMAL_MARKS: [char; 2] = ['.', ','];
const THOUSANDS_SEPARATORS: [char; 5] = [',', '.', '\'', '’', ' '];

/// Reads a whole number. Returns `Ok(None)` for anything that is not one, and an error for a
/// number whose digits cannot be told for sure.
pub(crate) fn integer(text: &str) -> Result<Option<i64>, String> {
    let text = text.trim();
    if let Ok(plain) = text.parse() {
        return Ok(Some(plain));
    }

    // This turns full-width digits and no-break spaces into plain ones.
    let text: String = text.nfkc().collect();
    let unsigned = text.strip_prefix(['-', '−']).unwrap_or(&text);
    let sign = if unsigned.len() < text.len() { -1 } else { 1 };

    if let Some(whole) = unsigned.strip_suffix(".000")
        && whole.len() <= 3
        && is_digits(whole)
    {
        return Err(format!(
            "\"{text}\" can be read as {whole} or as {whole}000; write the ID without separators"
        ));
    }

    let number = if let Some((mantissa, exponent)) = split_scientific(unsigned) {
        let (first, decimals) = mantissa.split_once(DECIMAL_MARKS).unwrap_or((mantissa, ""));
        let shows_every_digit = exponent.parse() == Ok(decimals.len());
        if !shows_every_digit {
            return Err(format!(
                "a spreadsheet has shortened an ID to \"{text}\"; \
                 format the column as text and export again"
            ));
        }
        format!("{first}{decimals}").parse().ok()
    } else {
        parse_grouped(without_zero_decimals(unsigned))
    };
    Ok(number.map(|number| sign * number))
}

/// Refuses a name or an ID in text that a spreadsheet has taken for a number and shortened.
pub(super) fn refuse_shortened(text: &str) -> Result<(), String> {
    if split_scientific(text).is_some() {
        integer(text)?;
    }
    Ok(())
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The mantissa and the exponent of a number such as `1.001E+03`.
fn split_scientific(text: &str) -> Option<(&str, &str)> {
    let (mantissa, exponent) = text.split_once(['E', 'e'])?;
    let exponent = exponent.strip_prefix('+')?;
    let is_number = mantissa.split(DECIMAL_MARKS).all(is_digits) && is_digits(exponent);
    is_number.then_some((mantissa, exponent))
}

/// Drops decimals that are all zeros, as in `1001.00`.
fn without_zero_decimals(text: &str) -> &str {
    let Some((whole, decimals)) = text.rsplit_once(DECIMAL_MARKS) else {
        return text;
    };
    let are_zeros = !decimals.is_empty() && decimals.bytes().all(|byte| byte == b'0');

    // Three zeros are thousands, as in `60,000`, unless the digits before them are not grouped.
    let is_ungrouped = whole.len() > 3 && is_digits(whole);
    let are_thousands = decimals.len() == 3 && !is_ungrouped;

    if are_zeros && !are_thousands {
        whole
    } else {
        text
    }
}

/// Reads digits that may be grouped in threes.
fn parse_grouped(text: &str) -> Option<i64> {
    let groups: Vec<&str> = text.split(THOUSANDS_SEPARATORS).collect();
    if !groups.iter().all(|group| is_digits(group)) {
        return None;
    }

    let (first, others) = groups.split_first()?;
    let is_in_threes = first.len() <= 3 && others.iter().all(|group| group.len() == 3);
    if !others.is_empty() && !is_in_threes {
        return None;
    }
    groups.concat().parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_has;

    #[test]
    fn a_spreadsheets_numbers_read_as_the_id() {
        for text in [
            "1001",
            " 1001.0",
            "1001,00",
            "1001.000",
            "1,001",
            "1.001",
            "1 001",
            "1'001",
            "1,001.00",
            "+1001",
            "1.001E+03",
            "１００１",
            "1\u{a0}001",
        ] {
            assert_eq!(integer(text), Ok(Some(1001)), "{text}");
        }
        assert_eq!(integer("-100,105"), Ok(Some(-100_105)));
        assert_eq!(integer("1,000,000"), Ok(Some(1_000_000)));
        assert_eq!(integer("60,000"), Ok(Some(60_000)));
    }

    #[test]
    fn what_is_no_id_is_not_rounded_into_one() {
        for text in ["1001.5", "10,01", "1001,1002", "Staff", "", "-"] {
            assert_eq!(integer(text), Ok(None), "{text}");
        }
        assert_has(&integer("1.00105E+09").unwrap_err(), "shortened");
        assert_has(&integer("60.000").unwrap_err(), "60 or as 60000");
    }
}
