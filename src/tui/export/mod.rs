//! Exporting: starting the job, and saying how it went. [`writer`] writes the file.

pub(crate) mod writer;

use self::writer::{ExportKind, ExportOutcome, Exporter, IfExists};
use super::clock::Clock;
use super::dialogs::Dialogs;
use super::dialogs::prompt::{Prompt, PromptPurpose};
use super::jobs::{JobResult, Jobs, Task};
use super::screens::grid::state::GridScreen;
use super::widgets::rich::{Rich, toned};
use crate::report::Tone;
use crate::session::Session;

/// Starts writing the file that `prompt` names.
pub(crate) fn start(
    kind: ExportKind,
    prompt: Prompt,
    session: &Session,
    grid: &GridScreen,
    clock: &Clock,
    jobs: &mut Jobs,
) {
    let exporter = Exporter {
        kind,
        loaded: session.loaded().clone(),
        baseline: session.baseline().cloned(),
        history: session.history().clone(),
        marks: session.marks().cloned(),
        clock: clock.clone(),
        selection: grid.selection.clone(),
        filters: grid.filters.clone(),
        columns: grid.columns.clone(),
        fields: grid.filtered_fields.clone(),
    };
    let if_exists = match &prompt.purpose {
        PromptPurpose::Export {
            warned_about: Some(name),
            ..
        } if name == prompt.answer() => IfExists::Replace,
        _ => IfExists::Ask,
    };
    jobs.start(Task::Export, move |progress| {
        let outcome = exporter.write_file(&prompt.path(), if_exists, progress);
        JobResult::Exported(outcome, prompt)
    });
}

/// Returns what to tell the user if the file was written, and otherwise opens `prompt` again.
pub(crate) fn finish(
    outcome: ExportOutcome,
    mut prompt: Prompt,
    dialogs: &mut Dialogs,
) -> Option<Rich> {
    let name = prompt.answer().to_owned();
    let complaint = match outcome {
        ExportOutcome::Written => return Some(toned(Tone::Good, format!("Wrote {name}."))),
        ExportOutcome::Failed(reason) => format!("Not written: {reason}"),
        ExportOutcome::Exists => {
            if let PromptPurpose::Export { warned_about, .. } = &mut prompt.purpose {
                *warned_about = Some(name.clone());
            }
            format!("{name} exists. Enter replaces it.")
        }
    };
    dialogs.ask(prompt.with_complaint(complaint));
    None
}
