//! The unsaved edits, and what can be done with them.

use crate::report::Tone;
use crate::session::undo::EditStep;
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

pub(super) fn build(steps: &[EditStep]) -> PageContent {
    let mut page = PageContent::default();
    if steps.is_empty() {
        let words = "There are no unsaved edits. On the grid, e makes one and x tries a fix.";
        page.prose(muted(words));
        return page;
    }

    let warning = "These edits exist only here. They are in no file and on no server.";
    page.prose(toned(Tone::Caution, warning));
    page.gap();
    for (position, step) in steps.iter().enumerate() {
        let number = muted(format!("{:>2}. ", position + 1));
        page.beside(number, plain(&step.description));
    }

    page.gap();
    for (words, action) in NEXT_STEPS {
        page.prose(toned(Tone::Calm, words))
            .opens(NavTarget::Run(action));
    }
    page
}
