//! Words about the session that more than one part of the explorer shows.

use super::clock::Clock;
use super::widgets::rich::{Rich, toned};
use crate::edit::Refusal;
use crate::report::Tone;
use crate::session::marks::MarkedSince;
use crate::source::Loaded;
use crate::support::text;

pub(crate) const SAVE_UNDER_WAY: &str = "A save is under way.";
pub(crate) const NO_SUCH_FIX: &str = "There is no such fix for this cell.";

/// A warning that answers cover only part of a server, if that is so.
pub(crate) fn partly_loaded(loaded: &Loaded) -> Option<String> {
    if loaded.unfetched.is_empty() {
        return None;
    }
    let fetched = loaded.model.forms.len();
    Some(format!(
        "Only part of the server is loaded: this covers {} of {}.",
        text::number(fetched),
        text::count(fetched + loaded.unfetched.len(), "form")
    ))
}

/// What the marks count from, as words that can follow "before".
pub(crate) fn marked_since(since: MarkedSince, clock: &Clock) -> String {
    match since {
        MarkedSince::Baseline => "the baseline".to_owned(),
        MarkedSince::Edits => "the edits".to_owned(),
        MarkedSince::SavedEdits => "the saved edits".to_owned(),
        MarkedSince::Change(time) => format!("the change at {}", clock.time_of_day(time)),
    }
}

pub(crate) fn refused(refusal: &Refusal) -> Rich {
    toned(Tone::Bad, format!("Refused: {refusal}."))
}
