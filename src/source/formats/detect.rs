//! Telling a file's format by its content, never by its extension.

use super::head::FileHead;
use super::{arx, csv, def, json, xml};
use crate::source::document::{Format, ParsedSource};
use crate::source::io::input::SourceInput;
use crate::source::notes::ReadError;

/// How one format is recognised and read.
pub(super) struct FormatReader {
    pub(super) format: Format,
    recognises: fn(&FileHead) -> bool,
    pub(super) read: ReadFn,
}

/// Reads all of the input into the parsed source.
type ReadFn = fn(&mut SourceInput, &mut ParsedSource) -> Result<(), ReadError>;

/// Every file format. The first that recognises a file reads it. CSV comes last, because any text
/// could be one.
static READERS: &[FormatReader] = &[
    FormatReader::new(Format::Json, json::recognises, json::read),
    FormatReader::new(Format::Xml, xml::recognises, xml::read),
    FormatReader::new(Format::Def, def::recognises, def::read),
    FormatReader::new(Format::Arx, arx::recognises, arx::read),
    FormatReader::new(Format::Csv, csv::recognises, csv::read),
];

impl FormatReader {
    const fn new(format: Format, recognises: fn(&FileHead) -> bool, read: ReadFn) -> Self {
        Self {
            format,
            recognises,
            read,
        }
    }
}

/// The reader for the file that starts with `head`.
pub(super) fn reader_for(head: &[u8]) -> Result<&'static FormatReader, ReadError> {
    let head = FileHead::new(head);
    if let Some(reason) = why_unsupported(&head) {
        return Err(ReadError::Unrelated(reason.to_owned()));
    }

    for reader in READERS {
        if (reader.recognises)(&head) {
            return Ok(reader);
        }
    }
    let reason =
        "this is a binary file, or text in an encoding that is not supported, such as UTF-32";
    Err(ReadError::Unrelated(reason.to_owned()))
}

/// What to tell the user about an empty file, or one of a well-known kind that is not read.
fn why_unsupported(head: &FileHead) -> Option<&'static str> {
    let bytes = head.bytes;

    if bytes.trim_ascii_start().is_empty() {
        Some("the file is empty")
    } else if bytes.starts_with(b"\x1f\x8b") {
        Some("this is a gzip archive; unpack it first")
    } else {
        None
    }
}
