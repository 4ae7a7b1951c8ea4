//! Packed values: tokens that end in a backslash, and strings whose length counts bytes.
//!
//! `2\20\4\5\Label\170\40\900\` is a list of two properties. Tag 20 has a value of type 4, a string
//! of 5 bytes. Tag 170 has a value of type 40, the number 900.

use super::properties::Properties;
use crate::model::FieldId;
use crate::source::io::charset::Charset;

/// Why a packed value cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(crate) enum PackedError {
    #[error("the value ends too early")]
    Short,
    #[error("a number is expected where there is none")]
    NotANumber,
    #[error("a string's declared length does not fit its text")]
    WrongLength,
    #[error("the code {0} is not known")]
    UnknownCode(i64),
    #[error("more follows where the value should end")]
    Surplus,
    #[error("it nests more than {0} deep")]
    TooDeep(usize),
}

/// Parses a whole number of at most 18 digits, which cannot overflow.
#[inline]
pub(crate) fn number(token: &[u8]) -> Option<i64> {
    let digits = token.strip_prefix(b"-").unwrap_or(token);
    if digits.is_empty() || digits.len() > 18 {
        return None;
    }

    let mut number = 0;
    for &digit in digits {
        if !digit.is_ascii_digit() {
            return None;
        }
        number = number * 10 + i64::from(digit - b'0');
    }
    let is_negative = digits.len() < token.len();
    Some(if is_negative { -number } else { number })
}

/// Parses an ID or a code, which is never negative.
#[inline]
pub(crate) fn unsigned(token: &[u8]) -> Option<u32> {
    u32::try_from(number(token)?).ok()
}

/// What comes before the first backslash, and what comes after it.
pub(crate) fn split_at_backslash(bytes: &[u8]) -> (&[u8], &[u8]) {
    match memchr::memchr(b'\\', bytes) {
        Some(position) => (&bytes[..position], &bytes[position + 1..]),
        None => (bytes, &[]),
    }
}

/// Reads a packed value from left to right.
pub(crate) struct PackedReader<'a> {
    rest: &'a [u8],
    lengths: Lengths,
}

/// What to do with a string whose length does not end at a backslash.
#[derive(Clone, Copy, PartialEq)]
enum Lengths {
    Refuse,
    /// Read up to the next backslash. People edit a name in an export and forget its length.
    Mend,
}

impl<'a> PackedReader<'a> {
    /// The bytes up to the next backslash. The last token of a value may lack its own.
    #[inline]
    pub(crate) fn token(&mut self) -> Result<&'a [u8], PackedError> {
        if self.rest.is_empty() {
            return Err(PackedError::Short);
        }
        let backslash = self.rest.iter().position(|&byte| byte == b'\\');
        let end = backslash.unwrap_or(self.rest.len());

