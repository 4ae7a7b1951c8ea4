//! Reading a list of logins that a policy names, from a CSV or a workbook.

use std::path::Path;

use encoding_rs::Encoding;

use super::formats::{LoginList, read_logins};
use super::io::input::{SourceInput, read_whole_file};
use super::notes::{LoadError, ReadError};
use super::unpack;
use crate::support::progress::Progress;
use crate::support::text;

/// `column` is the header of the logins' column, if the user has named it.
pub(crate) fn read_login_list(
    path: &Path,
    column: Option<&str>,
    encoding: Option<&'static Encoding>,
) -> Result<LoginList, LoadError> {
    let name = path.display().to_string();
    read(path, column, encoding).map_err(|error| error.in_source(&name))
}

fn read(
    path: &Path,
    column: Option<&str>,
    encoding: Option<&'static Encoding>,
) -> Result<LoginList, ReadError> {
    let bytes = read_whole_file(path)?;
    if let Some(sheets) = unpack::sheets_of(&bytes)? {
        return match sheets.as_slice() {
            [] => read_logins("", column),
            [only] => {
                let mut list = read_logins(&only.csv, column)?;
                for warning in &only.warnings {
                    list.notes.push(format!("{}: {warning}.", path.display()));
                }
                Ok(list)
            }
            several => Err(ReadError::new(format!(
                "the list could be on the sheet {}; save that one as a file of its own",
                text::join(several.iter().map(|sheet| &sheet.name), "or")
            ))),
        };
    }

    let progress = Progress::default();
    let mut input = SourceInput::open(&bytes[..], encoding, &progress)?;
    let mut list = read_logins(&input.read_to_string(0)?, column)?;
    if let Some(warning) = input.encoding_warning() {
        list.notes.push(format!("{}: {warning}.", path.display()));
    }
    Ok(list)
}
