//! Marking a report that includes unsaved edits, so that it never passes for the truth.
//!
//! HTML and Excel have a place for the warning, which [`About`] fills. The other formats are marked
//! here on their way out, so that no report can forget to.

use std::io::{self, Write};

use super::about::About;
use super::error::Result;
use super::formats::text::TextWriter;
use super::output::{Output, OutputFormat};
use super::tone::Tone;
use crate::support::json;

/// Calls `write_report`, and marks what it writes if `about` names unsaved edits.
///
/// Text gets a first line, CSV a last column `what_if`, and JSON the first keys `what_if` and
/// `unsaved_edits`.
pub(crate) fn write_marked(
    output: Output,
    about: &About,
    write_report: impl FnOnce(Output) -> Result,
) -> Result {
    let Some(warning) = about.warning() else {
        return write_report(output);
    };

    match output.format {
        OutputFormat::Html | OutputFormat::Excel => write_report(output),
        OutputFormat::Text => {
            let mut writer = TextWriter::new(output.out, output.style);
            writer.paragraph(Tone::Caution, warning)?;
            for edit in &about.what_if {
                writer.bullet("*", Tone::Muted, edit)?;
            }
            writer.blank_line()?;
            write_report(output)
        }
        OutputFormat::Csv => {
            let out = &mut WhatIfColumn {
                out: output.out,
                is_in_header: true,
            };
            write_report(Output { out, ..output })
        }
        OutputFormat::Json => {
            let edits = json::to_string(&about.what_if);
            write!(
                output.out,
                "{{\"what_if\": true, \"unsaved_edits\": {edits}, "
            )?;
            let out = &mut WithoutOpeningBrace {
                out: output.out,
                is_at_start: true,
            };
            write_report(Output { out, ..output })
        }
    }
}

/// Adds a last cell to each row of CSV. Cells are made safe before they get here, so every line
/// break ends a row.
struct WhatIfColumn<'a> {
    out: &'a mut (dyn Write + Send),
    is_in_header: bool,
}

impl Write for WhatIfColumn<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            let Some(row) = piece.strip_suffix(b"\n") else {
                self.out.write_all(piece)?;
                continue;
            };
            let ending = if self.is_in_header {
                ",what_if\n"
            } else {
                ",what-if\n"
            };
            self.is_in_header = false;

            self.out.write_all(row)?;
            self.out.write_all(ending.as_bytes())?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Passes on the members of a JSON object, to follow those of an object that is open already.
struct WithoutOpeningBrace<'a> {
    out: &'a mut (dyn Write + Send),
    is_at_start: bool,
}

impl Write for WithoutOpeningBrace<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_at_start && bytes.starts_with(b"{") {
            self.is_at_start = false;
            return Ok(1);
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