        let token = &self.rest[..end];
        self.rest = self.rest.get(end + 1..).unwrap_or_default();
        Ok(token)
    }

    #[inline]
    pub(crate) fn number(&mut self) -> Result<i64, PackedError> {
        number(self.token()?).ok_or(PackedError::NotANumber)
    }

    pub(crate) fn field_id(&mut self) -> Result<FieldId, PackedError> {
        let id = unsigned(self.token()?).ok_or(PackedError::NotANumber)?;
        Ok(FieldId(id))
    }

    /// The number of items that follow. Each takes at least a byte, so a count that is larger than
    /// the rest of the value is refused at once.
    pub(crate) fn count(&mut self) -> Result<usize, PackedError> {
        match usize::try_from(self.number()?) {
            Ok(count) if count <= self.rest.len() => Ok(count),
            _ => Err(PackedError::Short),
        }
    }

    pub(crate) fn skip(&mut self, tokens: usize) -> Result<(), PackedError> {
        for _ in 0..tokens {
            self.token()?;
        }
        Ok(())
    }

    pub(crate) fn skip_rest(&mut self) {
        self.rest = &[];
    }

    /// A length and then that many bytes, which may include backslashes.
    pub(crate) fn string(&mut self) -> Result<&'a [u8], PackedError> {
        let length = usize::try_from(self.number()?).map_err(|_| PackedError::WrongLength)?;
        match self.rest.split_at_checked(length) {
            Some((text, rest @ [] | [b'\\', rest @ ..])) => {
                self.rest = rest;
                Ok(text)
            }
            _ => match self.lengths {
                Lengths::Refuse => Err(PackedError::WrongLength),
                Lengths::Mend => self.token(),
            },
        }
    }

    /// A type code and a value of that type. Returns the value's text where it has one.
    #[inline]
    pub(crate) fn value(&mut self) -> Result<&'a [u8], PackedError> {
        let value_type = self.number()?;
        self.value_of_type(value_type)
    }

    #[inline]
    pub(crate) fn value_of_type(&mut self, value_type: i64) -> Result<&'a [u8], PackedError> {
        const NULL: i64 = 0;
        const BYTES: i64 = 9;
        const ATTACHMENT: i64 = 11;
        const CURRENCY: i64 = 12;
        const COORDINATES: i64 = 41;

        match value_type {
            NULL => Ok(&[]),
            // Keywords, numbers, selections, masks, dates and times take one token.
            1 | 2 | 3 | 6 | 7 | 8 | 13 | 14 | 40 => self.token(),
            // Characters, decimals and their like are strings.
            4 | 5 | 10 | 42 | 43 => self.string(),
            BYTES => {
                // A subtype, a byte count and the bytes in hex follow.
                self.skip(3)?;
                Ok(&[])
            }
            ATTACHMENT => {
                // Two sizes come before the name.
                self.skip(2)?;
                self.string()
            }
            CURRENCY => self.currency(),
            COORDINATES => {
                // Each point is two numbers. Without any points, one empty token follows.
                let points = self.count()?;
                let start = self.rest;
                self.skip((2 * points).max(1))?;
                Ok(&start[..start.len() - self.rest.len()])
            }
            code => Err(PackedError::UnknownCode(code)),
        }
    }

    /// Reads a currency value, and returns its amount.
    fn currency(&mut self) -> Result<&'a [u8], PackedError> {
        self.skip(1)?;
        let amount = self.string()?;

        // The currency's code and a time come before the amounts in other currencies. Without any
        // of those, one empty token follows.
        self.string()?;
        self.skip(1)?;
        let conversions = self.count()?;
        for _ in 0..2 * conversions {
            self.string()?;
        }
        if conversions == 0 {
            self.skip(1)?;
        }
        Ok(amount)
    }

    fn finish(&self) -> Result<(), PackedError> {
        if self.rest.trim_ascii().is_empty() {
            Ok(())
        } else {
            Err(PackedError::Surplus)
        }
    }
}

/// As much of a packed value as could be read, and why the rest could not.
#[derive(Default)]
pub(crate) struct Unpacked<T> {
    pub(crate) value: T,
    pub(crate) error: Option<PackedError>,
}

/// Runs `parse`, which fills in as much of a `T` as it can.
///
/// A value can seem damaged only because its file was saved in another character set than the one
/// whose bytes its lengths count. It is then parsed again as it was first saved.
pub(crate) fn unpack<T: Default>(
    bytes: &[u8],
    charset: &Charset,
    parse: impl Fn(&mut PackedReader, &Charset, &mut T) -> Result<(), PackedError>,
) -> Unpacked<T> {
    if matches!(bytes.trim_ascii(), b"" | b"(null)") {
        return Unpacked::default();
    }

    let as_it_is = unpack_once(bytes, charset, Lengths::Refuse, &parse);
    if as_it_is.error.is_some()
        && let Some(original) = charset.as_first_saved(bytes)
    {
        let as_it_was = unpack_once(&original.bytes, &original.charset, Lengths::Refuse, &parse);
        if as_it_was.error.is_none() {
            return as_it_was;
        }
    }
    as_it_is
}

/// A packed value that was read whole.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Mended<T> {
    pub(crate) value: T,
    /// A string's length was wrong, and it was read up to the next backslash instead.
    pub(crate) had_wrong_length: bool,
}

/// Like [`unpack`], but all or nothing. Wrong lengths are mended if the value then ends exactly.
pub(crate) fn unpack_mending<T: Default>(
    bytes: &[u8],
    charset: &Charset,
    parse: impl Fn(&mut PackedReader, &Charset, &mut T) -> Result<(), PackedError>,
) -> Result<Mended<T>, PackedError> {
    let exact = unpack(bytes, charset, &parse);
    let Some(error) = exact.error else {
        return Ok(Mended {
            value: exact.value,
            had_wrong_length: false,
        });
    };

    let mended = unpack_once(bytes, charset, Lengths::Mend, &parse);
    if mended.error.is_some() {
        return Err(error);
    }
    Ok(Mended {
        value: mended.value,
        had_wrong_length: true,
    })
}

