//! Telling a format by its content, never by its extension.

use std::io::Read;

use encoding_rs::Encoding;

use crate::source::input::SourceInput;
use crate::source::notes::ReadError;
use crate::source::{
    LoadError, NoteKind, Origin, ParsedSource, Provenance, arx, csv, def, json, xml,
};
use crate::support::progress::Progress;
use crate::support::word::words;

words! {
    Format, "format" {
        Json = "json" "model file",
        Def = "def" "definition export",
        Xml = "xml" "XML definition export",
        Arx = "arx" "data export",
        Csv = "csv" "CSV",
        Server = "server" "server",
    }
}

pub(crate) const NOTHING_ABOUT_PERMISSIONS: &str =
    "holds nothing about permissions: no form, user, group, role, application or active link";

/// A file is no source, for this reason.
pub(crate) struct Unrelated(pub(crate) String);

pub(crate) fn read(
    origin: Origin,
    reader: impl Read,
    encoding: Option<&'static Encoding>,
    progress: &Progress,
) -> Result<ParsedSource, LoadError> {
    let mut part = ParsedSource::new(origin);
    match read_into(&mut part, reader, encoding, progress) {
        Ok(None) => Ok(part),
        Ok(Some(unrelated)) => skip(&mut part, unrelated).map(|()| part),
        Err(fault) => Err(fault.in_source(&part.origin.name)),
    }
}

/// A file that was asked for by name must be a source; one that merely lies in a folder need not.
pub(crate) fn skip(part: &mut ParsedSource, Unrelated(reason): Unrelated) -> Result<(), LoadError> {
    if !part.origin.is_in_folder() {
        return Err(LoadError::new(&part.origin.name, reason));
    }
    *part = ParsedSource::new(Origin {
        format: None,
        ..std::mem::take(&mut part.origin)
    });
    part.note(NoteKind::Skipped, None, reason);
    Ok(())
}

fn read_into(
    part: &mut ParsedSource,
    reader: impl Read,
    encoding: Option<&'static Encoding>,
    progress: &Progress,
) -> Result<Option<Unrelated>, ReadError> {
    let input = SourceInput::open(reader, encoding, progress)?;
    let format = match sniff(&input.head) {
        Ok(format) => format,
        Err(reason) => return Ok(Some(Unrelated(reason.to_owned()))),
    };
    part.origin.format = Some(format);
    let (unrelated, warning) = if matches!(format, Format::Json | Format::Csv) {
        let size = if let Provenance::File { stamp, .. } = &part.origin.provenance {
            stamp.size()
        } else {
            0
        };
        let (text, warning) = match input.into_text(size) {
            Err(fault) if format == Format::Csv => return Ok(Some(Unrelated(fault.cause))),
            read => read?,
        };
        (
            if format == Format::Json {
                json::read(text, part)?
            } else {
                csv::read(text, part).map(|()| None)?
            },
            warning,
        )
    } else {
        let (reader, mut charset) = input.split();
        let unrelated = match format {
            Format::Def => def::read(reader, &mut charset, part).map(|()| None)?,
            Format::Arx => arx::read(reader, &charset, part).map(|()| None)?,
            _ => xml::read(reader, &charset, part)?,
        };
        (unrelated, charset.warning())
    };
    warning
        .into_iter()
        .for_each(|warning| part.warn(None, warning));
    Ok(unrelated)
}

fn sniff(head: &[u8]) -> Result<Format, &'static str> {
    let start = head.trim_ascii_start();
    if start.is_empty() {
        return Err("the file is empty");
    }
    if head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06") {
        let is_workbook = memchr::memmem::find(head, b"[Content_Types].xml").is_some();
        return Err(if is_workbook {
            "this is a zip, probably an Excel workbook; save the sheet as CSV"
        } else {
            "this is a zip archive; unpack it first"
        });
    }
    if head.starts_with(b"\x1f\x8b") {
        return Err("this is a gzip archive; unpack it first");
    }
    if head.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err("this is an Office document; save the sheet as CSV");
    }
    let mut lines = start
        .split(|&byte| byte == b'\n')
        .map(<[u8]>::trim_ascii)
        .filter(|line| !line.is_empty());
    let is_comment = |line: &&[u8]| line.starts_with(b"#") || line.starts_with(b"//");
    let first = lines.find(|line| !is_comment(line)).unwrap_or_default();
    let starts = |words: &[&str]| words.iter().any(|word| first.starts_with(word.as_bytes()));
    if starts(&["{", "[{"]) || first == b"[" || first == b"[]" {
        Ok(Format::Json)
    } else if starts(&["<"]) {
        Ok(Format::Xml)
    } else if starts(&["char-set:", "begin "])
        || first.is_empty() && memchr::memmem::find(head, b"File exported").is_some()
    {
        Ok(Format::Def)
    } else if starts(&["CHAR-SET ", "SCHEMA \""]) {
        Ok(Format::Arx)
    } else if head.contains(&0) {
        Err("this is a binary file, or text in an encoding that is not supported, such as UTF-32")
    } else {
        Ok(Format::Csv)
    }
}
