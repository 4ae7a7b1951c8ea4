//! Enums that files and flags spell as one word, in any letter case.

use super::suggest;

pub(crate) trait Word: Copy + PartialEq + Send + Sync + 'static {
    /// What such a word is called in an error message.
    const WHAT: &'static str;
    const ALL: &'static [Self];

    /// The spelling in files and flags.
    fn word(self) -> &'static str;

    /// The spelling in a sentence.
    fn label(self) -> &'static str;

    fn parse(text: &str) -> Result<Self, String> {
        Self::ALL
            .iter()
            .copied()
            .find(|value| value.word().eq_ignore_ascii_case(text.trim()))
            .ok_or_else(|| {
                let words: Vec<_> = Self::ALL.iter().map(|value| value.word()).collect();
                format!(
                    "unknown {} \"{text}\"{}",
                    Self::WHAT,
                    suggest::hint_or_list(text, &words)
                )
            })
    }
}

/// Declares a [`Word`] enum: each variant has its word and its label.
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
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
                serializer.serialize_str($crate::support::word::Word::word(*self))
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
                let text = compact_str::CompactString::deserialize(deserializer)?;
                $crate::support::word::Word::parse(&text).map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use words;
