//! Exporting: starting the job, and saying how it went. [`writer`] writes the file.

mod among_sources;
pub(crate) mod what_if;
pub(crate) mod writer;

use self::writer::{ExportKind, ExportOutcome, ExportRisk, Exporter, IfRisky};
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
        source_paths: among_sources::source_paths(session),
        what_if: what_if::unsaved_in(kind, session),
        history: session.history().clone(),
        marks: session.marks().cloned(),
        clock: clock.clone(),
        selection: grid.selection.clone(),
        filters: grid.filters.clone(),
        columns: grid.columns.clone(),
        fields: grid.filtered_fields.clone(),
    };
    let if_risky = match &prompt.purpose {
        PromptPurpose::Export {
            warned_about: Some(name),
            ..
        } if name == prompt.answer() => IfRisky::Write,
        _ => IfRisky::Ask,
    };
    jobs.start(Task::Export, move |progress| {
        let outcome = exporter.write_file(&prompt.path(), if_risky, progress);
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
        ExportOutcome::Risky(risk) => {
            if let PromptPurpose::Export { warned_about, .. } = &mut prompt.purpose {
                *warned_about = Some(name.clone());
            }
            describe_risk(risk, &name)
        }
    };
    dialogs.ask(prompt.with_complaint(complaint));
    None
}

fn describe_risk(risk: ExportRisk, name: &str) -> String {
    match risk {
        ExportRisk::Replaces => format!("{name} exists. Enter replaces it."),
        ExportRisk::AmongSources => {
            "It could be read as a source there. Enter writes it anyway.".to_owned()
        }
        ExportRisk::ReplacesAmongSources => {
            "It exists, and could be read as a source. Enter replaces it.".to_owned()
        }
    }
}
