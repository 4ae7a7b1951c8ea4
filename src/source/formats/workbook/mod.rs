//! Excel workbooks. Each sheet becomes the text of a CSV, so that it is read with the same leniency.
//!
//! A line of that text is a row of the sheet, and messages count them alike.

mod cells;
mod errors;
mod suspects;

use std::io::{Read, Seek};

use calamine::{Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use self::cells::SheetCells;
use self::errors::damaged;
use crate::source::io::limits;
use crate::source::io::lines::Splitter;
use crate::source::notes::ReadError;
use crate::support::panics;

/// Older Office files start with this, and so does a newer one once it is encrypted.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// The member by which a zip archive is known to be a workbook.
pub(crate) const WORKBOOK_MEMBER: &str = "xl/workbook.xml";

/// How the paths end, in lower case, of the parts that calamine keeps in memory.
const READ_WHOLE: [&str; 4] = ["sharedstrings.xml", "styles.xml", "workbook.xml", ".rels"];

/// One sheet of a workbook.
pub(crate) struct SheetText {
    pub(crate) name: String,
    pub(crate) csv: String,
    /// These matter only if the sheet turns out to be of use.
    pub(crate) warnings: Vec<String>,
}

pub(crate) fn is_compound_file(head: &[u8]) -> bool {
    head.starts_with(COMPOUND_FILE)
}

/// Why a file that [is a compound file](is_compound_file) cannot be read.
pub(crate) fn refuse_compound_file(bytes: impl Read + Seek) -> ReadError {
    match panics::contain(|| Xlsx::new(bytes).err()) {
        Ok(Some(XlsxError::Password)) => ReadError::new(
            "this workbook or document is encrypted; save a copy of it without a password",
        ),
        _ => ReadError::Unrelated(
            "this is an Office file in an older format, such as .xls; save it as .xlsx or CSV"
                .to_owned(),
        ),
    }
}

/// Refuses the part at `path` if its `size` is past a limit.
pub(crate) fn check_part_size(path: &str, size: u64) -> Result<(), ReadError> {
    let is_read_whole = READ_WHOLE
        .iter()
        .any(|ending| path.to_lowercase().ends_with(ending));
    let limit = if is_read_whole {
        limits::WORKBOOK_PART_BYTES
    } else {
        limits::WHOLE_FILE_BYTES
    };
    if size > limit as u64 {
        let what = format!("the part {path} of the workbook");
        return Err(ReadError::new(limits::exceeded(&what, limit)));
    }
    Ok(())
}

/// Reads the part at `path` to its end. That shows damage, and any run of text past the limit,
/// which calamine would gather without bound.
pub(crate) fn check_part(path: &str, bytes: impl Read) -> Result<(), ReadError> {
    let mut runs = Splitter::new(bytes, b'<');
    loop {
        match runs.next_piece() {
            Ok([]) => return Ok(()),
            Ok(_) => {}
            Err(error) => {
                let cause = format!("this workbook is damaged in {path}: {error}");
                return Err(ReadError::new(cause));
            }
        }
    }
}

/// Every sheet that has cells. Hidden ones come first, so that what is on view replaces them.
pub(crate) fn sheets(bytes: impl Read + Seek) -> Result<Vec<SheetText>, ReadError> {
    // Calamine trusts some of the numbers in a workbook, and panics if they are wrong.
    match panics::contain(|| read_sheets(bytes)) {
        Ok(result) => result,
        Err(cause) => Err(damaged(cause)),
    }
}

fn read_sheets(bytes: impl Read + Seek) -> Result<Vec<SheetText>, ReadError> {
    let mut workbook = Xlsx::new(bytes).map_err(damaged)?;

    let mut sheets = Vec::new();
    let mut room = limits::WORKBOOK_BYTES;
    let mut listed = workbook.sheets_metadata().to_vec();
    listed.sort_by_key(|sheet| sheet.visible == SheetVisible::Visible);
    for sheet in listed {
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let cells = SheetCells::read(&mut workbook, &sheet.name, room)?;
        let csv = cells.into_csv(room)?;
        room -= csv.len();
        if !csv.is_empty() {
            let warnings = suspects::warnings(&mut workbook, &sheet.name)?;
            let mut name = sheet.name;
            if sheet.visible != SheetVisible::Visible {
                name.push_str(" (hidden)");
            }
            sheets.push(SheetText {
                name,
                csv,
                warnings,
            });
        }
    }
    Ok(sheets)
}
