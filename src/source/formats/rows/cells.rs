//! Cell values, as servers write them and as spreadsheets rewrite them.

use unicode_normalization::UnicodeNormalization;

use crate::model::Grantee;
use crate::source::document::Reference;
use crate::support::suggest;

const GROUPING: [char; 5] = [',', '.', '\'', '’', ' '];

/// A whole number, also when written `1001.0` or `1,001`. `Ok(None)` for anything that is not a
/// number, and an error where its digits cannot be told.
pub(crate) fn integer(text: &str) -> Result<Option<i64>, String> {
    let text = text.trim();
    if let Ok(plain) = text.parse() {
        return Ok(Some(plain));
    }
    // Full-width digits and no-break spaces become plain ones.
    let text: &str = &text.nfkc().collect::<String>();
    let (sign, unsigned) = text
        .strip_prefix(['-', '−'])
        .map_or((1, text), |rest| (-1, rest));
    let is_digits =
        |piece: &str| !piece.is_empty() && piece.bytes().all(|byte| byte.is_ascii_digit());
    if let Some((mantissa, exponent)) = unsigned.split_once(['E', 'e'])
        && mantissa.split(['.', ',']).all(is_digits)
        && exponent.strip_prefix('+').is_some_and(is_digits)
    {
        let (first, decimals) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        if exponent.parse() == Ok(decimals.len()) {
            return Ok(format!("{first}{decimals}")
                .parse::<i64>()
                .ok()
                .map(|number| sign * number));
        }
        return Err(format!(
            "a spreadsheet has shortened an ID to \"{text}\"; format the column as text and export again"
        ));
    }
    let whole = match unsigned.rsplit_once(['.', ',']) {
        Some((whole, "000")) if unsigned.contains('.') && whole.len() <= 3 && is_digits(whole) => {
            return Err(format!(
                "\"{text}\" can be read as {whole} or as {whole}000; write the ID without separators"
            ));
        }
        Some((whole, zeros))
            if is_digits(zeros)
                && zeros.trim_matches('0').is_empty()
                && (zeros.len() != 3 || whole.len() > 3 && is_digits(whole)) =>
        {
            whole
        }
        _ => unsigned,
    };
    let groups: Vec<&str> = whole.split(GROUPING).collect();
    let is_grouped = groups.len() == 1
        || groups[0].len() <= 3 && groups[1..].iter().all(|group| group.len() == 3);
    let digits = (is_grouped && groups.iter().copied().all(is_digits)).then(|| groups.concat());
    Ok(digits
        .and_then(|digits| digits.parse::<i64>().ok())
        .map(|number| sign * number))
}

/// A name without its case, spaces and decoration.
pub(crate) fn simplified(name: &str) -> String {
    name.nfkc()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// A selection by its label or by its number, which is its position in `options`. `None` if empty.
pub(super) fn selection<T: Copy>(
    what: &str,
    text: &str,
    options: &[(&str, T)],
) -> Result<Option<T>, String> {
    if text.is_empty() {
        return Ok(None);
    }
    let by_number = || options.get(usize::try_from(integer(text).ok()??).ok()?);
    let found = by_number().or_else(|| {
        options
            .iter()
            .find(|(label, _)| simplified(label) == simplified(text))
    });
    found.map(|&(_, value)| Some(value)).ok_or_else(|| {
        let labels: Vec<_> = options.iter().map(|&(label, _)| label).collect();
        format!(
            "unknown {what} \"{text}\"{}",
            suggest::hint_or_list(text, &labels)
        )
    })
}

/// IDs or names separated by `;`, or the space-separated list that a browser shows.
pub(crate) fn group_list(text: &str) -> Result<Vec<Reference>, String> {
    let mut list = Vec::new();
    for item in text
        .split(';')
        .map(str::trim)
        .filter(|item| !item.is_empty())
    {
        // `1 400` is two groups here, not a number with its thousands set apart.
        let id = if item.contains(' ') {
            None
        } else {
            integer(item)?
        };
        let is_one_name = text.contains(';') && item.contains(char::is_alphabetic);
        let named = || {
            if is_one_name {
                Reference::Name(item.into())
            } else {
                Reference::Displayed(item.into())
            }
        };
        list.push(
            id.and_then(Grantee::from_number)
                .map_or_else(named, Reference::Id),
        );
    }
    Ok(list)
}

#[cfg(test)]
mod tests {
    use super::*;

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
        assert!(integer("1.00105E+09").unwrap_err().contains("shortened"));
        assert!(integer("60.000").unwrap_err().contains("60 or as 60000"));
    }
}
