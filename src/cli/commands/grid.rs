//! `fieldlens grid`: prints the grid of users against fields.

use anyhow::{Error, Result};
use clap::Args;

use crate::access::{Operation, Perspective, Subject, SubjectKind};
use crate::cli::console::Console;
use crate::cli::flags::{QuestionFlags, SourceList};
use crate::cli::load::Loader;
use crate::cli::output::OutputFlags;
use crate::cli::status::CommandStatus;
use crate::model::{Form, Model, lookup};
use crate::report::About;
use crate::report::grid::{FormGrid, GridReport, GridSubjects};
use crate::source::Loaded;

/// The arguments of `grid`.
#[derive(Args, Default, PartialEq)]
pub(crate) struct GridCommand {
    #[command(flatten)]
    pub(super) sources: SourceList,
    /// Only this form; in the explorer, start on it
    #[arg(long)]
    pub(super) form: Option<String>,
    /// Only this user, group or role (repeatable); in the explorer, start on it
    #[arg(long, allow_negative_numbers = true)]
    pub(super) user: Vec<String>,
    /// Only this field, by ID or name (repeatable); in the explorer, start on it
    #[arg(long)]
    pub(super) field: Vec<String>,
    #[command(flatten)]
    pub(super) question: QuestionFlags,
    #[command(flatten)]
    pub(super) output: OutputFlags,
    /// Write CSV as a matrix instead of a row for each cell
    #[arg(long)]
    wide: bool,
}

impl GridCommand {
    pub(crate) fn run(&self, loader: &Loader) -> Result<CommandStatus> {
        let loaded = loader.load_forms(&self.sources.sources)?;
        self.print(loader.console, &loaded)
    }

    /// Writes the grid of `loaded`, which must hold a form.
    pub(super) fn print(&self, console: Console, loaded: &Loaded) -> Result<CommandStatus> {
        let model = &loaded.model;
        let grids = self.form_grids(model)?;
        let subjects = self.subjects(model, &grids)?;
        let report = GridReport {
            model,
            grids,
            subjects,
            wide: self.wide,
        };

        self.output
            .warn_of_screen_gaps(console, &report.screen_gaps());

        let about = About {
            scope: self.scope(model),
            has_cells: true,
            ..About::new("Field access", loaded)
        };
        self.output
            .write(console, &[loaded], |output| report.write(output, &about))?;
        Ok(CommandStatus::Done)
    }

    /// The grid of `--form`. Without that flag, the grid of every form that has the request, the
    /// view and one of the fields that were asked for.
    pub(super) fn form_grids<'a>(&self, model: &'a Model) -> Result<Vec<FormGrid<'a>>> {
        let forms: Vec<&Form> = match &self.form {
            Some(wanted) => vec![lookup::form(model, wanted)?],
            None => model.forms.iter().collect(),
        };

        let mut grids = Vec::new();
        let mut errors = Vec::new();
        for form in forms {
            match self.question.scenario(form) {
                Ok(scenario) => grids.push(FormGrid {
                    form,
                    scenario,
                    fields: None,
                }),
                Err(error) => errors.push(error),
            }
        }
        if grids.is_empty() {
            fail_with_most_helpful(errors)?;
        }

        if !self.field.is_empty() {
            for wanted in &self.field {
                add_field(&mut grids, wanted)?;
            }
            grids.retain(|grid| grid.fields.is_some());
        }
        Ok(grids)
    }

    /// The subjects that `--user` names, or else all of the kind that `--by` asks for.
    fn subjects<'a>(&'a self, model: &'a Model, grids: &[FormGrid]) -> Result<GridSubjects<'a>> {
        let kind = self.question.subject_kind(model)?;
        if self.user.is_empty() {
            return Ok(match kind {
                SubjectKind::Users => GridSubjects::Same(Subject::users(model)),
                SubjectKind::Groups => {
                    GridSubjects::PerForm(Box::new(move |form| kind.subjects(model, form)))
                }
            });
        }

        let mut named = Vec::new();
        for wanted in &self.user {
            let subject = find_on_any_form(kind, model, grids, wanted)?;
            if !named.contains(&subject) {
                named.push(subject);
            }
        }
        if named
            .iter()
            .all(|subject| subject.kind() == SubjectKind::Users)
        {
            return Ok(GridSubjects::Same(named));
        }

        // A role belongs to an application, so each form must look the names up for itself.
        Ok(GridSubjects::PerForm(Box::new(move |form| {
            self.user
                .iter()
                .filter_map(|wanted| kind.find(model, form, wanted).ok())
                .collect()
        })))
    }

    /// The lines in which a report says what was asked.
    fn scope(&self, model: &Model) -> Vec<String> {
        let QuestionFlags {
            op,
            request,
            view,
            by,
            perspective,
        } = &self.question;
        let filters = [
            ("Form", self.form.as_slice()),
            ("Users", &self.user),
            ("Fields", &self.field),
            ("Request", request.as_slice()),
            ("View", view.as_slice()),
        ];

        let mut scope = vec![format!("Access to {}", op.unwrap_or_default())];
        for (label, values) in filters {
            if !values.is_empty() {
                scope.push(format!("{label}: {}", values.join(", ")));
            }
        }
        let depends_on_view = match perspective.chosen() {
            Perspective::Permissions => op.unwrap_or_default() == Operation::Existing,
            Perspective::Screen => true,
            Perspective::Api => false,
        };
        if view.is_none() && depends_on_view {
            scope.push("View: each form's default".to_owned());
        }
        if by.unwrap_or(SubjectKind::usual_for(model)) == SubjectKind::Groups {
            let meaning = "Each group or role stands for a Fixed-licence user who holds it alone";
            scope.push(meaning.to_owned());
        }
        scope
    }
}

/// Adds the field that `wanted` names to each grid whose form has it. One of them must.
fn add_field(grids: &mut [FormGrid], wanted: &str) -> Result<()> {
    let mut errors = Vec::new();
    for grid in grids.iter_mut() {
        match lookup::field(grid.form, wanted) {
            Ok(field) => {
                grid.fields.get_or_insert_default().insert(field.id);
            }
            Err(error) => errors.push(error.into()),
        }
    }

    if errors.len() == grids.len() {
        fail_with_most_helpful(errors)?;
    }
    Ok(())
}

/// The subject that `wanted` names on the first form that has one. If none has, the error is that
/// of the first form.
fn find_on_any_form(
    kind: SubjectKind,
    model: &Model,
    grids: &[FormGrid],
    wanted: &str,
) -> Result<Subject> {
    let mut first_error = None;
    for grid in grids {
        match kind.find(model, grid.form, wanted) {
            Ok(subject) => return Ok(subject),
            Err(error) => first_error.get_or_insert(error),
        };
    }
    Err(first_error.expect("there is always a form").into())
}

/// Fails with the first of `errors` that suggests a name, or else with the very first, if any.
fn fail_with_most_helpful(errors: Vec<Error>) -> Result<()> {
    let with_suggestion = errors
        .iter()
        .position(|error| error.to_string().contains("did you mean"));
    match errors.into_iter().nth(with_suggestion.unwrap_or(0)) {
        Some(error) => Err(error),
        None => Ok(()),
    }
}
