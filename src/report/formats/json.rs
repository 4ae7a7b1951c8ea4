//! What the JSON reports have in common. [`JsonObjectWriter`] does the writing.

use std::io;

use crate::report::not_modelled::NOT_MODELLED;
use crate::support::json::JsonObjectWriter;

/// Lists what the screen answer could not consider. Without any gap, there is no such key.
pub(crate) fn list_screen_gaps(report: &mut JsonObjectWriter, gaps: &[String]) -> io::Result<()> {
    if gaps.is_empty() {
        return Ok(());
    }
    report.list("not_considered", gaps)
}

/// Lists the `sentences` on what the sources lack. Without any, there is no such key.
pub(crate) fn list_gaps(report: &mut JsonObjectWriter, sentences: &[String]) -> io::Result<()> {
    if sentences.is_empty() {
        return Ok(());
    }
    report.list("gaps", sentences)
}

/// Ends a report with the list of what no answer takes into account.
pub(crate) fn close_with_not_modelled(mut report: JsonObjectWriter) -> io::Result<()> {
    report.list("not_modelled", NOT_MODELLED)?;
    report.close()
}
