//! Writing what the explorer shows to a file, with the same reports as the commands.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::among_sources;
use crate::analysis::diff::Comparison;
use crate::analysis::{audit, users};
use crate::model::FieldId;
use crate::report::grid::{FormGrid, GridReport, GridSubjects};
use crate::report::users::UserReview;
use crate::report::what_if::write_marked;
use crate::report::{self, About, ListLength, Output, OutputFormat, ReportInput, checklist};
use crate::session::marks::Marks;
use crate::session::undo::EditHistory;
use crate::source::{Loaded, Origin};
use crate::support::progress::Progress;
use crate::support::{Set, atomic};
use crate::tui::clock::Clock;
use crate::tui::messages;
use crate::tui::screens::grid::columns::ColumnList;
use crate::tui::screens::grid::filters::GridFilters;
use crate::tui::selection::Selection;

/// What can be exported.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ExportKind {
    /// The grid, as it is filtered.
    Grid(OutputFormat),
    Findings(OutputFormat),
    Users(OutputFormat),
    /// What the marks show.
    Changes(OutputFormat),
    /// The unsaved edits, as things to do on a server.
    Checklist,
}

/// Why the user is asked before a file is written.
#[derive(Clone, Copy)]
pub(crate) enum ExportRisk {
    Replaces,
    /// A later load would find the file among its sources.
    AmongSources,
    ReplacesAmongSources,
}

/// What to do about an [`ExportRisk`].
#[derive(Clone, Copy, PartialEq)]
pub(super) enum IfRisky {
    Ask,
    Write,
}

/// How an export ended.
pub(crate) enum ExportOutcome {
    Written,
    /// Nothing was written, since the user has yet to insist.
    Risky(ExportRisk),
    Failed(String),
}

/// All that an export needs, so that it can run on another thread.
pub(super) struct Exporter {
    pub(super) kind: ExportKind,
    pub(super) loaded: Arc<Loaded>,
    pub(super) baseline: Option<Arc<Loaded>>,
    pub(super) source_paths: Vec<PathBuf>,
    /// What the export includes that is in no source.
    pub(super) what_if: Vec<String>,
    pub(super) history: EditHistory,
    pub(super) marks: Option<Marks>,
    pub(super) clock: Clock,
    pub(super) selection: Selection,
    pub(super) filters: GridFilters,
    pub(super) columns: Arc<ColumnList>,
    /// The fields that the filters leave. `None` is all of them.
    pub(super) fields: Option<Set<FieldId>>,
}

impl Exporter {
    /// A source is never replaced, whatever `if_risky` says.
    pub(super) fn write_file(
        &self,
        path: &Path,
        if_risky: IfRisky,
        progress: &Progress,
    ) -> ExportOutcome {
        if let Some(source) = self.source_at(path) {
            return ExportOutcome::Failed(format!("{} is one of the sources", source.name));
        }
        if if_risky == IfRisky::Ask
            && let Some(risk) = self.risk_at(path)
        {
            return ExportOutcome::Risky(risk);
        }
        match atomic::write(path, |out| self.write(out, progress)) {
            Ok(()) => ExportOutcome::Written,
            Err(error) => ExportOutcome::Failed(error.to_string()),
        }
    }

    fn risk_at(&self, path: &Path) -> Option<ExportRisk> {
        if !among_sources::is_among(path, &self.source_paths) {
            return path.exists().then_some(ExportRisk::Replaces);
        }
        if path.exists() {
            Some(ExportRisk::ReplacesAmongSources)
        } else {
            Some(ExportRisk::AmongSources)
        }
    }

    fn source_at(&self, path: &Path) -> Option<&Origin> {
        if let Some(baseline) = &self.baseline
            && let Some(source) = baseline.origin_at(path)
        {
            return Some(source);
        }
        self.loaded.origin_at(path)
    }

