//! Writing a row's counts: as figures beside its cells, and in words below the grid.

use super::counts::{RowCount, SubjectCount};
use crate::access::Perspective;
use crate::report::Tone;
use crate::support::text;
use crate::tui::widgets::rich::{Rich, muted, plain};

/// How much a figure says of those who have something on some requests only.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum CountDetail {
    /// That there are some, as in `5+`.
    Brief,
    /// How many there are, as in `5+3`.
    Full,
}

impl CountDetail {
    /// The width of the widest figure that so many subjects can give, and at least that of `view`.
    /// It does not depend on the counts, so that nothing moves when they come.
    pub(super) fn width(self, subject_count: usize) -> usize {
        let digits = subject_count.to_string().len();
        match self {
            Self::Brief => (digits + "+?".len()).max("view".len()),
            Self::Full => (2 * digits + "+?".len()).max("change".len()),
        }
    }

    /// The most that fits in `room`.
    pub(super) fn within(room: usize, subject_count: usize) -> Self {
        if Self::Full.width(subject_count) <= room {
            Self::Full
        } else {
            Self::Brief
        }
    }
}

/// What stands under `view` and under `change`. The form's row names its own count instead.
pub(super) fn figures(count: Option<RowCount>, detail: CountDetail) -> [Rich; 2] {
    match count {
        None => [muted("…"), muted("…")],
        Some(RowCount::Form { open, .. }) => [figure(open, detail), muted("open")],
        Some(RowCount::Field { view, change }) => [figure(view, detail), figure(change, detail)],
    }
}

fn figure(count: SubjectCount, detail: CountDetail) -> Rich {
    let mut figure = plain(count.always.to_string());
    if count.on_some > 0 {
        figure.push(Tone::Caution, "+");
        if detail == CountDetail::Full {
            figure.push(Tone::Caution, count.on_some.to_string());
        }
    }
    if count.unknown > 0 {
        figure.push(Tone::Odd, "?");
    }
    figure
}

/// As in `view 5 +3 on some requests, 2 unknown · change 1`.
pub(super) fn in_words(count: Option<RowCount>, perspective: Perspective) -> Rich {
    match count {
        None => muted("counting…"),
        Some(RowCount::Form { open, submit }) => {
            let mut words = phrase("open", open, "on some requests");
            if let Some(submit) = submit {
                words.push(Tone::Muted, " · ");
                words.append(phrase("submit", submit, "may"));
            }
            words
        }
        Some(RowCount::Field { view, change }) => {
            // On the screen it can also depend on a condition, or on what the user does first.
            let condition = match perspective {
                Perspective::Screen => "may",
                Perspective::Permissions | Perspective::Api => "on some requests",
            };
            phrase("view", view, condition)
                .and(Tone::Muted, " · ")
                .then(phrase("change", change, condition))
        }
    }
}

fn phrase(verb: &str, count: SubjectCount, condition: &str) -> Rich {
    let mut words = muted(format!("{verb} ")).and(Tone::Plain, text::number(count.always));
    if count.on_some > 0 {
        let more = text::number(count.on_some);
        words.push(Tone::Caution, format!(" +{more} {condition}"));
    }
    if count.unknown > 0 {
        let unknown = text::number(count.unknown);
        words.push(Tone::Odd, format!(", {unknown} unknown"));
    }
    words
}
