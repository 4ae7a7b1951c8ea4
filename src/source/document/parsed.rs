//! What one source contributes to a model.

use std::path::{Path, PathBuf};

use crate::model::{Name, Request};
use crate::source::document::Document;
use crate::source::{Format, Location, Note, NoteKind, Stamp, limits};
use crate::support::text;

#[derive(Clone, Debug, Default)]
pub(crate) enum Provenance {
    File {
        path: PathBuf,
        stamp: Stamp,
        in_folder: bool,
    },
    BuiltIn(&'static [u8]),
    #[cfg(feature = "server")]
    Server,
    #[default]
    Memory,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub(crate) name: String,
    pub(crate) provenance: Provenance,
    /// `None` for a file that was skipped.
    pub(crate) format: Option<Format>,
    /// What was read, counted.
    pub(crate) contents: String,
}

impl Origin {
    pub(crate) fn new(name: &str, provenance: Provenance) -> Self {
        Self {
            name: name.to_owned(),
            provenance,
            ..Self::default()
        }
    }

    pub(crate) fn built_in(name: &str, bytes: &'static [u8]) -> Self {
        Self::new(
            &format!("{name} (built-in sample)"),
            Provenance::BuiltIn(bytes),
        )
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        match &self.provenance {
            Provenance::File { path, .. } => Some(path),
            _ => None,
        }
    }

    pub(crate) fn is_in_folder(&self) -> bool {
        matches!(
            self.provenance,
            Provenance::File {
                in_folder: true,
                ..
            }
        )
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ParsedSource {
    pub(crate) origin: Origin,
    pub(crate) document: Document,
    /// Rows of ordinary forms, by form. They count only if that form is loaded.
    pub(crate) requests: Vec<(Name, Vec<Request>)>,
    /// For JSON, the text that errors point into. For a CSV that is none of the access-control
    /// forms, the text to try again once the forms are known.
    pub(crate) text: String,
    notes: Vec<Note>,
    unlisted_warnings: usize,
}

impl ParsedSource {
    pub(crate) fn new(origin: Origin) -> Self {
        Self {
            origin,
            ..Self::default()
        }
    }

    /// People type JSON, so an oddity there is a mistake to refuse. In an export it costs a warning.
    pub(crate) fn is_typed(&self) -> bool {
        self.origin.format == Some(Format::Json)
    }

    pub(crate) fn warn(&mut self, line: Option<usize>, text: impl Into<String>) {
        self.note(NoteKind::Warning, line, text);
    }

    pub(crate) fn warn_all(&mut self, warnings: Vec<(Option<usize>, String)>) {
        warnings
            .into_iter()
            .for_each(|(line, text)| self.warn(line, text));
    }

    pub(crate) fn note(&mut self, kind: NoteKind, line: Option<usize>, text: impl Into<String>) {
        if self.notes.len() >= limits::WARNINGS {
            self.unlisted_warnings += 1;
            return;
        }
        let at = Location {
            source: self.origin.name.clone(),
            line,
            column: None,
        };
        self.notes.push(Note {
            kind,
            at: Some(at),
            text: text.into(),
        });
    }

    pub(crate) fn finish(mut self) -> (Origin, Vec<Note>) {
        let mut notes = std::mem::take(&mut self.notes);
        if self.unlisted_warnings > 0 {
            self.warn(
                None,
                format!(
                    "{} not listed",
                    text::count(self.unlisted_warnings, "more warning")
                ),
            );
        }
        notes.append(&mut self.notes);
        (self.origin, notes)
    }

    /// `12 forms, 552 fields`; empty when there is nothing.
    pub(crate) fn contents(&self) -> String {
        let document = &self.document;
        let counts = [
            (document.forms.len(), "form"),
            (
                document.forms.iter().map(|form| form.fields.len()).sum(),
                "field",
            ),
            (document.users.len(), "user"),
            (document.groups.len(), "group"),
            (document.applications.len(), "application"),
            (
                document
                    .applications
                    .iter()
                    .map(|application| application.roles.len())
                    .sum(),
                "role",
            ),
            (document.active_links.len(), "active link"),
            (document.guides.len(), "guide"),
            (
                self.requests
                    .iter()
                    .map(|(_, requests)| requests.len())
                    .sum(),
                "other row",
            ),
        ];
        let counted = counts
            .into_iter()
            .filter(|&(n, _)| n > 0)
            .map(|(n, noun)| text::count(n, noun));
        let settings = (!document.settings.is_empty()).then(|| "settings".to_owned());
        counted.chain(settings).collect::<Vec<_>>().join(", ")
    }
}
