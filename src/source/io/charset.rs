//! Turning a source's bytes into text, and saying so when that took a guess.

use std::borrow::Cow;
use std::cell::Cell;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::model::Name;

/// What is known before the file has declared anything.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum GivenEncoding {
    #[default]
    Nothing,
    /// A byte-order mark, which outlives a header that an editor left as it was.
    Marked,
    Forced(&'static Encoding),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum EncodingGuess {
    Windows1252,
    Utf8DespiteHeader,
    Utf16,
    Mixed,
    Damaged(&'static Encoding),
}

#[derive(Debug, Default)]
pub(crate) struct Charset {
    known: GivenEncoding,
    declared: Cell<Option<&'static Encoding>>,
    /// Text that cannot be UTF-8 has been seen since the last declaration.
    saw_legacy_text: Cell<bool>,
    guess: Cell<Option<EncodingGuess>>,
}

impl Charset {
    pub(crate) fn new(known: GivenEncoding, guess: Option<EncodingGuess>) -> Self {
        Self {
            known,
            guess: Cell::new(guess),
            ..Self::default()
        }
    }

    pub(crate) fn declare(&self, label: &[u8]) -> Result<(), String> {
        let label = String::from_utf8_lossy(label);
        let label = label.trim().trim_matches('"');
        match Encoding::for_label_no_replacement(label.as_bytes()) {
            // A header that could be read as ASCII is not in UTF-16, whatever it says.
            Some(encoding) => self.declared.set(Some(encoding.output_encoding())),
            None if label.is_empty() || matches!(self.known, GivenEncoding::Forced(_)) => {}
            None => {
                return Err(format!(
                    "unknown character set \"{label}\"; name one with --encoding"
                ));
            }
        }
        self.saw_legacy_text.set(false);
        Ok(())
    }

    pub(crate) fn decode<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        let utf8 = str::from_utf8(bytes).ok();
        if let Some(ascii) = utf8.filter(|text| text.is_ascii()) {
            return Cow::Borrowed(ascii);
        }
        if let Some(text) = utf8
            .is_none()
            .then(|| self.with_stray_bytes(bytes))
            .flatten()
        {
            return Cow::Owned(text);
        }
        let encoding = self.encoding_for(utf8.is_some());
        let (text, damaged) = encoding.decode_without_bom_handling(bytes);
        if damaged {
            self.guess.set(Some(EncodingGuess::Damaged(encoding)));
        }
        text
    }

    pub(crate) fn name(&self, bytes: &[u8]) -> Name {
        self.decode(bytes).trim_end_matches('\r').into()
    }

    /// UTF-8 into which a few windows-1252 bytes were pasted must not turn to nonsense as a whole.
    fn with_stray_bytes(&self, bytes: &[u8]) -> Option<String> {
        let is_open = !matches!(self.known, GivenEncoding::Forced(_))
            && self.declared.get().is_none_or(|it| it == UTF_8);
        let sequences = || {
            bytes
                .utf8_chunks()
                .flat_map(|chunk| chunk.valid().chars())
                .filter(|c| !c.is_ascii())
                .count()
        };
        let strays = || bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
        (is_open && sequences() > strays()).then(|| {
            self.guess.set(Some(EncodingGuess::Mixed));
            let pieces = bytes.utf8_chunks().map(|it| {
                it.valid().to_owned() + &WINDOWS_1252.decode_without_bom_handling(it.invalid()).0
            });
            pieces.collect()
        })
    }

    fn encoding_for(&self, is_utf8: bool) -> &'static Encoding {
        let guessing = |guess, encoding| {
            self.guess.set(self.guess.get().or(Some(guess)));
            encoding
        };
        self.saw_legacy_text
            .set(self.saw_legacy_text.get() || !is_utf8);
        match (
            self.known,
            self.declared.get().filter(|&declared| declared != UTF_8),
        ) {
            (GivenEncoding::Forced(encoding), _) => encoding,
            (GivenEncoding::Marked, _) | (_, None) if is_utf8 => UTF_8,
            (GivenEncoding::Marked, None) => UTF_8,
            (_, None) => guessing(EncodingGuess::Windows1252, WINDOWS_1252),
            // Western text is hardly ever valid UTF-8 by chance: an editor saved the file anew.
            (_, Some(declared)) if declared == WINDOWS_1252 && !self.saw_legacy_text.get() => {
                guessing(EncodingGuess::Utf8DespiteHeader, UTF_8)
            }
            (_, Some(declared)) => declared,
        }
    }

    /// The value as it was before the file was saved in another character set, with a charset to
    /// decode its pieces. Packed lengths still count the bytes of the original.
    pub(crate) fn as_first_saved(&self, bytes: &[u8]) -> Option<(Vec<u8>, Self)> {
        let text = self.decode(bytes);
        let declared = self.declared.get().filter(|&declared| declared != UTF_8);
        let original = if text.as_bytes() == bytes {
            declared.unwrap_or(WINDOWS_1252)
        } else {
            UTF_8
        };
        let (encoded, _, lossy) = original.encode(&text);
        (!lossy && *encoded != *bytes).then(|| {
            (
                encoded.into_owned(),
                Self::new(GivenEncoding::Forced(original), None),
            )
        })
    }

    pub(crate) fn warning(&self) -> Option<String> {
        let what = match self.guess.get()? {
            EncodingGuess::Windows1252 => {
                "the text is not UTF-8, so its encoding was guessed to be windows-1252".to_owned()
            }
            EncodingGuess::Utf8DespiteHeader => {
                "the header says windows-1252, but the encoding was guessed to be UTF-8".to_owned()
            }
            EncodingGuess::Utf16 => {
                "there is no byte-order mark, but the encoding was guessed to be UTF-16".to_owned()
            }
            EncodingGuess::Mixed => {
                "the text is UTF-8 but for a few bytes, whose encoding was guessed to be windows-1252"
                    .to_owned()
            }
            EncodingGuess::Damaged(encoding) => {
                format!("some bytes are not valid {} and were replaced", encoding.name())
            }
        };
        Some(format!("{what}; --encoding overrides that"))
    }
}
