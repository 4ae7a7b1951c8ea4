//! Reading an error message as a user pastes it. Every client words it in its own way.

use crate::model::{ErrorNumber, FieldId, Form, Model};

/// The words, in lower case, that an error's number can follow. The surer ones come first.
const BEFORE_NUMBER: [&str; 5] = ["arerr", "arwarn", "messagenumber", "error", "err"];
/// The words that a field's ID or name can follow. The last is a key in the REST API's answer.
const BEFORE_FIELD: [&str; 4] = ["field id", "fieldid", "field", "messageappendedtext"];
const BEFORE_FORM: [&str; 3] = ["messageappendedtext", "form", "schema"];

/// Says that a text has no error number in it, and which wordings are known.
#[derive(Debug, thiserror::Error)]
#[error(
    "no error number can be found in that text. These wordings are known: \
     'ARERR [330] You do not have write access to field : 536870913', \
     '... field 536870913 (ARERR 330)', 'ERROR (353): You have no access to form; Order', \
     the REST API's answer with its messageNumber, and the number alone"
)]
pub(crate) struct UnreadableError;

/// An error that a user has reported.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ReportedError {
    pub(crate) number: ErrorNumber,
    /// The rest of the message, on one line.
    pub(super) text: String,
}

impl ReportedError {
    pub(crate) fn parse(pasted: &str) -> Result<Self, UnreadableError> {
        let words: Vec<&str> = pasted.split_whitespace().collect();
        let text = words.join(" ");
        if let Ok(number) = text.parse() {
            return Ok(Self {
                number: ErrorNumber(number),
                text: String::new(),
            });
        }

        for marker in BEFORE_NUMBER {
            // A client can put an error of its own, such as an HTTP status, before the server's.
            let mut starts = ends_of(marker, &text);
            starts.sort_by_key(|&start| !text[start..].trim_start().starts_with(['(', '[']));
            for start in starts {
                let rest = skip_punctuation(&text[start..]);
                let (digits, after) = split_digits(rest);
                if let Ok(number) = digits.parse() {
                    let before = text[..start - marker.len()].trim_end_matches(['(', '[', ' ']);
                    let after = after.trim_start_matches([')', ']']);
                    return Ok(Self {
                        number: ErrorNumber(number),
                        text: format!("{before}{after}").trim().to_owned(),
                    });
                }
            }
        }
        Err(UnreadableError)
    }

    /// The ID after the word "field", or else one that ends the message after a colon or semicolon.
    pub(super) fn field_id(&self) -> Option<FieldId> {
        for marker in BEFORE_FIELD {
            for start in ends_of(marker, &self.text) {
                let (digits, _) = split_digits(skip_punctuation(&self.text[start..]));
                if let Some(id) = as_field_id(digits) {
                    return Some(id);
                }
            }
        }
        as_field_id(self.ending()?)
    }

    /// The name or label that the message gives in place of a field's ID.
    pub(crate) fn field_name(&self) -> Option<&str> {
        if self.field_id().is_some() {
            return None;
        }
        self.ending().or_else(|| {
            let start = ends_of("field ", &self.text).pop()?;
            Some(self.text[start..].trim_matches(is_punctuation))
        })
    }

    /// What follows the message's last colon or semicolon, where a server appends the object's name.
    fn ending(&self) -> Option<&str> {
        let start = self.text.rfind(": ").max(self.text.rfind("; "))?;
        let ending = self.text[start..].trim_matches(is_punctuation);
        (!ending.is_empty()).then_some(ending)
    }

