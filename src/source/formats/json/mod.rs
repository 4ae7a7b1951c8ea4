//! The model file: reading it, writing it, and finding a place in its text.

mod write;

use serde::de::DeserializeOwned;
pub(crate) use write::write_model;

use super::head::FileHead;
use crate::source::io::input::SourceInput;
use crate::source::notes::ReadError;
use crate::source::{LoadError, ParsedSource};
use crate::support::suggest;

/// Finding a value in the text of a model file, for code outside this folder.
pub(crate) mod span {
    pub(crate) use crate::source::document::JsonPath as Place;
    pub(crate) use crate::source::document::span::{Child, Span, children};
}

/// The top-level keys that mark a JSON file in a folder as a model.
const MODEL_KEYS: [&str; 7] = [
    "settings",
    "groups",
    "users",
    "applications",
    "forms",
    "active_links",
    "guides",
];

pub(super) fn recognises(head: &FileHead) -> bool {
    head.first_line_starts_with("{")
        || head.first_line_starts_with("[{")
        || matches!(head.first_line, b"[" | b"[]")
}

pub(super) fn read(input: &mut SourceInput, part: &mut ParsedSource) -> Result<(), ReadError> {
    let text = input.read_to_string(part.origin.file_size())?;
    match parse_or_fault(&text) {
        Ok(document) if text.trim_start().starts_with('{') => part.document = document,
        _ if part.origin.is_in_folder() && is_unrelated(&text) => {
            return Err(ReadError::Unrelated(
                "this JSON has none of a model's keys".to_owned(),
            ));
        }
        Ok(_) => return Err(ReadError::at(1, "a model is a JSON object, not a list")),
        Err(fault) => return Err(fault),
    }
    part.text = text;
    Ok(())
}

/// Well-formed, and without a key that a model has or that is a typo of one.
fn is_unrelated(text: &str) -> bool {
    let is_model_key = |key: &str| {
        MODEL_KEYS
            .iter()
            .any(|known| strsim::osa_distance(known, &key.to_lowercase()) <= 1)
    };
    let members = span::children(text, &(0..text.len()));
    members.is_some_and(|members| {
        !members
            .iter()
            .filter_map(|member| member.key.as_deref())
            .any(is_model_key)
    })
}

/// Parses typed JSON, with errors in the words of its author instead of serde's.
pub(crate) fn parse<T: DeserializeOwned>(name: &str, text: &str) -> Result<T, LoadError> {
    parse_or_fault(text).map_err(|fault| fault.in_source(name))
}

fn parse_or_fault<T: DeserializeOwned>(text: &str) -> Result<T, ReadError> {
    serde_json::from_str(text).map_err(|error| ReadError::Invalid {
        line: Some(error.line()),
        column: Some(error.column()),
        cause: reword(&error, text),
    })
}

fn reword(error: &serde_json::Error, text: &str) -> String {
    let message = error.to_string();
    let message = message
        .rsplit_once(" at line ")
        .map_or(message.as_str(), |(message, _)| message);
    let quoted: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    match &quoted[..] {
        _ if error.is_eof() => "the file is cut off: it ends in the middle of the JSON".to_owned(),
        _ if error.is_syntax() => format!(
            "not valid JSON: {}",
            syntax_hint(error, text).unwrap_or(message)
        ),
        [key, known @ ..] if message.starts_with("unknown field") => {
            format!("unknown key \"{key}\"{}", suggest::hint_or_list(key, known))
        }
        [key] if message.starts_with("duplicate field") => {
            format!("the key \"{key}\" is given twice")
        }
        [key] if message.starts_with("missing field") => {
            format!("the object that ends here has no \"{key}\"")
        }
        _ => (message
            .replace("invalid type: ", "found ")
            .replace("invalid value: ", "found "))
        .replace("sequence", "list")
        .replace("found map", "found an object"),
    }
}

fn syntax_hint(error: &serde_json::Error, text: &str) -> Option<&'static str> {
    let line = text.lines().nth(error.line().checked_sub(1)?)?;
    match line.get(error.column().checked_sub(1)?..)?.chars().next()? {
        '/' | '#' => Some("comments are not allowed"),
        '\'' | '“' | '”' | '‘' | '’' => Some("text needs straight double quotes"),
        '\u{a0}' => Some("this is a no-break space"),
        _ => None,
    }
}
