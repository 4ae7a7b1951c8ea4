//! Parsing JSON that a person typed, with errors in their words instead of serde's.

use serde::de::DeserializeOwned;

use crate::source::notes::{LoadError, ReadError};
use crate::support::suggest;

/// Parses `text`, which is the content of the file `name`.
pub(crate) fn parse<T: DeserializeOwned>(name: &str, text: &str) -> Result<T, LoadError> {
    parse_text(text).map_err(|error| error.in_source(name))
}

pub(super) fn parse_text<T: DeserializeOwned>(text: &str) -> Result<T, ReadError> {
    serde_json::from_str(text).map_err(|error| ReadError::Invalid {
        line: Some(error.line()),
        column: Some(error.column()),
        cause: reword(&error, text),
    })
}

fn reword(error: &serde_json::Error, text: &str) -> String {
    if error.is_eof() {
        return "the file is cut off: it ends in the middle of the JSON".to_owned();
    }

    let full_message = error.to_string();
    let message = match full_message.rsplit_once(" at line ") {
        Some((message, _position)) => message,
        None => &full_message,
    };
    if error.is_syntax() {
        let cause = syntax_hint(error, text).unwrap_or(message);
        return format!("not valid JSON: {cause}");
    }
    reword_data_error(message)
}

/// Rewords the error for well-formed JSON that has the wrong keys or values.
fn reword_data_error(message: &str) -> String {
    // Serde puts each key that it names between backticks.
    let keys: Vec<&str> = message.split('`').skip(1).step_by(2).collect();

    match keys.as_slice() {
        [key, known @ ..] if message.starts_with("unknown field") => {
            format!("unknown key \"{key}\"{}", suggest::hint_or_list(key, known))
        }
        [key] if message.starts_with("duplicate field") => {
            format!("the key \"{key}\" is given twice")
        }
        [key] if message.starts_with("missing field") => {
            format!("the object that ends here has no \"{key}\"")
        }
        _ => message
            .replace("invalid type: ", "found ")
            .replace("invalid value: ", "found ")
            .replace("sequence", "list")
            .replace("found map", "found an object"),
    }
}

/// Explains the character at which parsing stopped, if it is one that people often type or paste.
fn syntax_hint(error: &serde_json::Error, text: &str) -> Option<&'static str> {
    let line = text.lines().nth(error.line().checked_sub(1)?)?;
    let from_error = line.get(error.column().checked_sub(1)?..)?;

    match from_error.chars().next()? {
        '/' | '#' => Some("comments are not allowed"),
        '\'' | '“' | '”' | '‘' | '’' => Some("text needs straight double quotes"),
        '\u{a0}' => Some("this is a no-break space"),
        _ => None,
    }
}
