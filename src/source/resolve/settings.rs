//! The server's settings and the model's description, which merge key by key.

use crate::model::{Model, SubmitterMode};
use crate::source::document::{ParsedSource, SettingsEntry};

/// `forced_mode` is from the command line, and wins over every source.
pub(super) fn merge(
    sources: &mut [ParsedSource],
    model: &mut Model,
    forced_mode: Option<SubmitterMode>,
) {
    let settings = &mut model.settings;
    for source in sources {
        let SettingsEntry {
            submitter_mode,
            allow_guests,
            set_fields_unknown,
            locked_objects,
        } = source.document.settings;
        settings.submitter_mode = submitter_mode.or(settings.submitter_mode);
        settings.allow_guests = allow_guests.unwrap_or(settings.allow_guests);
        settings.set_fields_unknown = set_fields_unknown.unwrap_or(settings.set_fields_unknown);
        settings.locked_objects = locked_objects.unwrap_or(settings.locked_objects);

        if let Some(description) = source.document.description.take() {
            model.description = Some(description);
        }
    }
    settings.submitter_mode = forced_mode.or(settings.submitter_mode);
}