fn unpack_once<T: Default>(
    bytes: &[u8],
    charset: &Charset,
    lengths: Lengths,
    parse: &impl Fn(&mut PackedReader, &Charset, &mut T) -> Result<(), PackedError>,
) -> Unpacked<T> {
    let mut reader = PackedReader {
        rest: bytes,
        lengths,
    };
    let mut value = T::default();
    let result = parse(&mut reader, charset, &mut value).and_then(|()| reader.finish());
    Unpacked {
        value,
        error: result.err(),
    }
}

/// Reads a property list, and keeps the `wanted` tags.
pub(crate) fn properties(bytes: &[u8], charset: &Charset, wanted: &[u64]) -> Unpacked<Properties> {
    unpack(bytes, charset, |reader, charset, found| {
        read_properties(reader, charset, wanted, found)
    })
}

/// Reads a list in which [`properties`] found damage again. Returns `None` unless mending wrong
/// lengths makes it end exactly.
pub(crate) fn mended_properties(
    bytes: &[u8],
    charset: &Charset,
    wanted: &[u64],
) -> Option<Properties> {
    let mended = unpack_mending(bytes, charset, |reader, charset, found| {
        read_properties(reader, charset, wanted, found)
    });
    Some(mended.ok()?.value)
}

fn read_properties(
    reader: &mut PackedReader,
    charset: &Charset,
    wanted: &[u64],
    found: &mut Properties,
) -> Result<(), PackedError> {
    let count = reader.count()?;
    found.reserve(count.min(wanted.len()));
    for _ in 0..count {
        let tag = reader.number()?.cast_unsigned();
        let value = reader.value()?;
        if wanted.contains(&tag) {
            found.push(tag, charset.name(value));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::formats::export::properties::tag;

    fn display_properties(bytes: &[u8]) -> Unpacked<Properties> {
        properties(bytes, &Charset::default(), tag::OF_DISPLAY)
    }

    fn list(values: &[(u64, &str)]) -> Properties {
        let mut list = Properties::default();
        for &(tag, value) in values {
            list.push(tag, value.into());
        }
        list
    }

    #[test]
    fn a_label_that_looks_like_a_parent_is_a_label() {
        let found = display_properties(br"4\20\4\9\170\40\7\\3\41\0\\9\9\1\2\ffff\170\2\900\");

        let expected = list(&[
            (tag::LABEL, r"170\40\7\"),
            (tag::BOX, r"\"),
            (tag::PARENT, "900"),
        ]);
        assert_eq!(found.value, expected);
        assert_eq!(found.error, None);
    }

    #[test]
    fn lengths_count_the_bytes_of_the_character_set_first_saved_in() {
        let expected = list(&[(tag::LABEL, "Größe"), (tag::PARENT, "9")]);
        for bytes in [
            r"2\20\4\7\Größe\170\40\9\".as_bytes(),
            r"2\20\4\5\Größe\170\40\9\".as_bytes(),
            b"2\\20\\4\\5\\Gr\xf6\xdfe\\170\\40\\9\\",
            b"2\\20\\4\\7\\Gr\xf6\xdfe\\170\\40\\9\\",
        ] {
            let found = display_properties(bytes);
            assert_eq!(found.value, expected);
            assert_eq!(found.error, None);
        }
    }

    #[test]
    fn damage_keeps_what_came_before_it() {
        let found = display_properties(br"2\170\40\9\20\4\99\x\");

        assert_eq!(found.value, list(&[(tag::PARENT, "9")]));
        assert_eq!(found.error, Some(PackedError::WrongLength));
    }

    #[test]
    fn a_count_that_is_larger_than_the_value_is_refused() {
        for text in [r"999999999999\170\40\9\", r"1\3\41\999999999999999999\"] {
            let found = display_properties(text.as_bytes());
            assert_eq!(found.error, Some(PackedError::Short), "{text}");
        }
    }
}
