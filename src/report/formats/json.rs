//! What the JSON reports have in common. [`JsonObjectWriter`] does the writing.

use std::io;

use crate::report::not_modelled::NOT_MODELLED;
use crate::support::json::JsonObjectWriter;

/// Ends a report with the list of what no answer takes into account.
pub(crate) fn close_with_not_modelled(mut report: JsonObjectWriter) -> io::Result<()> {
    report.list("not_modelled", NOT_MODELLED)?;
    report.close()
}
