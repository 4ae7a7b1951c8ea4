//! Saving and exporting. The writing itself happens in jobs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{App, Dialog, Effect, Marks};
use crate::analysis::audit;
use crate::analysis::diff::Comparison;
use crate::model::Model;
use crate::report::checklist;
use crate::report::grid::{Sheet, Subjects};
use crate::report::{self, About, Output, Tone};
use crate::session::save::{PendingSave, SaveError, Saved};
use crate::session::status::Upstream;
use crate::session::undo::EditHistory;
use crate::source::Loaded;
use crate::support::progress::Progress;
use crate::support::{atomic, text};
use crate::tui::dialogs::menus::Export;
use crate::tui::dialogs::prompt::{Prompt, Purpose};
use crate::tui::jobs::Task;
use crate::tui::screens::grid::state::Grid;
use crate::tui::screens::pages;
use crate::tui::widgets::rich::{muted, toned};

impl App {
    pub(super) fn save(&mut self) {
        if self.jobs.progress(Task::Save).is_some() {
            return self.say(muted("A save is under way."));
        }
        let save = self.prepare_save();
        let save = move |progress: &_| save.write_in_place(progress);
        self.jobs
            .start(Task::Save, save, move |app, saved| match saved {
                Ok(saved) => app.saved(saved),
                Err(SaveError::NeedsNewFile) => app.ask_for_new_file(),
                Err(error) => {
                    app.quits_after_save = false;
                    app.say(toned(
                        Tone::Bad,
                        format!("Not saved: {error}. The edits are still here."),
                    ));
                    app.ask_for_another_file(&error);
                }
            });
    }

    fn prepare_save(&self) -> PendingSave {
        PendingSave {
            sources: self.sources.clone(),
            upstream: if self.options.is_remote {
                Upstream::Server
            } else {
                Upstream::Files
            },
            steps: self.history.steps().to_vec(),
            model: self.model().clone(),
        }
    }

    fn save_prompt(&self) -> Prompt {
        let mut advice =
            "Exports, servers and the sample are never overwritten. The whole model, with the edits, \
                          goes into a new JSON file, which the explorer then follows."
                .to_owned();
        if !self.loaded.unfetched.is_empty() {
            advice += &format!(
                " {}",
                pages::session::partial(&self.loaded.model, self.loaded.unfetched.len())
            );
        }
        Prompt::single(Purpose::SaveAs, "Save as", &advice, "model.json")
    }

    fn ask_for_new_file(&mut self) {
        self.dialogs.push(Dialog::Prompt(self.save_prompt()));
    }

    /// So that a file that stays broken or unwritable does not hold the edits hostage.
    fn ask_for_another_file(&mut self, error: &SaveError) {
        if !matches!(error, SaveError::Raced(_)) {
            let advice =
                "Press esc and save again once that is mended, or name a new JSON file for the whole model."
                    .to_owned();
            self.complain(
                Prompt {
                    advice,
                    ..self.save_prompt()
                },
                format!("Not saved: {error}"),
            );
        }
    }

    pub(super) fn save_as(&mut self, prompt: Prompt, path: PathBuf) {
        let save = self.prepare_save();
        self.jobs.start(
            Task::Save,
            move |progress| save.write_new_file(&at_home(&path), progress),
            move |app, saved| match saved {
                Ok(saved) => app.saved(saved),
                Err(error) => app.complain(prompt, format!("Not saved: {error}")),
            },
        );
    }

    fn saved(
        &mut self,
        Saved {
            path,
            sources,
            mut loaded,
            conflicts,
            steps,
        }: Saved,
    ) {
        loaded.model.share_with(self.model());
        let loaded = Arc::new(loaded);
        if sources.paths != self.sources.paths {
            self.effects
                .push(Effect::Follow(sources.clone(), loaded.clone()));
            (self.sources, self.options.is_remote, self.awaited) = (sources, false, None);
        }
        self.history.forget_saved(&steps);
        self.apply_reload(loaded, true);
        self.marks
            .iter_mut()
            .filter(|marks| marks.since == "the edits")
            .for_each(|marks| marks.since = "the saved edits".to_owned());
        self.say(toned(
            Tone::Good,
            format!(
                "Saved {} to {}. No server was changed.",
                text::count(steps.len() - conflicts.len(), "edit"),
                path.display()
            ),
        ));
        let is_all_saved = conflicts.is_empty() && self.history.steps().is_empty();
        self.report_conflicts(conflicts);
        if std::mem::take(&mut self.quits_after_save) && is_all_saved {
            self.effects.push(Effect::Quit);
        }
    }

