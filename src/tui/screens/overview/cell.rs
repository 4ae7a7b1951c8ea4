//! One cell of the whole server, and the few characters that stand for it.

use crate::access::Cell;
use crate::analysis::extent::{Extent, Tally};
use crate::report::Tone;
use crate::tui::widgets::rich::{Rich, cell_symbol, toned};

/// The letter of a heading under which a form opens, be it Visible or Hidden. A grid has no such
/// cell, and all other letters are the grid's.
pub(super) const ANY_FORM_OPENS: &str = "A";

/// What one subject gets of one form, or of all the forms under a heading.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OverviewCell {
    /// The word of the form's own row in its grid. A heading has none.
    pub(super) opening: Option<Cell>,
    pub(super) extent: Extent,
    pub(super) stored_fields: usize,
    pub(super) change: MarkedChange,
}

/// How a cell differs between the two models that the marks compare.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct MarkedChange {
    pub(super) gains: bool,
    pub(super) loses: bool,
}

impl MarkedChange {
    /// Adds what differs between two states of one form's cell.
    pub(super) fn add(&mut self, old: &OverviewCell, new: &OverviewCell) {
        for (old, new) in old.measures().into_iter().zip(new.measures()) {
            self.gains |= new > old;
            self.loses |= new < old;
        }
    }

    pub(super) fn mark(self) -> Rich {
        if self.gains && self.loses {
            toned(Tone::Caution, "◆")
        } else if self.gains {
            toned(Tone::Good, "▲")
        } else if self.loses {
            toned(Tone::Bad, "▼")
        } else {
            Rich::default()
        }
    }
}

impl OverviewCell {
    /// As in `Visible 12/5?`, or for a heading `3 open 40/18`.
    pub(super) fn words(&self) -> Rich {
        let forms = self.extent.forms;
        let mut words = match self.opening {
            Some(cell) => Rich::from(cell),
            None if forms.on_some == 0 => Rich::from(self.unopened()),
            None => toned(Tone::Calm, format!("{} open", number(forms))),
        };
        if self.has_field_counts() {
            words.push(Tone::Plain, " ");
            words.append(toned_number(self.extent.fields_viewed, Tone::Calm));
            words.push(Tone::Muted, "/");
            words.append(toned_number(self.extent.fields_changed, Tone::Good));
        }
        words.then(self.change.mark())
    }

    /// A letter for opening the form, and one for the most that any stored field gives.
    pub(super) fn letters(&self) -> Rich {
        let forms = self.extent.forms;
        let mut letters = match self.opening {
            Some(cell) => cell_symbol(cell),
            None if forms.always > 0 => toned(Tone::Plain, ANY_FORM_OPENS),
            None if forms.on_some > 0 => cell_symbol(Cell::OpensOnSome),
            None => cell_symbol(self.unopened()),
        };
        if self.has_field_counts() {
            letters.append(cell_symbol(self.best_field()));
        }
        letters
    }

    /// A form that stores nothing has no numbers, and so does not look like one that gives nothing.
    pub(super) fn has_field_counts(&self) -> bool {
        self.extent.forms.on_some > 0 && self.stored_fields > 0
    }

    fn unopened(&self) -> Cell {
        if self.extent.forms.possibly > 0 {
            Cell::Unknown
        } else {
            Cell::None
        }
    }

    fn best_field(&self) -> Cell {
        let viewed = self.extent.fields_viewed;
        let changed = self.extent.fields_changed;
        if changed.always > 0 {
            Cell::Change
        } else if viewed.always > 0 && changed.possibly > 0 {
            Cell::ViewAndChangeOnSome
        } else if viewed.always > 0 {
            Cell::View
        } else if changed.on_some > 0 {
            Cell::ChangeOnSome
        } else if viewed.on_some > 0 && changed.possibly == 0 {
            Cell::ViewOnSome
        } else if viewed.possibly > 0 {
            Cell::Unknown
        } else {
            Cell::None
        }
    }

    /// The numbers that grow as the subject gains.
    fn measures(&self) -> Vec<usize> {
        let Extent {
            forms,
            fields_viewed,
            fields_changed,
        } = self.extent;
        let mut measures = vec![usize::from(self.opening == Some(Cell::Visible))];
        for tally in [forms, fields_viewed, fields_changed] {
            measures.extend([tally.always, tally.on_some, tally.possibly]);
        }
        measures
    }
}

/// How many are known, with `?` if not all hold on every request and `*` if there may be more.
pub(super) fn number(tally: Tally) -> String {
    let mut number = tally.on_some.to_string();
    if tally.always < tally.on_some {
        number.push('?');
    }
    if tally.unknown() > 0 {
        number.push('*');
    }
    number
}

/// `sure` is the tone of a number that holds on every request.
pub(super) fn toned_number(tally: Tally, sure: Tone) -> Rich {
    let tone = if tally.unknown() > 0 {
        Tone::Odd
    } else if tally.always < tally.on_some {
        Tone::Caution
    } else if tally.always == 0 {
        Tone::Muted
    } else {
        sure
    };
    toned(tone, number(tally))
}
