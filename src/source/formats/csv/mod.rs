//! CSV reports, as a browser saves them and as a spreadsheet saves them after that.
//!
//! A CSV does not say what it holds, which delimiter it uses or where its header is. So every row
//! that could be the header is tried, under every delimiter.
//!
//! - [`records`] splits the text into rows, and [`header`] lists those that could be the header.
//! - [`access_control`] knows the headers of users, groups, roles and application states.
//! - [`requests`] matches any other header with the fields of a loaded form.
//! - [`table`] reads the rows below the header that was chosen, except for each [`footer`].
//! - [`near_miss`] says why a text is none of these.
//! - [`logins`] reads a list of people, which a policy can name, with the help of [`login_words`].

mod access_control;
mod footer;
mod header;
mod login_words;
mod logins;
mod near_miss;
mod records;
mod requests;
mod table;

use std::mem;

pub(crate) use logins::{LoginList, read_logins};

use self::near_miss::Unrecognised;
use super::head::FileHead;
use crate::model::Model;
use crate::source::document::{Format, ParsedSource};
use crate::source::io::input::SourceInput;
use crate::source::notes::{NOTHING_ABOUT_PERMISSIONS, ReadError};

/// Any text could be a CSV.
pub(super) fn recognises(head: &FileHead) -> bool {
    !head.bytes.contains(&0)
}

/// Reads one of the access-control forms. Any other text is kept for [`read_deferred`].
pub(super) fn read(input: &mut SourceInput, parsed: &mut ParsedSource) -> Result<(), ReadError> {
    // Nothing has shown yet that this is a source, so a large log in a folder is only skipped.
    let text = input
        .read_to_string(parsed.origin.file_size())
        .map_err(ReadError::into_unrelated)?;

    match access_control::find_table(&text) {
        Some(table) => table.read_rows(&text, parsed),
        None => {
            parsed.text = text;
            Ok(())
        }
    }
}

/// Reads the text that [`read`] kept, as sample requests of one of the forms of `model`.
pub(super) fn read_deferred(parsed: &mut ParsedSource, model: &Model) -> Result<(), ReadError> {
    if parsed.origin.format != Some(Format::Csv) || parsed.text.is_empty() {
        return Ok(());
    }
    let text = mem::take(&mut parsed.text);

    let Some(table) = requests::find_table(&text, &parsed.origin.name, model)? else {
        return refuse_or_leave_out(&text, parsed);
    };
    table.read_rows(&text, parsed)?;
    parsed.count_contents();
    Ok(())
}

/// A file that nearly is a source gets a warning of its own, where an unrelated one is only counted.
fn refuse_or_leave_out(text: &str, parsed: &mut ParsedSource) -> Result<(), ReadError> {
    let advice = match near_miss::diagnose(text) {
        Unrecognised::NearMiss(cause) if parsed.origin.may_be_unrelated() => {
            parsed.leave_out(None, &cause);
            return Ok(());
        }
        Unrecognised::NearMiss(cause) => return Err(ReadError::new(cause)),
        Unrecognised::Unrelated(advice) => advice,
    };
    let reason = format!("{NOTHING_ABOUT_PERMISSIONS}{advice}");
    Err(ReadError::Unrelated(reason))
}
