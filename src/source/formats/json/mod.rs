//! The model file, which is JSON in the shape of a [`Document`].
//!
//! [`parse`](mod@parse) words the errors in JSON that a person typed, and [`write`](mod@write)
//! turns a model back into such a file, of which [`entries`] makes the parts.

mod entries;
mod parse;
mod write;

pub(crate) use parse::parse;
pub(crate) use write::write_model;

use super::head::FileHead;
use crate::source::document::{Document, ParsedSource, span};
use crate::source::io::input::SourceInput;
use crate::source::notes::ReadError;

/// The top-level keys that mark a JSON file in a folder as a model.
const MODEL_KEYS: [&str; 8] = [
    "settings",
    "groups",
    "users",
    "applications",
    "forms",
    "active_links",
    "guides",
    "web_services",
];

/// A list is recognised too, so that it is refused as JSON and not taken for a CSV.
pub(super) fn recognises(head: &FileHead) -> bool {
    head.first_line_starts_with("{")
        || head.first_line_starts_with("[{")
        || matches!(head.first_line, b"[" | b"[]")
}

pub(super) fn read(input: &mut SourceInput, parsed: &mut ParsedSource) -> Result<(), ReadError> {
    let text = input.read_to_string(parsed.origin.file_size())?;

    match parse_document(&text) {
        Ok(document) => {
            parsed.document = document;
            parsed.text = text;
            Ok(())
        }
        Err(_) if parsed.origin.may_be_unrelated() && is_unrelated(&text) => {
            let reason = "this JSON has none of a model's keys";
            Err(ReadError::Unrelated(reason.to_owned()))
        }
        Err(error) => Err(error),
    }
}

fn parse_document(text: &str) -> Result<Document, ReadError> {
    let document = parse::parse_text(text)?;

    // Serde would also fill a struct from a list.
    if !text.trim_start().starts_with('{') {
        return Err(ReadError::at(1, "a model is a JSON object, not a list"));
    }
    Ok(document)
}

/// Whether `text` is well-formed, and has no key that a model has or that is a typo of one.
fn is_unrelated(text: &str) -> bool {
    let Some(members) = span::children(text, &(0..text.len())) else {
        return false;
    };
    let mut keys = members.iter().filter_map(|member| member.key.as_deref());
    !keys.any(resembles_a_model_key)
}

fn resembles_a_model_key(key: &str) -> bool {
    let key = key.to_lowercase();
    MODEL_KEYS
        .iter()
        .any(|known| strsim::osa_distance(known, &key) <= 1)
}