    /// The loaded form that the message names. Of several, the longest name is the one that is meant.
    pub(super) fn form<'m>(&self, model: &'m Model) -> Option<&'m Form> {
        let named = model
            .forms
            .iter()
            .filter(|form| self.sets_apart(&form.name));
        named.max_by_key(|form| form.name.len())
    }

    /// What the message says after the word "form", whether or not such a form is loaded.
    pub(super) fn form_name(&self) -> Option<&str> {
        for marker in BEFORE_FORM {
            for start in ends_of(marker, &self.text) {
                let rest = &self.text[start..];
                let name = skip_punctuation(rest)
                    .split(['"', '('])
                    .next()?
                    .trim_matches(is_punctuation);
                if rest.starts_with(is_punctuation) && !name.is_empty() {
                    return Some(name);
                }
            }
        }
        None
    }

    /// Whether `name` stands by itself in the message. Forms have names such as User and Entry, which
    /// are ordinary words in it too.
    fn sets_apart(&self, name: &str) -> bool {
        for (start, _) in self.text.match_indices(name) {
            let before = self.text[..start].to_ascii_lowercase();
            let after = &self.text[start + name.len()..];

            let lead = before.trim_end_matches([' ', ':', ';']);
            let starts_here = [": ", "; ", "\"", "'", "("]
                .iter()
                .any(|mark| before.ends_with(mark))
                || (lead.len() < before.len()
                    && BEFORE_FORM.iter().any(|marker| lead.ends_with(marker)));
            let ends_here = after.is_empty()
                || [" :", ": ", ";", "\"", "'", ")", " (", ",", "."]
                    .iter()
                    .any(|mark| after.starts_with(mark));
            if starts_here && ends_here {
                return true;
            }
        }
        false
    }
}

/// The position after each place where a word of `text` starts with `marker`, in any letter case.
fn ends_of(marker: &str, text: &str) -> Vec<usize> {
    // Lowering only ASCII letters keeps every position as it is.
    let lower_case = text.to_ascii_lowercase();
    let mut ends = Vec::new();
    for (start, _) in lower_case.match_indices(marker) {
        if !lower_case[..start].ends_with(char::is_alphanumeric) {
            ends.push(start + marker.len());
        }
    }
    ends
}

fn is_punctuation(c: char) -> bool {
    " :;,.=#-()[]{}<>\"'".contains(c)
}

fn skip_punctuation(text: &str) -> &str {
    text.trim_start_matches(is_punctuation)
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(
        text.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(text.len()),
    )
}

/// A number with a leading zero is a request's ID.
fn as_field_id(digits: &str) -> Option<FieldId> {
    if digits.starts_with('0') {
        return None;
    }
    digits.parse().ok().map(FieldId)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::testing::model;

    #[test]
    fn each_client_words_the_number_and_the_field_in_its_own_way() {
        for pasted in [
            "ARERR [330] You do not have write access to field : 536870913",
            "You do not have write access to field 536870913 (ARERR 330)",
            "ERROR (330): You do not have write access to field; 536870913",
            "Error: arerr330\r\n  kein Schreibzugriff auf Feld : 536870913.",
            r#"[{"messageType":"ERROR","messageAppendedText":"536870913","messageNumber":330}]"#,
            "HTTP error 500: ERROR (330): You do not have write access to field; 536870913",
            "2026-03-01 Fehler für é: ARERR[330] no write access to field (Field ID - 536870913)",
        ] {
            let error = ReportedError::parse(pasted).unwrap();
            assert_eq!(error.number, ErrorNumber(330), "{pasted}");
            assert_eq!(error.field_id(), Some(FieldId(536_870_913)), "{pasted}");
        }
    }

    #[test]
    fn a_text_without_a_number_is_refused() {
        for pasted in [
            "",
            "cannot save field 8",
            "terror 12",
            "ARERR [99999999999999]",
        ] {
            assert!(ReportedError::parse(pasted).is_err(), "{pasted}");
        }
    }

    #[test]
    fn a_form_is_found_only_where_its_name_stands_by_itself() {
        let forms = ["User", "Order", "Order Line", "HD:Order"].map(|name| json!({ "name": name }));
        let model = model(&json!({ "forms": forms }));
        for (pasted, expected) in [
            (
                "ERROR (353): You have no access to form; Order",
                Some("Order"),
            ),
            (
                "You have no access to form : Order Line (ARERR 353)",
                Some("Order Line"),
            ),
            (
                "ARERR [353] You have no access to form HD:Order.",
                Some("HD:Order"),
            ),
            ("ARERR [353] You have no access to form : Shop:Order", None),
            ("ARERR [9264] User has no access", None),
        ] {
            let error = ReportedError::parse(pasted).unwrap();
            assert_eq!(
                error.form(&model).map(|form| form.name.as_str()),
                expected,
                "{pasted}"
            );
        }
    }
}
