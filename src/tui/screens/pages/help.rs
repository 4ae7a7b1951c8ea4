//! The keys, and what the words and symbols on screen mean.

use crate::access::Cell;
use crate::access::explain::Outcome;
use crate::report::Tone;
use crate::tui::keys::SECTIONS;
use crate::tui::screens::page::content::PageContent;
use crate::tui::widgets::rich::{Rich, outcome_symbol, plain, toned};

/// The width of the keys and symbols at the left.
const TERM_WIDTH: usize = 16;

const OUTCOMES: [(Outcome, &str); 5] = [
    (Outcome::Passed, "passed"),
    (Outcome::Limited, "allows View only"),
    (Outcome::Blocked, "blocks"),
    (Outcome::Conditional, "depends on the request"),
    (Outcome::Unknown, "rests on something that is not loaded"),
];

pub(super) fn build() -> PageContent {
    let mut page = PageContent::default();
    for section in SECTIONS {
        page.heading(section.heading);
        for binding in section.bindings {
            if !binding.help.is_empty() {
                let keys = toned(Tone::Calm, binding.key_names());
                define(&mut page, keys, binding.help);
            }
        }
    }

    page.heading("Cells");
    for cell in Cell::OF_FIELDS.into_iter().chain(Cell::OF_FORMS) {
        define(&mut page, cell.into(), cell.meaning());
    }
    let marks = toned(Tone::Good, "▲ ").and(Tone::Bad, "▼");
    let meaning = "gained or lost by the last change, or against the baseline";
    define(&mut page, marks, meaning);

    page.heading("Gates");
    for (outcome, meaning) in OUTCOMES {
        define(&mut page, outcome_symbol(outcome), meaning);
    }

    page.heading("Mouse");
    page.prose(plain(
        "A click selects, a second click opens, and the wheel scrolls. Hold shift to select text.",
    ));
    page
}

fn define(page: &mut PageContent, term: Rich, meaning: &str) {
    page.beside(term.fitted(TERM_WIDTH), plain(meaning));
}
