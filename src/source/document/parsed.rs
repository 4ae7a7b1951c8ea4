//! What one source contributes to a model.

use std::mem;

use super::entries::Document;
use super::gaps::{GapIndex, SourceGaps};
use super::json_path::OwnedJsonPath;
use super::origin::{Format, Origin};
use super::request_rows::RequestRows;
use super::tally::ExportTally;
use crate::model::{FieldId, Gap, Name};
use crate::source::io::limits;
use crate::source::notes::{Location, NOTHING_ABOUT_PERMISSIONS, Note, NoteKind};
use crate::support::text;

/// Finding a place in a model file means reading all of it again. So only as many warnings get a
/// line and column as can be found by reading this many bytes.
const MAX_SEARCHED_BYTES: usize = 200 << 20;

/// One source after it has been read, and before its references are resolved.
#[derive(Clone, Debug, Default)]
pub(crate) struct ParsedSource {
    pub(crate) origin: Origin,
    pub(crate) document: Document,
    /// Rows of ordinary forms. They count only if their form is loaded.
    pub(in crate::source) requests: Vec<RequestRows>,
    /// For JSON, the text that errors point into. For a CSV that is none of the access-control
    /// forms, the text that is read once the forms are known.
    pub(in crate::source) text: String,
    pub(in crate::source) gaps: SourceGaps,
    pub(in crate::source) tally: ExportTally,
    notes: Vec<Note>,
    /// How many notes came after the limit on them was reached.
    unlisted_warnings: usize,
}

impl ParsedSource {
    pub(in crate::source) fn new(origin: Origin) -> Self {
        Self {
            origin,
            ..Self::default()
        }
    }

    /// Whether a person typed this source. An oddity in typed JSON is a mistake and is refused,
    /// while in an export it costs only a warning.
    pub(in crate::source) fn is_typed(&self) -> bool {
        self.origin.format == Some(Format::Json)
    }

    /// Adds a row of `form`, which has one of the `values` for each of the `fields`.
    pub(in crate::source) fn add_request<'v>(
        &mut self,
        form: &Name,
        fields: &[FieldId],
        header_line: Option<usize>,
        values: impl Iterator<Item = &'v str>,
    ) {
        match self.requests.last_mut() {
            Some(last) if last.form == *form && last.fields == fields => last.push(values),
            _ => {
                let mut rows = RequestRows::new(form.clone(), fields.to_vec(), header_line);
                rows.push(values);
                self.requests.push(rows);
            }
        }
    }

    pub(in crate::source) fn warn(&mut self, line: Option<usize>, text: impl Into<String>) {
        self.note(NoteKind::Warning, line, text);
    }

    /// Records something that this source lacks. The model keeps it, and the load gives a
    /// `missing:` line for it, however many warnings there are. Calls with the same topic and text
    /// share one line, so a text should not name one of many objects.
    pub(in crate::source) fn lack(&mut self, line: Option<usize>, gap: Gap) -> GapIndex {
        self.gaps.add(line, gap)
    }

    /// Adds a `missing:` line. The limit on notes does not apply to it.
    pub(in crate::source) fn note_missing(&mut self, line: Option<usize>, text: String) {
        let note = self.new_note(NoteKind::Missing, line, text);
        self.notes.push(note);
    }

    /// Says what the tally has counted. A reader calls this once, at the end of its export.
    pub(in crate::source) fn note_tally(&mut self) {
        if let Some(note) = self.tally.mended_note() {
            self.warn(Some(note.line), note.text);
        }
        for note in self.tally.unread_notes() {
            self.warn(Some(note.line), note.text);
        }
    }

    /// Warns about the value at `path` of a model file.
    pub(in crate::source) fn warn_at(&mut self, path: &OwnedJsonPath, text: String) {
        let position = self.notes.len();
        self.warn(None, text);

        let is_affordable = position.saturating_mul(self.text.len()) <= MAX_SEARCHED_BYTES;
        if is_affordable && let Some(note) = self.notes.get_mut(position) {
            note.at = Some(path.locate(&self.origin.name, &self.text));
        }
    }

    pub(in crate::source) fn note(
        &mut self,
        kind: NoteKind,
        line: Option<usize>,
        text: impl Into<String>,
    ) {
        if self.notes.len() >= limits::WARNINGS {
            self.unlisted_warnings += 1;
            return;
        }
        let note = self.new_note(kind, line, text.into());
        self.notes.push(note);
    }

    fn new_note(&self, kind: NoteKind, line: Option<usize>, text: String) -> Note {
        let at = Location {
            source: self.origin.name.clone(),
            line,
            column: None,
        };
        Note {
            kind,
            at: Some(at),
            text,
            whole_list: Vec::new(),
        }
    }

    /// Drops all that was read and said so far, and notes why the file is no source.
    pub(in crate::source) fn skip(&mut self, reason: String) {
        *self = Self::new(mem::take(&mut self.origin));
        self.origin.format = None;
        self.note(NoteKind::Skipped, None, reason);
    }

    /// Drops all that was read and said so far, and warns that the file may be a source all the same.
    pub(in crate::source) fn leave_out(&mut self, line: Option<usize>, cause: &str) {
        *self = Self::new(mem::take(&mut self.origin));
        self.origin.format = None;
        self.warn(line, format!("this file is left out: {cause}"));
    }

    /// Notes a file that is in a known format but holds nothing of use.
    pub(in crate::source) fn note_if_empty(&mut self) {
        let has_gaps = !self.gaps.list.is_empty();
        if self.origin.format.is_none() || !self.origin.contents.is_empty() || has_gaps {
            return;
        }
        let kind = if self.origin.may_be_unrelated() {
            NoteKind::Skipped
        } else {
            NoteKind::Warning
        };
        self.note(kind, None, NOTHING_ABOUT_PERMISSIONS);
    }

    /// The notes on this source. If some went past the limit, a last one counts them.
    pub(in crate::source) fn take_notes(&mut self) -> Vec<Note> {
        let mut notes = mem::take(&mut self.notes);
        let unlisted = mem::take(&mut self.unlisted_warnings);
        if unlisted > 0 {
            let text = format!("{} not listed", text::count(unlisted, "more warning"));
            notes.push(self.new_note(NoteKind::Warning, None, text));
        }
        notes
    }

    /// Records in the origin what the source holds. Resolving takes the document apart, so this
    /// comes before it.
    pub(in crate::source) fn count_contents(&mut self) {
        let Document {
            schema: _,
            version: _,
            description: _,
            application_licenses_unknown: _,
            settings,
            gaps: _,
            groups,
            users,
            applications,
            forms,
            active_links,
            guides,
            filters,
            web_services,
        } = &self.document;
        let fields = forms.iter().map(|form| form.fields.len()).sum();
        let roles = applications.iter().map(|owner| owner.roles.len()).sum();
        let other_rows = self.requests.iter().map(RequestRows::len).sum();

        let mut contents = Vec::new();
        for (count, noun) in [
            (forms.len(), "form"),
            (fields, "field"),
            (users.len(), "user"),
            (groups.len(), "group"),
            (applications.len(), "application"),
            (roles, "role"),
            (active_links.len(), "active link"),
            (guides.len(), "guide"),
            (filters.len(), "filter"),
            (web_services.len(), "web service"),
            (other_rows, "other row"),
        ] {
            if count > 0 {
                contents.push(text::count(count, noun));
            }
        }
        if !settings.is_empty() {
            contents.push("settings".to_owned());
        }
        self.origin.contents = contents.join(", ");
    }
}
