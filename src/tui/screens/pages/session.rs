//! Pages about this run of the explorer: the change feed, the unsaved edits, the sources, and help.

use super::PageKind;
use crate::access::Cell;
use crate::access::explain::Outcome;
use crate::model::Model;
use crate::report::{NOT_MODELLED, Tone};
use crate::source::NoteKind;
use crate::support::text;
use crate::tui::action::Action;
use crate::tui::app::{App, FeedEntry};
use crate::tui::keys::{KeySection, SECTIONS};
use crate::tui::screens::grid::state::Selection;
use crate::tui::screens::page::view::{Page, Target};
use crate::tui::widgets::rich::{Rich, muted, outcome_symbol, plain, strong, toned};

/// Causes and forms that one entry of the feed lists.
const PER_ENTRY: usize = 12;

pub(crate) fn partial(model: &Model, unfetched: usize) -> String {
    let (fetched, all) = (model.forms.len(), model.forms.len() + unfetched);
    format!(
        "Only part of the server is loaded: this covers {} of {}.",
        text::number(fetched),
        text::count(all, "form")
    )
}

pub(crate) fn build(app: &App, place: &PageKind, selection: &Selection) -> Page {
    let mut page = Page::default();
    match place {
        PageKind::Feed => feed(app, selection, &mut page),
        PageKind::Edits => edits(app, &mut page),
        PageKind::Notes => notes(app, &mut page),
        _ => help(&mut page),
    }
    page
}

fn feed(app: &App, selection: &Selection, page: &mut Page) {
    if app.feed.is_empty() {
        page.prose(muted("Nothing has changed yet. Edits, and changes to the sources, are listed here with who gains and loses."));
    }
    for entry in app.feed.iter().rev() {
        page.gap();
        let heading = page.beside(
            muted(format!("{} ", app.clock(entry.time))),
            strong(entry.cause()),
        );
        let first = entry
            .change
            .iter()
            .flat_map(|change| &change.impact.forms)
            .min_by_key(|it| it.form != selection.form);
        heading.target = first.map(|form| jump(entry, form));
        let indent = || plain(" ".repeat("00:00:00 ".len()));
        page.beside(indent(), plain(entry.effect()));
        let Some(change) = &entry.change else {
            continue;
        };
        for cause in change
            .causes
            .iter()
            .take(PER_ENTRY)
            .filter(|_| change.causes.len() > 1)
        {
            page.beside(indent().and(Tone::Muted, "· "), muted(cause));
        }
        page.more(change.causes.len(), PER_ENTRY, " causes");
        for form in change.impact.forms.iter().take(PER_ENTRY) {
            for (is_gain, line) in &form.lines {
                let symbol = if *is_gain {
                    toned(Tone::Good, "▲ ")
                } else {
                    toned(Tone::Bad, "▼ ")
                };
                page.beside(
                    indent().then(symbol),
                    muted(format!("{}: ", form.form)).and(Tone::Plain, line),
                )
                .opens(jump(entry, form));
            }
        }
        page.more(change.impact.forms.len(), PER_ENTRY, " forms");
    }
}

fn jump(entry: &FeedEntry, form: &crate::analysis::diff::FormImpact) -> Target {
    let (field, subject) = form.first.clone();
    Target::Change(
        entry.number,
        Selection {
            form: form.form.clone(),
            scenario: Default::default(),
            subject,
        },
        field,
    )
}

fn edits(app: &App, page: &mut Page) {
    let steps = app.history.steps();
    if steps.is_empty() {
        page.prose(muted(
            "There are no unsaved edits. On the grid, e makes one and x tries a fix.",
        ));
        return;
    }
    page.prose(toned(
        Tone::Caution,
        "These edits exist only here. They are in no file and on no server.",
    ));
    page.gap();
    for (step, number) in steps.iter().zip(1..) {
        page.beside(muted(format!("{number:>2}. ")), plain(&step.description));
    }
    page.gap();
    let choices = [
        ("See who gains and loses", Action::Feed),
        ("Save them to the JSON model", Action::Save),
        (
            "Export them as a checklist for Developer Studio",
            Action::Export,
        ),
        ("Undo the last one", Action::Undo),
    ];
    for (words, action) in choices {
        page.prose(toned(Tone::Calm, words))
            .opens(Target::Run(action));
    }
}

fn notes(app: &App, page: &mut Page) {
    let loaded = &app.loaded;
    if let Some(failure) = &app.failure {
        page.prose(toned(
            Tone::Bad,
            format!("The last good model is shown, because: {failure}"),
        ));
    }
    page.heading(format!(
        "Read: {}",
        crate::source::gaps::contents(&loaded.model)
    ));
    if let Some(description) = &loaded.model.description {
        page.prose(muted(description));
    }
    for origin in loaded
        .origins
        .iter()
        .filter(|origin| !origin.contents.is_empty())
    {
        page.beside(
            muted("· "),
            plain(&origin.name).and(Tone::Muted, format!(": {}", origin.contents)),
        );
    }
    if !loaded.unfetched.is_empty() {
        page.prose(muted(
            partial(&loaded.model, loaded.unfetched.len())
                + " A form is fetched when it is opened.",
        ));
    }
    let kinds = [
        (NoteKind::Warning, "Warnings"),
        (NoteKind::Missing, "Missing for a full answer"),
        (NoteKind::Skipped, "Skipped"),
    ];
    for (kind, heading) in kinds
        .into_iter()
        .filter(|&(kind, _)| loaded.notes.iter().any(|note| note.kind == kind))
    {
        page.heading(heading);
        for note in loaded.notes.iter().filter(|note| note.kind == kind) {
            let place = note
                .at
                .as_ref()
                .map_or(Rich::default(), |at| muted(format!("{at}: ")));
            page.beside(muted("· "), place.and(Tone::Plain, &note.text));
        }
    }
    if !app.conflicts.is_empty() {
        page.heading("Edits that were dropped because they no longer fit");
    }
    for conflict in &app.conflicts {
        page.beside(muted("· "), plain(conflict.to_string()));
    }
    page.heading("Not modelled");
    page.prose(muted(text::capitalize(&NOT_MODELLED.join("; ")) + "."));
}

fn help(page: &mut Page) {
    for KeySection { heading, bindings } in SECTIONS {
        page.heading(heading);
        for binding in bindings.iter().filter(|binding| !binding.help.is_empty()) {
            page.beside(
                toned(Tone::Calm, binding.key_names()).fitted(16),
                plain(binding.help),
            );
        }
    }
    page.heading("Cells");
    for cell in Cell::OF_FIELDS.into_iter().chain(Cell::OF_FORMS) {
        page.beside(Rich::from(cell).fitted(16), plain(cell.meaning()));
    }
    page.beside(
        toned(Tone::Good, "▲ ").and(Tone::Bad, "▼").fitted(16),
        plain("gained or lost by the last change, or against the baseline"),
    );
    page.heading("Gates");
    let gates = [
        (Outcome::Passed, "passed"),
        (Outcome::Limited, "allows View only"),
        (Outcome::Blocked, "blocks"),
        (Outcome::Conditional, "depends on the request"),
        (Outcome::Unknown, "rests on something that is not loaded"),
    ];
    for (outcome, meaning) in gates {
        page.beside(outcome_symbol(outcome).fitted(16), plain(meaning));
    }
    page.heading("Mouse");
    page.prose(plain(
        "A click selects, a second click opens, and the wheel scrolls. Hold shift to select text.",
    ));
}
