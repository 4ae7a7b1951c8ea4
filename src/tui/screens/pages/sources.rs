//! What was read, with its warnings and gaps.

use crate::report::{NOT_MODELLED, Tone};
use crate::session::Session;
use crate::source::{Loaded, NoteKind, gaps};
use crate::support::text;
use crate::tui::messages;
use crate::tui::screens::page::content::PageContent;
use crate::tui::widgets::rich::{Rich, muted, plain, toned};

pub(super) fn build(session: &Session) -> PageContent {
    let mut page = PageContent::default();
    if let Some(failure) = &session.status().failure {
        let words = format!("The last good model is shown, because: {failure}");
        page.prose(toned(Tone::Bad, words));
    }

    let loaded = session.loaded();
    add_origins(&mut page, loaded);
    add_notes(&mut page, loaded, NoteKind::Warning);
    add_notes(&mut page, loaded, NoteKind::Missing);
    add_notes(&mut page, loaded, NoteKind::Skipped);

    page.heading("Not modelled");
    page.prose(muted(text::capitalize(&NOT_MODELLED.join("; ")) + "."));
    page
}

fn add_origins(page: &mut PageContent, loaded: &Loaded) {
    page.heading(format!("Read: {}", gaps::contents(&loaded.model)));
    if let Some(description) = &loaded.model.description {
        page.prose(muted(description));
    }
    for origin in &loaded.origins {
        if !origin.contents.is_empty() {
            page.bullet(plain(&origin.name).and(Tone::Muted, format!(": {}", origin.contents)));
        }
    }
    if let Some(warning) = messages::partly_loaded(loaded) {
        page.prose(muted(warning + " A form is fetched when it is opened."));
    }
}

/// Lists the notes of this kind, if there are any.
fn add_notes(page: &mut PageContent, loaded: &Loaded, kind: NoteKind) {
    let mut notes: Vec<_> = loaded.notes.iter().collect();
    notes.retain(|note| note.kind == kind);
    if notes.is_empty() {
        return;
    }

    page.heading(match kind {
        NoteKind::Warning => "Warnings",
        NoteKind::Missing => "Missing for a full answer",
        NoteKind::Skipped => "Skipped",
    });
    for note in notes {
        let mut words = Rich::default();
        if let Some(location) = &note.at {
            words.push(Tone::Muted, format!("{location}: "));
        }
        page.bullet(words.and(Tone::Plain, &note.text));
    }
}
