//! The keys, and what the words and symbols on screen mean.

use crate::access::explain::Outcome;
use crate::access::{Cell, Perspective};
use crate::report::Tone;
use crate::tui::keys::SECTIONS;
use crate::tui::screens::page::content::PageContent;
use crate::tui::widgets::rich::{Rich, cell_symbol, cut_down_mark, outcome_symbol, plain, toned};
use crate::tui::widgets::scenario::perspective_name;

/// The width of the keys and symbols at the left.
const TERM_WIDTH: usize = 16;

const PERSPECTIVES: [(Perspective, &str); 3] = [
    (Perspective::Permissions, "what the server permits"),
    (
        Perspective::Screen,
        "what views, active links and filters leave of that",
    ),
    (
        Perspective::Api,
        "what an API client gets, which no container stops",
    ),
];

const COUNTS: [(&str, &str); 3] = [
    (
        "5",
        "can view or change the field on every request, or open the form",
    ),
    ("5+3, 5+", "more can on some requests, or on the screen may"),
    ("5?", "for others it rests on something that is not loaded"),
];

const WHOLE_SERVER: [(&str, &str); 5] = [
    (
        "Visible 12/5",
        "the form opens; 12 stored fields can be viewed and 5 changed, with any client",
    ),
    ("12?", "some of them only on some requests"),
    (
        "12*",
        "there may be more, depending on something that is not loaded",
    ),
    ("..", "still being counted"),
    ("n/a", "a role of another application"),
];

const OUTCOMES: [(Outcome, &str); 5] = [
    (Outcome::Passed, "passed"),
    (Outcome::Limited, "allows View only"),
    (Outcome::Blocked, "blocks"),
    (Outcome::Conditional, "depends on the request"),
    (Outcome::Unknown, "rests on something that is not loaded"),
];

pub(super) fn build(perspective: Perspective) -> PageContent {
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

    page.heading("Perspectives, which p steps through");
    for (each, meaning) in PERSPECTIVES {
        define(&mut page, plain(perspective_name(each)), meaning);
    }

    page.heading(format!("Cells, {perspective}"));
    for cell in Cell::OF_FIELDS.into_iter().chain(Cell::OF_FORMS) {
        let term = cell_symbol(cell).and(Tone::Plain, "  ").then(cell.into());
        define(&mut page, term, cell.meaning_in(perspective));
    }
    let meaning =
        "among the permissions: a view, active link or filter gives less on the screen, or may";
    define(&mut page, cut_down_mark(), meaning);
    let marks = toned(Tone::Good, "▲ ").and(Tone::Bad, "▼");
    let meaning = "gained or lost by the last change, or against the baseline";
    define(&mut page, marks, meaning);

    page.heading("Counts, of all the users that the filters leave");
    for (figure, meaning) in COUNTS {
        define(&mut page, plain(figure), meaning);
    }

    page.heading("The whole server");
    for (cell, meaning) in WHOLE_SERVER {
        define(&mut page, plain(cell), meaning);
    }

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
