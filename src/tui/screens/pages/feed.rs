//! The change feed, latest first: what happened, and who gained and lost.

use super::context::note_permissions_alone;
use crate::analysis::diff::{DiffSummary, FormImpact};
use crate::model::Name;
use crate::report::Tone;
use crate::session::feed::{Feed, FeedEntry, FeedId};
use crate::tui::clock::Clock;
use crate::tui::screens::page::content::PageContent;
use crate::tui::selection::{Selection, SubjectKey};
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{muted, plain, spaces, strong, toned};

/// One entry lists this many causes, and this many forms.
const MOST_PER_ENTRY: usize = 12;
/// A line on a web service names this many subjects.
const MOST_NAMED: usize = 4;
/// An entry's lines start under the words that follow its time.
const INDENT: usize = "00:00:00 ".len();

pub(super) fn build(feed: &Feed, selection: &Selection, clock: &Clock) -> PageContent {
    let mut page = PageContent::default();
    note_permissions_alone(&mut page, selection.perspective);
    if feed.entries().is_empty() {
        page.prose(muted(
            "Nothing has changed yet. Edits, and changes to the sources, are listed here with who \
             gains and loses.",
        ));
    }
    for entry in feed.entries().iter().rev() {
        add_entry(&mut page, entry, &selection.form, clock);
    }
    page
}

fn add_entry(page: &mut PageContent, entry: &FeedEntry, open_form: &Name, clock: &Clock) {
    page.gap();
    let time = muted(format!("{} ", clock.time_of_day(entry.time)));
    let heading = page.beside(time, strong(entry.cause()));

    // The heading leads to the open form if that changed, and otherwise to the first that did.
    if let Some(change) = entry.change() {
        let forms = &change.impact.forms;
        let open = forms.iter().find(|impact| impact.form == *open_form);
        if let Some(impact) = open.or(forms.first()) {
            heading.opens(first_changed_cell(entry.id, impact));
        }
    }

    page.beside(spaces(INDENT), plain(entry.effect()));
    if let Some(change) = entry.change() {
        add_causes(page, change);
        add_forms(page, entry.id, change);
        add_services(page, change);
    }
}

/// A single cause is in the heading already.
fn add_causes(page: &mut PageContent, change: &DiffSummary) {
    if change.causes.len() < 2 {
        return;
    }
    for cause in change.causes.iter().take(MOST_PER_ENTRY) {
        page.beside(spaces(INDENT).and(Tone::Muted, "· "), muted(cause));
    }
    page.count_the_rest(change.causes.len(), MOST_PER_ENTRY, " causes");
}

fn add_forms(page: &mut PageContent, entry: FeedId, change: &DiffSummary) {
    let forms = &change.impact.forms;
    for impact in forms.iter().take(MOST_PER_ENTRY) {
        for line in &impact.lines {
            let symbol = if line.is_gain {
                toned(Tone::Good, "▲ ")
            } else {
                toned(Tone::Bad, "▼ ")
            };
            let words = muted(format!("{}: ", impact.form)).and(Tone::Plain, &line.words);
            page.beside(spaces(INDENT).then(symbol), words)
                .opens(first_changed_cell(entry, impact));
        }
    }
    page.count_the_rest(forms.len(), MOST_PER_ENTRY, " forms");
}

fn add_services(page: &mut PageContent, change: &DiffSummary) {
    let services = &change.impact.services;
    for service in services.iter().take(MOST_PER_ENTRY) {
        let symbol = if service.kind.is_gain() {
            toned(Tone::Good, "▲ ")
        } else {
            toned(Tone::Bad, "▼ ")
        };
        page.beside(
            spaces(INDENT).then(symbol),
            plain(service.sentence(MOST_NAMED)),
        );
    }
    page.count_the_rest(services.len(), MOST_PER_ENTRY, " on web services");
}

fn first_changed_cell(entry: FeedId, impact: &FormImpact) -> NavTarget {
    let cell = &impact.first;
    let selection = Selection::new(impact.form.clone(), SubjectKey::of(&cell.subject));
    NavTarget::ChangedCell(entry, selection, cell.row)
}
