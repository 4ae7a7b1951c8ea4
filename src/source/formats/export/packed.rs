//! Packed values: tokens that end in a backslash, and strings whose length counts bytes.

use crate::source::charset::Charset;
use crate::source::export::Properties;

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
    #[error("it nests more than {} deep", crate::source::limits::PACKED_DEPTH)]
    TooDeep,
}

#[inline]
pub(crate) fn number(token: &[u8]) -> Option<i64> {
    let (sign, digits) = token
        .strip_prefix(b"-")
        .map_or((1, token), |digits| (-1, digits));
    if digits.is_empty() || digits.len() > 18 {
        return None;
    }
    let digit = |byte: &u8| byte.is_ascii_digit().then(|| i64::from(byte - b'0'));
    digits
        .iter()
        .try_fold(0, |number, byte| Some(number * 10 + digit(byte)?))
        .map(|number| sign * number)
}

pub(crate) struct Packed<'a> {
    rest: &'a [u8],
}

impl<'a> Packed<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes }
    }

    /// The last token of a value may lack its backslash.
    #[inline]
    pub(crate) fn token(&mut self) -> Result<&'a [u8], PackedError> {
        if self.rest.is_empty() {
            return Err(PackedError::Short);
        }
        let end = self
            .rest
            .iter()
            .position(|&byte| byte == b'\\')
            .unwrap_or(self.rest.len());
        let token = &self.rest[..end];
        self.rest = self.rest.get(end + 1..).unwrap_or_default();
        Ok(token)
    }

    #[inline]
    pub(crate) fn number(&mut self) -> Result<i64, PackedError> {
        number(self.token()?).ok_or(PackedError::NotANumber)
    }

    /// A declared number of things, each of which takes at least a byte.
    pub(crate) fn count(&mut self) -> Result<usize, PackedError> {
        usize::try_from(self.number()?)
            .ok()
            .filter(|&count| count <= self.rest.len())
            .ok_or(PackedError::Short)
    }

    pub(crate) fn skip(&mut self, tokens: usize) -> Result<(), PackedError> {
        (0..tokens).try_for_each(|_| self.token().map(drop))
    }

    pub(crate) fn string(&mut self) -> Result<&'a [u8], PackedError> {
        let length = usize::try_from(self.number()?).map_err(|_| PackedError::WrongLength)?;
        let (text, rest) = self
            .rest
            .split_at_checked(length)
            .ok_or(PackedError::WrongLength)?;
        self.rest = if rest.is_empty() {
            rest
        } else {
            rest.strip_prefix(b"\\").ok_or(PackedError::WrongLength)?
        };
        Ok(text)
    }

    /// A typed value. Returns its text where it has one.
    #[inline]
    pub(crate) fn value(&mut self) -> Result<&'a [u8], PackedError> {
        match self.number()? {
            0 => Ok(&[]),
            1 | 2 | 3 | 6 | 7 | 8 | 13 | 14 | 40 => self.token(),
            4 | 5 | 10 | 42 | 43 => self.string(),
            9 => self.skip(3).map(|()| &[][..]),
            41 => {
                let points = self.count()?;
                self.skip((2 * points).max(1)).map(|()| &[][..])
            }
            code => Err(PackedError::UnknownCode(code)),
        }
    }

    pub(crate) fn finish(&self) -> Result<(), PackedError> {
        if self.rest.trim_ascii().is_empty() {
            Ok(())
        } else {
            Err(PackedError::Surplus)
        }
    }
}

/// Runs `parse`, which fills in what it can. If the value seems damaged only because its file was
/// saved in another character set than its lengths count, it is parsed as it first was.
pub(crate) fn unpack<T: Default>(
    bytes: &[u8],
    charset: &Charset,
    parse: impl Fn(&mut Packed, &Charset, &mut T) -> Result<(), PackedError>,
) -> (T, Option<PackedError>) {
    let attempt = |bytes: &[u8], charset: &Charset| {
        let (mut packed, mut found) = (Packed::new(bytes), T::default());
        let damage = parse(&mut packed, charset, &mut found)
            .and_then(|()| packed.finish())
            .err();
        (found, damage)
    };
    if matches!(bytes.trim_ascii(), b"" | b"(null)") {
        return (T::default(), None);
    }
    let first = attempt(bytes, charset);
    let resaved = first.1.and_then(|_| charset.as_first_saved(bytes));
    resaved
        .map(|original| attempt(&original.bytes, &original.charset))
        .filter(|(_, damage)| damage.is_none())
        .unwrap_or(first)
}

/// The `wanted` tags of a property list, as far as it can be read.
pub(crate) fn properties(
    bytes: &[u8],
    charset: &Charset,
    wanted: &[u64],
) -> (Properties, Option<PackedError>) {
    unpack(bytes, charset, |packed, charset, found: &mut Properties| {
        for _ in 0..packed.count()? {
            let tag = packed.number()?.cast_unsigned();
            let value = packed.value()?;
            if wanted.contains(&tag) {
                found.0.push((tag, charset.name(value)));
            }
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::export::tag;

    fn display(bytes: &[u8]) -> (Vec<(u64, String)>, Option<PackedError>) {
        let (found, damage) = properties(bytes, &Charset::default(), tag::OF_DISPLAY);
        (
            found
                .0
                .into_iter()
                .map(|(tag, value)| (tag, value.into()))
                .collect(),
            damage,
        )
    }

    #[test]
    fn a_label_that_looks_like_a_parent_is_a_label() {
        let found = display(br"4\20\4\9\170\40\7\\3\41\0\\9\9\1\2\ffff\170\2\900\");
        assert_eq!(
            found,
            (vec![(20, r"170\40\7\".into()), (170, "900".into())], None)
        );
    }

    #[test]
    fn lengths_count_the_bytes_of_the_character_set_first_saved_in() {
        let expected = (vec![(20, "Größe".into()), (170, "9".into())], None);
        assert_eq!(display(r"2\20\4\7\Größe\170\40\9\".as_bytes()), expected);
        assert_eq!(display(r"2\20\4\5\Größe\170\40\9\".as_bytes()), expected);
        assert_eq!(display(b"2\\20\\4\\5\\Gr\xf6\xdfe\\170\\40\\9\\"), expected);
        assert_eq!(display(b"2\\20\\4\\7\\Gr\xf6\xdfe\\170\\40\\9\\"), expected);
    }

    #[test]
    fn damage_keeps_what_came_before_it() {
        assert_eq!(
            display(br"2\170\40\9\20\4\99\x\"),
            (vec![(170, "9".into())], Some(PackedError::WrongLength))
        );
        assert_eq!(
            display(br"999999999999\170\40\9\").1,
            Some(PackedError::Short)
        );
        assert_eq!(
            display(br"1\3\41\999999999999999999\").1,
            Some(PackedError::Short)
        );
    }
}
