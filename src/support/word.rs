//! Enums that files and flags spell as one word, in any letter case.

use super::suggest;

/// An enum whose values each have a word for files and flags, and a label for sentences.
pub(crate) trait Word: Copy + PartialEq + Send + Sync + 'static {
    /// What such a word is called in an error message.
    const WHAT: &'static str;

    /// Every value, in the order of declaration.
    const ALL: &'static [Self];

    /// The spelling in files and flags.
    fn word(self) -> &'static str;

    /// The spelling in a sentence.
    fn label(self) -> &'static str;

    /// Reads a word. The error suggests what may have been meant.
    fn parse(text: &str) -> Result<Self, String> {
        for &value in Self::ALL {
            if value.word().eq_ignore_ascii_case(text.trim()) {
                return Ok(value);
            }
        }

        let words: Vec<_> = Self::ALL.iter().map(|value| value.word()).collect();
        let hint = suggest::hint_or_list(text, &words);
        Err(format!("unknown {} \"{text}\"{hint}", Self::WHAT))
    }
}

/// Declares an enum that implements [`Word`], is displayed as its label and is serialized as its
/// word. Its values are ordered as they are declared.
///
/// The enum's name is followed by [`Word::WHAT`], and each variant by its word and its label:
///
/// ```text
/// words! {
///     License, "licence" {
///         Read = "read" "Read",
///         RestrictedRead = "restricted_read" "Restricted Read",
///     }
/// }
/// ```
macro_rules! words {
    ($(#[$meta:meta])* $name:ident, $what:literal {
        $($(#[$variant_meta:meta])* $variant:ident = $word:literal $label:literal,)+
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum $name {
            $($(#[$variant_meta])* $variant,)+
        }

        impl $crate::support::word::Word for $name {
            const WHAT: &'static str = $what;
            const ALL: &'static [Self] = &[$(Self::$variant,)+];

            fn word(self) -> &'static str {
                match self { $(Self::$variant => $word,)+ }
            }

            fn label(self) -> &'static str {
                match self { $(Self::$variant => $label,)+ }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad($crate::support::word::Word::label(*self))
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error>
            where
                S: serde::Serializer,
            {
                serializer.serialize_str($crate::support::word::Word::word(*self))
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D>(deserializer: D) -> std::result::Result<Self, D::Error>
            where
                D: serde::Deserializer<'de>,
            {
                let text = compact_str::CompactString::deserialize(deserializer)?;
                $crate::support::word::Word::parse(&text).map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use words;
