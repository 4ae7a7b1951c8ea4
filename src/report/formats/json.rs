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

/// Ends a report with the list of what no answer takes into account.
pub(crate) fn close_with_not_modelled(mut report: JsonObjectWriter) -> io::Result<()> {
    report.list("not_modelled", NOT_MODELLED)?;
    report.close()
}
