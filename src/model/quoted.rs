//! AR System's way of quoting a name, in which a quote inside the name is doubled.

use super::name::Name;

/// A quoted name at the start of some text.
pub(super) struct QuotedName<'a> {
    /// The name without its quoting.
    pub(super) name: Name,
    /// The text after the closing quote.
    pub(super) rest: &'a str,
}

/// Reads the name that `text` starts with, taking its first character as the quote. Gives `None` if
/// that quote is never closed.
pub(super) fn unquote(text: &str) -> Option<QuotedName<'_>> {
    let mut chars = text.chars();
    let quote = chars.next()?;

    let mut name = Name::default();
    while let Some(c) = chars.next() {
        if c == quote {
            let rest = chars.as_str();
            if !rest.starts_with(quote) {
                return Some(QuotedName { name, rest });
            }
            chars.next();
        }
        name.push(c);
    }
    None
}
