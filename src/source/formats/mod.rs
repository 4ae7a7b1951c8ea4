//! From a file's bytes to a [`ParsedSource`], with a module for each format.
//!
//! - [`json`], [`def`], [`xml`], [`arx`] and [`csv`] are the formats.
//! - [`workbook`] turns the sheets of an Excel file into CSV.
//! - [`detect`] picks the format from the file's [`head`].
//! - [`export`] holds what definitions have in common in `.def`, in XML and on a server.
//! - [`rows`] reads users, groups, roles and requests from any format that holds rows of data.
//!
//! To add a format, write a module with a `recognises` and a `read` function. Then give it a
//! variant of [`Format`](super::document::Format) and a line in `READERS` in [`detect`].

mod arx;
mod csv;
mod def;
mod detect;
pub(super) mod export;
mod head;
pub(crate) mod json;
pub(super) mod rows;
pub(super) mod workbook;
mod xml;

use std::io::Read;

use encoding_rs::Encoding;

pub(crate) use self::csv::{LoginList, read_logins};

use super::document::{Format, Origin, ParsedSource};
use super::io::input::SourceInput;
use super::io::surroundings::FileRole;
use super::notes::{LoadError, ReadError};
use crate::model::Model;
use crate::support::progress::Progress;

/// Reads one source, whatever its format. `encoding` is the one that the user named.
pub(super) fn read(
    origin: Origin,
    bytes: impl Read,
    encoding: Option<&'static Encoding>,
    progress: &Progress,
) -> Result<ParsedSource, LoadError> {
    read_as(FileRole::Ordinary, origin, bytes, encoding, progress)
}

/// Reads a file of a folder or archive, as far as its `role` allows.
pub(super) fn read_as(
    role: FileRole,
    origin: Origin,
    bytes: impl Read,
    encoding: Option<&'static Encoding>,
    progress: &Progress,
) -> Result<ParsedSource, LoadError> {
    let mut parsed = ParsedSource::new(origin);
    let Err(error) = detect_and_read(role, bytes, encoding, progress, &mut parsed) else {
        return Ok(parsed);
    };

    let is_forgiven = role == FileRole::InPackage
        && matches!(parsed.origin.format, Some(Format::Json | Format::Xml));
    match error {
        ReadError::Invalid { line, cause, .. } if is_forgiven => parsed.leave_out(line, &cause),
        ReadError::Unrelated(reason) if role == FileRole::RecordDefinition => {
            parsed.leave_out(None, &reason);
        }
        error => skip_or_refuse(error, &mut parsed)?,
    }
    Ok(parsed)
}

/// Reads what [`read`] had to leave until the forms are known. That is a CSV of requests, which
/// does not name its form. Any other source is left as it is.
pub(super) fn read_deferred(parsed: &mut ParsedSource, model: &Model) -> Result<(), LoadError> {
    csv::read_deferred(parsed, model).or_else(|error| skip_or_refuse(error, parsed))
}

fn detect_and_read(
    role: FileRole,
    bytes: impl Read,
    encoding: Option<&'static Encoding>,
    progress: &Progress,
    parsed: &mut ParsedSource,
) -> Result<(), ReadError> {
    if role == FileRole::Attachment {
        let reason = "this is taken for an attachment of the .arx beside its folder";
        return Err(ReadError::Unrelated(reason.to_owned()));
    }
    let mut input = SourceInput::open(bytes, encoding, progress)?;
    let reader = detect::reader_for(input.head())?;

    let needs_definition = matches!(
        role,
        FileRole::DefinitionOrNothing | FileRole::RecordDefinition
    );
    if needs_definition && !matches!(reader.format, Format::Def | Format::Arx) {
        let reason = "this file of a package is no definition export";
        return Err(ReadError::Unrelated(reason.to_owned()));
    }
    parsed.origin.format = Some(reader.format);
    (reader.read)(&mut input, parsed)?;

    if let Some(warning) = input.encoding_warning() {
        parsed.warn(None, warning);
    }
    Ok(())
}

/// A file that was asked for by name must be a source. One that merely lies in a folder need not.
pub(super) fn skip_or_refuse(error: ReadError, parsed: &mut ParsedSource) -> Result<(), LoadError> {
    match error {
        ReadError::Unrelated(reason) if parsed.origin.may_be_unrelated() => {
            parsed.skip(reason);
            Ok(())
        }
        error => Err(error.in_source(&parsed.origin.name)),
    }
}
