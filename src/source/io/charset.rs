//! Turning a source's bytes into text, and saying so when that took a guess.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::model::Name;

/// What is known about a file's encoding before the file has declared anything.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum GivenEncoding {
    #[default]
    Nothing,
    /// The file starts with a UTF-8 byte-order mark. An editor that adds one leaves the header as
    /// it was, so the mark counts for more than the header.
    Marked,
    /// This encoding holds whatever the file declares.
    Forced(&'static Encoding),
}

/// A guess that decoding had to make, which the user is told of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum EncodingGuess {
    Windows1252,
    Utf8DespiteHeader,
    Utf16,
    /// The text is UTF-8 with a few windows-1252 bytes in it.
    Mixed,
    /// Some bytes are not valid in this encoding.
    Damaged(&'static Encoding),
}

impl fmt::Display for EncodingGuess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Windows1252 => {
                f.write_str("the text is not UTF-8, so its encoding was guessed to be windows-1252")
            }
            Self::Utf8DespiteHeader => f.write_str(
                "the header says windows-1252, but the encoding was guessed to be UTF-8",
            ),
            Self::Utf16 => f.write_str(
                "there is no byte-order mark, but the encoding was guessed to be UTF-16",
            ),
            Self::Mixed => f.write_str(
                "the text is UTF-8 but for a few bytes, \
                 whose encoding was guessed to be windows-1252",
            ),
            Self::Damaged(encoding) => {
                let name = encoding.name();
                write!(f, "some bytes are not valid {name} and were replaced")
            }
        }
    }
}

/// Decodes the values of one file, and remembers what it learns and guesses on the way.
#[derive(Debug, Default)]
pub(crate) struct Charset {
    given: GivenEncoding,
    /// What the latest header said. Exports that were joined have several.
    declared: Cell<Option<&'static Encoding>>,
    /// Text that cannot be UTF-8 has been seen since the last declaration.
    saw_legacy_text: Cell<bool>,
    guess: Cell<Option<EncodingGuess>>,
}

/// A value in the bytes that it had before its file was saved in another character set.
pub(crate) struct OriginalValue {
    pub(crate) bytes: Vec<u8>,
    /// Decodes pieces of `bytes`.
    pub(crate) charset: Charset,
}

impl Charset {
    pub(super) fn new(given: GivenEncoding, guess: Option<EncodingGuess>) -> Self {
        Self {
            given,
            guess: Cell::new(guess),
            ..Self::default()
        }
    }

    /// Takes note of a header that names the character set of what follows it.
    pub(crate) fn declare(&self, label: &[u8]) -> Result<(), String> {
        let label = String::from_utf8_lossy(label);
        let label = label.trim().trim_matches('"');

        if let Some(encoding) = Encoding::for_label_no_replacement(label.as_bytes()) {
            // A header that could be read as ASCII is not in UTF-16, whatever it says.
            self.declared.set(Some(encoding.output_encoding()));
        } else if !label.is_empty() && !self.is_forced() {
            return Err(format!(
                "unknown character set \"{label}\"; name one with --encoding"
            ));
        }
        self.saw_legacy_text.set(false);
        Ok(())
    }

    pub(crate) fn decode<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        let encoding = match str::from_utf8(bytes) {
            Ok(text) if text.is_ascii() => return Cow::Borrowed(text),
            Ok(_) => self.encoding_of_valid_utf8(),
            Err(_) if self.has_only_stray_bytes(bytes) => {
                self.guess.set(Some(EncodingGuess::Mixed));
                return Cow::Owned(decode_mixed(bytes));
            }
            Err(_) => self.encoding_of_legacy_text(),
        };

        let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
        if is_damaged {
            self.guess.set(Some(EncodingGuess::Damaged(encoding)));
        }
        text
    }

    /// Decodes a name, without any carriage returns at its end.
    pub(crate) fn name(&self, bytes: &[u8]) -> Name {
        self.decode(bytes).trim_end_matches('\r').into()
    }

    /// Undoes the saving of a value in another character set, if that can have happened. The
    /// lengths in a packed value still count the bytes of the original.
    pub(crate) fn as_first_saved(&self, bytes: &[u8]) -> Option<OriginalValue> {
        let text = self.decode(bytes);
        let is_utf8_now = text.as_bytes() == bytes;
        let original = if is_utf8_now {
            self.declared_legacy_encoding().unwrap_or(WINDOWS_1252)
        } else {
            UTF_8
        };

        let (encoded, _, is_lossy) = original.encode(&text);
        if is_lossy || *encoded == *bytes {
            return None;
        }
        Some(OriginalValue {
            bytes: encoded.into_owned(),
            charset: Self::new(GivenEncoding::Forced(original), None),
        })
    }

    /// What to tell the user, if anything that was decoded so far took a guess.
    pub(crate) fn warning(&self) -> Option<String> {
        let guess = self.guess.get()?;
        Some(format!("{guess}; --encoding overrides that"))
    }

    fn is_forced(&self) -> bool {
        matches!(self.given, GivenEncoding::Forced(_))
    }

    /// The declared encoding, unless that is UTF-8.
    fn declared_legacy_encoding(&self) -> Option<&'static Encoding> {
        self.declared.get().filter(|&declared| declared != UTF_8)
    }

    /// Whether `bytes` are UTF-8 into which a few windows-1252 bytes were pasted. Such text must
    /// not turn to nonsense as a whole.
    fn has_only_stray_bytes(&self, bytes: &[u8]) -> bool {
        if self.is_forced() || self.declared_legacy_encoding().is_some() {
            return false;
        }

        let mut utf8_sequences = 0;
        let mut stray_bytes = 0;
        for chunk in bytes.utf8_chunks() {
            utf8_sequences += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
            stray_bytes += chunk.invalid().len();
        }
        utf8_sequences > stray_bytes
    }

    /// The encoding of text that is valid UTF-8 and not plain ASCII.
    fn encoding_of_valid_utf8(&self) -> &'static Encoding {
        match self.given {
            GivenEncoding::Forced(encoding) => return encoding,
            GivenEncoding::Marked => return UTF_8,
            GivenEncoding::Nothing => {}
        }
        let Some(declared) = self.declared_legacy_encoding() else {
            return UTF_8;
        };

        // Western text is hardly ever valid UTF-8 by chance, so an editor has saved the file anew.
        if declared == WINDOWS_1252 && !self.saw_legacy_text.get() {
            self.note_first_guess(EncodingGuess::Utf8DespiteHeader);
            return UTF_8;
        }
        declared
    }

    /// The encoding of text that is not valid UTF-8.
    fn encoding_of_legacy_text(&self) -> &'static Encoding {
        self.saw_legacy_text.set(true);

        if let GivenEncoding::Forced(encoding) = self.given {
            return encoding;
        }
        if let Some(declared) = self.declared_legacy_encoding() {
            return declared;
        }
        if self.given == GivenEncoding::Marked {
            return UTF_8;
        }
        self.note_first_guess(EncodingGuess::Windows1252);
        WINDOWS_1252
    }

    fn note_first_guess(&self, guess: EncodingGuess) {
        if self.guess.get().is_none() {
            self.guess.set(Some(guess));
        }
    }
}

/// Decodes what is valid UTF-8 as that, and every other byte as windows-1252.
fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        let (stray, _) = WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
        text.push_str(chunk.valid());
        text.push_str(&stray);
    }
    text
}