    pub(super) fn export(
        &mut self,
        prompt: Prompt,
        export: Export,
        may_replace: bool,
        typed: String,
    ) {
        let exporter = Exporter {
            export,
            loaded: self.loaded.clone(),
            baseline: self.baseline.as_ref().map(|(loaded, _)| loaded.clone()),
            history: self.history.clone(),
            grid: self.grid().clone(),
            marks: self.marks.clone(),
        };
        let path = PathBuf::from(&typed);
        self.jobs.start(
            Task::Export,
            move |progress| exporter.run(&at_home(&path), may_replace, progress),
            move |app, result| match result {
                Ok(()) => app.say(toned(Tone::Good, format!("Wrote {typed}."))),
                Err(Refused::Exists) => {
                    let complaint = format!("{typed} exists. Enter replaces it.");
                    app.complain(
                        Prompt {
                            purpose: Purpose::Export(export, Some(typed)),
                            ..prompt
                        },
                        complaint,
                    );
                }
                Err(Refused::Because(reason)) => {
                    app.complain(prompt, format!("Not written: {reason}"))
                }
            },
        );
    }
}

/// No shell stands between a prompt and the file, so `~` is expanded here.
fn at_home(path: &Path) -> PathBuf {
    path.strip_prefix("~")
        .ok()
        .zip(std::env::home_dir())
        .map_or_else(|| path.to_owned(), |(rest, home)| home.join(rest))
}

enum Refused {
    Exists,
    Because(String),
}

struct Exporter {
    export: Export,
    loaded: Arc<Loaded>,
    baseline: Option<Arc<Loaded>>,
    history: EditHistory,
    grid: Grid,
    marks: Option<Marks>,
}

impl Exporter {
    fn run(&self, path: &Path, may_replace: bool, progress: &Progress) -> Result<(), Refused> {
        if let Some(source) = self
            .baseline
            .iter()
            .chain([&self.loaded])
            .find_map(|loaded| loaded.origin_at(path))
        {
            return Err(Refused::Because(format!(
                "{} is one of the sources",
                source.name
            )));
        }
        if !may_replace && path.exists() {
            return Err(Refused::Exists);
        }
        atomic::write(path, |out| self.write(out, progress))
            .map_err(|error| Refused::Because(error.to_string()))
    }

    fn about(&self, title: &str, scope: Vec<String>) -> About<'_> {
        let what_if = self
            .history
            .steps()
            .iter()
            .map(|step| step.description.clone())
            .collect();
        let unfetched = self.loaded.unfetched.len();
        let scope = scope
            .into_iter()
            .chain((unfetched > 0).then(|| pages::session::partial(&self.loaded.model, unfetched)))
            .collect();
        let has_cells = !matches!(self.export, Export::Findings(_));
        About {
            model: self.history.current(),
            scope,
            what_if,
            has_cells,
            ..About::new(title, &self.loaded)
        }
    }

    fn write(&self, out: &mut (dyn std::io::Write + Send), progress: &Progress) -> report::Result {
        let model: &Model = self.history.current();
        let output = |out, format| Output {
            out,
            format,
            screen: Default::default(),
            progress,
        };
        match self.export {
            Export::Checklist => Ok(checklist::write_checklist(
                self.history.saved(),
                model,
                out,
            )?),
            Export::Findings(format) => {
                let findings = audit::audit(model, &[], progress)?;
                let about = self.about(
                    &format!("Permission audit: {}", report::audit::tally(&findings)),
                    Vec::new(),
                );
                report::audit::write(&findings, true, output(out, format), &about)
            }
            Export::Changes(format) => {
                let Some(marks) = &self.marks else {
                    return Ok(());
                };
                let comparison =
                    Comparison::new(&marks.before, marks.after.as_deref().unwrap_or(model));
                let mut about = self.about(
                    "Changes in field access",
                    vec![format!("Gains and losses marked for {}", marks.since)],
                );
                about.inputs.extend(
                    self.baseline
                        .as_deref()
                        .map(|baseline| ("Baseline", baseline)),
                );
                report::diff::write(
                    comparison,
                    &comparison.change(progress)?,
                    true,
                    output(out, format),
                    &about,
                )
            }
            Export::Grid(format) => {
                let Grid {
                    selection,
                    columns,
                    filters,
                    shown_fields,
                    ..
                } = &self.grid;
                let sheet = Sheet {
                    form: super::form_of(model, selection),
                    scenario: selection.scenario.clone(),
                    fields: shown_fields.clone(),
                };
                let subjects = columns
                    .iter()
                    .flat_map(|column| column.members())
                    .map(|subject| subject.as_in(model))
                    .collect();
                let filters = filters
                    .describe(model)
                    .into_iter()
                    .map(|filter| format!("Filter: {filter}"));
                let about = self.about(
                    "Field access",
                    std::iter::once(sheet.title()).chain(filters).collect(),
                );
                report::grid::Grid {
                    model,
                    sheets: vec![sheet],
                    subjects: Subjects::Same(subjects),
                    wide: false,
                }
                .write(output(out, format), &about)
            }
        }
    }
}