    fn write(&self, out: &mut (dyn Write + Send), progress: &Progress) -> report::Result {
        match self.kind {
            ExportKind::Grid(format) => self.write_grid(output(out, format, progress)),
            ExportKind::Findings(format) => self.write_findings(output(out, format, progress)),
            ExportKind::Users(format) => self.write_users(output(out, format, progress)),
            ExportKind::Changes(format) => self.write_changes(output(out, format, progress)),
            ExportKind::Checklist => {
                checklist::write_checklist(self.history.saved(), self.history.current(), out)?;
                Ok(())
            }
        }
    }

    fn write_grid(&self, output: Output) -> report::Result {
        let model = self.history.current();
        let form = self.selection.form_in(model);
        let grid = FormGrid {
            form,
            scenario: self.selection.scenario(form),
            fields: self.fields.clone(),
        };

        let mut subjects = Vec::new();
        for column in &self.columns.items {
            subjects.extend(column.members().map(|subject| subject.as_in(model)));
        }

        let mut scope = vec![grid.title()];
        for filter in self.filters.describe(model) {
            scope.push(format!("Filter: {filter}"));
        }

        let report = GridReport {
            model,
            grids: vec![grid],
            subjects: GridSubjects::Same(subjects),
            wide: false,
        };
        let about = self.about("Field access", scope);
        write_marked(output, &about, |output| report.write(output, &about))
    }

    fn write_findings(&self, output: Output) -> report::Result {
        let findings = audit::audit(self.history.current(), &[], output.progress)?;
        let title = format!("Permission audit: {}", report::audit::tally(&findings));
        let about = About {
            has_cells: false,
            ..self.about(
                &title,
                report::audit::standing_scope(self.history.current()),
            )
        };
        write_marked(output, &about, |output| {
            report::audit::write(&findings, ListLength::Whole, output, &about)
        })
    }

    fn write_users(&self, output: Output) -> report::Result {
        let model = self.history.current();
        let baseline = self.baseline.as_ref().map(|loaded| &loaded.model);
        let findings = audit::audit(model, &[], output.progress)?;
        let list = users::list(model, baseline, &findings, &[], output.progress)?;
        let review = UserReview {
            list: &list,
            verdicts: &[],
        };

        let mut about = self.about(report::users::TITLE, Vec::new());
        if let Some(baseline) = &self.baseline {
            about.inputs.push(ReportInput::new("Baseline", baseline));
        }
        write_marked(output, &about, |output| {
            report::users::write(&review, output, &about)
        })
    }

    fn write_changes(&self, output: Output) -> report::Result {
        let Some(marks) = &self.marks else {
            return Ok(());
        };
        let comparison = Comparison {
            perspective: self.selection.perspective,
            ..Comparison::new(&marks.before, marks.after_or(self.history.current()))
        };
        let change = comparison.summary(output.progress)?;

        let since = messages::marked_since(marks.since, &self.clock);
        let scope = vec![format!("Gains and losses marked for {since}")];
        let mut about = self.about("Changes in field access", scope);
        if let Some(baseline) = &self.baseline {
            about.inputs.push(ReportInput::new("Baseline", baseline));
        }
        write_marked(output, &about, |output| {
            report::diff::write(comparison, &change, ListLength::Whole, output, &about)
        })
    }

    /// A report's account of itself, which names the unsaved edits and any forms that it lacks.
    fn about(&self, title: &str, mut scope: Vec<String>) -> About<'_> {
        scope.extend(messages::partly_loaded(&self.loaded));
        About {
            model: self.history.current(),
            scope,
            what_if: self.what_if.clone(),
            has_cells: true,
            ..About::new(title, &self.loaded)
        }
    }
}

fn output<'a>(
    out: &'a mut (dyn Write + Send),
    format: OutputFormat,
    progress: &'a Progress,
) -> Output<'a> {
    Output {
        out,
        format,
        style: Default::default(),
        progress,
    }
}
