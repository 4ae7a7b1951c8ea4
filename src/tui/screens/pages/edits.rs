//! The unsaved edits, and what can be done with them.

use crate::report::Tone;
use crate::session::undo::EditHistory;
use crate::tui::action::Action;
use crate::tui::screens::page::content::PageContent;
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{muted, plain, toned};

const NEXT_STEPS: [(&str, Action); 4] = [
    ("See who gains and loses", Action::Feed),
    ("Save them to the JSON model", Action::Save),
    (
        "Export them as a checklist for Developer Studio",
        Action::Export,
    ),
    ("Undo the last one", Action::Undo),
];

pub(super) fn build(history: &EditHistory) -> PageContent {
    let mut page = PageContent::default();
    if history.pending().next().is_none() {
        let words = "There are no unsaved edits. On the grid, e makes one and x tries a fix.";
        page.prose(muted(words));
        return page;
    }

    let warning = "These edits are in none of the sources, and fieldlens sends them to no server.";
    page.prose(toned(Tone::Caution, warning));
    page.gap();
    for (position, held) in history.pending().enumerate() {
        let number = muted(format!("{:>2}. ", position + 1));
        let mut words = plain(&held.step.description);
        if let Some(reason) = held.parked_because() {
            words.push(Tone::Bad, format!(" · parked: {reason}"));
        }
        page.beside(number, words);
    }

    page.gap();
    if history.parked().next().is_some() {
        page.prose(toned(Tone::Calm, "Decide about the parked edits"))
            .opens(NavTarget::Run(Action::DecideParked));
    }
    for (words, action) in NEXT_STEPS {
        page.prose(toned(Tone::Calm, words))
            .opens(NavTarget::Run(action));
    }
    page
}
